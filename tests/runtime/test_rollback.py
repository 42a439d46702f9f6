"""A server crash takes the world back, and leaves the turtle's files as they are."""

from dataclasses import replace
from functools import cache
from itertools import product

import pytest

import turtlegp
from support.building import COAL, STONE, after_places, assert_built, sampler_plan, shown, site
from support.huts import plan_of
from turtlegp.bridge.emulator import Moment, Settings, stocked_turtle
from turtlegp.world.geometry import DOWN, UP, beside

FUEL_MODES = pytest.mark.parametrize("unlimited", [False, True], ids=["fuel", "unlimited"])


@cache
def tower_plan():
    """In one material, so that one block looks like any other."""
    cells = product(range(5), range(4), range(5))
    return plan_of({(x, y, z): "stone" for x, y, z in cells if y == 0 or x % 4 == 0 or z % 4 == 0})


class Crash:
    """Saves the world after some actions, rolls back after more, and notes every cell changed."""

    def __init__(self, turtle, saves, crash, then=None):
        self.turtle, self.saves, self.crash, self.then = turtle, saves, crash, then
        self.actions, self.snapshots, self.changed = 0, {}, set()
        turtle.on_action(self.note)
        turtle.on_step = self.strike

    def note(self, action):
        self.actions += 1
        if action.call.startswith(("place", "dig")):
            side = UP if "Up" in action.call else DOWN if "Down" in action.call else action.heading
            self.changed.add(beside(action.at, side))

    def strike(self, step):
        if step.moment == Moment.AFTER and self.actions in self.saves:
            self.snapshots.setdefault(self.actions, self.turtle.snapshot())
        if step.moment == Moment.AFTER and self.actions == self.crash:
            self.turtle.on_step = None
            self.turtle.roll_back(*(self.snapshots[number] for number in self.saves), seed=1)
            if self.then:
                self.then()


def actions(plan):
    return plan.cost.moves + plan.cost.turns + plan.cost.places


def assert_only_planned_cells_changed(crash, plan):
    assert crash.turtle.counters.boots > 1
    assert crash.changed == {position for position, _ in plan.expected.blocks()}


@FUEL_MODES
@pytest.mark.parametrize("make_plan", [sampler_plan, tower_plan])
@pytest.mark.parametrize("depth", [1, 6, 40])
def test_it_builds_on_from_where_the_world_went_back_to(make_plan, depth, unlimited):
    plan = make_plan()
    for moment in range(depth + 1, actions(plan), actions(plan) // 4):
        turtle = site(plan, unlimited_fuel=unlimited)
        crash = Crash(turtle, [moment - depth], moment)
        assert_built(turtle, plan, turtle.run("build", restart=True))
        assert_only_planned_cells_changed(crash, plan)


@FUEL_MODES
@pytest.mark.parametrize("items", ["turtle", "chest"])
def test_the_verdict_is_right_if_the_player_then_puts_it_at_home(items, unlimited):
    plan = tower_plan()
    turtle = stocked_turtle(plan, Settings(unlimited_fuel=unlimited))
    crash = Crash(turtle, [50], 120, lambda: turtle.put_home(items=items))
    assert turtlegp.push(plan, emulator=turtle).exact
    assert turtle.blocks() == dict(plan.expected.blocks())
    assert_only_planned_cells_changed(crash, plan)


@pytest.mark.parametrize("release", ["1.101.3", "1.108.0"])
def test_releases_that_drop_a_last_line_feed_resume_and_clean_up(release):
    plan = sampler_plan()
    for number in range(20, 90, 7):
        turtle = site(plan, release=release)
        turtle.at(Moment.AFTER, number, turtle.cut_power)
        assert_built(turtle, plan, turtle.run("build", restart=True))


@pytest.mark.parametrize("others", [(20, 25), (110, 115)], ids=["older", "newer"])
def test_chunks_that_were_saved_at_other_instants_give_no_false_verdict(others):
    plan = tower_plan()
    turtle = stocked_turtle(plan, Settings(home=(13, 64, 13)))
    turtle.chest.add(STONE, 64)
    turtle.chest.add(COAL, 10)
    crash = Crash(turtle, [70, *others], 120)
    verification = turtlegp.push(plan, emulator=turtle)
    missing = {at for at, block in plan.expected.blocks() if turtle.block(at) != block}
    assert missing <= {fault.position for fault in verification.faults} | {*verification.unseen}
    assert len(missing) < 5
    assert_only_planned_cells_changed(crash, plan)


def test_blocks_that_a_crash_took_without_the_turtle_are_not_called_correct():
    plan = tower_plan()
    turtle, earlier, lost = stocked_turtle(plan), set(), set()
    turtle.chest.add(STONE, 1)

    def crash():
        lost.update(turtle.blocks().keys() - earlier)
        for position in lost:
            turtle.set_block(position, "air")
        turtle.cut_power()

    def save():
        earlier.update(turtle.blocks())
        after_places(turtle, 40, crash)

    after_places(turtle, 30, save)
    verification = turtlegp.push(plan, emulator=turtle)
    lost -= turtle.blocks().keys()
    assert len(lost) == 9
    assert lost <= {*verification.unseen, *(fault.position for fault in verification.faults)}


def test_what_was_dug_before_the_crash_is_dug_again():
    plan = replace(tower_plan(), clear=True)
    turtle = site(plan)
    for x, z in product(range(1, 6), repeat=2):
        turtle.set_block((x, 0, z), "dirt")
    Crash(turtle, [15], 150)
    assert turtle.run("build", restart=True).kind == "finished"
    assert all(turtle.block(at) == block for at, block in plan.expected.blocks())


@pytest.mark.parametrize("offset", [(0, 1, 0), (1, 0, 0)])
def test_a_turtle_that_was_moved_while_it_built_vouches_for_nothing(offset):
    plan = plan_of({(x, 0, z): "stone" for x, z in product(range(7), repeat=2)})
    turtle = stocked_turtle(plan)
    turtle.chest.add(STONE, 64)

    def watch(step):
        if step.moment == Moment.AFTER and turtle.counters.places == 3:
            x, y, z, heading = turtle.pose
            turtle.displace((x + offset[0], y + offset[1], z + offset[2], heading))
            turtle.on_step = None
            turtle.at(Moment.AFTER, turtle.counters.commands + 12, turtle.put_home)

    turtle.on_step = watch
    try:
        verification = turtlegp.push(plan, emulator=turtle)
    except turtlegp.TurtleGPError:
        assert "in my way" in shown(turtle)
    else:
        assert verification.correct == 0


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"release": "1.101.3", "minecraft": "1.18.2"}, "upside down"),
        ({"release": "1.113.1", "minecraft": "1.20.1"}, "for Minecraft 1.21.1, and this is 1.20.1"),
    ],
)
def test_what_a_release_cannot_do_is_said_before_the_first_block(settings, words):
    plan = replace(sampler_plan(), target=replace(sampler_plan().target, minecraft="1.21.1"))
    turtle = site(plan, **settings)
    turtle.at(Moment.BEFORE, 2, turtle.cut_power)
    turtle.run("build")
    assert words in " ".join(turtle.screen.text.split())
    assert turtle.counters.places == 0


@cache
def garden_plan():
    """Blocks that take a second step after they are placed."""
    blocks = {(x, 0, z): "stone" for x, z in product(range(3), repeat=2)}
    blocks |= {(0, 0, 0): "dirt_path", (2, 0, 2): "farmland[moisture=0]"}
    return plan_of(blocks | {(1, 1, 1): "snow[layers=3]"})


@FUEL_MODES
def test_a_finish_is_completed_wherever_the_crash_falls(unlimited):
    plan = garden_plan()
    for saved in range(1, actions(plan) - 3):
        turtle = site(plan, unlimited_fuel=unlimited)
        Crash(turtle, [saved], saved + 3)
        assert_built(turtle, plan, turtle.run("build", restart=True))


def test_a_crash_to_before_a_repair_withdraws_what_was_seen():
    whole = tower_plan()
    standing = {at: block for at, block in whole.expected.blocks() if at[1] < 3}
    existing = turtlegp.Structure.from_blocks(standing, whole.expected.size)
    plan = turtlegp.evolve(whole.target, existing=existing, budget=turtlegp.Budget(evaluations=1))
    turtle = site(plan)
    turtle.fuel = 500
    before = turtle.snapshot()
    turtle.fuel = 300

    def crash():
        turtle.roll_back(before)
        turtle.put_home()

    after_places(turtle, 3, crash)
    turtle.run("build", restart=True)
    assert "The world went back to before this part" in shown(turtle)


def test_the_other_half_of_a_double_chest_does_not_confirm_a_pose():
    plan = plan_of({(x, 0, 0): "stone" for x in range(3)})
    turtle = site(plan)
    turtle.paste((-1, 0, 0), turtlegp.Block.parse("chest[facing=east,type=left]"))
    turtle.paste((-1, 0, 1), turtlegp.Block.parse("chest[facing=east,type=right]"))
    turtle.chest.add(STONE, 3)
    x, y, z, heading = range(4)

    def push_aside():
        at = turtle.pose
        turtle.displace((at[x], at[y], at[z] + 1, at[heading]))

    after_places(turtle, 3, push_aside)
    assert "My chest is not where it should be" in turtle.run("build").error
