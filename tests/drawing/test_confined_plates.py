"""The plates of tie-columns."""

from dataclasses import replace
from functools import cache

import numpy as np

from detailer.drawing.confined.starters import starter_subjects
from detailer.drawing.confined.ties import tie_subjects
from detailer.drawing.primitives import Dimension
from detailer.drawing.style import Style
from detailer.model.bars import BarSet, Role
from detailer.model.confined import RingBeam, TieColumn
from detailer.model.shape import shape_through
from tests.confined_houses import box, house, laid_out
from tests.drawing.sheet_reading import words


@cache
def hut():
    return laid_out(house(box(3000, 3000)))


def with_starters(*depths):
    """A tie-column for each list, with a Ø14 starter whose outside reaches each depth."""

    def starter(column, depth):
        corners = column.frame[:3, 3] + np.array([(0, 0, 1000), (0, 0, 7 - depth), (293, 0, 7 - depth)])
        shape, placement = shape_through(corners, "B500C", 14, 56)
        return BarSet(shape, placement[None], Role.STARTER)

    first = hut().all(TieColumn)[0]
    others = [bars for bars in first.sets if bars.role is not Role.STARTER]
    columns = [
        replace(first, name=f"S{number}", sets=(*(starter(first, depth) for depth in own), *others))
        for number, own in enumerate(depths, 1)
    ]
    return Style(replace(hut(), members=(*columns, *hut().all(RingBeam))))


def test_starters_of_the_same_marks_in_other_numbers_get_their_own_detail():
    (subject,) = starter_subjects(with_starters((730, 730, 730, 690), (730, 730, 690, 690)))
    counts = [[word[0] for word in words(view) if "Ø14 L=" in word] for view in subject.drawings[0].views[1:]]
    assert counts == [["3", "1"], ["2", "2"]]


def test_each_starter_is_drawn_out_beside_its_own_depth():
    (subject,) = tie_subjects(with_starters((770, 770, 770, 610)))
    dimensions = (item for item, _ in subject.drawings[0].views[0].contents() if isinstance(item, Dimension))
    pulled = sorted((own.start[0], own.text.text) for own in dimensions if own.text.text in ("770", "610"))
    assert [text for _, text in pulled][-2:] == ["770", "610"]
    assert [text for _, text in pulled].count("770") == 2  # in the chain of hoops too
