import json
import tomllib

import pytest

from detailer import InputError
from detailer.inputs.design import Design
from detailer.inputs.reader import parse_brief, read_input
from tests.inputs.samples import EXAMPLES

TEXT = (EXAMPLES / "l-shape.toml").read_text(encoding="utf-8")
CEDILLAS = TEXT.replace("ș", "ş").replace("ț", "ţ")


@pytest.fixture
def saved(tmp_path):
    def save(text, encoding="utf-8", name="block.toml"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return tmp_path / name

    return save


def refusal(path, read=read_input):
    with pytest.raises(InputError) as caught:
        read(path)
    (problem,) = caught.value.problems
    assert caught.value.file == str(path)
    return problem


@pytest.mark.parametrize(("name", "bays"), [("frame", 12), ("l-shape", 11), ("large", 90)])
def test_the_examples_are_read(name, bays):
    assert len(read_input(EXAMPLES / f"{name}.toml").bays) == bays


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1250"])
def test_briefs_are_read_as_windows_saves_them(saved, encoding):
    brief = read_input(saved(CEDILLAS.replace("\n", "\r\n"), encoding))
    assert brief == parse_brief(tomllib.loads(CEDILLAS))
    assert brief.site_values.ag == 0.30


def test_the_content_decides_the_format_and_not_the_files_name(saved):
    brief = parse_brief(tomllib.loads(TEXT))
    assert read_input(saved(TEXT.replace(" = ", "\u00a0= "), name="block.toml.txt")) == brief
    assert read_input(saved(json.dumps(tomllib.loads(TEXT)), name="block.json")) == brief
    design = (EXAMPLES / "frame.design.json").read_text(encoding="utf-8")
    assert isinstance(read_input(saved(design)), Design)


@pytest.mark.parametrize("line", ["", 'format = "detailer-building/2"'])
def test_a_brief_without_its_format_gets_one_message(saved, line):
    assert refusal(saved(TEXT.replace('format = "detailer-building/1"', line))).place == "format"


@pytest.mark.parametrize(
    ("right", "wrong", "line", "fix"),
    [
        ("imposed = 1.5", "imposed = 1,5", 25, "with a point"),
        ("imposed = 1.5", "imposed = .5", 25, "0 before"),
        ("imposed = 1.5", "imposed: 1.5", 25, "Write ="),
        ("imposed = 1.5", "imposed =", 25, "Give the key a value"),
        ("imposed = 1.5", "imposed = 1.5\nimposed = 2", 26, "once"),
        ("imposed = 1.5", "// imposed", 25, "with #"),
        ('"DCH"', "DCH", 13, "in double quotes"),
        ('"DCH"', "“DCH”", 13, "straight"),
        ('"DCH"', '"DCH', 13, "Close the text"),
        ('"-y"', "-y", 30, "in double quotes"),
        ('"București"', '"C:\\Users"', 6, "backslash"),
        ("900", "900 mm", 21, "unit out"),
        ("[5100, 5100, 4500]", "[5100; 5100; 4500]", 18, "commas"),
        ("[5100, 5100, 4500]", "5100, 5100, 4500", 18, "inside [ ]"),
        ("[5100, 5100, 4500]", "[5100, 5100, 4500", 19, "Close the list"),
        ("parapet = 4.5", "parapet = [4.5", 37, "Close the list"),
    ],
)
def test_broken_toml_is_reported_by_line(saved, right, wrong, line, fix):
    problem = refusal(saved(TEXT.replace(right, wrong)))
    assert problem.place.split(",")[0] == f"line {line}"
    assert fix in problem.fix


@pytest.mark.parametrize(
    ("text", "cause"),
    [("\n", "empty"), ("x = " + "[" * 50_000, "nested"), ("x = " + "9" * 5000, "digits")],
    ids=["empty", "deep", "long number"],
)
def test_files_that_cannot_be_briefs_are_refused(saved, text, cause):
    assert cause in refusal(saved(text)).cause
