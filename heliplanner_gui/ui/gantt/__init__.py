"""The Gantt chart in the window."""
