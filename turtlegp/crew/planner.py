"""From a blueprint to a crew's plan: search, keep the turtles apart, and work out their waits."""

import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from turtlegp.crew.accesses import accesses
from turtlegp.crew.dependencies import check_waits, find_waits
from turtlegp.crew.itineraries import itineraries
from turtlegp.crew.timeline import cost_of, time_crew
from turtlegp.crew.traffic import Deed, Event, JamError, Traffic
from turtlegp.crew.worker import CrewWorker
from turtlegp.errors import PlanError
from turtlegp.evolution import Checkpoint
from turtlegp.plan.blueprint import Blueprint
from turtlegp.plan.forecast import predict
from turtlegp.plan.make import outcome
from turtlegp.plan.model import Member, Plan, turn_order
from turtlegp.plan.supply import schedule_loads
from turtlegp.plan.tracing import cells_entered, merge_traces, trace_program
from turtlegp.program.translate import translate
from turtlegp.program.vm import Trace
from turtlegp.route.commands import CommandWriter, excavated
from turtlegp.route.grid import MARGIN, SOLID, inverse
from turtlegp.route.legs import Legs
from turtlegp.route.parameters import RouteParams
from turtlegp.route.planner import SCAFFOLD, BuildTask, remaining
from turtlegp.route.precompile import precompile
from turtlegp.route.search import RouteSearch
from turtlegp.rules.orientation import is_plain
from turtlegp.search import Budget, OnProgress
from turtlegp.world.structure import Structure

# Traffic is tried until it has had this many steps in all, and gets this share of the seconds.
_TRAFFIC_STEPS, _MOST_TRAFFIC_TRIES, _TRAFFIC_SHARE = 40_000, 8, 0.05


def plan_crew(
    blueprint: Blueprint,
    budget: Budget,
    turtles: int,
    *,
    existing: Structure | None = None,
    clear: bool = False,
    skip_missing: bool = False,
    checkpoint: Checkpoint | None = None,
    on_progress: OnProgress | None = None,
    params: RouteParams | None = None,
) -> tuple[Plan, bool]:
    """A plan for a row of turtles, and whether Ctrl+C ended its search.

    Raises:
        PlanError: If the row does not fit, or some of what is `existing` would have to be dug.
    """
    precompile()
    started = time.monotonic()
    task = crew_task(blueprint, turtles, existing, clear)
    budget = remaining(budget, time.monotonic() - started + _TRAFFIC_SHARE * (budget.seconds or 0))
    params, checkpoint = params or RouteParams(), task.checkpoint(checkpoint)
    route = RouteSearch(budget, params, checkpoint, on_progress, task.dice, CrewWorker).run(
        task.worksite
    )
    plan = replace(
        assemble(task, _best_traffic(task, route.legs)),
        evaluations=route.evaluations,
        seed=budget.seed,
        history=route.history,
        clear=clear,
        skip_missing=skip_missing,
    )
    return plan, route.interrupted


def crew_task(
    blueprint: Blueprint, turtles: int, existing: Structure | None = None, clear: bool = False
) -> BuildTask:
    """What a row of turtles has to place, in a work area that `with_row` has made long enough."""
    task = BuildTask.of(blueprint, existing, clear)
    target, worksite = blueprint.target, task.worksite
    if not 2 <= turtles <= target.area.size[2]:
        raise PlanError("a crew has two turtles or more, whose row must fit the work area")
    if task.digging:
        raise PlanError("a crew does not dig wrong blocks out; repair with one turtle")
    homes = tuple(worksite.cell(target.index((0, 0, number))) for number in range(turtles))
    for number, home in enumerate(homes):
        if worksite.contents[home] & SOLID:
            raise PlanError(f"there is a block at (0, 0, {number}), where a turtle is to stand")
    # A crew loads only between legs, so a leg has room for as many supports as it could need.
    constraints = worksite.constraints
    more_stacks = max(len(constraints.scaffolded) - 1, 0) // SCAFFOLD.stack_size
    slots = constraints.slots - min(more_stacks, constraints.slots // 2)
    worksite = replace(worksite, homes=homes, constraints=replace(constraints, slots=slots))
    return replace(task, worksite=worksite)


def _oriented_cells(task: BuildTask) -> NDArray[np.bool_]:
    """By cell of the grid, whether its block's state may depend on what is clicked."""
    wanted = task.blueprint.buildable
    is_oriented = np.array([not (block.is_air or is_plain(block)) for block in wanted.palette])
    cells: NDArray[np.bool_] = np.pad(is_oriented[wanted.cells], MARGIN).ravel()
    cells[task.worksite.constraints.rule > 0] = True
    return cells


def _best_traffic(task: BuildTask, legs: Legs) -> list[Event]:
    stops, oriented = itineraries(task.worksite, legs), _oriented_cells(task)
    tries = int(np.clip(_TRAFFIC_STEPS // len(legs.sequence), 1, _MOST_TRAFFIC_TRIES))
    found: list[tuple[int, int, list[Event]]] = []
    for seed in range(_MOST_TRAFFIC_TRIES):
        traffic = Traffic(task.worksite, oriented, stops, seed)
        with suppress(JamError):
            found.append((traffic.run(), seed, traffic.events))
        if len(found) == tries:
            break
    if not found:
        raise JamError
    return min(found)[2]


def assemble(task: BuildTask, events: Sequence[Event]) -> Plan:
    """The plan that plays a crew's excavation backwards, proven safe at any pace."""
    blueprint, worksite, items = task.blueprint, task.worksite, task.items
    target, oriented = blueprint.target, _oriented_cells(task)
    writers, order = _write(task, events)
    programs = [writer.program(len(items)) for writer in writers]
    filled = target.filled_at_first(task.existing)
    filled[0, target.depth, : len(writers)] = False
    traces = [
        trace_program(translate(program), items, filled, target.index((0, 0, number)))
        for number, program in enumerate(programs)
    ]
    trace = merge_traces(traces, order)
    waits = find_waits(accesses(worksite, oriented, trace, order), len(writers))
    forecast = predict(trace, items, blueprint, task.existing)
    finishes = forecast.finishes
    crew = tuple(
        Member(
            program=program,
            loads=tuple(schedule_loads(own, items, writer.stops, finishes)) if len(own) else (),
            commands=len(own),
            waits=tuple(own_waits),
        )
        for program, own, writer, own_waits in zip(programs, traces, writers, waits, strict=True)
    )
    order = check_crew(task, crew, traces)
    loads = [
        replace(load, at=int(np.flatnonzero(order == number)[load.at]))
        for number, member in enumerate(crew)
        for load in member.loads
    ]
    return Plan(
        target=target,
        method="route",
        program=programs[0],
        items=items,
        loads=tuple(sorted(loads, key=lambda load: load.at)),
        commands=len(trace),
        cost=cost_of(time_crew(crew, traces, items, finishes)),
        existing=task.existing,
        crew=crew,
        **outcome(blueprint, forecast),
    )


def check_crew(
    task: BuildTask, crew: Sequence[Member], traces: Sequence[Trace]
) -> NDArray[np.intp]:
    """Prove from its commands and waits alone that a crew is safe however it is delayed.

    Returns:
        The order that was followed, which is that of `Plan.trace`.

    Raises:
        PlanError: If it is not safe.
    """
    for turtle, (member, trace) in enumerate(zip(crew, traces, strict=True)):
        home = task.blueprint.target.index((0, 0, turtle))
        stops = [at - 1 for at in (*(load.at for load in member.loads), len(trace)) if at]
        if (cells_entered(trace[stops]) != home).any():
            raise PlanError(f"turtle {turtle} would load or end away from home; please report this")
    order = turn_order(crew)
    found = accesses(task.worksite, _oriented_cells(task), merge_traces(traces, order), order)
    check_waits(found, [member.waits for member in crew])
    return order


def _write(
    task: BuildTask, events: Sequence[Event]
) -> tuple[list[CommandWriter], NDArray[np.intp]]:
    """Each turtle's commands, and whose turn it is for each command of the whole build."""
    writers, state = [task.writer() for _ in task.worksite.homes], excavated(task.worksite)
    order: list[int] = []
    for writer in writers:
        writer.stop()
    for turtle, deed, detail in reversed(events):
        writer, before = writers[turtle], len(writers[turtle])
        if deed == Deed.MOVE:
            writer.symbols.append(inverse(detail))
        elif deed == Deed.TAKE:
            writer.place(task.worksite, state, detail)
        elif writer.stops[-1] < before:
            writer.stop()
        order += [turtle] * (len(writer) - before)
    for writer in writers:
        if writer.stops[-1] == len(writer):
            writer.stops.pop()
    return writers, np.array(order, np.intp)
