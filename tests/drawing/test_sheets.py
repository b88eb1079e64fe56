import random
from itertools import combinations

import pytest
import shapely

from detailer.drawing.packing import Space
from detailer.drawing.plates import plate_set
from detailer.drawing.primitives import Layer
from detailer.drawing.subject import Drawing, Subject
from detailer.drawing.view import View
from tests.drawing.sheet_reading import bare_style, blank, dxf_files, overlaps, plates_of, words


@pytest.mark.parametrize(
    ("size", "paper"), [((150, 100), "A3"), ((350, 350), "A2"), ((600, 500), "A1"), ((950, 700), "A0")]
)
def test_a_plate_takes_the_smallest_sheet_that_holds_it(size, paper):
    assert [plate.paper for plate in plates_of(blank(*size)).plates[1:]] == [paper]


def test_drawings_overflow_to_further_plates_which_the_contents_list():
    plates = plates_of(*(blank(900, 700) for _ in range(3)))
    assert list(dxf_files(plates)) == [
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


def test_small_drawings_share_a_sheet():
    assert [plate.paper for plate in plates_of(*(blank(170, 90) for _ in range(2))).plates[1:]] == ["A3"]


def test_plates_of_one_title_are_numbered_in_it():
    plates = plates_of(blank(900, 700), blank(900, 700)).plates[1:]
    assert [plate.title for plate in plates] == ["Trial (1/2)", "Trial (2/2)"]


def test_no_plate_holds_a_part_of_one_slab_with_another():
    subjects = [
        Subject(f"slab-{face}", name, [Drawing(face, [blank(480, 330)], [])])
        for name in ("PL1", "PL2")
        for face in ("bottom", "top", "chairs")
    ]
    titles = [plate.title for plate in plate_set(subjects, bare_style()).plates[1:]]
    assert not [title for title in titles if "PL1" in title and "PL2" in title]


def test_the_list_gives_each_plates_number_title_scale_sheet_and_revision():
    view = View(bare_style(revision="C"), 20)
    view.line([(0, 0), (2000, 2000)], Layer.BAR)
    listed = words(plates_of(view).plates[0].view)
    row = listed[listed.index("R02") :][:6]
    assert row == ["R02", "Trial", "1:20", "A3", "–", "C"]


@pytest.mark.parametrize("seed", range(8))
def test_any_views_stay_inside_the_frame_and_clear_of_each_other_and_of_the_notes(seed):
    chance = random.Random(seed)
    sizes = [(chance.uniform(30, 600), chance.uniform(30, 450)) for _ in range(chance.randint(1, 9))]
    found = 0
    for plate in plates_of(*(blank(*size) for size in sizes)).plates[1:]:
        width, height = plate.size
        outlines = [(item, at) for item, at in plate.view.contents() if getattr(item, "closed", False)]
        views, (_, *notes) = (
            [shapely.Polygon(item.points + at) for item, at in outlines if item.layer is layer]
            for layer in (Layer.CONCRETE, Layer.TABLE)
        )
        boxes = [*views, *notes, shapely.box(width - 190, 10, width - 10, 68)]
        assert all(shapely.box(19.99, 9.99, width - 9.99, height - 9.99).covers(box) for box in boxes)
        assert max(a.intersection(b).area for a, b in combinations(boxes, 2)) < 0.1
        found += len(views)
    assert found == len(sizes)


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


def test_drawings_read_in_rows_though_columns_would_leave_wider_gaps():
    views = [blank(*size) for size in ((300, 240), (310, 260), (270, 230), (280, 290))]
    (plate,) = plates_of(*views).plates[1:]
    outlines = [
        (item, at) for item, at in plate.view.contents() if getattr(item, "layer", 0) is Layer.CONCRETE
    ]
    first, second, third, fourth = ((item.points + at).mean(axis=0) for item, at in outlines)
    assert first[0] < second[0] and third[0] < fourth[0]
    assert min(first[1], second[1]) > max(third[1], fourth[1])
