"""Writes design results for an engineer to read and edit."""

import json

from detailer.inputs.design import Design

_WIDTH = 110


def design_text(design: Design) -> str:
    """JSON that reads back as the same design, with bars in the standard notation and lengths in mm."""
    return _laid_out(_whole_numbers(design.model_dump(by_alias=True, exclude_unset=True)), "", 0) + "\n"


def _whole_numbers(data: object) -> object:
    if isinstance(data, dict):
        return {key: _whole_numbers(value) for key, value in data.items()}
    if isinstance(data, list | tuple):
        return [_whole_numbers(value) for value in data]
    return int(data) if isinstance(data, float) and data.is_integer() else data


def _laid_out(data: object, indent: str, taken: int) -> str:
    """On one line where it fits after `taken` characters, else one item to a line."""
    line = json.dumps(data, ensure_ascii=False)
    if taken + len(line) < _WIDTH or not isinstance(data, dict | list):
        return line
    inner = indent + "  "
    if isinstance(data, dict):
        items = [(f"{inner}{json.dumps(key, ensure_ascii=False)}: ", value) for key, value in data.items()]
    else:
        items = [(inner, value) for value in data]
    body = ",\n".join(lead + _laid_out(value, inner, len(lead)) for lead, value in items)
    return f"{line[0]}\n{body}\n{indent}{line[-1]}"
