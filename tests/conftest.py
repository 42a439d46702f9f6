import signal
import subprocess
import sys

import pytest
from hypothesis import HealthCheck, settings

# No deadline: the first example may have to compile a kernel.
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

ONE_EVALUATION = """
import sys, turtlegp
for method in sys.argv[1:]:
    turtlegp.evolve(turtlegp.load("thesis:1"), method=method, budget=turtlegp.Budget(evaluations=1))
"""


def pytest_sessionstart(session):
    """Fill the kernels' cache once, or each worker would compile them all."""
    if session.config.getoption("numprocesses", None) and not hasattr(
        session.config, "workerinput"
    ):
        command = [sys.executable, "-c", ONE_EVALUATION]
        with subprocess.Popen([*command, "route"]), subprocess.Popen([*command, "gp", "thesis"]):
            pass


@pytest.fixture
def default_interrupts():
    """Shells start background jobs with Ctrl+C ignored."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, previous)
