import os
import pickle
import time
from pathlib import Path

import pytest
from loky import cpu_count

from detailer import pipeline
from detailer.crew import crew_for
from detailer.digest import digest
from detailer.drawing.beams import beam_subjects
from detailer.drawing.likeness import likeness
from detailer.drawing.style import Style
from detailer.inputs.reader import read_input
from detailer.run import Run, quiet
from tests.buildings import model_of, small_frame


@pytest.mark.skipif(cpu_count() < 2, reason="needs two cores")
def test_another_process_draws_the_same_of_the_same_members_and_its_death_loses_nothing(monkeypatch):
    monkeypatch.setenv("DETAILER_JOBS", "2")
    style = Style(model := model_of(small_frame()))
    with crew_for(["detailer.drawing.beams"]) as crew:
        crew.share([style, model, *model.members])
        (theirs,), (ours,) = crew.start(beam_subjects, style)(), beam_subjects(style)
        assert [own.members for own in theirs.drawings] == [own.members for own in ours.drawings]
        assert likeness(theirs.drawings[0].views[0]) == likeness(ours.drawings[0].views[0])
        assert crew.start(os.getpid)() != os.getpid()
        crew.start(os._exit, 1)
        assert any(crew.start(os.getpid)() == os.getpid() for _ in range(10_000))


@pytest.mark.skipif(cpu_count() < 2, reason="needs two cores")
def test_the_caller_takes_jobs_while_it_waits_and_each_keeps_its_own_result_or_error(monkeypatch, tmp_path):
    monkeypatch.setenv("DETAILER_JOBS", "2")
    with crew_for(["detailer.crew"]) as crew:
        held = crew.start(wait_for, tmp_path / "go")
        bad, where = crew.start(int, "no number"), crew.start(os.getpid)
        crew.start((tmp_path / "go").touch)
        assert held() != os.getpid() == where()
        with pytest.raises(ValueError, match="no number"):
            bad()


def wait_for(file):
    for _ in range(12_000):  # so that a fault fails, and does not hang
        if file.exists():
            break
        time.sleep(0.01)
    return os.getpid()


def test_with_one_job_there_is_no_other_process(monkeypatch):
    monkeypatch.setenv("DETAILER_JOBS", "1")
    with crew_for(["detailer.drawing.beams"]) as crew:
        assert crew.start(os.getpid)() == os.getpid()


@pytest.mark.wide
@pytest.mark.parametrize("name", ["irregular.design.json", "confined-house.toml", "jacketed-house.toml"])
def test_a_model_draws_to_the_last_bit_as_its_copy_in_another_process_would(name):
    source = Path(__file__).parents[1] / "examples" / name
    outcome = pipeline._outcome(source, read_input(source), Run(quiet))

    def drawn(model, kind):
        drawings = [own for subject in kind(Style(model)) for own in subject.drawings]
        return [(own.name, digest([view.fingerprint for view in own.views])) for own in drawings]

    copy, kinds = pickle.loads(pickle.dumps(outcome.model)), outcome.plates()
    assert kinds
    for kind in kinds:
        assert drawn(outcome.model, kind) == drawn(copy, pickle.loads(pickle.dumps(kind)))
