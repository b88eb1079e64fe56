import os
import shutil
import tempfile

import pytest


def pytest_configure(config):
    """Laying out takes most of the time, so the processes of one run share their models through a folder."""
    if not hasattr(config, "workerinput"):
        folder = os.environ["DETAILER_TEST_MODELS"] = tempfile.mkdtemp()
        os.environ["DETAILER_CACHE"] = folder
        config.add_cleanup(lambda: shutil.rmtree(folder))


@pytest.fixture(autouse=True)
def _one_process_each(monkeypatch):
    monkeypatch.setenv("DETAILER_JOBS", "1")
