import os
import subprocess
import sys

import pytest

KERNEL = """
from turtlegp.compiled import kernel
{imports}

@kernel
def stride():
    return {value}
"""


@pytest.mark.parametrize(
    ("imports", "value"),
    [
        ("from sample.derived import STRIDE", "STRIDE"),
        ("from sample import derived", "derived.STRIDE"),
    ],
)
def test_a_changed_constant_reaches_a_cached_kernel(tmp_path, imports, value):
    package = tmp_path / "sample"
    package.mkdir()
    (package / "__init__.py").touch()
    (package / "derived.py").write_text("from .constants import STEP\nSTRIDE = 2 * STEP\n")
    (package / "kernels.py").write_text(KERNEL.format(imports=imports, value=value))
    program = "from sample.kernels import stride; print(stride(), len(stride.stats.cache_hits))"

    def run(step):
        (package / "constants.py").write_text(f"STEP = {step}\n")
        command = [sys.executable, "-B", "-c", program]
        return subprocess.check_output(command, cwd=tmp_path, text=True).split()

    assert [run(1)[0], *run(1), run(4)[0]] == ["2", "2", "1", "8"]


OVERRUN = """
import numpy as np
from turtlegp.compiled import kernel

@kernel
def third(values):
    return values[2]

try:
    print(third(np.arange(3)[:2]))
except IndexError:
    print("refused")
"""


def test_bounds_are_checked_when_asked_though_unchecked_code_is_cached(tmp_path):
    (tmp_path / "overrun.py").write_text(OVERRUN)

    def run(checks):
        command = [sys.executable, "-B", "-c", "import overrun"]
        environment = os.environ | {"NUMBA_BOUNDSCHECK": checks}
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True).strip()

    assert [run("0"), run("1")] == ["2", "refused"]
