"""Broken rules that the plan declares: the price of a helicopter's least bad way out."""

from collections.abc import Iterable

from heliplanner_gui.model.plan import Plan
from heliplanner_gui.model.timetable.check import Violation
from heliplanner_gui.text.messages import Message, joined

_WITHOUT_REMEDY = {
    "check.fuel": "breach.fuel",
    "check.empty": "breach.empty",
    "check.way_home_fuel": "breach.way_home_fuel",
    "check.way_home_no_fuel": "breach.way_home_no_fuel",
    "check.refuel_aboard": "breach.refuel_aboard",
    "check.heavy_leaving": "breach.heavy_leaving",
    "check.heavy_arriving": "breach.heavy_arriving",
    "check.hospital_full": "breach.hospital_full",
    "check.beds": "breach.beds",
    "check.ends_loaded": "breach.ends_loaded",
    "check.not_home": "breach.not_home",
}


def declared_among(plan: Plan, violations: Iterable[Violation]) -> dict[Violation, Violation]:
    """Each that the plan declares, and the same in words that give its cause and offer no remedy that is gone."""
    breaches = {
        (breach.rule, route.helicopter, breach.trip, breach.site): breach
        for route in plan.routes
        for breach in route.breaches
    }
    return {
        violation: violation._replace(
            message=joined([without_remedy(violation.message), breach.why.message if breach.why else ""])
        )
        for violation in violations
        if (breach := breaches.get((violation.rule, violation.helicopter or "", violation.trip, violation.site)))
    }


def without_remedy(message: str) -> str:
    """The same figures, for a fault that no other plan can mend."""
    if not isinstance(message, Message):
        return message
    kind = _WITHOUT_REMEDY.get(message.kind, message.kind)
    return Message(kind, **{name: without_remedy(value) for name, value in message.values.items()})
