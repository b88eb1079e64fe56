import json

import pytest

from detailer import InputError
from detailer.inputs.reader import parse_design, read_input
from tests.inputs.samples import FRAME


@pytest.fixture
def saved(tmp_path):
    def save(text, encoding="utf-8", name="frame.json"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return tmp_path / name

    return save


def refusal(path):
    with pytest.raises(InputError) as caught:
        read_input(path)
    assert all(line.startswith(f"{path}: ") for line in str(caught.value).splitlines())
    return caught.value.problems


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        ("utf-8-sig", FRAME.replace("\n", "\r\n")),
        ("utf-16", FRAME),
        ("utf-16-be", FRAME),
        ("cp1250", FRAME.replace("Ø", "fi")),
        ("cp1252", FRAME.replace("ă", "a")),
    ],
    ids=lambda value: value[:9].strip('{ "\r\n'),
)
def test_files_are_read_as_editors_save_them(saved, encoding, text):
    assert read_input(saved(text, encoding)) == parse_design(json.loads(text))


@pytest.mark.parametrize(
    ("text", "place", "fix"),
    [
        ('{\n "a": 1\n "b": 2}', "line 3, column 2", "missing comma"),
        ('{\r "a": 1\r "b": 2}', "line 3, column 2", "missing comma"),
        ('{"a": [1, 2,]}', "line 1, column 1", "Remove the comma"),
        ('{\n// note\n"a": 1}', "line 2, column 1", "comment"),
        ("{“a”: 1}", "line 1, column 2", "straight double quotes"),
        ('{"a": 2,5}', "line 1, column 9", "with a point"),
        ('{"a": [1', "line 1, column 9", "ends too early"),
    ],
)
def test_broken_json_is_reported_by_line_and_column(saved, text, place, fix):
    (problem,) = refusal(saved(text))
    assert problem.place.startswith(place)
    assert fix in problem.fix


def test_duplicate_keys_come_with_the_other_mistakes(saved):
    text = FRAME.replace('"b": 300, "h": 500', '"b": 300, "h": 500, "h": 550').replace(
        '"waist": 200', '"waist": NaN'
    )
    assert [problem.place for problem in refusal(saved(text))] == ["beams[1].section.h", "stairs[0].waist"]


def test_a_duplicate_key_alone_is_refused(saved):
    (problem,) = refusal(saved(FRAME.replace('"D": 12850', '"D": 12850, "D": 12000')))
    assert (problem.place, problem.cause) == ("grid.y.D", "duplicate key")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (" \n", "empty"),
        ("[" * 100 + "]" * 100, "nested"),
        ("[" * 100_000, "nested"),
        (" " * 10_000_001, "larger than 10 MB"),
        (FRAME.replace("21300", "9" * 5000), "not a usable number"),
    ],
    ids=["empty", "deep", "very deep", "large", "long number"],
)
def test_files_that_cannot_be_design_results_are_refused(saved, text, cause):
    (problem,) = refusal(saved(text))
    assert cause in problem.cause


def test_what_is_not_a_design_file_is_named(saved, tmp_path):
    assert "no such file" in refusal(tmp_path / "absent.json")[0].cause
    assert "folder" in refusal(tmp_path)[0].cause
    assert "not text" in refusal(saved("PK\x81\x83\x88", "latin-1"))[0].cause


@pytest.mark.parametrize(
    ("name", "text", "said"),
    [
        ("checks.json", '{"passed": true, "findings": []}', "detailer-design/1 or detailer-masonry/1"),
        ("piers.csv", "id,direction\nT1,x\n", "plan.piers"),
        ("frame.json", f"```json\n{FRAME}```", "Markdown fence"),
        ("frame.json", FRAME.replace('"format": "detailer-design/1",', ""), 'Give "detailer-design/1"'),
    ],
    ids=["an output", "a table", "pasted", "no format"],
)
def test_the_wrong_file_gets_one_message(saved, name, text, said):
    (problem,) = refusal(saved(text, name=name))
    assert said in str(problem)
