"""An order in which a circuit sets nothing off while it is built.

A schematic shows its circuit at rest. So an *actuator*, such as a piston, does nothing new if it is
placed after all that can power it. An observer stays quiet if it is placed after what it watches.
The circuit is traced and not simulated, and dust is taken to point every way, so the tracing errs
on the side of finding a connection.
"""

from collections import defaultdict
from collections.abc import Container, Iterator
from dataclasses import dataclass
from enum import Enum, auto
from functools import cache

from turtlegp.rules.ordering.model import Order, Requirement
from turtlegp.rules.supports import conducts, support_side
from turtlegp.rules.surroundings import Surroundings
from turtlegp.rules.tables import VANILLA, look_up
from turtlegp.world.blocks import AIR, Block
from turtlegp.world.geometry import DOWN, OPPOSITE, UP, Position, beside, named


class Role(Enum):
    """What a block does in a circuit."""

    SOURCE = auto()
    SENSOR = auto()
    TORCH = auto()
    DUST = auto()
    DIODE = auto()
    OBSERVER = auto()
    PISTON = auto()
    DISPENSER = auto()
    TNT = auto()
    BULB = auto()
    INDICATOR = auto()  # Power changes its state, which only an observer passes on.


_ROLES = {
    **dict.fromkeys(("redstone_block", "lever"), Role.SOURCE),
    **dict.fromkeys(("daylight_detector", "*sculk_sensor"), Role.SENSOR),
    **dict.fromkeys(("redstone_torch", "redstone_wall_torch"), Role.TORCH),
    **dict.fromkeys(("repeater", "comparator"), Role.DIODE),
    **dict.fromkeys(("piston", "sticky_piston"), Role.PISTON),
    **dict.fromkeys(("dispenser", "dropper", "crafter"), Role.DISPENSER),
    **dict.fromkeys(("redstone_lamp", "note_block", "hopper", "bell"), Role.INDICATOR),
    **dict.fromkeys(("*door", "*_fence_gate", "powered_rail", "activator_rail"), Role.INDICATOR),
    "redstone_wire": Role.DUST,
    "observer": Role.OBSERVER,
    "tnt": Role.TNT,
    "*copper_bulb": Role.BULB,
}
ACTUATORS = (Role.PISTON, Role.DISPENSER, Role.TNT, Role.BULB)
_ALL = tuple(range(6))
# An observer sees these change whenever a block is placed beside theirs.
_LINKS = frozenset({"north", "shape", "distance", "snowy", "instrument", "in_wall"})
_LARGEST_CIRCUIT = 600

_FIRES = "may be set off during the build, as no order was found that prevents it"
_TOO_LARGE = "its circuit is too large to trace"


@cache
def role_of(block: Block) -> Role | None:
    """What a block does in a circuit. Buttons and plates do nothing, as no turtle presses them."""
    return look_up(block.name, _ROLES) if block.name.startswith(VANILLA) else None


def _facing(block: Block) -> int:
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
            return (OPPOSITE[_facing(block)],), (OPPOSITE[_facing(block)],)
    return (), ()


def _is_on(block: Block) -> bool:
    """Whether the schematic shows a part as giving power."""
    state, role = block.state, role_of(block)
    if role == Role.TORCH:
        return state.get("lit") != "false"
    is_constant = block.name == f"{VANILLA}redstone_block"
    return is_constant or state.get("powered") == "true" or state.get("power", "0") != "0"


def _is_live(block: Block) -> bool:
    """Whether a part can give steady power while nothing else of its circuit stands."""
    role = role_of(block)
    return role in (Role.TORCH, Role.SENSOR) or (
        role in (Role.SOURCE, Role.DIODE) and _is_on(block)
    )


@dataclass
class _Upstream:
    """The cells that can change a cell's power, and the observers at which the tracing stopped."""

    cells: set[Position]
    observers: set[Position]


class Circuit:
    """The redstone of a schematic.

    Args:
        world: The schematic.
        altered: The cells that a turtle cannot make as the schematic has them.
    """

    def __init__(self, world: Surroundings, altered: Container[Position]) -> None:
        self._world = world
        self._altered = altered
        self._inputs = cache(self._find_inputs)
        self._feeds_itself = cache(lambda at: at in self._upstream(at).cells)

    def _role(self, at: Position) -> Role | None:
        return role_of(self._world(at))

    def _watched(self, observer: Position) -> Position:
        return beside(observer, _facing(self._world(observer)))

    def _power_from(self, at: Position, side: int) -> list[Position]:
        """What can power a cell from one side: a part, or a full block and the parts behind it."""
        near = beside(at, side)
        if OPPOSITE[side] in _outputs(self._world(near))[0]:
            return [near]
        if not conducts(self._world(near)):
            return []
        is_dust = self._role(at) == Role.DUST
        parts = [
            part
            for way in _ALL
            if OPPOSITE[way] in _outputs(self._world(part := beside(near, way)))[1]
            and not (is_dust and self._role(part) == Role.DUST)
        ]
        return [near, *parts] if parts else []

    def _find_inputs(self, at: Position) -> list[Position]:
        block, role = self._world(at), self._role(at)
        sides: tuple[int, ...] = _ALL
        inputs = []
        match role:
            case None | Role.SOURCE | Role.SENSOR:
                return []
            case Role.OBSERVER:
                watched = self._watched(at)
                is_linked = _LINKS & self._world(watched).state.keys()
                links = [beside(watched, side) for side in _ALL] if is_linked else []
                return [watched, *(c for c in links if c != at and not self._world(c).is_air)]
            case Role.TORCH:
                sides = (support_side(block) or 0,)
            case Role.DIODE:
                sides = tuple(side for side in range(4) if side != OPPOSITE[_facing(block)])
                behind = beside(at, _facing(block))
                inputs = (
                    [behind] if "mode" in block.state and not self._world(behind).is_air else []
                )
            case Role.DUST:
                steps = (beside(beside(at, side), way) for side in range(4) for way in (UP, DOWN))
                inputs = [step for step in steps if self._role(step) == Role.DUST]
            case Role.PISTON | Role.DISPENSER:
                # These also answer to power that reaches the cell above them.
                sides = tuple(s for s in _ALL if role != Role.PISTON or s != _facing(block))
                inputs = [cell for s in range(DOWN) for cell in self._power_from(beside(at, UP), s)]
            case Role.INDICATOR if "shape" in block.state:
                inputs = [c for s in range(4) if self._world(c := beside(at, s)).name == block.name]
        return inputs + [cell for side in sides for cell in self._power_from(at, side)]

    def _upstream(self, at: Position, *, whole: bool = False) -> _Upstream:
        """Trace a cell's power back as far as the nearest observers or, if `whole`, past them."""
        found, edge = _Upstream(set(), set()), [at]
        while edge and len(found.cells) <= _LARGEST_CIRCUIT:
            for cell in self._inputs(edge.pop()):
                if not whole and self._role(cell) == Role.OBSERVER:
                    found.observers.add(cell)
                elif cell not in found.cells:
                    found.cells.add(cell)
                    edge.append(cell)
        return found

    def _unrest(self, cells: set[Position]) -> str | None:
        """Why some parts may not come to rest as the schematic shows them."""
        if len(cells) > _LARGEST_CIRCUIT:
            return _TOO_LARGE
        roles = {at: self._role(at) for at in cells}
        if Role.SENSOR in roles.values():
            return "a sensor can power it"
        torches = [at for at, role in roles.items() if role == Role.TORCH]
        if torches and any(at in self._altered for at in cells):
            return "a torch can power it, as part of its circuit cannot be built as drawn"
        if any(map(self._feeds_itself, torches)):
            return "a clock or a latch can power it"
        return None

    def ignition(self, tnt: Position) -> str | None:
        """Why a block of TNT may ignite even if it is placed last, or None if it will not."""
        if any(
            _is_on(self._world(at)) and _outputs(self._world(at))[0] for at in self._inputs(tnt)
        ):
            return "it has power"
        cells = self._upstream(tnt, whole=True).cells
        observers = (at for at in cells if self._role(at) == Role.OBSERVER)
        if any(
            at in self._upstream(at, whole=True).cells and tnt != self._watched(at)
            for at in observers
        ):
            return "a clock or a latch can power it"
        return self._unrest(cells)

    def requirements(self, *, live_tnt: bool) -> Iterator[Requirement]:
        """Orders for the actuators, and for the observers that can set one off."""
        listeners: defaultdict[Position, list[Position]] = defaultdict(list)
        sensitive = self._world.find(lambda block: role_of(block) in ACTUATORS)
        upstreams = {}
        for at in sensitive:
            if self._role(at) == Role.TNT:
                yield from self._for_tnt(at, None if live_tnt else AIR)
                continue
            upstreams[at] = self._upstream(at)
            for observer in sorted(upstreams[at].observers):
                sensitive += [] if observer in listeners else [observer]
                listeners[observer].append(at)
        for at, upstream in upstreams.items():
            is_live = any(_is_live(self._world(cell)) for cell in upstream.cells)
            settled_by = sorted(upstream.cells - {at}) if is_live else []
            if is_live and self._unrest(upstream.cells):
                yield Requirement(at, [], hazard=_FIRES)
            elif at in listeners:
                yield self._for_observer(at, settled_by, listeners[at])
            elif is_live:
                yield self._for_actuator(at, settled_by)

    def _for_tnt(self, at: Position, fallback: Block | None) -> Iterator[Requirement]:
        cells = sorted(self._upstream(at, whole=True).cells - {at})
        watchers = [c for c in cells if self._role(c) == Role.OBSERVER and self._watched(c) == at]
        before = [(at, cell) if cell in watchers else (cell, at) for cell in cells]
        avoided = [(cell, at) for cell in cells if self._world(cell).is_air]
        if cells:
            orders = [] if self.ignition(at) else [Order(before, avoided)]
            yield Requirement(at, orders, fallback, _FIRES)

    def _for_actuator(self, at: Position, settled_by: list[Position]) -> Requirement:
        last = [(cell, at) for cell in settled_by]
        if self._world(at).state.get("extended") != "true":
            return Requirement(at, [Order(last)], hazard=_FIRES)
        # A piston that has power at rest needs the cell ahead of it from the moment it gets it.
        head = beside(at, _facing(self._world(at)))
        feeders = sorted({c for c in self._inputs(at) if _outputs(self._world(c))[0]})
        orders = [
            Order(last, [(head, at)]),
            Order([(at, c) for c in feeders], [(head, c) for c in feeders]),
        ]
        has_torch = any(
            self._role(cell) == Role.TORCH for cell in settled_by if cell not in feeders
        )
        return Requirement(at, orders[: 1 if has_torch else 2], hazard=_FIRES)

    def _for_observer(
        self, at: Position, settled_by: list[Position], listeners: list[Position]
    ) -> Requirement:
        causes = sorted({*self._inputs(at), *settled_by})
        passage = [cell for cell in self._inputs(at)[:1] if self._world(cell).is_air]

        def finished_before(cells: list[Position], causes: list[Position]) -> Order:
            pairs = [(cause, cell) for cause in causes for cell in cells]
            return Order(pairs, [(air, cell) for air in passage for cell in cells])

        # It may fire after all, if nothing is there yet to answer.
        orders = [finished_before([at], causes), finished_before(listeners, [at, *causes])]
        is_loop = any(listener in causes for listener in listeners)
        return Requirement(at, orders[: 1 if is_loop else 2], hazard=_FIRES)
