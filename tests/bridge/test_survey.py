import random
from functools import cache
from itertools import product

import pytest

from support.craftos import CRAFTOS, needs_craftos
from support.huts import SEALED, STAIRS, WALL, hut_plan, plan_of, structure_of
from support.players import hosting, shown
from turtlegp import Block, Target
from turtlegp.bridge import verify
from turtlegp.bridge.emulator import Moment, Settings, Turtle
from turtlegp.bridge.rehearsal import fuel_for_survey
from turtlegp.bridge.survey import scan_job, scanned, survey_job
from turtlegp.plan.verification import compare
from turtlegp.rules.comparison import differences

HOME = (0, 0, 0, 0)
CORE = {(2, y, 2) for y in range(3)}
COMPASS = ["east", "south", "west", "north"]

# Runs a job as the client does, again at each boot, but writes what it sees to the disk.
HOST = """
if fs.exists("done") then return end
local seen = fs.open("seen", "a")
seen.write("\\n")
local function see(x, y, z, block)
    local properties = {}
    for key, value in pairs(block and block.state or {}) do
        properties[#properties + 1] = key .. "=" .. tostring(value)
    end
    local name = block and block.name or "air"
    seen.write(("%d %d %d %s[%s]\\n"):format(x, y, z, name, table.concat(properties, ",")))
end
fs.makeDir("state")
local function ignore() end
loadfile("job.lua", "t", _ENV)({ folder = "state", see = see, progress = ignore, status = ignore })
fs.makeDir("done")
"""


def site(area, job, *, coal=True, **settings):
    turtle = Turtle(Settings(**settings))
    turtle.set_blocks(area)
    if coal:
        fuel_for_survey(turtle, area.size)
    turtle.disk.write("job.lua", job.parts[0])
    turtle.disk.write("startup.lua", HOST)
    return turtle


def finish(turtle):
    """Let the job run to its end, and return what it saw."""
    ending = turtle.resume(restart=True)
    assert (ending.kind, turtle.pose) == ("finished", HOME), turtle.screen.text
    lines = (line.split() for line in turtle.disk.read("seen").splitlines() if line.endswith("]"))
    return {(int(x), int(y), int(z)): Block.parse(block) for x, y, z, block in lines}


def hut_site(**settings):
    return site(hut_plan().expected, hut_job(), **settings)


@cache
def hut_job():
    return survey_job(hut_plan())


def assert_true_and_whole(sightings):
    area = hut_plan().expected
    assert set(sightings) == set(product(*map(range, area.size))) - CORE
    assert not compare(hut_plan(), now=sightings).differences


@pytest.mark.parametrize("facing", COMPASS)
def test_it_sees_every_cell_within_reach_and_changes_none(facing):
    turtle = hut_site(facing=facing)
    before = turtle.blocks()
    assert_true_and_whole(finish(turtle))
    assert turtle.blocks() == before
    assert turtle.counters.moves + turtle.counters.turns < 1.2 * hut_plan().expected.cells.size


@pytest.mark.parametrize("heading", [1, 2, 3])
def test_a_turtle_that_points_elsewhere_turns_its_back_to_the_chest(heading):
    turtle = hut_site()
    turtle.put((0, 0, 0), heading)
    assert_true_and_whole(finish(turtle))


@pytest.mark.parametrize("rom", [None, pytest.param(CRAFTOS, marks=needs_craftos)])
def test_over_the_bridge_it_says_where_the_build_was_tampered_with(rom):
    turtle = Turtle(Settings(facing="west", rom=rom))
    turtle.set_blocks(hut_plan().expected)
    changes = {WALL: "air", STAIRS: "oak_stairs[facing=north,half=top]", (4, 4, 4): "dirt"}
    for position, block in (changes | {SEALED: "glass"}).items():
        turtle.set_block(position, block)
    found = {fault.position: fault.verdict for fault in verify(hut_plan(), emulator=turtle).faults}
    assert found == {
        WALL: "missing",
        STAIRS: "wrong_state",
        (4, 4, 4): "extra",
        SEALED: "wrong_block",
    }


def test_it_spares_plants_lava_and_cacti():
    plan = plan_of({(0, 0, 0): "sand", (0, 1, 0): "cactus", (3, 0, 3): "stone"})
    turtle = site(plan.target.area, survey_job(plan))
    for position, block in {(3, 0, 1): "grass", (3, 0, 3): "lava", (4, 0, 2): "water"}.items():
        turtle.set_block(position, block)
    before = turtle.blocks()
    finish(turtle)
    assert turtle.blocks() == before


@pytest.mark.parametrize("unlimited_fuel", [False, True])
def test_power_cuts_lose_nothing(unlimited_fuel):
    for seed in range(3):
        turtle, rng = hut_site(unlimited_fuel=unlimited_fuel), random.Random(seed)
        for moment, _ in product((Moment.BEFORE, Moment.AFTER, Moment.WRITE), range(4)):
            turtle.at(moment, rng.randrange(20, 400), turtle.cut_power)
        assert_true_and_whole(finish(turtle))
        assert turtle.counters.boots > 5


def over_the_bridge(turtle, job=None):
    """The job's outcome. If the turtle stops, the player does as it says."""
    for line_to_type in None, "turtlegp":
        with hosting(job or hut_job(), name="survey") as (line, outcome):
            assert turtle.run(line_to_type or line, restart=True).kind == "finished", shown(turtle)
        if not outcome.exception():
            return outcome.result()
        assert "Put me back at my start and" in str(outcome.exception())
        turtle.displace(HOME)
    raise outcome.exception()


def standing_hut(**settings):
    turtle = Turtle(Settings(**settings))
    turtle.set_blocks(hut_plan().expected)
    turtle.chest.add("coal", 20)
    return turtle


@pytest.mark.parametrize("unlimited_fuel", [False, True])
def test_it_finds_home_after_a_rollback_and_sees_what_that_undid(unlimited_fuel):
    turtle, saves = standing_hut(unlimited_fuel=unlimited_fuel), []

    def save_without_the_wall():
        turtle.set_block((1, 1, 1), "air")
        saves.append(turtle.snapshot())
        turtle.set_block((1, 1, 1), "stone")

    turtle.at(Moment.BEFORE, 150, save_without_the_wall)
    turtle.at(Moment.BEFORE, 300, lambda: turtle.roll_back(saves[0]))
    faults = compare(hut_plan(), now=over_the_bridge(turtle).sightings).faults
    assert ([fault.position for fault in faults], turtle.pose) == ([(1, 1, 1)], HOME)
    assert "I am not where" not in shown(turtle)


@pytest.mark.parametrize("shift", [(0, 0, 0, 1), (0, 0, 0, 2), (0, 0, -1, 0), (0, 1, 0, 0)])
@pytest.mark.parametrize("command", [15, 200])
def test_nothing_counts_that_it_saw_after_being_moved(shift, command):
    turtle = standing_hut()
    before = turtle.blocks()

    def move(step):
        *cell, heading = (a + b for a, b in zip(turtle.pose, shift, strict=True))
        if step.moment == Moment.BEFORE and step.number >= command and tuple(cell) not in before:
            turtle.on_step = None
            turtle.displace((*cell, heading % 4))

    turtle.on_step = move
    assert_true_and_whole(over_the_bridge(turtle).sightings)
    assert (turtle.on_step, turtle.blocks()) == (None, before)


def test_a_digging_scan_keeps_what_it_saw_before_a_rollback():
    structure, saves = mound(), []
    turtle = Turtle()
    turtle.set_blocks(Target.on_site("", structure).area)
    turtle.chest.add("coal", 40)

    def crash(step):
        if step.moment == Moment.AFTER and turtle.counters.digs == 3 and not saves:
            saves.append(turtle.snapshot())
        elif turtle.counters.digs == 9:
            turtle.on_step = None
            turtle.roll_back(saves[0])

    turtle.on_step = crash
    sightings = over_the_bridge(turtle, scan_job((5, 5, 5), dig=True)).sightings
    copy, unseen = scanned(sightings, (5, 5, 5), "east")
    assert (unseen, differences(structure, copy), turtle.counters.boots) == (0, {}, 2)


def test_ctrl_t_pauses_it():
    turtle = hut_site()
    turtle.at(Moment.BEFORE, 100, turtle.terminate)
    assert turtle.resume().error == "Terminated"
    turtle.cut_power()
    assert_true_and_whole(finish(turtle))


def test_it_waits_for_a_creature_and_goes_round_a_new_block():
    turtle = hut_site()
    turtle.at(Moment.BEFORE, 30, lambda: turtle.obstruct(3))
    turtle.at(Moment.BEFORE, 150, lambda: turtle.set_block((0, 1, 0), "dirt"))
    assert set(finish(turtle)) >= {position for position, _ in hut_plan().expected.blocks()} - CORE


def test_it_asks_for_fuel_and_comes_home_for_more():
    plan = plan_of({(0, 0, 0): "stone", (7, 4, 7): "stone"})
    turtle = site(plan.expected, survey_job(plan), coal=False, fuel_limit=100)
    assert turtle.resume().kind == "waiting"
    assert "I need fuel" in turtle.screen.text
    turtle.chest.add("coal", 20)
    assert len(finish(turtle)) == plan.expected.cells.size
    assert turtle.counters.fuel > 200


@pytest.mark.parametrize(("facing", "chest_slots"), list(product(COMPASS, [0, 27])))
def test_a_command_computer_reads_sealed_cells_too(facing, chest_slots):
    computer = hut_site(command_computer=True, facing=facing, chest_slots=chest_slots)
    verification = compare(hut_plan(), now=finish(computer))
    assert verification.exact
    assert len(verification.now) == hut_plan().expected.cells.size


def test_a_command_computer_reads_wide_layers_in_pieces():
    area = Target.on_site("field", structure_of({(0, 0, 0): "stone", (69, 0, 69): "dirt"})).area
    sightings = finish(
        site(area, scan_job((70, 1, 70), dig=False), command_computer=True, facing="north")
    )
    assert scanned(sightings, (70, 1, 70), "north") == (area.cropped(), 0)


def mound():
    """A solid cube with loose and oriented blocks hidden in it."""
    rng = random.Random(1)
    kinds = ["stone", "sand", "gravel", "oak_log[axis=x]", "furnace[facing=south]"]
    kinds += [f"mod:block_{number}" for number in range(30)]
    return structure_of({cell: rng.choice(kinds) for cell in product(range(5), repeat=3)})


def test_a_scan_reads_the_outside():
    structure = mound()
    turtle = site(
        Target.on_site("", structure).area, scan_job((5, 5, 5), dig=False), facing="south"
    )
    copy, unseen = scanned(finish(turtle), (5, 5, 5), "south")
    assert (unseen, turtle.counters.digs) == (3 * 4 * 3, 0)
    assert set(differences(structure, copy)) == set(product(range(1, 4), range(4), range(1, 4)))


@pytest.mark.parametrize("cuts", [[], [420, 450, 470, 500]])
def test_a_digging_scan_reads_everything_and_keeps_what_it_digs(cuts):
    structure = mound()
    turtle = site(Target.on_site("", structure).area, scan_job((5, 5, 5), dig=True), facing="north")
    for number in range(13):
        turtle.inventory.add(f"mod:keepsake_{number}")
    for number in cuts:
        turtle.at(Moment.AFTER, number, turtle.cut_power)
    copy, unseen = scanned(finish(turtle), (5, 5, 5), "north")
    assert (unseen, differences(structure, copy)) == (0, {})
    kept = (
        {**turtle.chest.counts(), "minecraft:coal": 0}.values(),
        turtle.inventory.counts().values(),
    )
    assert sum(map(sum, kept)) == 13 + turtle.counters.digs
    assert not turtle.litter
    assert not turtle.touched_ground


def test_a_digging_scan_leaves_chests_whole():
    blocks = dict.fromkeys(product(range(3), repeat=3), "chest") | {(1, 1, 1): "stone"}
    turtle = site(Target.on_site("", structure_of(blocks)).area, scan_job((3, 3, 3), dig=True))
    assert (scanned(finish(turtle), (3, 3, 3), "east")[1], turtle.counters.digs) == (2, 0)


def test_a_digging_scan_needs_a_tool():
    turtle = site(hut_plan().expected, scan_job((3, 4, 3), dig=True), pickaxe=False)
    assert "no tool" in turtle.resume().error
