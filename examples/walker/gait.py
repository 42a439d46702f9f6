"""A walker's three programs at work on its body."""

import math
from itertools import chain

import numpy as np
from numba import njit

from turtlegp.evolution.trees import Tree
from walker.language import Floats, interpret
from walker.physics import BODY_RADIUS, FRAME, STANDING, Pose, advance, foot

VERTICES = ("body", "left foot", "right foot")
FRAMES = 1000
TRIAL_FACTOR = 5

Walker = tuple[Tree, ...]
"""A program for each vertex. The body's swings the legs; a foot hops if its program is positive."""


def walk(walker: Walker, frames: int) -> Floats:
    """Return positions as `[frame, vertex, x or y]`, from the start to the end or to a fall."""
    nodes = np.fromiter(chain.from_iterable(chain(*walker)), np.float64).reshape(-1, 2)
    track = np.empty((frames + 1, len(VERTICES), 2))
    return track[: _simulate(nodes, track, np.zeros((len(VERTICES), 4)), np.empty(len(nodes)))]


def has_fallen(track: Floats) -> bool:
    """Whether the body has touched the ground."""
    return bool(track[-1, 0, 1] <= BODY_RADIUS)


def fitness(track: Floats) -> float:
    """How far to the right the body ended; 0 if it went left or fell."""
    return 0.0 if has_fallen(track) else max(float(track[-1, 0, 0]), 0.0)


def keeps_travelling(track: Floats, trained_frames: int) -> bool:
    """Whether a long run has no fall, and holds half the trained pace in each trained span.

    A span must also cover two legs' lengths, which no lean or dive can.
    """
    if has_fallen(track):
        return False
    spans = np.diff(track[::trained_frames, 0, 0])
    return bool(spans.min() >= max(spans[0] / 2, 2.0))


@njit(nogil=True)
def _simulate(nodes: Floats, track: Floats, vertices: Floats, stack: Floats) -> int:
    pose, springs = STANDING, np.zeros(2, np.intp)
    for frame in range(len(track)):
        _sense(pose, vertices, moving=frame > 0)
        for vertex in range(len(vertices)):
            track[frame, vertex, 0] = vertices[vertex, 0]
            track[frame, vertex, 1] = vertices[vertex, 1]
        if pose.y <= BODY_RADIUS:
            return frame + 1
        interpret(nodes, vertices, stack)
        swing = 0.0 if math.isnan(stack[2]) else min(max(stack[2], -1.0), 1.0)
        pose = advance(pose, swing, (stack[1] > 0, stack[0] > 0), springs)
    return len(track)


@njit
def _sense(pose: Pose, vertices: Floats, moving: bool) -> None:
    """Update each vertex's position, and its velocity over the last frame."""
    places = (pose.x, pose.y), foot(pose, pose.left), foot(pose, pose.right)
    for vertex, (x, y) in enumerate(places):
        if moving:
            vertices[vertex, 2] = (x - vertices[vertex, 0]) / FRAME
            vertices[vertex, 3] = (y - vertices[vertex, 1]) / FRAME
        vertices[vertex, 0], vertices[vertex, 1] = x, y
