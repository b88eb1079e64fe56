"""Reads text, JSON and TOML files as editors save them."""

import json
import re
import tomllib
from collections import Counter
from collections.abc import Collection, Iterator
from pathlib import Path

from detailer.errors import InputError, Problem
from detailer.inputs.faults import place_of
from detailer.inputs.toml_syntax import toml_problem

LARGEST_FILE = 10_000_000  # bytes
LARGEST_TOML = 300_000  # letters; it is far slower to read than JSON
MOST_VALUES = 500_000
DEEPEST_NESTING = 32


def read_file(path: Path) -> str:
    return decoded(read_bytes(path))


def read_bytes(path: Path) -> bytes:
    if path.is_dir():
        raise InputError(Problem("", "this is a folder", "Name a file inside it"))
    try:
        with path.open("rb") as file:
            content = file.read(LARGEST_FILE + 1)
    except FileNotFoundError:
        raise InputError(Problem("", "there is no such file", "Check its name and its folder")) from None
    except (OSError, ValueError) as error:
        cause = f"the file cannot be read ({getattr(error, 'strerror', error)})"
        raise InputError(Problem("", cause, "Check its name and that you may open it")) from None
    if len(content) > LARGEST_FILE:
        cause = f"the file is larger than {LARGEST_FILE // 10**6} MB"
        raise InputError(Problem("", cause, "Check that it holds a brief or design results"))
    return content


def decoded(content: bytes) -> str:
    for encoding in _encodings(content):
        try:
            return re.sub(r"\r\n?", "\n", content.decode(encoding))
        except UnicodeDecodeError:
            continue
    raise InputError(Problem("", "the file is not text in a known encoding", "Save it as UTF-8"))


def _encodings(content: bytes) -> list[str]:
    # JSON and TOML begin with ASCII, so UTF-16 and UTF-32 show even without a byte-order mark.
    unicode = json.detect_encoding(content)
    if unicode != "utf-8":
        return [unicode]
    # Of the two Windows code pages in use, only the western one has Ø and ø.
    return [unicode, "cp1252" if re.search(rb"[\xd8\xf8] ?\d", content) else "cp1250"]


class _Object(dict[str, object]):
    """A JSON object that remembers the keys which it was given more than once."""

    def __init__(self, pairs: list[tuple[str, object]]) -> None:
        super().__init__(pairs)
        self.repeated = [key for key, count in Counter(key for key, _ in pairs).items() if count > 1]


def parse_text(text: str, suffix: str) -> tuple[object, list[Problem]]:
    """JSON or TOML, by what the text looks like. Only where that is unclear does the file's ending decide."""
    if text.lstrip().startswith("{") or not text.strip():
        return parse_json(text)
    if text.lstrip().startswith("```"):
        raise InputError(
            Problem("line 1", "the text is wrapped in a Markdown fence", "Remove both ``` lines")
        )
    if suffix.lower() == ".toml" or re.search(r"^\s*format\s*=", text, re.MULTILINE):
        return parse_toml(text), []
    if suffix.lower() == ".csv":
        fix = 'Name a table of piers in a masonry building\'s "plan.piers", and give that file'
        raise InputError(Problem("", "a table cannot be built by itself", fix))
    return parse_json(text)


def value_of(data: object, key: str) -> object:
    """From data that has not been validated yet."""
    return data.get(key) if isinstance(data, dict) else None


def refuse_later_version(data: object, known: Collection[str]) -> None:
    """Keys may mean other things in a later version of a format, so none of them is judged."""
    typed = re.fullmatch(r"(.+/)(\d{1,4})", str(value_of(data, "format")).strip().casefold())
    for name in known:
        if typed and name.startswith(typed[1]) and int(typed[2]) > int(name.removeprefix(typed[1])):
            cause = f'a later version of detailer is needed for "{typed[0]}"; this one reads "{name}"'
            raise InputError(Problem("format", cause, "Upgrade detailer"))


def parse_toml(text: str) -> object:
    if len(text) > LARGEST_TOML:
        raise InputError(Problem("", f"the TOML is longer than {LARGEST_TOML:,} letters", "Save it as JSON"))
    # Word processors and web pages put in no-break spaces, which TOML does not count as spaces.
    text = re.sub("[\u00a0\u2007\u202f]", " ", text).replace("\ufeff", "").replace("\u200b", "")
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(toml_problem(str(error), text)) from None
    except RecursionError:
        raise _too_deep() from None
    except ValueError:
        raise InputError(Problem("", "a number has thousands of digits", "Write its real value")) from None


def parse_json(text: str) -> tuple[object, list[Problem]]:
    """The data, and its repeated keys, which need not stop the search for other mistakes."""
    if text.count(",") + text.count("[") > MOST_VALUES:
        raise InputError(Problem("", f"the file has more than {MOST_VALUES:,} values", "Give one building"))
    try:
        data = json.loads(text, object_pairs_hook=_Object, parse_int=_integer)
    except json.JSONDecodeError as error:
        raise InputError(_syntax_problem(error)) from None
    except RecursionError:
        raise _too_deep() from None
    return data, list(_repeated_keys(data, ()))


def _integer(digits: str) -> float:
    """Python refuses to read very long integers; as floats they are reported at their place."""
    return int(digits) if len(digits) < 30 else float(digits)


def _too_deep() -> InputError:
    cause = f"lists or objects are nested more than {DEEPEST_NESTING} deep"
    return InputError(Problem("", cause, "Check that the file holds a brief or design results"))


def _repeated_keys(data: object, path: tuple[int | str, ...]) -> Iterator[Problem]:
    if len(path) > DEEPEST_NESTING:
        raise _too_deep()
    if isinstance(data, _Object):
        for key in data.repeated:
            yield Problem(place_of((*path, key)), "duplicate key", "Keep the one that you mean")
        for key, value in data.items():
            yield from _repeated_keys(value, (*path, key))
    elif isinstance(data, list):
        for index, value in enumerate(data):
            yield from _repeated_keys(value, (*path, index))


def _syntax_problem(error: json.JSONDecodeError) -> Problem:
    if not error.doc.strip():
        return Problem("", "the file is empty", "Write a brief in it as TOML, or design results as JSON")
    before, after = error.doc[: error.pos].rstrip(), error.doc[error.pos :].strip()
    if not after:
        fix = "The file ends too early: close every { and ["
    elif (before.endswith(",") and after[0] in "]}") or "trailing comma" in error.msg:
        fix = "Remove the comma before the closing bracket"
    elif after.startswith(("//", "/*", "#")):
        fix = "Remove the comment; JSON has none"
    elif after[0] in "'“”„‘’":
        fix = 'Use straight double quotes, "'
    elif re.search(r"\d,$", before) and after[0].isdigit():
        fix = "Write decimals with a point"
    else:
        fix = "Look for a missing comma, quote or bracket here or just before"
    cause = f"broken JSON ({error.msg.removesuffix(' at').removesuffix(' starting').lower()})"
    return Problem(f"line {error.lineno}, column {error.colno}", cause, fix)
