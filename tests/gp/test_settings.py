import subprocess
import sys

import pytest

from turtlegp.errors import TurtleGPError
from turtlegp.gp import Settings


@pytest.mark.parametrize("given", ["Pruning, loops", ["pruning", "loops", "loops"]])
def test_ingredients_are_read_in_any_form(given):
    assert Settings(without=given).without == ("loops", "pruning")


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"without": "lops"}, "did you mean loops"),
        ({"without": 7}, "choose from residual"),
        ({"islands": 0}, "islands must be a whole number from 1 to 256"),
        ({"population": 2.5}, "population must be"),
        ({"plain": "no"}, "plain must be"),
        ({"patience": True}, "patience must be"),
    ],
)
def test_a_bad_setting_is_named(given, message):
    with pytest.raises(TurtleGPError, match=message):
        Settings(**given)


def test_the_package_loads_without_the_compiler():
    code = "import sys, turtlegp.gp; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
