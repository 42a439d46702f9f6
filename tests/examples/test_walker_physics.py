import math

import numpy as np
import pytest

from walker.physics import (
    BODY_RADIUS,
    FRAME,
    GRAVITY,
    HOP_SPEED,
    MAX_SWING,
    REWIND,
    STANDING,
    Pose,
    advance,
    foot,
)

NO_HOP = (False, False)
ALOFT = Pose(0.0, 5.0, 1.0, 2.0, -0.2, 0.3)
ON_LEFT = Pose(0.0, 1.0, 0.0, 0.0, 0.0, 0.8)


def wound():
    return np.zeros(2, np.intp)


def feet(pose):
    return foot(pose, pose.left), foot(pose, pose.right)


def energy(pose):
    return GRAVITY * pose.y + (pose.vx**2 + pose.vy**2) / 2


def flail(seed, hop_chance):
    """Poses under random commands, each held for a while, until the body falls."""
    random, springs, poses = np.random.default_rng(seed), wound(), [STANDING._replace(vx=1.5)]
    while len(poses) < 300 and poses[-1].y > BODY_RADIUS:
        swing, hops = random.uniform(-1, 1), tuple((random.random(2) < hop_chance).tolist())
        for _ in range(10):
            poses.append(advance(poses[-1], swing, hops, springs))
    return [pose for pose in poses if pose.y > BODY_RADIUS]


def test_on_both_feet_the_legs_are_locked():
    assert advance(STANDING, 1.0, NO_HOP, wound()) == pytest.approx(STANDING)


def test_on_one_foot_only_the_other_leg_swings():
    assert advance(ON_LEFT, 0.5, NO_HOP, wound()) == pytest.approx(
        ON_LEFT._replace(right=0.8 + MAX_SWING / 2)
    )


def test_in_flight_the_legs_swing_alike_and_the_body_falls_freely():
    vy = 2 - GRAVITY * FRAME
    expected = (FRAME, 5 + vy * FRAME, 1, vy, -0.2 - MAX_SWING / 2, 0.3 + MAX_SWING / 2)
    assert advance(ALOFT, 1.0, (True, True), wound()) == pytest.approx(expected)


@pytest.mark.parametrize(("hops", "forward"), [((True, False), 1), ((False, True), -1)])
def test_a_hop_pushes_along_its_leg(hops, forward):
    pose = advance(STANDING, 0.0, hops, wound())
    assert (pose.vx, pose.vy) == pytest.approx(
        (forward * HOP_SPEED * math.sin(0.4), HOP_SPEED * math.cos(0.4))
    )


def test_a_spring_has_to_rewind():
    springs = wound()
    fired = [at for at in range(50) if advance(STANDING, 0.0, (True, False), springs).vy > 0]
    assert fired == [0, REWIND, 2 * REWIND]


@pytest.mark.parametrize("seed", range(20))
def test_feet_neither_sink_nor_slide(seed):
    tracks = np.array([feet(pose) for pose in flail(seed, hop_chance=0.3)])
    assert tracks[..., 1].min() > -1e-9
    planted = (tracks[..., 1] < 1e-9).all(axis=1)
    steps = np.abs(np.diff(tracks[..., 0], axis=0))
    # Of two planted feet, one is the pivot. The other may lift and land within a frame.
    assert steps[planted[1:] & planted[:-1]].min(axis=1, initial=np.inf).max(initial=0) < 1e-6


@pytest.mark.parametrize("seed", range(20))
def test_only_hops_add_energy(seed):
    energies = [energy(pose) for pose in flail(seed, hop_chance=0)]
    assert max(energies) <= energies[0] + 1e-9
