import json

import pytest

from detailer.errors import InputError
from detailer.inputs.files import parse_text
from detailer.inputs.reader import parse_brief, parse_design, parse_masonry
from tests.buildings import slab, small_frame
from tests.designer.briefs import one_bay
from tests.masonry.plans import house, ring, wall

LEVELS = {f"L{n}": 3000 * n for n in range(60)}
FIELD = [[0, 0], [400_000, 0], [400_000, 400_000], [0, 400_000]]


def tall(**changes):
    return small_frame(levels=LEVELS, beams=[], slabs=[], columns=[]) | changes


@pytest.mark.parametrize(
    ("data", "said"),
    [
        (tall(columns=[{"from": "L0", "to": "L59", "at": [[0, 0]] * 600}]), "30,000 members"),
        (tall(beams=[{}] * 30_001), "30,000 members"),
        (tall(slabs=[slab([[n, n] for n in range(501)])]), r"slabs\[0\].*501 points"),
        (tall(slabs=[slab(FIELD, levels=list(LEVELS)[1:])]), "3,000,000 bars"),
        (tall(slabs=[slab(FIELD, zones=[{"area": [[0, 0]] * 501}])]), r"slabs\[0\].*501 points"),
        (tall(slabs=[slab(FIELD, heads=[{}] * 30_001)]), "30,000 members"),
        (tall(rules={str(n): 1 for n in range(501)}), "rules: 501 rules"),
        (tall(buildups={"roof": [{"load": 0}] * 101}), "buildups.roof: .*at most 100"),
        (tall(grid={"x": {str(n): n for n in range(501)}}), "grid.x.*500 axes"),
    ],
)
def test_design_results_beyond_any_building_are_refused(data, said):
    with pytest.raises(InputError, match=said):
        parse_design(data)


@pytest.mark.parametrize(("bays", "span", "said"), [(40, 5000, "members"), (15, 15_000, "bars")])
def test_so_is_a_brief(bays, span, said):
    with pytest.raises(InputError, match=f"plan: .*{said}"):
        parse_brief(one_bay(plan={"x": [span] * bays, "y": [span] * bays, "storeys": [3000] * 20}))


@pytest.mark.parametrize(
    ("text", "said"),
    [(json.dumps({"a": [0] * 500_001}), "500,000 values"), ("format = 1\n" * 30_000, "TOML")],
    ids=["json", "toml"],
)
def test_and_a_file_that_would_take_long_to_read(text, said):
    with pytest.raises(InputError, match=said):
        parse_text(text, "")


@pytest.mark.parametrize(
    ("walls", "said"),
    [
        (ring(400_000, 400_000) * 10, "walls: .*3,000,000 bars"),
        ([wall([0, 0], [5000, 0], 250, *[(500, 900, 2100)] * 201)], r"walls\[0\].openings: .*at most 200"),
    ],
)
def test_and_masonry(walls, said):
    with pytest.raises(InputError, match=said):
        parse_masonry(house(walls, storeys=[3000] * 8))


def test_a_flood_of_mistakes_is_cut_short_and_counted():
    with pytest.raises(InputError, match="there are 200 more mistakes") as caught:
        parse_design(small_frame(**{f"key{n}": 0 for n in range(700)}))
    assert len(caught.value.problems) == 501
