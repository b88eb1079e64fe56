"""The concrete of new masonry. In C20/25 and B500, lb,rqd = Ø/4 · 434.8/2.321 = 46.8·Ø."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
import shapely

from detailer.analysis.floor import floor_moments
from detailer.checks.confined.clauses import CLAUSES
from detailer.checks.confined.lintels import as_placed, check_lintels
from detailer.checks.confined.peaks import check_peaks
from detailer.checks.confined.rings import check_rings
from detailer.checks.confined.run import check_confined
from detailer.checks.confined.ties import check_tie
from detailer.checks.log import Log
from detailer.codes.masonry.confined import ring_anchorage, ring_lap, tie_lap
from detailer.drawing.confined import KINDS
from detailer.drawing.style import Style
from detailer.errors import InputError
from detailer.model.bars import Role, Zone
from detailer.model.confined import Lintel, RingBeam, TieColumn
from detailer.model.members import Slab
from tests.confined_houses import box, house, laid_out, random_house
from tests.masonry.plans import wall

WINDOW, TALL_DOOR = (1200, 1200, 1400, 900), (1000, 900, 2500)


@cache
def small():
    return laid_out(house(box(3600, 3000, front=[WINDOW])))


@cache
def long():
    """Unreinforced, over the stock length, with a free end in a room and a door just under the ring beam."""
    inner = [wall((6000, 0), (6000, 3000), 250, TALL_DOOR), wall((3000, 0), (3000, 1400))]
    return laid_out(house(box(11500, 3000) + inner, design={"system": "unreinforced"}))


def errors(model):
    return [own for own in check_confined(model) if own.severity == "error"]


def sets_of(member, role):
    return [own for own in member.sets if own.role is role]


def test_both_houses_pass_their_checks():
    assert errors(small()) == errors(long()) == []


def test_laps_are_the_longer_of_the_two_codes():
    rules = small().rules
    assert tie_lap(14, rules, at_base=True) == pytest.approx(1.5 * 656, abs=2)
    assert ring_lap(14, 250, rules) == pytest.approx(2**0.5 * 656, abs=2)
    assert ring_anchorage(14, 250, rules) == 60 * 14
    assert tie_lap(14, replace(rules, overrides={"tie_lap": 80}), at_base=False) == 80 * 14


def test_a_square_plate_has_timoshenkos_moment():
    corners = [(0, 0), (4000, 0), (4000, 4000), (0, 4000)]
    walls = list(zip(corners, [*corners[1:], corners[0]], strict=True))
    assert floor_moments([shapely.box(0, 0, 4000, 4000)], walls, 0.3).moments[0].max() == pytest.approx(
        0.0479 * 4000**2, rel=0.01
    )


def test_two_spans_with_free_sides_hog_as_a_beam_does():
    rooms = [shapely.box(x, 0, x + 3000, 2000) for x in (0, 3000)]
    found = floor_moments(rooms, [((x, 0), (x, 2000)) for x in (0, 3000, 6000)], 0)
    x = np.minimum(found.places[0], 6000 - found.places[0])
    assert found.moments[0].sum(axis=0)[:, 3] == pytest.approx(3 * 3000 * x / 8 - x**2 / 2, abs=100)


def test_concrete_masonry_and_openings_fill_the_walls_exactly():
    model = small()
    cast = sum(own.volume for own in model.members if not isinstance(own, Slab))
    laid = sum(solid.volume for own in model.brickwork for solid in own.solids)
    assert cast + laid == pytest.approx((2 * (3600 + 3000) * 2900 - 1200 * 1400) * 250)
    assert model.all(Slab)[0].volume == pytest.approx(3350 * 2750 * 130)


def test_a_lintel_carries_its_wall_and_its_floor():
    (lintel,) = small().all(Lintel)
    # 450 of concrete and 150 of brick up to the roof, plastered; and 5/8 of the roof's short span.
    own = 1.35 * ((25 * 0.45 + 18 * 0.15) * 0.25 + 0.8 * 0.6)
    roof = 0.625 * 2.75 * (1.35 * (3.25 + 2.0) + 1.5 * 0.8 * 2.0)
    assert lintel.bridges[0].load == pytest.approx(own + roof, abs=0.1)
    span = as_placed(lintel, lintel.bridges[0], small().rules)
    assert (span.span, round(span.area)) == (1200 + 200, 226)
    assert span.depth == pytest.approx(200 - 25 - 8 - 6, abs=4)


def test_a_head_near_the_ring_beam_is_cast_with_it():
    (ring,) = [own for own in long().all(RingBeam) if own.bridges]
    assert not long().all(Lintel)
    assert ring.bridges[0].depth == 2900 - 2500
    assert max(max(own.shape.legs) for own in sets_of(ring, Role.HOOP)) > 300


def test_the_plates_schedule_every_bar_once():
    drawings = [own for kind in KINDS for subject in kind(Style(small())) for own in subject.drawings]
    drawn = sum(
        len(own.members) * bars.count for drawing in drawings for own in drawing.steel for bars in own.sets
    )
    assert drawn == sum(bars.count for member in small().members for bars in member.sets)


def changed(model, old, **values):
    return replace(
        model, members=tuple(replace(own, **values) if own is old else own for own in model.members)
    )


def edited(member, picks, edit):
    return tuple(own for bars in member.sets for own in (edit(bars) if picks(bars) else [bars]))


def moved(member, axis, by):
    def edit(bars):
        placements = bars.placements.copy()
        placements[:, :3, 3] += by * member.frame[:3, axis]
        return [replace(bars, placements=placements)]

    return edit


def dropped(bars):
    return []


def thinned(bars):
    return [replace(bars, placements=bars.placements[::3])]


def rules_broken(model, *checks):
    log = Log(model.rules, clauses=CLAUSES)
    for check in checks:
        check(model, log)
    return {own.rule for own in log.findings()}


def has(role):
    return lambda bars: bars.role is role


@pytest.mark.parametrize(
    ("rule", "picks", "edit"),
    [
        ("tie.bars", has(Role.MAIN), thinned),
        ("tie.lap", has(Role.STARTER), -200),
        ("tie.anchorage", has(Role.STARTER), 400),
        ("tie.anchorage", has(Role.MAIN), -100),
        ("tie.hoops", lambda bars: bars.zone is Zone.LAP, thinned),
        ("tie.hoops", lambda bars: bars.zone is Zone.JOINT, dropped),
    ],
)
def test_a_broken_tie_column_is_found(rule, picks, edit):
    column = small().all(TieColumn)[0]
    broken = replace(column, sets=edited(column, picks, edit if callable(edit) else moved(column, 2, edit)))
    assert rule in rules_broken(small(), lambda _, log: check_tie(broken, log))


def test_a_bar_far_from_the_hoops_corners_is_a_warning():
    column = small().all(TieColumn)[0]
    more = [own for by in (250, 500) for own in moved(column, 0, by)(sets_of(column, Role.MAIN)[0])]
    broken = replace(column, sets=(*column.sets, *more))
    assert "tie.held" not in rules_broken(small(), lambda _, log: check_tie(column, log))
    assert "tie.held" in rules_broken(small(), lambda _, log: check_tie(broken, log))


def is_second_piece(bars):
    return bars.role is Role.TOP and len(bars.shape.corners) > 3


@pytest.mark.parametrize(
    ("rule", "picks", "edit"),
    [
        ("ring.bars", has(Role.BOTTOM), dropped),
        ("ring.lap", is_second_piece, 200),
        ("ring.anchorage", has(Role.TOP), 300),
        ("ring.stirrups", has(Role.HOOP), thinned),
    ],
)
def test_a_broken_ring_beam_is_found(rule, picks, edit):
    ring = long().all(RingBeam)[0]
    sets = edited(ring, picks, edit if callable(edit) else moved(ring, 0, edit))
    assert rule in rules_broken(changed(long(), ring, sets=sets), check_rings)


def test_laps_of_both_faces_at_one_section_are_found():
    ring = long().all(RingBeam)[0]
    twins = edited(
        ring, has(Role.TOP), lambda bars: [bars, replace(moved(ring, 2, -140)(bars)[0], role=Role.BOTTOM)]
    )
    sets = tuple(own for own in twins if own not in sets_of(ring, Role.BOTTOM))
    assert rules_broken(changed(long(), ring, sets=sets), check_rings) == {"ring.stagger"}


def test_a_free_end_needs_its_u_bars():
    (ring,) = [own for own in long().all(RingBeam) if sets_of(own, Role.CORNER)]
    sets = edited(ring, has(Role.CORNER), dropped)
    assert rules_broken(changed(long(), ring, sets=sets), check_rings) == {"ring.anchorage"}


def test_a_shallow_or_missing_ring_beam_and_a_missing_lintel_are_found():
    ring, (lintel,) = small().all(RingBeam)[0], small().all(Lintel)
    assert "ring.section" in rules_broken(changed(small(), ring, h=180), check_rings)
    bare = replace(small(), members=tuple(own for own in small().members if own not in (ring, lintel)))
    assert {"ring.missing", "lintel.missing"} <= rules_broken(bare, check_rings, check_lintels)


@pytest.mark.parametrize(
    ("rule", "picks", "edit"),
    [
        ("lintel.missing", has(Role.BOTTOM), dropped),
        ("lintel.bearing", has(Role.BOTTOM), (0, 120)),
        ("lintel.anchorage", has(Role.BOTTOM), (0, 215)),
        ("lintel.soffit", has(Role.BOTTOM), (2, 120)),
        ("lintel.stirrups", has(Role.HOOP), thinned),
    ],
)
def test_a_broken_lintel_is_found(rule, picks, edit):
    (lintel,) = small().all(Lintel)
    sets = edited(lintel, picks, edit if callable(edit) else moved(lintel, *edit))
    untied = replace(small(), members=tuple(own for own in small().members if not isinstance(own, TieColumn)))
    assert rule not in rules_broken(untied, check_lintels)
    assert rule in rules_broken(changed(untied, lintel, sets=sets), check_lintels)


def test_an_overloaded_lintel_fails_its_proofs():
    (lintel,) = small().all(Lintel)
    model = changed(small(), lintel, bridges=(replace(lintel.bridges[0], load=300),))
    assert {"beam.bending", "beam.struts"} <= {own.rule for own in errors(model)}


def test_a_walls_end_in_a_room_has_top_bars_both_ways():
    (slab,) = long().all(Slab)
    assert rules_broken(long(), check_peaks) == {"confined.peak_shear"}
    assert "slab.peak" in rules_broken(
        changed(long(), slab, sets=edited(slab, has(Role.TOP), dropped)), check_peaks
    )


def test_a_slab_too_thin_is_kept_and_named_and_so_is_the_stair():
    data = house(
        box(4800, 4800), (2900, 2900), 110, [[[0, 0], [4800, 4800]]], design={"system": "unreinforced"}
    )
    model = laid_out(data)
    assert [own.thickness for own in model.all(Slab)] == [110]
    assert {"slab.deflection", "confined.stair", "confined.fire"} <= {
        own.rule for own in check_confined(model)
    }


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (house(box(3000, 3000), slab=0), "cannot be reinforced"),
        (house(box(3000, 3000, 150)), "no room for a cage"),
        (house(box(3000, 3000, front=[(1000, 900, 2750)])), "cuts the ring beam"),
        (house(box(3000, 3000), concrete={"ring_depth": 150}), "no room for its bottom bars"),
        (house(box(3000, 3000), design={"tie_bars": "5Ø14"}), "cannot be set out"),
        (house(box(3000, 3000), [2000], design={"tie_bars": "4Ø25"}), "too low for laps"),
    ],
)
def test_what_cannot_be_built_is_refused(data, words):
    with pytest.raises(InputError, match=words):
        laid_out(data)


@pytest.mark.parametrize("seed", [2, 14])
def test_random_houses_pass_their_checks(seed):
    assert errors(laid_out(random_house(seed))) == []
