"""Residuals and genomes of `--method gp`, and the simulator's opinion of a program."""

import numpy as np

from turtlegp.gp.genome import (
    ADD,
    END,
    LOOP,
    MAX_AMOUNT,
    MAX_COUNT,
    MAX_OFFSET,
    REGISTER_LOOP,
    RESTORE,
    SET,
)
from turtlegp.gp.grid import Residual
from turtlegp.program import vm
from turtlegp.program.translate import translate
from turtlegp.world.commands import Item

ITEMS = tuple(Item(f"minecraft:{name}") for name in ("stone", "bricks", "glass"))
_GENES = {
    **{letter: gene for gene, letter in enumerate("FBUDLRpud")},
    ")": END,
    **{f"{count}(": LOOP + count for count in range(MAX_COUNT + 1)},
    **{f"n{n:+}(".replace("+0", ""): REGISTER_LOOP + n for n in range(-MAX_OFFSET, MAX_OFFSET + 1)},
    **{f"n={n}": SET + n for n in range(MAX_COUNT + 1)},
    **{f"n{n:+}": ADD + n for n in range(-MAX_AMOUNT, MAX_AMOUNT + 1)},
    "restore": RESTORE,
}
_WORDS = {gene: word for word, gene in _GENES.items()}


def genome(text):
    """From words: FBUD move, LR turn and pud place; `3(`, `n(` or `n-1(` open a loop and `)` ends
    it; `n=5` sets the register, `n-2` changes it, and `restore` takes that back."""
    return np.array([_GENES[word] for word in text.split()], np.uint8)


def spelled(genes):
    """The text from which `genome` makes these genes."""
    return " ".join(_WORDS[gene] for gene in genes)


def line(*materials):
    """A row of blocks one above the ground, from over the turtle's home onwards."""
    cells = np.zeros((len(materials) + 1, 3, 2), np.uint16)
    cells[:-1, 1, 0] = materials
    return cells


def line_residual(*materials):
    return Residual.start(line(*materials), ITEMS)


def on_site(blocks):
    """The tight work area round a box of blocks."""
    return np.pad(np.asarray(blocks, np.uint16), ((1, 1), (0, 1), (1, 1)))


def noise(seed, side=4, density=0.6):
    rng = np.random.default_rng(seed)
    shape = (side,) * 3
    return on_site((rng.random(shape) < density) * rng.integers(1, len(ITEMS) + 1, shape))


def simulate(program, cells, items=ITEMS):
    run = vm.run(translate(program), cells.shape, items)
    assert run.halted
    return run


def builds(program, cells, items=ITEMS):
    return np.array_equal(simulate(program, cells, items).cells, cells)
