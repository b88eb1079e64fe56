import os
import shutil
import tempfile

from hypothesis import HealthCheck, settings

# The same examples on every run, and no failure because the machine is busy.
settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")


def pytest_configure(config):
    """Laying out takes most of the time, so the processes of one run share their models through a folder."""
    os.environ["DETAILER_JOBS"] = "1"
    if not hasattr(config, "workerinput"):
        folder = os.environ["DETAILER_TEST_MODELS"] = tempfile.mkdtemp()
        os.environ["DETAILER_CACHE"] = folder
        config.add_cleanup(lambda: shutil.rmtree(folder))
