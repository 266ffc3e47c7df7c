"""The planning engines and the studies built on them. No Qt."""
