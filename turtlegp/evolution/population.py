"""The evolutionary algorithm: a population, bred a generation at each step."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, replace
from typing import Generic

import numpy as np

from turtlegp.errors import TurtleGPError
from turtlegp.evolution.niching import (
    Sharing,
    Speciation,
    Species,
    pair_within_species,
    share_fitness,
    speciate,
)
from turtlegp.evolution.problem import Evaluator, Problem
from turtlegp.evolution.replacement import Turnover, ranking
from turtlegp.evolution.scheme import Scheme
from turtlegp.evolution.strategy import Floats, Genome, Indices, Outcome, Rng, State, Step


class Evolution(Generic[Genome]):
    """Evolve a population by a scheme. Each step's details hold its `mean` fitness.

    Args:
        seeds: Genomes, as from earlier runs, that start the first generation.
        mutation_at: Given a generation's number, the mutation to use instead of the problem's.
            The problem's `breed` is then not used.

    Attributes:
        population: The current generation.
        fitness: That of each of its members.
    """

    def __init__(
        self,
        problem: Problem[Genome],
        scheme: Scheme | None = None,
        *,
        seeds: Sequence[Genome] = (),
        mutation_at: Callable[[int], Callable[[Genome, Rng], Genome]] | None = None,
    ) -> None:
        self._scheme = scheme or Scheme()
        if self._scheme.niching and not problem.distances:
            raise TurtleGPError("niching needs to compare genomes; give the problem `distances`")
        self._problem = problem
        self._seeds = list(seeds)
        self._mutation_at = mutation_at
        self._evaluator = Evaluator(problem)
        self._generation = 0
        self._species: Species | None = None
        self.step_size = self._scheme.population
        self.population: list[Genome] = []
        self.fitness: Floats = np.empty(0)

    def step(self, step: Step) -> Outcome:
        """Make and score the next generation."""
        restart_at = self._scheme.restart_at
        if not self.population:
            evaluations = self._start(self._seeds, step)
        elif restart_at is not None and self.fitness.max() <= restart_at:
            evaluations = self._start([], step)
        else:
            evaluations = self._breed(step)
        self._generation += 1
        finite = self.fitness[np.isfinite(self.fitness)]
        mean = float(finite.mean() if finite.size else self.fitness.max())
        return self._evaluator.outcome(evaluations, mean=mean)

    def best(self) -> Genome:
        """The best genome of any generation."""
        return self._evaluator.best()

    def save(self) -> State:
        """The generation and the best so far."""
        return {
            "population": [self._problem.encode(genome) for genome in self.population],
            "fitness": self.fitness,
            "generation": self._generation,
            "species": asdict(self._species) if self._species else None,
            "best": self._evaluator.save(),
        }

    def restore(self, state: State) -> None:
        """Continue from what `save` returned."""
        self.population = [self._problem.decode(data) for data in state["population"]]
        self.fitness = np.array(state["fitness"], np.float64)
        if self.fitness.shape != (len(self.population),) or self.fitness.size != self.step_size:
            raise ValueError("a population of another size")
        self._generation = int(state["generation"])
        self._species = Species(**state["species"]) if state["species"] else None
        self._evaluator.restore(state["best"])

    def _start(self, seeds: list[Genome], step: Step) -> int:
        self.population = seeds[: step.allowance]
        missing = step.allowance - len(self.population)
        if self._problem.populate and missing:
            self.population += self._problem.populate(missing, step.rng)
        else:
            self.population += [self._problem.create(step.rng) for _ in range(missing)]
        self.fitness = self._evaluator.score(self.population, step)
        self._species = None
        return len(self.population)

    def _breed(self, step: Step) -> int:
        weights, living = self._weigh()
        turnover = self._scheme.replacement(self.fitness[living], step.rng)
        turnover = Turnover(**{role: living[chosen] for role, chosen in vars(turnover).items()})
        places = self.step_size - turnover.kept.size
        pairs = self._pair(weights, turnover.parents, min(places, step.allowance), step.rng)
        children = self._make_children(pairs, step.rng)
        self._renew(turnover, children, self._evaluator.score(children, step), pairs[:, 0])
        return len(children)

    def _weigh(self) -> tuple[Floats, Indices]:
        """Return what selection goes by, and who is not in a species that has died out."""
        weights = self._scheme.scaling(self.fitness, self._generation - 1)
        living = np.arange(self.fitness.size)
        niching = self._scheme.niching
        if not (niching and self._problem.distances):
            return weights, living
        distances = self._problem.distances(self.population)
        if isinstance(niching, Sharing):
            return share_fitness(weights, distances, niching.radius), living
        assert isinstance(niching, Speciation)
        self._species = speciate(self.fitness, distances, niching.radius, self._species)
        thriving = self._species.stale < niching.patience
        thriving[self._species.labels[self.fitness.argmax()]] = True
        return weights, living[thriving[self._species.labels]]

    def _pair(self, weights: Floats, parents: Indices, count: int, rng: Rng) -> Indices:
        selection = self._scheme.selection
        if self._species:
            labels = self._species.labels[parents]
            pairs = parents[pair_within_species(weights[parents], labels, count, rng, selection)]
        else:
            pairs = parents[selection(weights[parents], count, rng)]
        if self._scheme.fitter_first:
            swapped = self.fitness[pairs[:, 0]] < self.fitness[pairs[:, 1]]
            pairs[swapped] = pairs[swapped, ::-1]
        return pairs

    def _make_children(self, pairs: Indices, rng: Rng) -> list[Genome]:
        rates = (self._scheme.crossover_rate, self._scheme.mutation_rate)
        varied = rng.random((len(pairs), 2)) < rates
        if self._problem.breed and len(pairs) and not self._mutation_at:
            return list(self._problem.breed(self.population, pairs, varied, rng))
        crossover = self._problem.crossover
        mutate = self._mutation_at(self._generation) if self._mutation_at else self._problem.mutate
        children = []
        for (first, second), (crossed, mutated) in zip(
            pairs.tolist(), varied.tolist(), strict=True
        ):
            child = self.population[first]
            if crossover and crossed:
                child = crossover(child, self.population[second], rng)
            children.append(mutate(child, rng) if mutated else child)
        return children

    def _renew(
        self, turnover: Turnover, children: list[Genome], scores: Floats, mothers: Indices
    ) -> None:
        """Make the next generation of those who stay and the children."""
        elders = len(self.population)
        newcomers = elders + np.arange(len(children))
        worst = ranking(scores)[::-1][: turnover.reinstated.size]
        newcomers[worst] = turnover.reinstated[: worst.size]
        members = np.concatenate((turnover.kept, newcomers))
        if members.size < self.step_size:  # The budget ran out, so the best of the rest stay too.
            order = ranking(self.fitness)
            members = np.concatenate((members, order[~np.isin(order, members)]))[: self.step_size]
        everyone = self.population + children
        self.population = [everyone[index] for index in members.tolist()]
        self.fitness = np.concatenate((self.fitness, scores))[members]
        if self._species:
            labels = self._species.labels
            inherited = np.concatenate((labels, labels[mothers]))[members]
            self._species = replace(self._species, labels=inherited)
