"""A plan as data for other programs and for GPS units."""
