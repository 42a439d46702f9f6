"""Tracing the redstone of a schematic: what can power what.

A circuit is traced and not simulated, and dust is taken to point every way, so the tracing errs on
the side of finding a connection.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum, auto
from functools import cache

from turtlegp.rules.supports import conducts, support_side
from turtlegp.rules.surroundings import Surroundings
from turtlegp.rules.tables import VANILLA, look_up
from turtlegp.world.blocks import Block
from turtlegp.world.geometry import DOWN, NAMES, OPPOSITE, UP, Position, beside, named


class Role(Enum):
    """What a block does in a circuit."""

    SOURCE = auto()
    SENSOR = auto()
    TORCH = auto()
    DUST = auto()
    DIODE = auto()
    OBSERVER = auto()
    PISTON = auto()
    PISTON_HEAD = auto()
    DISPENSER = auto()
    TNT = auto()
    BULB = auto()
    DOOR = auto()
    INDICATOR = auto()  # Power changes its state, which only an observer passes on.


_ROLES = {
    **dict.fromkeys(("redstone_block", "lever"), Role.SOURCE),
    **dict.fromkeys(("daylight_detector", "*sculk_sensor"), Role.SENSOR),
    **dict.fromkeys(("redstone_torch", "redstone_wall_torch"), Role.TORCH),
    **dict.fromkeys(("repeater", "comparator"), Role.DIODE),
    **dict.fromkeys(("piston", "sticky_piston"), Role.PISTON),
    **dict.fromkeys(("dispenser", "dropper", "crafter"), Role.DISPENSER),
    **dict.fromkeys(("redstone_lamp", "note_block", "hopper", "bell"), Role.INDICATOR),
    **dict.fromkeys(("powered_rail", "activator_rail"), Role.INDICATOR),
    **dict.fromkeys(("*door", "*_fence_gate"), Role.DOOR),
    "redstone_wire": Role.DUST,
    "observer": Role.OBSERVER,
    "piston_head": Role.PISTON_HEAD,
    "tnt": Role.TNT,
    "*copper_bulb": Role.BULB,
}
ACTUATORS = (Role.PISTON, Role.DISPENSER, Role.TNT, Role.BULB)
POWER = (Role.SOURCE, Role.SENSOR, Role.TORCH, Role.OBSERVER)
_ALL = tuple(range(6))
# An observer sees these change whenever a block is placed beside theirs.
_LINKS = frozenset({"north", "shape", "distance", "snowy", "instrument", "in_wall"})
_LARGEST_CIRCUIT = 600

_TOO_LARGE = "its circuit is too large to trace"


@cache
def role_of(block: Block) -> Role | None:
    """What a block does in a circuit. Buttons and plates do nothing, as no turtle presses them."""
    return look_up(block.name, _ROLES) if block.name.startswith(VANILLA) else None


def is_held_shut(block: Block) -> bool:
    """Whether a player has shut a door that has power. Built afresh, it is open."""
    state = block.state
    return role_of(block) == Role.DOOR and (state.get("powered"), state.get("open")) == (
        "true",
        "false",
    )


def facing_of(block: Block) -> int:
    """The direction in which a part faces."""
    return named(block.state.get("facing"))


@cache
def _outputs(block: Block) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """The sides that a block can power, and those on which it powers through a full block."""
    match role_of(block):
        case Role.SOURCE | Role.SENSOR:
            side = DOWN if "sculk" in block.name else support_side(block)
            return _ALL, () if side is None else (side,)
        case Role.TORCH:
            return tuple(side for side in _ALL if side != support_side(block)), (UP,)
        case Role.DUST:
            return (*range(4), DOWN), (*range(4), DOWN)
        case Role.DIODE | Role.OBSERVER:
            return (OPPOSITE[facing_of(block)],), (OPPOSITE[facing_of(block)],)
    return (), ()


def gives_power(block: Block) -> bool:
    """Whether a block can power another, or has power as it is drawn."""
    return bool(_outputs(block)[0]) or block.state.get("extended") == "true"


def _is_on(block: Block) -> bool:
    """Whether the schematic shows a part as giving power."""
    state, role = block.state, role_of(block)
    if role == Role.TORCH:
        return state.get("lit") != "false"
    is_constant = block.name == f"{VANILLA}redstone_block"
    return is_constant or state.get("powered") == "true" or state.get("power", "0") != "0"


def _points(dust: Block, side: int) -> bool:
    return role_of(dust) != Role.DUST or dust.state.get(NAMES[side]) != "none"


@dataclass
class Upstream:
    """The cells that can change a cell's power, and the observers at which the tracing stopped."""

    cells: set[Position]
    observers: set[Position]


class Circuit:
    """The redstone of a schematic.

    Args:
        world: The schematic.
        altered: What a turtle makes of the cells that it cannot make as the schematic has them.
    """

    def __init__(self, world: Surroundings, altered: Mapping[Position, Block]) -> None:
        self.world = world
        self.altered = altered
        self.inputs = cache(self._find_inputs)
        self._feeds_itself = cache(lambda at: at in self.upstream(at).cells)

    def role(self, at: Position) -> Role | None:
        """What the block in a cell does."""
        return role_of(self.world(at))

    def watched(self, observer: Position) -> Position:
        """The cell in front of an observer."""
        return beside(observer, facing_of(self.world(observer)))

    def is_live(self, at: Position) -> bool:
        """Whether a part can give steady power while nothing else of its circuit stands."""
        block, role = self.world(at), self.role(at)
        is_switched_on = (role == Role.SOURCE or "mode" in block.state) and _is_on(block)
        return role in (Role.TORCH, Role.SENSOR) or (is_switched_on and at not in self.altered)

    def _power_from(self, at: Position, side: int, *, at_rest: bool = False) -> list[Position]:
        """What can power a cell from one side: a part, or a full block and the parts behind it.

        With `at_rest`, only what does so in the schematic.
        """

        def gives(cell: Position, towards: int, *, through: bool) -> bool:
            part = self.world(cell)
            is_able = towards in _outputs(part)[through]
            return is_able and (not at_rest or (_is_on(part) and _points(part, towards)))

        near = beside(at, side)
        if gives(near, OPPOSITE[side], through=False):
            return [near]
        if not conducts(self.world(near)):
            return []
        is_dust = self.role(at) == Role.DUST
        parts = [
            part
            for way in _ALL
            if gives(part := beside(near, way), OPPOSITE[way], through=True)
            and not (is_dust and self.role(part) == Role.DUST)
        ]
        return [near, *parts] if parts else []

    def power(self, at: Position, *, at_rest: bool = False) -> list[Position]:
        """What can power a part, from any side on which it takes power."""
        block, role = self.world(at), self.role(at)
        inlets = [(at, side) for side in _ALL]
        if role == Role.TORCH:
            inlets = [(at, support_side(block) or 0)]
        elif role == Role.DIODE:
            inlets = [(at, side) for side in range(4) if side != OPPOSITE[facing_of(block)]]
        elif role == Role.PISTON:
            inlets.remove((at, facing_of(block)))
        if role in (Role.PISTON, Role.DISPENSER):
            # These also answer to power that reaches the cell above them.
            inlets += [(beside(at, UP), side) for side in range(DOWN)]
        return [cell for inlet in inlets for cell in self._power_from(*inlet, at_rest=at_rest)]

    def _find_inputs(self, at: Position) -> list[Position]:
        """The cells that can change a block's state directly."""
        block, role = self.world(at), self.role(at)
        inputs = []
        match role:
            case Role.PISTON_HEAD:
                return [beside(at, OPPOSITE[facing_of(block)])]
            case None | Role.SOURCE | Role.SENSOR:
                return []
            case Role.OBSERVER:
                watched = self.watched(at)
                is_linked = _LINKS & self.world(watched).state.keys()
                links = [beside(watched, side) for side in _ALL] if is_linked else []
                return [watched, *(c for c in links if c != at and not self.world(c).is_air)]
            case Role.DIODE if "mode" in block.state:
                # A comparator also reads what the block behind it holds.
                inputs = [beside(at, facing_of(block))]
            case Role.DUST:
                steps = (beside(beside(at, side), way) for side in range(4) for way in (UP, DOWN))
                inputs = [step for step in steps if self.role(step) == Role.DUST]
            case Role.INDICATOR if "shape" in block.state:
                inputs = [c for s in range(4) if self.world(c := beside(at, s)).name == block.name]
        return inputs + self.power(at)

    def upstream(self, at: Position, *, whole: bool = False) -> Upstream:
        """Trace a cell's power back as far as the nearest observers or, if `whole`, past them."""
        found, edge = Upstream(set(), set()), [at]
        while edge and len(found.cells) <= _LARGEST_CIRCUIT:
            for cell in self.inputs(edge.pop()):
                if not whole and self.role(cell) == Role.OBSERVER:
                    found.observers.add(cell)
                elif cell not in found.cells:
                    found.cells.add(cell)
                    edge.append(cell)
        return found

    def _answers_otherwise(self, at: Position) -> bool:
        """Whether a cell is built so that its power at rest may not be as drawn."""
        if (placed := self.altered.get(at)) is None:
            return False
        is_cosmetic = (
            placed.name.endswith(("repeater", "note_block")) or role_of(placed) == Role.DOOR
        )
        return not is_cosmetic and self.role(at) != Role.PISTON_HEAD

    def _has_source(self, at: Position) -> bool:
        """Whether power at rest reaches a part from a source, and not from beyond the schematic."""
        edge, seen = [at], {at}
        for cell in edge:
            steps = [c for c in self.inputs(cell) if self.role(c) == self.role(cell) == Role.DUST]
            for part in {*self.power(cell, at_rest=True), *steps} - seen:
                seen.add(part)
                if self.is_live(part) and _is_on(self.world(part)):
                    return True
                edge += [part] if self.role(part) in (Role.DUST, Role.DIODE) else []
        return False

    def _is_stale(self, at: Position) -> bool:
        """Whether a part is drawn off although it is fed, as in a circuit that was pasted."""
        block, role = self.world(at), self.role(at)
        if role not in (Role.DUST, Role.DIODE) or _is_on(block):
            return False
        if role == Role.DIODE:
            is_held = block.state.get("locked") == "true" or block.state.get("mode") == "subtract"
            return not is_held and bool(self._power_from(at, facing_of(block), at_rest=True))
        feeders = map(self.world, self.power(at, at_rest=True))
        return any(feeder.state.get("power") != "1" for feeder in feeders)

    def unrest(self, cells: set[Position]) -> str | None:
        """Why some parts may not come to rest as the schematic shows them."""
        if len(cells) > _LARGEST_CIRCUIT:
            return _TOO_LARGE
        roles = {at: self.role(at) for at in cells}
        if Role.SENSOR in roles.values():
            return "a sensor can power it"
        torches = [at for at, role in roles.items() if role == Role.TORCH]
        if torches and any(map(self._answers_otherwise, cells)):
            return "a torch can power it, as part of its circuit cannot be built as drawn"
        if any(_is_on(self.world(at)) == self._has_source(at) for at in torches):
            return "a torch in its circuit will not stay as it is drawn"
        if any(map(self._is_stale, cells)):
            return "part of its circuit has power that the schematic does not show"
        if any(map(self._feeds_itself, torches)):
            return "a clock or a latch can power it"
        return None

    def ignition(self, tnt: Position) -> str | None:
        """Why a block of TNT may ignite even if it is placed last, or None if it will not."""
        if self.power(tnt, at_rest=True):
            return "it has power"
        cells = self.upstream(tnt, whole=True).cells
        observers = (at for at in cells if self.role(at) == Role.OBSERVER)
        if any(
            at in self.upstream(at, whole=True).cells and tnt != self.watched(at)
            for at in observers
        ):
            return "a clock or a latch can power it"
        return self.unrest(cells)
