"""Orders for doors, bells, chests, vines and fields."""

from collections.abc import Iterator
from itertools import compress, product

from turtlegp.rules.families import faces_of, family_of, is_second_cell
from turtlegp.rules.finishing import is_tilled
from turtlegp.rules.items import as_placed
from turtlegp.rules.neighbours import (
    chests_in_line,
    face_support,
    hinge,
    jambs,
    other_half,
    second_wall,
    ties_are_left,
)
from turtlegp.rules.ordering.model import Order, Requirement
from turtlegp.rules.ruleset import Ruleset
from turtlegp.rules.supports import GROUND, conducts, is_cube
from turtlegp.rules.surroundings import Lookup, Surroundings
from turtlegp.world.blocks import AIR, Block
from turtlegp.world.geometry import UP, Position, beside


def _is_door(block: Block) -> bool:
    return family_of(block).neighbours == "hinge" and not is_second_cell(block)


def hinge_orders(world: Lookup, at: Position, rules: Ruleset) -> list[Order]:
    """Every least order of a door and the blocks beside it that gives it its hinge."""
    door = world(at)
    wanted = door.state["hinge"]
    cells = [cell for cell in jambs(at, door) if is_cube(world(cell)) or _is_door(world(cell))]

    def hinge_with(present: tuple[bool, ...]) -> str | None:
        standing = set(compress(cells, present))
        return hinge(lambda cell: world(cell) if cell in standing else AIR, at, door, rules)

    hinges = {present: hinge_with(present) for present in product((True, False), repeat=len(cells))}
    # For each cell: whether it stands by then, or either. The land may or may not be there.
    cases = [[(True, False)] + [(True,), (False,)] * (world(c) is not GROUND) for c in cells]
    choices = sorted(product(*cases), key=lambda choice: -sum(map(len, choice)))
    accepted = {wanted, None} if wanted == "left" and ties_are_left(rules) else {wanted}
    orders: list[Order] = []
    for choice in choices:
        pairs = [
            (cell, at) if case[0] else (at, cell)
            for cell, case in zip(cells, choice, strict=True)
            if len(case) == 1
        ]
        is_needless = any(set(order.before) <= set(pairs) for order in orders)
        if not is_needless and all(hinges[each] in accepted for each in product(*choice)):
            orders.append(Order(pairs))
    return orders


def hinges(world: Surroundings, rules: Ruleset) -> Iterator[Requirement]:
    """A hinge goes to the side that has more beside it when the door is placed."""
    for at in world.find(lambda block: _is_door(block) and "hinge" in block.state):
        yield Requirement(at, hinge_orders(world, at, rules))


def bells(world: Surroundings) -> Iterator[Requirement]:
    """A bell between two walls comes after both, so that it is seen as it will stay."""
    for at in world.find(lambda block: block.state.get("attachment") == "double_wall"):
        yield Requirement(at, [Order([(beside(at, second_wall(world(at)) or 0), at)])])


def chests(world: Surroundings) -> Iterator[Requirement]:
    """Of two chests that must not join, one has its other half before the second is placed."""

    def whole_before(one: Position, other: Position) -> list[Order]:
        half = other_half(world(one))
        return [] if half is None else [Order([(one, other), (beside(one, half), other)])]

    for at in world.find(lambda block: family_of(block).neighbours == "chest"):
        for side, other in chests_in_line(world, at, world(at)):
            if at < other and side != other_half(world(at)):
                yield Requirement(at, whole_before(at, other) + whole_before(other, at))


def faces(world: Surroundings) -> Iterator[Requirement]:
    """A vine comes after what holds its faces, and if it has several, before what must not."""
    for at in world.find(lambda block: family_of(block).neighbours == "faces"):
        wanted = faces_of(world(at))
        supports = {side: face_support(world, at, world(at), side) for side in range(6)}
        needed = {cell for side, cell in supports.items() if cell and side in wanted}
        unwanted = {cell for cell in supports.values() if cell and len(wanted) > 1} - needed
        held = [(cell, at) for cell in sorted(needed)]
        exact = [Order(held + [(at, cell) for cell in sorted(unwanted)])] if unwanted else []
        yield Requirement(at, [*exact, Order(held)], AIR, needs_all=True)


def fields(world: Surroundings) -> Iterator[Requirement]:
    """Dirt is tilled under air, and no turtle may stand on it afterwards. Crops need light."""
    for at in world.find(is_tilled):
        above = beside(at, UP)
        order = Order([(at, above)], [(above, at)])
        yield Requirement(at, [order], fallback=Block(as_placed(world(at))))
    height = world.area.size[1]
    for x, y, z in world.find(lambda block: family_of(block).soil == ("farmland",)):
        # What passes on redstone power also keeps out the daylight.
        roofs = ((x, up, z) for up in range(y + 1, height) if conducts(world((x, up, z))))
        if roof := next(roofs, None):
            yield Requirement((x, y, z), [Order([((x, y, z), roof)])])
