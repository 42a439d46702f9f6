"""The search: grow a program piece by piece, shrink it, and try again more thoroughly."""

from collections import deque
from collections.abc import Iterator
from dataclasses import asdict

import numpy as np

from turtlegp.evolution import Outcome, State, Step
from turtlegp.gp.course import Course
from turtlegp.gp.decoding import decode
from turtlegp.gp.draft import Draft
from turtlegp.gp.fitness import Goal
from turtlegp.gp.genome import NO_GENES, Genes
from turtlegp.gp.growing import MAX_STALLS, growth_goal
from turtlegp.gp.island import Breeding, Epoch, Task, evolve
from turtlegp.gp.scene import Scene
from turtlegp.gp.settings import Settings
from turtlegp.gp.trimming import trim
from turtlegp.gp.window import Window
from turtlegp.program import tree

_WINDOW_GENES = 40
_HOPELESS = 2  # A draft this many times the size of an exact program is given up.


class Piecewise:
    """A `Strategy` in which each step evolves one piece of the program, on every island."""

    def __init__(self, start: Scene, settings: Settings) -> None:
        self._start = start
        self._settings = settings
        self._draft = self._best = Draft.of(start)
        self._course = Course()

    def warm_up(self) -> None:
        """Load or compile the kernels, so that a budget of seconds goes to the search."""
        step = Step(rng=np.random.default_rng(0), allowance=1)
        self._evolve(step, self._start, growth_goal(self._start, Settings(), 0, step.rng), NO_GENES)
        trim(self._start, np.zeros(1, np.uint8))

    @property
    def step_size(self) -> int:
        """One epoch on each island."""
        course, missing = self._course, self._draft.scene.missing
        if missing:
            return self._settings.islands * course.growing_effort(missing, self._is_content())
        return self._settings.islands * course.shrinking_effort()

    def step(self, step: Step) -> Outcome:
        """Add a piece to the draft or, if it is exact, shorten a part of it."""
        course = self._course
        course.waited += step.allowance
        epoch, exhausted = self._shrink(step) if self._draft.is_exact else self._grow(step)
        draft, best = self._draft, self._best
        if draft.faults <= best.faults:
            course.note_best(draft.size, draft.scene.missing < best.scene.missing)
            self._best = best = draft
        exhausted |= best.is_exact and draft.size > _HOPELESS * best.size
        if exhausted:
            self._draft = Draft.of(self._start)
            course.begin_attempt()
        # An attempt under way is finished, in a hurry, as its first pieces were costly.
        done = self._is_content() and (exhausted or draft.is_exact)
        done |= exhausted and not self._settings.uses("restarts")
        blocks = self._start.missing
        placed = blocks - best.scene.missing
        details = {"dice": 2 * placed / (placed + blocks), "size": best.size, "steps": epoch.steps}
        return Outcome(epoch.evaluations, placed + 1 / (2 + best.size), details, done)

    def best(self) -> tree.Node:
        """The program with the most blocks, and of those the smallest, without dead code."""
        return decode(self._start, trim(self._start, self._best.genes))

    def save(self) -> State:
        """Islands are founded anew in each step, so two genomes and the counters are all."""
        return {"draft": self._draft.genes, "best": self._best.genes, **asdict(self._course)}

    def restore(self, state: State) -> None:
        """Continue from what `save` returned."""
        self._course = Course.read(state)
        self._draft = Draft.read(self._start, state["draft"])
        self._best = Draft.read(self._start, state["best"])

    def _is_content(self) -> bool:
        return self._best.is_exact and self._course.has_waited(self._settings.patience)

    def _grow(self, step: Step) -> tuple[Epoch, bool]:
        """Also returns whether this attempt has nothing more to give."""
        course, settings, before = self._course, self._settings, self._draft
        residual = settings.uses("residual")
        frozen, founder = (before, NO_GENES) if residual else (Draft.of(self._start), before.genes)
        goal = growth_goal(frozen.scene, settings, course.stalls, step.rng)
        epoch = self._evolve(step, frozen.scene, goal, founder)
        grown = frozen.extended(epoch.genes)
        advanced = grown.scene.missing < before.scene.missing
        if advanced or course.stalls:  # After a stall, even a piece that only travels is kept.
            self._draft = grown
        course.pieces += 1
        course.stalls = 0 if advanced else course.stalls + 1
        if not grown.is_exact:
            return epoch, course.stalls >= MAX_STALLS
        self._draft = Draft.of(self._start, trim(self._start, grown.genes))
        course.begin_sweep(self._draft.size)
        return epoch, not settings.uses("shrinking")

    def _shrink(self, step: Step) -> tuple[Epoch, bool]:
        """Also returns whether this attempt has nothing more to give."""
        course = self._course
        window = Window.at(self._start, self._draft.genes, course.cursor, _WINDOW_GENES)
        epoch = self._evolve(step, window.scene, window.goal, window.genes)
        if (saved := window.nodes_saved(epoch.genes)) >= 0:
            self._draft = self._draft.rewritten(window.replaced(epoch.genes), saved)
        if not window.is_last:
            course.cursor = window.middle
            return epoch, False
        paid = course.sweep_paid(self._draft.size)
        course.begin_sweep(self._draft.size)
        return epoch, not paid

    def _evolve(self, step: Step, scene: Scene, goal: Goal, founder: Genes) -> Epoch:
        """The best island's program, and what all of them spent."""
        settings = self._settings
        library = np.concatenate([self._draft.genes, self._best.genes])
        task = Task(scene, goal, Breeding.of(settings, goal, library), founder, settings.population)
        islands = min(settings.islands, step.allowance)
        seeds = step.rng.integers(1 << 63, size=islands).tolist()
        shares = [(step.allowance + island) // islands for island in range(islands)]
        epochs = _in_turns(step, [evolve(task, *each) for each in zip(shares, seeds, strict=True)])
        return max(epochs, key=lambda epoch: epoch.fitness)._replace(
            evaluations=sum(epoch.evaluations for epoch in epochs),
            steps=sum(epoch.steps for epoch in epochs),
        )


def _in_turns(step: Step, islands: list[Iterator[Epoch]]) -> list[Epoch]:
    """Run islands to their ends, each thread taking the one that has waited longest."""
    waiting, latest = deque(enumerate(islands)), {}

    def work(_thread: int) -> None:
        while True:
            try:
                number, island = waiting.popleft()
            except IndexError:
                return
            if epoch := next(island, None):
                latest[number] = epoch
                waiting.append((number, island))

    step.map(work, range(min(step.workers, len(islands))))
    return [latest[number] for number in range(len(islands))]
