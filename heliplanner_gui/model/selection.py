"""What the dispatcher is pointing at."""

from typing import NamedTuple


class Selection(NamedTuple):
    """Ids. A trip needs its helicopter; a group is a site and a level. All None is no selection."""

    helicopter: str | None = None
    trip: int | None = None
    site: str | None = None
    level: str | None = None
    zone: str | None = None
