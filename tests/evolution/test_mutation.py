import numpy as np
import pytest

from support.problems import floats, rng
from turtlegp.evolution import mutation

GENES = np.full(20_000, 1.0)
GENES.flags.writeable = False


@pytest.mark.parametrize("rate", [0, 0.1, 1])
def test_bits_flip_at_the_rate(rate):
    bits = rng(1).random(20_000) < 0.5
    assert (mutation.flip_bits(bits, rng(), rate=rate) != bits).mean() == pytest.approx(rate, 0.05)


def test_boundary():
    mutant = mutation.boundary(GENES, rng(), rate=0.4, low=-2, high=6)
    values, counts = np.unique(mutant, return_counts=True)
    assert values.tolist() == [-2, 1, 6]
    assert counts / GENES.size == pytest.approx([0.2, 0.6, 0.2], abs=0.01)


def test_replace_is_uniform_between_the_bounds():
    mutant = mutation.replace(GENES, rng(), rate=0.4, low=-2, high=6)
    changed = mutant[mutant != 1]
    assert changed.size / GENES.size == pytest.approx(0.4, abs=0.01)
    assert np.quantile(changed, [0, 0.25, 0.5, 1]) == pytest.approx([-2, 0, 2, 6], abs=0.15)


def test_each_gene_may_have_its_own_bounds():
    mutant = mutation.replace(floats(0, 0), rng(), rate=1, low=floats(1, 10), high=floats(2, 11))
    assert np.floor(mutant).tolist() == [1, 10]


@pytest.mark.parametrize(("progress", "part"), [(0, 1 / 2), (0.5, 1 / 5), (1, 0), (2, 0)])
def test_non_uniform_steps_shrink_with_time(progress, part):
    # The mean of 1 - r ** k is k / (k + 1), and each bound is 4 away.
    mutant = mutation.non_uniform(GENES, rng(), rate=1, low=-3, high=5, progress=progress)
    assert abs(mutant - 1).mean() == pytest.approx(4 * part, rel=0.02)
    assert mutant.mean() == pytest.approx(1, abs=0.05)
    assert -3 <= mutant.min() <= mutant.max() <= 5
