"""The one exception that users are meant to see."""


class InputError(ValueError):
    """Bad input. The message names the thing, the value and the way out, and is shown as it is."""
