"""The import preview, and the steps round it."""
