"""Drawings and plates that are kept from one build to the next."""

from dataclasses import replace

import pytest

from detailer.drawing import excerpt, finishing
from detailer.drawing.excerpt import Reads, kept
from detailer.drawing.likeness import likeness
from detailer.drawing.office import Office
from detailer.drawing.plates import draw_plates
from detailer.drawing.style import Style
from detailer.memory import remembering, using
from detailer.model.building import Finding
from detailer.model.members import Beam, Column, Slab, Stair
from detailer.model.numbering import Numbering
from tests.buildings import model_of
from tests.checks.flat_cases import published
from tests.checks.parapet_cases import walled
from tests.drawing.sheet_reading import bare_style, blank, plates_of
from tests.ifc.test_building import DESIGN


@pytest.fixture
def model():
    """With its marks given out, as after a build."""
    fresh = model_of(DESIGN)
    return replace(fresh, numbering=Numbering(fresh.numbering.marks_with(fresh.marks)))


@pytest.fixture
def done(monkeypatch, tmp_path):
    """The keys of the work that was not remembered."""
    keys, recall = [], excerpt.recall

    def noting(key, work):
        return recall(key, lambda: (keys.append(key), work())[1])

    monkeypatch.setattr(excerpt, "recall", noting)
    monkeypatch.setattr(finishing, "recall", noting)
    monkeypatch.setenv("DETAILER_CACHE", str(tmp_path))
    with remembering(tmp_path):
        yield keys


def changed(model, member, **changes):
    return replace(model, members=tuple(replace(m, **changes) if m is member else m for m in model.members))


def less_steel(model, kind):
    member = model.all(kind)[-1]
    return changed(model, member, name="X9", sets=member.sets[:-1])


def with_project(model, **changes):
    return replace(model, project=replace(model.project, **changes))


def renumbered(model):
    return replace(model, numbering=Numbering({shape: int(n) + 100 for shape, n in model.marks.items()}))


def everything_seen(style, beam):
    members = style.model.members
    return beam, {m.key: (m.name, [style.mark(bars.shape) for bars in m.sets]) for m in members}


def trial(model):
    beam, column, slab = (model.all(kind)[0] for kind in (Beam, Column, Slab))
    return kept(Reads([beam], [column], [slab]), everything_seen, Style(model), beam)


def test_a_drawing_sees_only_what_it_asked_for_and_returns_the_true_members(model, done):
    beam, column, slab = (model.all(kind)[0] for kind in (Beam, Column, Slab))
    marks = [model.marks[bars.shape] for bars in beam.sets]
    expected = {beam.key: (beam.name, marks), column.key: (column.name, []), slab.key: ("", [])}
    assert trial(model) == trial(model) == (beam, expected)
    assert len(done) == 1


@pytest.mark.parametrize(
    ("change", "is_drawn_again"),
    [
        (lambda m: changed(m, m.all(Beam)[0], sets=m.all(Beam)[0].sets[1:]), True),
        (lambda m: changed(m, m.all(Column)[0], name="X9"), True),
        (lambda m: changed(m, m.all(Slab)[0], thickness=160), True),
        (lambda m: with_project(m, units="mm"), True),
        (lambda m: replace(m, grid_x={"1": 0, "9": 5600}), True),
        (renumbered, True),
        (lambda m: changed(m, m.all(Beam)[0], source="beams[7]"), False),
        (lambda m: changed(m, m.all(Column)[0], sets=()), False),
        (lambda m: less_steel(m, Slab), False),
        (lambda m: changed(m, m.all(Stair)[0], waist=210), False),
        (lambda m: with_project(m, revision="B", date="2030"), False),
    ],
)
def test_it_is_drawn_again_when_what_it_sees_changes_and_only_then(model, done, change, is_drawn_again):
    trial(model)
    trial(change(model))
    assert len(done) == 1 + is_drawn_again


def test_it_can_ask_for_some_bars_only_and_is_then_kept_when_the_others_change(model, done):
    def seen(own):
        beam = own.all(Beam)[0]
        return kept(Reads([beam], only=beam.sets[:1]), everything_seen, Style(own), beam)[1]

    beam = model.all(Beam)[0]
    expected = {beam.key: (beam.name, [model.marks[beam.sets[0].shape]])}
    assert seen(model) == seen(changed(model, beam, sets=beam.sets[:-1])) == expected
    assert len(done) == 1


def written(plates):
    return [finishing.finished(finishing.drawn_only(plate), True, True) for plate in plates.plates]


def test_a_plate_is_written_again_for_a_hair_of_difference_or_another_revision(done):
    cases = [blank(50, 50), blank(50, 50), blank(50.001, 50), blank(50, 50, bare_style(revision="B"))]
    counts = []
    for view in cases:
        plate = plates_of(view).plates[1]
        done.clear()
        finishing.finished(plate, False, False)
        counts.append(len(done))
    assert counts == [1, 0, 1, 1]


@pytest.mark.wide
def test_a_changed_beam_leaves_the_drawings_of_other_members_alone(model, done):
    first = draw_plates(model, [])
    written(first)
    done.clear()
    written(draw_plates(model, []))
    assert done == []
    second = draw_plates(less_steel(model, Beam), [], first.arrangement)
    packages = {key[0].__module__.removeprefix("detailer.drawing.") for key in done}
    assert "beams.drawing" in packages
    assert not packages & {"columns.drawing", "plans.slabs", "plans.base"}
    done.clear()
    written(second)
    assert {key[1]["slot"].kind for key in done} & {"beams", "columns", "base"} == {"beams"}


@pytest.mark.wide
def test_every_rebuild_gives_the_bytes_of_a_build_with_no_memory(model, done):
    failed = [Finding("error", "beam.lap_length", model.all(Beam)[0].key, "Too short")]
    builds = [
        *((less_steel(model, kind), [], None) for kind in (Beam, Column, Slab)),
        (changed(model, model.all(Stair)[0], name="X9"), failed, None),
        (with_project(renumbered(model), revision="B"), [], None),
        (with_project(model, language="en"), [], Office(diacritics=False)),
    ]
    earlier = draw_plates(model, [])
    written(earlier)
    for own, findings, office in builds:
        remembered = written(draw_plates(own, findings, earlier.arrangement, office))
        with using(None):
            assert remembered == written(draw_plates(own, findings, earlier.arrangement, office))


@pytest.mark.wide
@pytest.mark.parametrize("building", [lambda: model_of(DESIGN), walled, published])
def test_no_kind_of_plate_needs_more_than_its_excerpt(building, monkeypatch):
    model = building()
    narrow = [likeness(plate.view) for plate in draw_plates(model, []).plates]
    monkeypatch.setattr(excerpt, "excerpt", lambda style, reads: style)
    assert narrow == [likeness(plate.view) for plate in draw_plates(model, []).plates]
