"""The tuned numbers of the search, in one object that kernels can take."""

from typing import NamedTuple


class OperatorWeights(NamedTuple):
    """How often each variation operator is drawn, in the order of `variation.Operator`."""

    insert: int = 8
    insert_loop: int = 3
    delete: int = 5
    alter: int = 8
    wrap: int = 8
    unwrap: int = 1
    swap: int = 3
    move: int = 2
    duplicate: int = 2
    roll: int = 2
    extrude: int = 3
    taper: int = 3
    follow: int = 1
    bend: int = 2
    cross_neighbour: int = 1
    cross_archive: int = 4


class Parameters(NamedTuple):
    """How children are made and scored, and how much effort each step gets.

    `Settings.parameters` gives these defaults, less the ingredients that are switched off.

    Attributes:
        neighbour_chance: How often a child's parent is a fitter neighbour of its rival.
        further_operator_chance: After each operator, the chance that another is applied.
        idle_steps: A piece's run is cut off after this many steps without a block.
        plain, veto: As in `interpreter.RunRules`.
        truncation: End a loop that goes wrong with its last good round, and run the child again.
        printing: Every second island grows plain pieces that only place downwards. With the turtle
            above its work, a row or a layer does not block the way to the next.
        shaping: Until a piece places a block, reward it for ending near a missing one.
        openness: Reject a piece that walls in the turtle or a missing cell.
        node_overhead: Nodes added to each piece's own. The more, the larger the best piece.
        overhead_factors: Restarts multiply that by each of these in turn, to find other pieces.
        tidiness: The reward, in blocks, for each face by which the missing cells' surface shrinks.
        unclean_factor: What is left of the reward of a run that went wrong. Such a piece is never
            kept, but it is often one mutation away from a clean one.
        finishing_factor: Multiplies the reward of a piece that completes the target.
        free_steps_per_block: Steps beyond these count as wasted.
        nodes_per_wasted_step: The penalty for each.
        quick_effort: Evaluations on each island for a piece of the first attempt.
        thorough_effort: The same for the first piece of a later attempt.
        effort_per_block: Caps that by the blocks that are missing.
        max_stalls: An attempt ends after this many pieces in a row that placed nothing.
        hopeless_ratio: An attempt also ends at this many times the size of an exact program.
        notable_gain: The share by which the best program must shrink to renew the patience.
        full_patience_nodes: A smaller program gets less patience, as it has less to gain.
        plain_patience_factor: A short plain program is harder to find, so it gets more.
    """

    operators: OperatorWeights = OperatorWeights()
    neighbour_chance: float = 0.3
    further_operator_chance: float = 0.3

    idle_steps: int = 80
    plain: bool = False
    veto: bool = True
    truncation: bool = True
    printing: bool = True
    shaping: bool = True
    openness: bool = True
    node_overhead: float = 4.0
    overhead_factors: tuple[float, ...] = (1.0, 3.0, 9.0)
    tidiness: float = 0.7
    unclean_factor: float = 0.5
    finishing_factor: float = 1.3
    free_steps_per_block: int = 3
    nodes_per_wasted_step: float = 0.015

    quick_effort: int = 500
    thorough_effort: int = 32_000
    effort_per_block: int = 250
    max_stalls: int = 24
    hopeless_ratio: float = 1.1
    notable_gain: float = 0.05
    full_patience_nodes: int = 44
    plain_patience_factor: int = 5
