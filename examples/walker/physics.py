"""A body with all the mass, on two rigid, weightless legs whose feet never slide.

Lengths are in legs (1 m) and times in seconds. A leg's angle is 0 straight down, and grows forward.
"""

import math
from typing import NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

FRAME = 0.02
GRAVITY = 9.81
BODY_RADIUS = 0.3  # Were the body a point, the best "gait" would be to skim along in the splits.
HOP_SPEED = 2.5  # What one foot's spring adds to the body's speed, along its leg.
REWIND = 20  # Frames before a spring can fire again. With none, walkers buzz like road drills.
MAX_SWING = 0.16  # The most that the angle between the legs changes in a frame, in radians.
_TOUCH = 1e-9


class Pose(NamedTuple):
    """The body's position and velocity, and the legs' angles."""

    x: float
    y: float
    vx: float
    vy: float
    left: float
    right: float


STANDING = Pose(0.0, math.cos(0.4), 0.0, 0.0, -0.4, 0.4)


@njit
def foot(pose: Pose, angle: float) -> tuple[float, float]:
    """Where the leg at this angle ends."""
    return pose.x + math.sin(angle), pose.y - math.cos(angle)


@njit
def advance(pose: Pose, swing: float, hops: tuple[bool, bool], springs: NDArray[np.intp]) -> Pose:
    """The next frame. `swing`, from -1 to 1, parts the right leg from the left.

    `hops` is whether each foot is to hop. `springs` counts down the frames until it can.
    """
    for leg in range(2):
        springs[leg] = max(springs[leg] - 1, 0)
    x, y, vx, vy, left, right = _swung(pose, swing * MAX_SWING)
    vy -= GRAVITY * FRAME
    left_down, right_down = _is_down(y, left), _is_down(y, right)
    if not (left_down or right_down):
        return _flown(Pose(x, y, vx, vy, left, right))

    on_left, speed = _pivot(vx, vy, left, right, left_down, right_down)
    stance = left if on_left else right
    vx, vy = speed * math.cos(stance), speed * math.sin(stance)
    hopped = False
    for leg, angle in enumerate((left, right)):
        if hops[leg] and not springs[leg] and _is_down(y, angle):
            springs[leg] = REWIND
            vx -= HOP_SPEED * math.sin(angle)
            vy += HOP_SPEED * math.cos(angle)
            hopped = True
    pose = Pose(x, y, vx, vy, left, right)
    return _flown(pose) if hopped and vy > 0 else _toppled(pose, on_left, speed)


@njit
def _is_down(height: float, angle: float) -> bool:
    return height - math.cos(angle) < _TOUCH


@njit
def _swung(pose: Pose, change: float) -> Pose:
    """Change the angle between the legs, by turning those that are off the ground."""
    x, y, vx, vy, left, right = pose
    left_free, right_free = not _is_down(y, left), not _is_down(y, right)
    if left_free and right_free:
        change /= 2
    if left_free:
        left = _turned(y, left, -change)
    if right_free:
        right = _turned(y, right, change)
    return Pose(x, y, vx, vy, left, right)


@njit
def _turned(height: float, angle: float, change: float) -> float:
    """A leg's new angle. The ground stops it."""
    if math.cos(angle + change) <= height:
        return angle + change
    return math.copysign(math.acos(height), math.sin(angle))


@njit
def _pivot(
    vx: float, vy: float, left: float, right: float, left_down: bool, right_down: bool
) -> tuple[bool, float]:
    """Return whether the walker turns about its left foot, and the body's speed round that foot.

    A leg absorbs all speed along itself. On two feet, the walker can only tip away from one.
    """
    round_left = vx * math.cos(left) + vy * math.sin(left)
    round_right = vx * math.cos(right) + vy * math.sin(right)
    if not (left_down and right_down):
        return left_down, round_left if left_down else round_right
    gap = math.sin(right) - math.sin(left)
    if round_left * gap > 0:
        round_left = 0.0
    if round_right * gap < 0:
        round_right = 0.0
    on_left = abs(round_left) >= abs(round_right)
    return on_left, round_left if on_left else round_right


@njit
def _flown(pose: Pose) -> Pose:
    """Fly for a frame, or until a foot lands."""
    x, y, vx, vy, left, right = pose
    clearance = max(y - max(math.cos(left), math.cos(right)), 0.0)
    time = -clearance / vy if -vy * FRAME > clearance else FRAME
    return Pose(x + vx * time, y + vy * time, vx, vy, left, right)


@njit
def _toppled(pose: Pose, on_left: bool, speed: float) -> Pose:
    """Turn as one piece about a foot for a frame, or until the other foot lands."""
    stance, other = (pose.left, pose.right) if on_left else (pose.right, pose.left)
    ground_x, _ = foot(pose, stance)
    other_x, other_y = foot(pose, other)
    turn = speed * FRAME
    gap = other_x - ground_x
    if turn * gap > 0 and abs(gap) > _TOUCH:
        turn = math.copysign(min(abs(turn), math.atan2(max(other_y, 0.0), abs(gap))), turn)
    stance -= turn
    return Pose(
        ground_x - math.sin(stance),
        math.cos(stance),
        speed * math.cos(stance),
        speed * math.sin(stance),
        pose.left - turn,
        pose.right - turn,
    )
