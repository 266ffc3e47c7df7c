"""The tables and settings in which the scenario is edited."""
