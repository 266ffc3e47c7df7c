"""The one table that every list in the window is made of, and the ways its values are written and read."""
