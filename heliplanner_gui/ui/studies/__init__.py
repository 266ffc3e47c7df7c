"""The what-if studies in the window."""
