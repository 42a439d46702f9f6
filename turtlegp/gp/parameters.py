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
    cross_neighbour: int = 1
    cross_archive: int = 4


class Parameters(NamedTuple):
    """How children are made and scored, and how much effort each step gets.

    `Settings.parameters` gives these defaults, less the ingredients that are switched off.

    Attributes:
        neighbour_chance: How often a child's parent is a fitter neighbour of its rival.
        further_operator_chance: After each operator, the chance that another is applied.
        pruning: Drop from each child the actions that had no effect.
        idle_steps: A piece's run is cut off after this many steps without a block.
        plain, veto: As in `interpreter.RunRules`.
        printing: Every second island grows plain pieces that only place downwards. With the turtle
            above its work, a row or a layer does not block the way to the next.
        shaping: Until a piece places a block, reward it for ending near a missing one.
        openness: Reject a piece that walls in the turtle or a missing cell.
        node_overhead: Nodes added to each piece's own. The more, the larger the best piece.
        tidiness: The reward, in blocks, for each face by which the missing cells' surface shrinks.
        unclean_factor: What is left of the reward of a run that went wrong. Such a piece is never
            kept, but it is often one mutation away from a clean one.
        finishing_factor: Multiplies the reward of a piece that completes the target.
        free_steps_per_block: Steps beyond these count as wasted.
        nodes_per_wasted_step: The penalty for each.
        nodes_per_violation: While shrinking, the penalty for each way in which a run ends wrongly.
        quick_effort: Evaluations on each island for a piece of the first attempt.
        thorough_effort: The same for the first piece of a later attempt.
        effort_per_block: Caps that by the blocks that are missing.
        migration_effort: From this effort on, the better islands take over the others halfway.
        shrinking_effort: Evaluations on each island for a window of a short program.
        long_shrinking_effort: The same for a program of over `short_program` nodes.
        window_genes: The width of a window.
        max_stalls: An attempt ends after this many pieces in a row that placed nothing.
        hopeless_ratio: An attempt also ends at this many times the size of an exact program.
        notable_gain: The share by which the best program must shrink to renew the patience.
        full_patience_nodes: A smaller program gets less patience, as it has less to gain.
        plain_patience_factor: A short plain program is harder to find, so it gets more.
    """

    operators: OperatorWeights = OperatorWeights()
    neighbour_chance: float = 0.3
    further_operator_chance: float = 0.3
    pruning: bool = True

    idle_steps: int = 80
    plain: bool = False
    veto: bool = True
    printing: bool = True
    shaping: bool = True
    openness: bool = True
    node_overhead: float = 4.0
    tidiness: float = 0.7
    unclean_factor: float = 0.5
    finishing_factor: float = 1.3
    free_steps_per_block: int = 3
    nodes_per_wasted_step: float = 0.015
    nodes_per_violation: float = 2.0

    quick_effort: int = 500
    thorough_effort: int = 32_000
    effort_per_block: int = 250
    migration_effort: int = 8000
    shrinking_effort: int = 4000
    long_shrinking_effort: int = 1000
    short_program: int = 80
    window_genes: int = 40
    max_stalls: int = 24
    hopeless_ratio: int = 2
    notable_gain: float = 0.05
    full_patience_nodes: int = 44
    plain_patience_factor: int = 5
