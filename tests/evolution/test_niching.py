from dataclasses import replace

import numpy as np
import pytest

from support.problems import floats, rng
from turtlegp.evolution import niching, selection

DISTANCES = niching.euclidean_distances(floats(0, 0.5, 1, 10, 10.5, 20)[:, None])


def test_distances():
    assert niching.euclidean_distances([floats(0, 0), floats(3, 4)]).tolist() == [[0, 5], [5, 0]]
    bits = [floats(1, 1, 0, 0), floats(1, 1, 0, 1)]
    assert niching.hamming_distances(bits).tolist() == [[0, 0.25], [0.25, 0]]


def test_matrices_are_compared_entry_by_entry():
    matrices = [np.zeros((2, 2)), np.diag(floats(3, 4))]
    assert niching.euclidean_distances(matrices).tolist() == [[0, 5], [5, 0]]
    assert niching.hamming_distances(matrices).tolist() == [[0, 0.5], [0.5, 0]]


def test_sharing_divides_by_the_neighbours():
    shared = niching.share_fitness(floats(6, 6, -np.inf, 6, -6, 6), DISTANCES, 0.5)
    assert shared.tolist() == [3, 2, -np.inf, 3, -12, 6]


def test_species_form_round_their_fittest():
    species = niching.speciate(floats(5, 1, 2, 8, 9, 3), DISTANCES, 0.6)
    assert species.labels.tolist() == [1, 1, 3, 0, 0, 2]
    assert species.records.tolist() == [9, 5, 3, 2]


def test_a_species_is_stale_until_it_beats_its_record():
    species = niching.speciate(floats(5, 1, 2, 8, 9, 3), DISTANCES, 1)
    for fitness in (floats(4, 1, 2, 8, 9, 3), floats(5, 1, 2, 8, 9, 6)):
        species = niching.speciate(fitness, DISTANCES, 1, species)
    assert species.stale[species.labels].tolist() == [2, 2, 2, 2, 2, 0]


def test_an_offshoot_starts_with_a_clean_record():
    fitness = floats(5, 1, 2, 8, 9, 3)
    one = replace(niching.speciate(fitness, DISTANCES, 99), stale=np.array([7]))
    assert niching.speciate(fitness, DISTANCES, 1, one).stale.tolist() == [8, 0, 0]


@pytest.mark.parametrize("select", [selection.roulette, selection.weak_tournament])
def test_mates_come_from_one_species(select):
    labels = np.array([0, 1, 0, 1, 2, 0])
    pairs = niching.pair_within_species(floats(1, 2, 3, 4, 5, 6), labels, 100, rng(), select)
    assert (labels[pairs[:, 0]] == labels[pairs[:, 1]]).all()
    assert set(labels[pairs[:, 0]]) == {0, 1, 2}
    assert (pairs[:, 0] != pairs[:, 1]).any()
