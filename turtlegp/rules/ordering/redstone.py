"""An order in which a circuit sets nothing off while it is built.

A schematic shows its circuit at rest. So an *actuator*, such as a piston, does nothing new if it is
placed after all that can power it. An observer stays quiet if it is placed after what it watches.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from turtlegp.rules.circuit import POWER, Circuit, Role, Upstream, facing_of, role_of
from turtlegp.rules.families import family_of
from turtlegp.rules.ordering.model import Order, Requirement
from turtlegp.world.blocks import AIR, Block
from turtlegp.world.geometry import Position, beside
from turtlegp.world.rule_options import RuleOptions

_SENSITIVE = (Role.PISTON, Role.DISPENSER, Role.BULB, Role.DOOR, Role.OBSERVER)
_FIRES = "may be set off during the build"


def requirements(circuit: Circuit, options: RuleOptions) -> Iterator[Requirement]:
    """Orders for the actuators and the observers.

    Without one, what could move or change other blocks is left out, unless the user insists.
    """
    if not any(role_of(block) in POWER for block in circuit.world.area.palette):
        return
    for at in circuit.world.find(lambda block: role_of(block) == Role.TNT):
        if cells := sorted(circuit.upstream(at, whole=True).cells - {at}):
            orders = [] if circuit.ignition(at) else [_order_for_tnt(circuit, at, cells)]
            fallback = None if options.live_tnt else AIR
            yield Requirement(at, orders, fallback, _FIRES, needs_all=True, is_exact=bool(fallback))
    parts = circuit.world.find(lambda block: role_of(block) in _SENSITIVE)
    upstreams = {at: circuit.upstream(at) for at in parts}
    listeners: defaultdict[Position, list[Position]] = defaultdict(list)
    for at, upstream in upstreams.items():
        for observer in upstream.observers:
            listeners[observer].append(at)
    harmful = set() if options.live_redstone else _harmful(circuit, upstreams)
    for at, upstream in upstreams.items():
        is_live = any(map(circuit.is_live, upstream.cells))
        settled_by = sorted(upstream.cells - {at}) if is_live else []
        is_observer = circuit.role(at) == Role.OBSERVER
        # Turned wrongly, either could set off what the tracing does not lead to.
        is_exact = bool(harmful) and circuit.role(at) in (Role.PISTON, Role.OBSERVER)
        drawn = circuit.world(at)
        if is_exact and facing_of(circuit.altered.get(at, drawn)) != facing_of(drawn):
            yield Requirement(at, [], AIR, _FIRES)
            continue
        if is_live and circuit.unrest(upstream.cells):
            orders = [] if listeners[at] or not is_observer else [Order()]
        elif is_observer:
            orders = _orders_for_observer(circuit, at, settled_by, listeners[at])
        elif is_live:
            orders = _orders_for_actuator(circuit, at, settled_by)
        elif at in harmful:
            orders = [Order()]
        else:
            continue
        has_torch = any(circuit.role(cell) == Role.TORCH for cell in settled_by)
        yield Requirement(at, orders, AIR if at in harmful else None, _FIRES, has_torch, is_exact)


def may_change(block: Block, hazard: str) -> bool:
    """Whether a block that is placed in spite of a hazard may look different later."""
    return hazard == _FIRES and role_of(block) not in (Role.DISPENSER, Role.OBSERVER)


def _harmful(circuit: Circuit, upstreams: Mapping[Position, Upstream]) -> set[Position]:
    """The pistons and bulbs, and the observers that lead to one. Dispensers are empty."""
    found = [at for at in upstreams if circuit.role(at) in (Role.PISTON, Role.BULB)]
    harmful = set(found)
    for at in found:
        found += upstreams[at].observers - harmful
        harmful |= upstreams[at].observers
    return harmful


def _order_for_tnt(circuit: Circuit, at: Position, cells: list[Position]) -> Order:
    watched = {c: circuit.watched(c) for c in cells if circuit.role(c) == Role.OBSERVER}
    before = [(at, cell) if watched.get(cell) == at else (cell, at) for cell in cells]
    return Order(before, [(cell, at) for cell in watched.values() if cell != at])


def _orders_for_actuator(circuit: Circuit, at: Position, settled_by: list[Position]) -> list[Order]:
    block, last = circuit.world(at), [(cell, at) for cell in settled_by]
    head = beside(at, facing_of(block))
    is_extended = block.state.get("extended") == "true"
    if circuit.role(at) != Role.PISTON or not (is_extended or circuit.power(at, at_rest=True)):
        return [Order(last)]
    # A piston that has power at rest needs the cell ahead of it from the moment it gets it.
    if circuit.role(head) != Role.PISTON_HEAD:
        return []
    # A turtle would click the head, so what is turned by a click beside it comes first.
    around = (beside(head, side) for side in range(6))
    turned = [cell for cell in around if cell != at and family_of(circuit.world(cell)).turns]
    last += [(cell, at) for cell in turned]
    feeders = sorted(
        {c for c in circuit.inputs(at) if circuit.role(c) in (*POWER, Role.DUST, Role.DIODE)}
    )
    pairs = [(cell, feeder) for cell in (at, *turned) for feeder in feeders]
    first = Order(pairs, [(head, feeder) for feeder in feeders])
    is_inverted = any(circuit.role(c) == Role.TORCH for c in settled_by if c not in feeders)
    return [Order(last, [(head, at)])] + [first] * (not is_inverted)


def _orders_for_observer(
    circuit: Circuit, at: Position, settled_by: list[Position], listeners: list[Position]
) -> list[Order]:
    causes, watched = sorted({*circuit.inputs(at), *settled_by}), circuit.watched(at)

    def finished_before(cells: list[Position], causes: list[Position]) -> Order:
        pairs = [(cause, cell) for cause in causes for cell in cells]
        return Order(pairs, [(watched, cell) for cell in cells])

    # It may fire after all, if nothing is there yet to answer.
    is_loop = any(listener in causes for listener in listeners)
    early = [] if is_loop else [finished_before(listeners, [at, *causes])]
    return [finished_before([at], causes), *early]
