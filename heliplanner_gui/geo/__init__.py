"""Positions, distances, wind, no-fly zones and map data. No Qt."""
