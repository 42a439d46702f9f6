"""What the next piece of a program is asked to do."""

import numpy as np

from turtlegp.evolution import Rng
from turtlegp.gp.fitness import Goal
from turtlegp.gp.scene import AIR, Numbers, Scene
from turtlegp.gp.settings import Settings

IDLE_STEPS = 80
MAX_STALLS = 24

_TIDINESS = 0.7
_PIECE_OVERHEAD = 4.0
_PROGRAM_OVERHEAD = 1000.0  # A program that evolves as a whole must put blocks before size.


def growth_goal(scene: Scene, settings: Settings, stalls: int, rng: Rng) -> Goal:
    """The goal after `stalls` pieces in a row have placed nothing."""
    shaped = settings.uses("shaping")
    return Goal(
        missing=scene.missing,
        distances=_lure(scene, stalls, rng) if shaped else np.zeros(len(scene.grid), np.int32),
        idle_steps=IDLE_STEPS,
        overhead=_PIECE_OVERHEAD if settings.uses("residual") else _PROGRAM_OVERHEAD,
        tidiness=_TIDINESS * settings.uses("tidiness"),
        keep_open=settings.uses("openness"),
    )


def _lure(scene: Scene, stalls: int, rng: Rng) -> Numbers:
    """The distances to the missing cells that a piece is drawn to."""
    missing = np.flatnonzero(scene.grid > AIR)
    if not stalls:
        return scene.distances(missing)
    if stalls >= MAX_STALLS // 3:
        return scene.distances(rng.choice(missing, 1))
    # The nearest cells may be the only way in to others. The farthest from home never is.
    depths = scene.distances([scene.home])[missing]
    return scene.distances(missing[depths == depths.max()])
