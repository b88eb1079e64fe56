"""Says where a TOML file is broken, and how people usually mend that."""

import re

from detailer.errors import Problem

# A pattern in the broken line, once its texts and its comment are taken out, and the fix.
_SLIPS = (
    (r"[“”„‘’]", 'Use straight double quotes, "'),
    (r'"', "Close the text with a double quote"),
    (r"^\s*(//|;|/\*)|\s//", "Begin a comment with #"),
    (r"=\s*-?\d+,\d", "Write decimals with a point"),
    (r"^\s*\w+\s*:", "Write = between a key and its value"),
    (r"=\s*$", "Give the key a value, or remove the line"),
    (r";", "Part the values of a list with commas"),
    (r"\b(True|False|TRUE|FALSE)\b", "Write true and false in small letters"),
    (r"[=,\[]\s*-?\.\d", "Write a 0 before the decimal point"),
    (r"[−–]\d", "Use the keyboard's minus sign, -"),
    (r"=\s*\d[\d.]*\s*,\s*\d", "Put a list inside [ ]"),
    (r"\d \d{3}\b", "Write numbers without spaces, and part them with commas"),
    (r"\d\s*(mm|cm|m|kN|kPa|g|s)\b", "Leave the unit out: lengths are in mm and loads in kN/m²"),
    (r"=\s*\[?\s*(?!true|false)([+-]?[^\W\d]|\d+/)", "Put text in double quotes"),
    (r",\s*}", "Remove the comma before }"),
    (r"{[^}]*$", "Keep all that is inside { } on one line"),
)


def toml_problem(message: str, text: str) -> Problem:
    lines = text.rstrip().split("\n")
    cause, _, where = message.rpartition(" (at ")
    found = re.match(r"line (\d+), column (\d+)", where)
    number = min(int(found[1]), len(lines)) if found else len(lines)
    place = f"line {number}, column {found[2]}" if found else f"line {number}"
    return Problem(place, f"broken TOML ({cause[:1].lower()}{cause[1:120]})", _fix(cause, lines[:number]))


def _fix(cause: str, lines: list[str]) -> str:
    if re.search("overwrite|twice|Duplicate|immutable|redefine", cause):
        return "Give each key and each [table] once; each stair begins with [[stairs]]"
    if cause == "Unclosed array" and lines[-1].count("[") > lines[-1].count("]"):
        return "Close the list with ], and part its values with commas"
    if "\\" in lines[-1] and re.search("escape|hex", cause):
        return "Write a backslash twice, or put the text in single quotes"
    *before, broken = [re.sub(r'"[^"]*"|#.*', lambda m: "0" * (m[0][0] == '"'), line) for line in lines]
    above = "".join(before)
    if above.count("[") > above.count("]") and re.match(r"\s*(\w+\s*=|\[+[a-z])", broken):
        return "Close the list above this line with ]"
    usual = "Look for a missing comma, quote or bracket here or just before"
    return next((fix for pattern, fix in _SLIPS if re.search(pattern, broken)), usual)
