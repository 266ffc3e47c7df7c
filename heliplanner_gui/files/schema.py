"""The JSON Schema of the files. `python -m heliplanner_gui.files.schema > docs/heliplanner.schema.json`."""

import json
from typing import Any

from pydantic.json_schema import GenerateJsonSchema, models_json_schema

from heliplanner_gui.model.plan import Plan
from heliplanner_gui.model.scenario import LIMITS, Scenario

_BOUND_KEYWORDS = {"ge": "minimum", "gt": "exclusiveMinimum", "le": "maximum", "lt": "exclusiveMaximum"}


def file_schema() -> dict[str, Any]:
    """Shapes and ranges. Unique ids and references between lists are beyond a schema."""
    _, schema = models_json_schema([(Scenario, "validation"), (Plan, "validation")])
    records = _standard(schema["$defs"])
    for top in ("Scenario", "Plan"):
        records[top]["required"] = ["format", "version", *records[top]["required"]]
    records["Scenario"]["properties"]["plan"] = {"$ref": "#/$defs/Plan"}
    for key, limit in LIMITS.items():
        records["Scenario"]["properties"][key]["maxItems"] = limit
    return {
        "$schema": GenerateJsonSchema.schema_dialect,
        "title": "HeliPlanner scenario or plan",
        "oneOf": [{"$ref": "#/$defs/Scenario"}, {"$ref": "#/$defs/Plan"}],
        "$defs": records,
    }


def _standard(node: Any) -> Any:
    """Without titles and docstrings, which are for programmers, and with bounds under their standard names."""
    if isinstance(node, list):
        return [_standard(item) for item in node]
    if not isinstance(node, dict):
        return node
    kept = (key for key in node if key not in ("title", "description"))
    return {_BOUND_KEYWORDS.get(key, key): _standard(node[key]) for key in kept}


if __name__ == "__main__":
    print(json.dumps(file_schema(), indent=1))
