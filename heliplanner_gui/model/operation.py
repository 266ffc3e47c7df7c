"""What has really happened so far. It belongs to the scenario, so every later plan must honour it."""

from heliplanner_gui.model.plan import Stop
from heliplanner_gui.model.record import Amount, Flag, Id, Number, Record


class FlownStop(Stop):
    """A stop that is done, or whose leg is under way. Its figures are facts, never worked out again."""

    takeoff_min: Amount
    arrival_min: Amount
    departure_min: Amount
    takeoff_fuel_l: Number
    arrival_fuel_l: Number
    departure_fuel_l: Number

    def as_planned(self) -> Stop:
        """The stop as a plan lists it."""
        facts = FlownStop.model_fields.keys() - Stop.model_fields.keys()
        return Stop.from_json({key: value for key, value in self.to_json().items() if key not in facts})


class Progress(Record):
    """One helicopter's part of the operation."""

    helicopter: Id
    stops: tuple[FlownStop, ...] = ()
    hold_until_min: Amount = 0.0
    """It cannot take off again before this."""
    fuel_l: Amount | None = None
    """Reported fuel for the take-off after `stops`."""
    grounded: Flag = False
    """It finishes the leg under way, delivers those aboard, and loads nobody else."""


class Operation(Record):
    now_min: Amount = 0.0
    progress: tuple[Progress, ...] = ()
    full_hospitals: tuple[Id, ...] = ()
    """They take nobody beyond those already landed or on the last leg there."""
