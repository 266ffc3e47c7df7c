"""Scenario, plan and timetable: the rules of the mission. No Qt."""
