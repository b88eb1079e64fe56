"""The column heads of the published flat slab: 260 thick on nine columns of 400 × 400, with d = 226."""

import math
from collections import Counter
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from shapely.affinity import translate

from detailer.drawing.primitives import Circle, Dimension, Layer, Line
from detailer.drawing.punching import punching_subjects
from detailer.drawing.punching.heads import heads_of
from detailer.drawing.style import Style
from detailer.model.bars import Role
from detailer.model.members import Slab
from tests.buildings import model_of, small_frame
from tests.checks.flat_cases import published
from tests.drawing.sheet_reading import overlaps, struck, words

DEPTH = (233 + 219) / 2
FROM_FACE = 75 + 150 * np.arange(5)


@cache
def drawings():
    (subject,) = punching_subjects(Style(published()))
    return subject.drawings


def detail(place):
    (view,) = (own.views[0] for own in drawings() if f"At the column {place}." in words(own.views[0]))
    return view


def in_plan(view, kind):
    """The section and the bars drawn out are insets, and so shifted."""
    return [item for item, shift in view.contents() if isinstance(item, kind) and not shift.any()]


def test_no_lettering_covers_other_lettering_or_a_line():
    for own in drawings():
        assert overlaps(own.views[0]) == struck(own.views[0]) == []


def test_every_link_and_integrity_bar_is_scheduled_once():
    scheduled = Counter()
    for bars in (bars for own in drawings() for steel in own.steel for bars in steel.sets):
        scheduled[bars.role, bars.shape.diameter] += bars.count
    assert scheduled == {(Role.PUNCHING, 8): 5 * 17, (Role.INTEGRITY, 16): 9 * 2 * 2}


def test_integrity_bars_that_reach_a_second_column_are_still_scheduled_once():
    slab = published().all(Slab)[0]
    heads = {own.place: own for own in slab.panels[0].heads}
    inner = heads["2/B"]
    beside = replace(inner.perimeters, column=translate(inner.plan, 1200))
    panel = replace(slab.panels[0], heads=(*heads.values(), replace(inner, perimeters=beside, links=None)))
    groups = heads_of(replace(slab, panels=(panel,)))
    assert sum(bars.count for group in groups for own in group for bars in own.integrity) == 9 * 2 * 2


def test_the_inner_head_gives_its_links_and_the_published_stresses():
    text = " ".join(words(detail("2/B")))
    assert "outwards from the column: 17 + 17 + 17 + 17 + 17." in text
    assert "85Ø8 L=" in text
    assert "VEd = 850 kN, β = 1.15, d = 226: vEd = 0.97 MPa; vRd,cs = 1.01 MPa." in text


@pytest.mark.parametrize(
    ("place", "name", "length"),
    [
        ("2/B", "u1", 1600 + 4 * math.pi * DEPTH),
        ("2/B", "uout,ef", 1600 + 2 * math.pi * (675 + 1.5 * DEPTH)),
        ("1/B", "u1", 1200 + 2 * math.pi * DEPTH),
        ("3/C", "u1", 800 + math.pi * DEPTH),
    ],
)
def test_a_control_perimeter_has_its_length(place, name, length):
    assert f"{name} = {round(length, -1):.0f}" in words(detail(place))


def test_the_plan_has_a_dot_for_each_leg_on_its_perimeter():
    dots = np.array([own.centre for own in in_plan(detail("2/B"), Circle)]) * 20
    from_face = np.hypot(*np.maximum(np.abs(dots - (6000, 5500)) - 200, 0).T)
    assert len(dots) == 5 * 17
    assert (np.abs(from_face[:, None] - FROM_FACE) <= 25.5).sum(axis=0).tolist() == [17] * 5


def test_the_section_has_one_link_on_each_side_for_each_perimeter_and_none_in_the_column():
    lines = [own for own, shift in detail("2/B").contents() if isinstance(own, Line) and shift.any()]
    # The centre line of a Ø8 link is 260 − 2·20 − 8 high.
    links = [own.points * 20 for own in lines if own.layer is Layer.BAR]
    links = [own for own in links if abs(np.ptp(own[:, 1]) - 212) < 1]
    legs = sorted(own[len(own) // 2, 0] for own in links)
    assert legs == pytest.approx([*(-200 - FROM_FACE[::-1]), *(200 + FROM_FACE)], abs=45)


def test_the_ends_of_a_bent_integrity_bar_add_up_to_its_leg_and_it_stays_in_the_concrete():
    view = detail("1/A")
    lines = [own.points * 20 for own in in_plan(view, Line) if own.layer is Layer.BAR]
    assert len(lines) == 4
    assert np.min(lines) > -200 + 30
    assert [own.filled for own in in_plan(view, Circle)] == [False] * 4
    figures = [int(own.text.text) for own in in_plan(view, Dimension) if own.text.angle == 0]
    figures.remove(400)
    assert str(sum(figures)) in words(view)


def test_a_slab_on_beams_has_no_such_plate():
    assert punching_subjects(Style(model_of(small_frame()))) == []
