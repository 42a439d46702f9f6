"""The way that the runtime takes between the program's pose and home.

This makes the same choices as lua/runtime/path.lua, so that a trip's cost is known beforehand.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator

from turtlegp.world.geometry import HEADING_X, HEADING_Z, Position

# A cell, and right turns from +x.
Pose = tuple[int, int, int, int]


def turns_between(heading: int, other: int) -> int:
    """The fewest turns from one heading to another."""
    return (0, 1, 2, 1)[(other - heading) % 4]


def quickest_way(start: Pose, goal: Pose, is_free: Callable[[Position], bool]) -> list[Pose] | None:
    """The pose after each move or turn on the way, or None if there is no way."""
    if start[:3] != goal[:3] and not is_free(goal[:3]):
        return None
    stacks: defaultdict[int, list[tuple[Pose, Pose, int]]] = defaultdict(list)
    stacks[_estimate(start, goal)].append((start, start, 0))
    came_from: dict[Pose, Pose] = {}
    while goal not in came_from:
        if not stacks:
            return None
        bound = min(stacks)
        pose, previous, cost = stacks[bound].pop()
        if pose not in came_from:
            came_from[pose] = previous
            for to in _neighbours(pose):
                if to not in came_from and (to[:3] == pose[:3] or is_free(to[:3])):
                    stacks[cost + 1 + _estimate(to, goal)].append((to, pose, cost + 1))
        if not stacks[bound]:
            del stacks[bound]
    way = [goal]
    while way[-1] != start:
        way.append(came_from[way[-1]])
    return way[-2::-1]


def _neighbours(pose: Pose) -> Iterator[Pose]:
    x, y, z, heading = pose
    step_x, step_z = HEADING_X[heading], HEADING_Z[heading]
    yield x, y, z, (heading - 1) % 4
    yield x, y, z, (heading + 1) % 4
    yield x - step_x, y, z - step_z, heading
    yield x, y - 1, z, heading
    yield x, y + 1, z, heading
    yield x + step_x, y, z + step_z, heading


def _estimate(pose: Pose, goal: Pose) -> int:
    across = 2 if pose[3] % 2 == 0 else 0
    turns = turns_between(pose[3], goal[3]) or 2 * (pose[across] != goal[across])
    return abs(pose[0] - goal[0]) + abs(pose[1] - goal[1]) + abs(pose[2] - goal[2]) + turns
