"""What the next piece of a program is asked to do."""

import numpy as np

from turtlegp.evolution import Rng
from turtlegp.gp.fitness import ANY_HEADING, K, Goal
from turtlegp.gp.scene import AIR, Numbers, Scene
from turtlegp.gp.settings import Settings

MAX_STALLS = 24
G = dict(overhead=4.0, tidy=0.1, idle=128)


def growth_goal(scene: Scene, settings: Settings, stalls: int, rng: Rng) -> Goal:
    """The goal after `stalls` pieces in a row have placed nothing."""
    shaped = settings.uses("shaping")
    return Goal(
        shrinking=False,
        missing=scene.missing,
        distances=_lure(scene, stalls, rng) if shaped else np.zeros(len(scene.grid), np.int32),
        heading=ANY_HEADING,
        step_limit=G["idle"],
        overhead=G["overhead"],
        tidiness=G["tidy"] if settings.uses("tidiness") else 0.0,
        keep_open=settings.uses("openness"),
        k=K,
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
