import numpy as np
import pytest

from support.pieces import ITEMS, genome, line_residual, on_site, spelled
from turtlegp.gp.fitness import growth_objective
from turtlegp.gp.genome import NO_GENES
from turtlegp.gp.grid import UNREACHED, Residual
from turtlegp.gp.island import Epoch, evolve
from turtlegp.gp.partial import PartialProgram
from turtlegp.gp.settings import Settings


def best(residual, objective, initial, evaluations, seed=0, without=()):
    parameters = Settings(without=without).parameters()
    epoch = Epoch(residual, objective, parameters, initial, NO_GENES, 4)
    return list(evolve(epoch, evaluations, seed << 32))[-1].genes


def piece(residual, seed=0, evaluations=3000, without=()):
    parameters = Settings(without=without).parameters()
    objective = growth_objective(residual, parameters, 0, np.random.default_rng(0))
    return PartialProgram.of(
        residual, best(residual, objective, NO_GENES, evaluations, seed, without)
    )


def test_a_loop_is_found_for_a_row():
    pieces = [piece(line_residual(*[1] * 12), seed) for seed in range(8)]
    assert min(row.cost for row in pieces) == (0, 3)


def test_shaping_leads_to_a_distant_block():
    cells = np.zeros((16, 16, 16), np.uint16)
    cells[11, 9, 7] = 1
    residual = Residual.start(cells, ITEMS)

    def found(without):
        return sum(piece(residual, seed, 3000, without).is_exact for seed in range(60))

    assert found(()) >= found(("shaping",)) + 5


@pytest.mark.parametrize(("without", "always_open"), [((), True), (("openness",), False)])
def test_openness_keeps_the_missing_blocks_within_reach(without, always_open):
    def stays_open(seed):
        residual = Residual.start(on_site(np.ones((4, 4, 4))), ITEMS)
        for _ in range(12):
            residual = piece(residual, seed, 500, without).residual
        reach = residual.distances([residual.home]) != UNREACHED
        return reach[residual.position] and reach[residual.grid > 0].all()

    assert all(map(stays_open, range(20))) == always_open


@pytest.mark.parametrize("without", [(), ("truncation",)])
def test_a_loop_that_goes_too_far_is_cut_short_at_once(without):
    residual, parameters = line_residual(*[1] * 5, 0, 0), Settings().parameters()
    objective = growth_objective(residual, parameters, 0, np.random.default_rng(0))
    genes = best(residual, objective, genome("40( u F )"), 2, without=without)
    assert (spelled(genes) == "5( u F )") == (not without)
