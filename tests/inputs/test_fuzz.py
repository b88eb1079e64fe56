"""Whatever a file holds, a reader gives a building or plain messages."""

import json
import tomllib
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from detailer import InputError
from detailer.inputs.brief import Brief
from detailer.inputs.design import Design
from detailer.inputs.faults import place_of
from detailer.inputs.masonry.building import Masonry
from detailer.inputs.reader import parse_brief, parse_design, parse_masonry, read_input
from detailer.inputs.writer import design_text
from tests.inputs.samples import EXAMPLES, GONE, changed

FORMATS = [
    ("frame.design.json", Design, parse_design),
    ("../tests/formats/v1/design.json", Design, parse_design),
    ("frame.toml", Brief, parse_brief),
    ("confined-house.toml", Masonry, parse_masonry),
    ("jacketed-house.toml", Masonry, parse_masonry),
]
each_format = pytest.mark.parametrize(("name", "kind", "parse"), FORMATS)

scalars = st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=8)
scalars |= st.sampled_from(["1/A", "5/D", "L1", "4Ø14", "Ø8/100", "\ud800", 10**400, 0, 8, 300, 3000])
anything = st.just(GONE) | st.recursive(
    scalars, lambda inner: st.lists(inner) | st.dictionaries(st.text("xyb"), inner), max_leaves=6
)


def places(data, path=()):
    if isinstance(data, dict | list):
        for key, value in data.items() if isinstance(data, dict) else enumerate(data):
            yield place_of((*path, key))
            yield from places(value, (*path, key))


def assert_plain(error):
    assert error.problems
    for problem in error.problems:
        assert problem.fix and "cannot be read" not in problem.cause
        assert not any(tag in problem.place for tag in ("<one>", "<each>", "<by zone>"))


@each_format
def test_any_value_anywhere(name, kind, parse):
    sound = (json.loads if name.endswith("json") else tomllib.loads)((EXAMPLES / name).read_text("utf-8"))

    @settings(max_examples=90)
    @given(st.sampled_from(list(places(sound))), anything)
    def read(place, value):
        try:
            found = parse(changed(sound, {place: value}))
        except InputError as error:
            assert_plain(error)
        else:
            assert isinstance(found, kind)
            if kind is Design and not found.lacks_bars:  # only whole designs are written
                assert parse(json.loads(design_text(found).encode())) == found

    read()


@each_format
def test_any_bytes_anywhere(name, kind, parse, tmp_path):
    sound, path = (EXAMPLES / name).read_bytes(), tmp_path / f"fuzzed{Path(name).suffix}"
    typed = st.text("[]{}\"',.=:#\\\n 0e-Ø", max_size=4).map(str.encode)

    @settings(max_examples=30)
    @given(st.integers(0, len(sound)), st.integers(0, 20), st.binary(max_size=6) | typed)
    def read(at, lost, junk):
        path.write_bytes(sound[:at] + junk + sound[at + lost :])
        try:
            assert isinstance(read_input(path), kind)
        except InputError as error:
            assert error.file == str(path)
            assert_plain(error)

    read()
