import math

import numpy as np
import pytest
import shapely

from detailer.drawing.drawn_out import laid_flat, on_page
from detailer.drawing.projection import Plane
from detailer.model.bars import BarSet, Role
from detailer.model.geometry import Solid, X, Z, frame
from detailer.model.shape import shape_through

BEAM = Solid.upright(shapely.box(0, -150, 6000, 150), 2500, 3000)
# A wedge 2000 long and 1000 high in side view, 1200 wide.
WEDGE = Solid(shapely.Polygon([(0, 0), (2000, 0), (2000, 1000)]), frame((0, 1200, 0), X, Z), 1200)


def hooked_bar():
    shape, placement = shape_through([(0, 0, -300), (0, 0, 0), (4000, 0, 0)], "B500C", 16, 64)
    return BarSet(shape, placement[None], Role.TOP)


def test_a_skew_cut_is_wider_than_the_beam():
    cut = Plane.upright((3000, 0, 0), (1, 1, 0)).cut([BEAM])
    half = 150 * math.sqrt(2)
    assert cut.bounds == pytest.approx((-half, 2500, half, 3000), abs=0.1)


def test_a_plan_cuts_only_what_it_passes_through():
    assert Plane.plan(2600).cut([BEAM]).area == pytest.approx(6000 * 300)
    assert Plane.plan(2400).cut([BEAM]).is_empty


def test_a_solid_on_its_side_is_cut_and_seen_from_above():
    assert Plane.plan(500).cut([WEDGE]).bounds == pytest.approx((1000, 0, 2000, 1200), abs=0.1)
    assert Plane.plan(5000).silhouette([WEDGE]).area == pytest.approx(2000 * 1200)


def test_a_bar_crosses_a_section_at_its_place():
    crossings = Plane.upright((1000, 50, 20), (0, 1, 0)).crossings(hooked_bar())
    assert crossings == pytest.approx(np.array([[-50, -20]]))


def test_a_leg_that_goes_down_is_laid_down_the_page_in_a_plan():
    bars = hooked_bar()
    corners = on_page(bars.shape.corners, laid_flat(bars, 0, Plane.plan(0)))
    assert sorted(corners.round().tolist()) == [[0, -300], [0, 0], [4000, 0]]
