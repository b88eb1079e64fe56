import random
from itertools import combinations

import pytest
import shapely

from detailer.drawing.packing import Space
from detailer.drawing.primitives import Layer
from detailer.drawing.view import View
from tests.drawing.sheet_reading import bare_style, overlaps, plates_of, words


def blank(width, height):
    view = View(bare_style(), 1)
    view.outline(shapely.box(0, 0, width, height), Layer.CONCRETE)
    return view


@pytest.mark.parametrize(
    ("size", "paper"), [((150, 100), "A3"), ((350, 350), "A2"), ((600, 500), "A1"), ((950, 700), "A0")]
)
def test_a_plate_takes_the_smallest_sheet_that_holds_it(size, paper):
    assert [plate.paper for plate in plates_of(blank(*size)).plates[1:]] == [paper]


def test_drawings_overflow_to_further_plates_which_the_contents_list():
    plates = plates_of(*(blank(900, 700) for _ in range(3)))
    assert list(plates.dxf_files()) == [
        "R01-contents-1.dxf",
        *(f"R0{n + 1}-trial-{n}.dxf" for n in (1, 2, 3)),
    ]
    assert {"R02", "R03", "R04"} <= set(words(plates.plates[0].view))
    assert not overlaps(plates.plates[0].view)


@pytest.mark.parametrize("size", [(2000, 300), (300, 2000), (1500, 1500)])
def test_a_view_beyond_a0_comes_out_whole_on_a_longer_sheet(size):
    (plate,) = plates_of(blank(*size)).plates[1:]
    assert plate.view.bounds == (0, 0, *plate.size)
    assert plate.size[0] > size[0] and plate.size[1] > size[1]


@pytest.mark.parametrize("seed", range(5))
def test_packed_views_keep_their_gap(seed):
    chance, space, boxes = random.Random(seed), Space((0, 0, 800, 600), 8), []
    for _ in range(40):
        width, height = chance.uniform(20, 250), chance.uniform(20, 250)
        if corner := space.place(width, height, down_first=bool(seed % 2)):
            boxes.append(shapely.box(corner[0], corner[1] - height, corner[0] + width, corner[1]))
    assert len(boxes) > 10
    assert all(shapely.box(0, 0, 800, 600).covers(box) for box in boxes)
    assert min(a.distance(b) for a, b in combinations(boxes, 2)) >= 8 - 1e-6
