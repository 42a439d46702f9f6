"""Build, verify, repair and scan: the one way through, for the terminal, the app and the library.

Each blocks until the turtle is done. If it is interrupted the turtle works on, and the same call
picks the job up. With a workspace, each keeps what was seen and rewrites the report.
"""

from __future__ import annotations

from collections import Counter
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path

from turtlegp.bridge.access import Access as Access
from turtlegp.bridge.access import Result as Result
from turtlegp.bridge.access import WorkflowSession, open_session, session_name
from turtlegp.bridge.job import Job, Outcome
from turtlegp.bridge.store import Store, is_kept
from turtlegp.bridge.survey import scan_area, scan_job, scanned, survey_coal, survey_job
from turtlegp.bridge.workspace import Workspace
from turtlegp.codegen import emit_parts
from turtlegp.errors import BridgeError, SchematicError
from turtlegp.plan.model import Plan
from turtlegp.plan.storage import plan_id
from turtlegp.plan.supply import chest_fills
from turtlegp.plan.verification import Verification, compare, hidden_since
from turtlegp.rules.rules_file import rules_text
from turtlegp.schematic.formats import write_schematic
from turtlegp.search import Budget
from turtlegp.text import counted, game_time
from turtlegp.world.geometry import Position
from turtlegp.world.structure import Structure

# The words by which the runtime declines to build a house that stands already.
ALREADY_BUILT = "already built"


def build_job(plan: Plan, *, clear: bool = False, skip_missing: bool = False) -> Job:
    """The job of building a plan. The flags add to the plan's own, even in mid-build."""
    flagged = _with_flags(plan, clear=clear, skip_missing=skip_missing)
    return Job(
        "build",
        f"Building {plan.target.name}",
        tuple(emit_parts(flagged)),
        total=sum(member.commands for member in plan.crew) or plan.commands,
        subject=plan_id(plan),
        variant=f"clear={flagged.clear} skip_missing={flagged.skip_missing}",
        members=len(plan.crew) or 1,
        ticks=plan.cost.ticks,
        confirms=True,
    )


def _with_flags(plan: Plan, *, clear: bool, skip_missing: bool) -> Plan:
    """The plan itself where it will do, as its Lua has been made already."""
    if plan.clear >= clear and plan.skip_missing >= skip_missing:
        return plan
    return replace(plan, clear=clear or plan.clear, skip_missing=skip_missing or plan.skip_missing)


def is_being_built(plan: Plan) -> bool:
    """Whether a real build of this plan has been started and has not yet had its verdict."""
    return is_kept(session_name("build", plan_id(plan)))


def build(
    plan: Plan,
    workspace: Workspace | None,
    access: Access,
    *,
    clear: bool = False,
    skip_missing: bool = False,
    world: Path | None = None,
    trace: Path | None = None,
) -> Result:
    """Have a turtle build a plan, and judge what it saw as it placed each block.

    Args:
        world: For an emulated workspace, a saved world to start from instead of flat ground.
        trace: Where an emulated world writes its own record of each action.
    """
    job = build_job(plan, clear=clear, skip_missing=skip_missing)
    if workspace and workspace.emulated and access.emulator is None:
        from turtlegp.bridge.emulator import set_up_rehearsal

        flagged = _with_flags(plan, clear=clear, skip_missing=skip_missing)
        access = replace(access, emulator=set_up_rehearsal(flagged, world))
    if plan.crew and access.emulator is None:
        access.watcher.instruct([f"All {job.members} turtles get the same line, in any order."])
    tracing = access.emulator.tracing(trace) if trace and access.emulator else nullcontext()
    with tracing, open_session(job.kind, job.subject, workspace, access, job.members) as session:
        try:
            outcome = session.run(job)
        except BaseException:
            # If the build is never picked up, `repair` still knows what is walled in.
            if workspace and not workspace.emulated and (so_far := session.inner.sightings):
                workspace.save_sightings(plan, so_far, {})
            raise
        if ALREADY_BUILT in outcome.result:
            session.inner.forget_job()
            raise BridgeError(f"the house is {ALREADY_BUILT}, so the turtle has changed nothing.")
        return session.conclude(plan, session.judge(plan, outcome.sightings, {}))


def verify(
    plan: Plan, workspace: Workspace | None, access: Access, earlier: Verification | None = None
) -> Result:
    """Have a turtle at home survey a finished build.

    Args:
        earlier: The last verdict, if no workspace has it. It speaks for sealed cells.
    """
    earlier = (workspace.load_verification(plan) if workspace else earlier) or compare(plan)
    with open_session("verify", plan_id(plan), workspace, access) as session:
        return session.conclude(plan, _survey(session, plan, earlier, needs_turtle=False))


def repair(
    plan: Plan,
    workspace: Workspace,
    access: Access,
    *,
    clear: bool = False,
    survey: bool = False,
    attempts: int = 3,
    budget: Budget | None = None,
) -> Result:
    """Put right what differs from a plan, trying again while the turtle can change anything.

    Args:
        clear: Whether the turtle may dig. It always may if the plan says so.
        survey: Look at the build first, even if the last survey found faults.
        budget: The search for each attempt's route.
    """
    from turtlegp.repair import other_turtles, without_faults

    clear, inform = clear or plan.clear, access.watcher.inform
    found = workspace.load_verification(plan) or compare(plan)
    with open_session("repair", plan_id(plan), workspace, access) as session:
        interrupted = session.inner.interrupted
        if interrupted and interrupted.kind == "repair":
            found = session.judge(plan, *without_faults(found))
        if clear and interrupted and interrupted.kind == "repair":
            inform(
                "The turtle first finishes its last repair, with the flags that it began with."
                " To drop that, type `turtlegp forget` into it, put it home and paste again."
            )
        # A job that was cut off has changed the build since the last survey, and turtles move.
        if survey or interrupted or other_turtles(found) or not (found.now and found.faults):
            found = _survey(session, plan, found)
        else:
            inform("Going by the last survey. To have the turtle look afresh, add --survey.")
            found = session.judge(plan, found.at_placement, found.now)
        found = _mend(session, plan, found, clear, attempts, budget or Budget(seconds=2))
        if not (found.faults or workspace.emulated) and is_being_built(plan):
            Store.named(session_name("build", plan_id(plan))).close(forget=True)
        return session.conclude(plan, found)


def scan(
    output: Path,
    size: Position,
    access: Access,
    *,
    facing: str,
    dig: bool = False,
    minecraft: str | None = None,
) -> tuple[Structure, int]:
    """Read a box in the world into a schematic. Returns it, and how many cells were not seen."""
    subject = "x".join(map(str, size)) + ("-dig" if dig else "")
    if access.emulator is None:
        access.watcher.instruct(_scan_instructions(size, dig=dig))
    else:
        from turtlegp.bridge.rehearsal import fuel_for_survey

        fuel_for_survey(access.emulator, scan_area(size), takes_spoil=True)
    with open_session("scan", subject, None, access) as session:
        structure, unseen = scanned(session.run(scan_job(size, dig=dig)).sightings, size, facing)
        # Within the session, which keeps the sightings if this fails: a dug original is gone.
        if structure.block_count:
            write_schematic(structure, output, minecraft=minecraft)
    if not structure.block_count:
        raise SchematicError("the box is empty; check --size and where the turtle stands")
    return structure, unseen


def run_job(job: Job, workspace: Workspace | None, access: Access) -> Outcome:
    """Have a turtle do a job that ends in no verdict."""
    with open_session(job.kind, job.subject, workspace, access, job.members) as session:
        return session.run(job)


def _survey(
    session: WorkflowSession, plan: Plan, earlier: Verification, *, needs_turtle: bool = True
) -> Verification:
    size = plan.target.area.size
    if session.access.emulator is None:
        who, supply = ("first turtle", "store") if plan.crew else ("turtle", "chest")
        session.access.watcher.instruct(
            [
                f"Stand the {who} where it started the build, with {survey_coal(size):,} coal in"
                f" its {supply}. It asks for more if it needs it."
            ]
        )
    else:
        from turtlegp.bridge.rehearsal import fuel_for_survey

        fuel_for_survey(session.access.emulator, size)
    if not (now := session.run(replace(survey_job(plan), needs_turtle=needs_turtle)).sightings):
        session.inner.forget_job()
        raise BridgeError("the survey saw nothing that counts; run it again")
    return session.judge(plan, hidden_since(plan, earlier, now), now)


def _mend(
    session: WorkflowSession,
    plan: Plan,
    found: Verification,
    clear: bool,
    attempts: int,
    budget: Budget,
) -> Verification:
    """Make attempts while there is anything that the turtle can change."""
    from turtlegp.plan.forecast_learning import learn
    from turtlegp.repair import after_repair, needs_compass, plan_repair, would_help

    if clear and needs_compass(found):
        session.inner.forget_job()
        raise BridgeError(
            "some of the mods' blocks are turned wrongly, and nothing in the build shows which;"
            " add --facing with the way that the turtle faces (F3 shows it)"
        )
    rules = learn(plan, compare(plan, at_placement=found.at_placement, facing=found.facing).found)
    for _ in range(attempts):
        if not found.faults:
            break
        mending = plan_repair(plan, found, clear=clear, budget=budget, rules=rules)
        if not would_help(mending, found):
            break
        _supply(mending, session.access)
        job = replace(build_job(mending), kind="repair", title=f"Repairing {plan.target.name}")
        outcome = session.run(job)
        found = session.judge(plan, *after_repair(plan, found, mending, outcome.sightings))
        rules = learn(
            mending, {at: found.found[at] for at in found.found.keys() & outcome.sightings}
        )
        if outcome.is_disturbed:
            session.access.watcher.inform("The repair was disturbed, so the turtle surveys again.")
            found = _survey(session, plan, found)
    if learned := [rule for rule in rules.mods if rule not in plan.target.rules.mods]:
        advice = "To plan with what the turtle has learned, put this into a file for --rules:"
        session.access.watcher.instruct([advice, *rules_text(learned)])
    return found


def _supply(mending: Plan, access: Access) -> None:
    cost = mending.cost
    needs = sum((Counter(fill.items) for fill in chest_fills(mending)), Counter[str]())
    access.watcher.instruct(
        [
            f"Repair: {counted(cost.places, 'place')} and {counted(cost.digs, 'dig')},"
            f" in {game_time(cost.ticks)} of game time.",
            "Put into the chest:",
            *(f"  {count:>7,}  {name.removeprefix('minecraft:')}" for name, count in needs.items()),
            *(["The turtle needs a diamond pickaxe."] if mending.digs else []),
        ]
    )
    if access.emulator is not None:
        from turtlegp.bridge.emulator import stock

        stock(access.emulator, mending)


def _scan_instructions(size: Position, *, dig: bool) -> list[str]:
    ahead, up, right = size
    return [
        f"The box is from 1 to {ahead} blocks ahead of the turtle, 1 to {right} to its right,"
        f" and {up} high from its own level.",
        f"Put {survey_coal(scan_area(size)):,} coal in a chest behind it (more if it asks)"
        + (", and equip a diamond pickaxe. It will dig in and round the box." if dig else "."),
    ]
