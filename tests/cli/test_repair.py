import pytest

from support.commands import assert_refused, own_folder, run, run_json  # noqa: F401
from support.huts import STAIRS, WALL, hut_plan
from turtlegp import save_plan
from turtlegp.bridge import rehearsal
from turtlegp.bridge.emulator import Settings, Turtle, load_world, save_world
from turtlegp.rules.comparison import differences

REPAIR = "repair", ".", "--emulator", "--seconds", "0"


@pytest.fixture
def world(tmp_path):
    """A hut that faces north, with a hole in its wall."""
    save_plan(hut_plan(), "plan.json")
    turtle = Turtle(Settings(facing="north"))
    turtle.set_blocks(hut_plan().expected)
    turtle.set_block(WALL, "air")
    save_world(turtle, tmp_path / "emulated-world.json")
    return tmp_path / "emulated-world.json"


def change(world, position, block):
    run("emulate", "--world", world, "--set", f"{','.join(map(str, position))}={block}", "")


def still_wrong(world):
    return set(differences(hut_plan().expected, load_world(world).structure((5, 5, 5))))


def test_it_surveys_and_then_mends(world):
    change(world, STAIRS, "air")
    code, result = run_json(*REPAIR)
    assert (code, result["faults"], result["emulator"]["places"]) == (0, 0, 2)
    assert not still_wrong(world)


def test_after_verify_it_goes_straight_to_the_faults(world):
    _, survey = run_json("verify", ".", "--emulator")
    code, result = run_json(*REPAIR)
    assert (code, still_wrong(world)) == (0, set())
    assert result["emulator"]["moves"] < survey["emulator"]["moves"] / 4


def test_it_digs_only_when_allowed(world):
    change(world, STAIRS, "oak_stairs[facing=north,half=top]")
    change(world, (0, 3, 0), "dirt")
    result = run(*REPAIR)
    assert (result.exit_code, still_wrong(world)) == (3, {STAIRS, (0, 3, 0)})
    assert "--clear" in result.stderr
    assert (run(*REPAIR, "--clear").exit_code, still_wrong(world)) == (0, set())


def test_it_gives_up_on_a_block_that_will_not_stay(world, monkeypatch):
    def with_a_vandal(path):
        turtle = load_world(path)
        turtle.on_step = lambda _: turtle.block(WALL).is_air or turtle.set_block(WALL, "air")
        return turtle

    monkeypatch.setattr(rehearsal, "load_turtles", with_a_vandal)
    result = run(*REPAIR, "--attempts", "2")
    assert (result.exit_code, result.stdout.count("Repair: ")) == (3, 2)


def test_it_needs_a_plan_that_was_built():
    assert_refused(run("repair", "absent.json"), 1, "does not exist")
    save_plan(hut_plan(), "plan.json")
    assert_refused(run(*REPAIR), 1, "has not been built")
