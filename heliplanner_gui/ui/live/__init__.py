"""Recording what really happens, and reviewing a replan."""
