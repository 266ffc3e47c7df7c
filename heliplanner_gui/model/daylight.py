"""When the light goes."""

from datetime import timedelta

from heliplanner_gui.model.scenario import Scenario


def sunset_min(scenario: Scenario) -> float | None:
    """Minutes from the start to the next sunset at the first base, or failing that the first site.

    None without a start time or a site, and in polar day or night. Mountains hide the sun sooner.
    """
    start, site = scenario.start, next(iter(scenario.sites.values()), None)
    if start is None or site is None:
        return None
    from astral import Observer, sun  # Few scenarios have a start time, so start-up does not pay for this.

    start = start if start.tzinfo else start.astimezone()
    for days in (0, 1):
        try:
            moment = sun.sunset(Observer(site.lat, site.lon), start.date() + timedelta(days), start.tzinfo or "UTC")
        except ValueError:
            continue
        if moment > start:
            return float((moment - start) // timedelta(minutes=1))
    return None
