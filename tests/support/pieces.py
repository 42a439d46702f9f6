"""Residuals and genomes of `--method gp`, and the simulator's opinion of a program."""

import numpy as np

from turtlegp.gp.genome import END, LOOP
from turtlegp.gp.grid import Residual
from turtlegp.program import vm
from turtlegp.program.translate import translate
from turtlegp.world.commands import Item

ITEMS = tuple(Item(f"minecraft:{name}") for name in ("stone", "bricks", "glass"))
_ACTIONS = "FBUDLRpud"


def genome(text):
    """From words: one of FBUD to move, LR to turn, pud to place, `3(` and `)` for a loop."""
    words = {")": END} | {letter: gene for gene, letter in enumerate(_ACTIONS)}
    genes = [words[word] if word in words else LOOP + int(word[:-1]) for word in text.split()]
    return np.array(genes, np.uint8)


def spelled(genes):
    """The text from which `genome` makes these genes."""
    return " ".join(f"{_ACTIONS})"[gene] if gene <= END else f"{gene - LOOP}(" for gene in genes)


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
