"""The plan as lists and figures, and the actions that overrule it."""
