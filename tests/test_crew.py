import os
import time

import pytest
from loky import cpu_count

from detailer.crew import crew_for
from detailer.drawing.beams import beam_subjects
from detailer.drawing.likeness import likeness
from detailer.drawing.style import Style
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
    while not file.exists():
        time.sleep(0.01)
    return os.getpid()


def test_with_one_job_there_is_no_other_process(monkeypatch):
    monkeypatch.setenv("DETAILER_JOBS", "1")
    with crew_for(["detailer.drawing.beams"]) as crew:
        assert crew.start(os.getpid)() == os.getpid()
