"""The example frame as data, and ways to spoil it."""

import copy
import json
from pathlib import Path

import pytest

from detailer import InputError
from detailer.inputs.reader import parse_design

EXAMPLES = Path(__file__).parents[2] / "examples"
FRAME = (EXAMPLES / "frame.design.json").read_text(encoding="utf-8")
GONE = object()


def frame_with(changes):
    """`changes` maps a place, such as "beams[0].top", to its new value or to GONE."""
    return changed(json.loads(FRAME), changes)


def changed(data, changes):
    data = copy.deepcopy(data)
    for place, value in changes.items():
        *path, last = (int(step[:-1]) if step.endswith("]") else step for step in _steps(place))
        parent = data
        for step in path:
            parent = parent.setdefault(step, {}) if isinstance(parent, dict) else parent[step]
        if value is GONE:
            del parent[last]
        else:
            parent[last] = value
    return data


def _steps(place):
    return place.replace("[", ".").split(".")


def problems_in(data):
    with pytest.raises(InputError) as caught:
        parse_design(data)
    return caught.value.problems
