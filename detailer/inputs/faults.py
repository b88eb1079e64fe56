"""Turns what validation finds into problems that name a place, a cause and a fix."""

import difflib
import json
from collections.abc import Collection, Iterable
from dataclasses import dataclass

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from detailer.errors import Problem

# Pydantic puts the branch of a union into an error's path; these tags are taken out again.
ONE, EACH, BY_ZONE = "<one>", "<each>", "<by zone>"
MOST_PROBLEMS = 500  # of one file; to explain each takes time
_LISTED = 20  # choices named in a message
_QUOTED = 60  # characters of a value repeated in a message


class Fault(ValueError):
    """What is wrong with one value. Validation adds the place."""

    def __init__(self, cause: str, fix: str) -> None:
        super().__init__(cause, fix)
        self.cause, self.fix = cause, fix


@dataclass(frozen=True)
class StrayValue:
    """Stands for the value of an unknown key, so that its error knows which keys belong there."""

    keys: tuple[str, ...]
    unused: tuple[str, ...]


def quoted(value: object) -> str:
    """A value as the file has it, short and on one line."""
    if isinstance(value, dict | list | tuple):
        return "an object" if isinstance(value, dict) else "a list"
    text = json.dumps(value, ensure_ascii=False, default=str)
    return text if len(text) <= _QUOTED else f"{text[:_QUOTED]}..."


def nearest(word: str, choices: Iterable[str]) -> str | None:
    folded = {choice.casefold(): choice for choice in choices}
    matches = difflib.get_close_matches(word.strip().casefold()[:_QUOTED], folded, n=1, cutoff=0.7)
    return folded[matches[0]] if matches else None


def one_of(choices: Collection[object]) -> str:
    names = [str(choice) for choice in choices]
    return "Use one of " + ", ".join(names if len(names) <= _LISTED else [*names[:_LISTED], "and so on"])


def suggestion(word: str, choices: Collection[str]) -> str:
    match = nearest(word, choices)
    return f"Did you mean {quoted(match)}?" if match else one_of(choices)


def place_of(path: Iterable[int | str]) -> str:
    """Such as beams[1].stirrups[2].other."""
    place = ""
    for step in path:
        if isinstance(step, int):
            place += f"[{step}]"
        elif step not in (ONE, EACH, BY_ZONE, "[key]"):
            place += f".{step}" if step.isprintable() and 0 < len(step) <= _QUOTED else f".{quoted(step)}"
    return place.removeprefix(".")


def problems_of(error: ValidationError) -> list[Problem]:
    details = error.errors(include_url=False)[:MOST_PROBLEMS]
    # A misspelt key is one mistake, not an unknown key and a missing one.
    misspelt = {(*detail["loc"][:-1], _meant(detail)) for detail in details}
    problems = [
        Problem(place_of(detail["loc"]), *_explained(detail))
        for detail in details
        if not (detail["type"] == "missing" and detail["loc"] in misspelt)
    ]
    if more := error.error_count() - len(details):
        problems.append(Problem("", f"there are {more:,} more mistakes", "Mend those above first"))
    return problems


def _meant(detail: ErrorDetails) -> str | None:
    stray = detail["input"]
    return nearest(str(detail["loc"][-1]), stray.unused) if isinstance(stray, StrayValue) else None


def _explained(detail: ErrorDetails) -> tuple[str, str]:
    value = detail["input"]
    if isinstance(fault := detail.get("ctx", {}).get("error"), Fault):
        return fault.cause, fault.fix
    if isinstance(value, StrayValue):
        return "unknown key", suggestion(_meant(detail) or str(detail["loc"][-1]), value.keys)
    match detail["type"]:
        case "missing" if isinstance(detail["loc"][-1], int):
            return "this value is missing from the list", "Add it"
        case "missing":
            return "this key is missing", "Add it"
        case "too_short" if (least := detail["ctx"]["min_length"]) > 1:
            return "the list is too short", f"Give it at least {least} values"
        case "too_short":
            return "the list is empty", "Give it at least one value"
        case "too_long":
            return f"the list has {len(value)} values", f"Give at most {detail['ctx']['max_length']}"
        case "bool_parsing" | "bool_type":
            return f"expected true or false, found {quoted(value)}", "Write true or false, without quotes"
        case "model_type" | "dict_type":
            return f"expected an object, found {quoted(value)}", "Write its keys and values inside { }"
        case "list_type" | "tuple_type":
            return f"expected a list, found {quoted(value)}", "Write its values inside [ ]"
    return f"{quoted(value)} cannot be read", detail["msg"]
