"""Scenario and plan files, importers and exporters. No Qt."""
