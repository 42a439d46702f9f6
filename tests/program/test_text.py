import random

import pytest

from support.programs import random_tree
from turtlegp import TurtleGPError
from turtlegp.program.text import from_text, to_text


def test_every_tree_comes_back_from_its_text():
    for seed in range(200):
        program = random_tree(random.Random(seed))
        assert from_text(to_text(program)) == program


@pytest.mark.parametrize("text", ["", "repeat forward", "forward forward", "fly"])
def test_malformed_text_is_refused(text):
    with pytest.raises(TurtleGPError):
        from_text(text)
