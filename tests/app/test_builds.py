"""A build's life, through the requests that its page makes."""

import re
import socket
import threading

import pytest

from support.caller import in_background
from turtlegp import Budget
from turtlegp.bridge.emulator import Moment, stocked_crew, stocked_turtle


def paste(turtle, line):
    return in_background(turtle.run, line, restart=True, patience=1e6)


@pytest.mark.parametrize(("data", "words"), [(b"", "is empty"), (b"hello", "notes")])
def test_a_file_that_is_no_schematic_is_refused_under_its_own_name(app, data, words):
    status, text = app.upload(data, "notes.txt")
    assert (status, words.lower() in text.lower(), str(app.folder) in text) == (400, True, False)
    assert not list(app.folder.glob("builds/*"))


def test_the_list_the_door_and_the_warnings_follow_the_choices(app, shed):
    build = app.add(shed)
    assert re.search("3 . 4 . 4", build.text())
    assert "door is on the near side" in build.text()
    build.do("design", turn=90)
    build.do("design", old="minecraft:stone", new="Stone Bricks")
    build.do("design", old="minecraft:oak_planks", new="water")
    text = build.text()
    assert re.search("4 . 4 . 3", text)
    assert "door is on the left side" in text
    assert "stone_bricks 18" in text
    assert "cannot make 12 blocks" in text
    assert "--fluids" not in text
    build.do("design", old="minecraft:oak_planks", leave_out="")
    assert "Blocks 32" in build.text()
    build.do("design", restore="minecraft:oak_planks")
    assert "oak_planks 12" in build.text()


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"sink": "9"}, "“Sink by” must be from"),
        ({"sink": "1.5"}, "not a whole number"),
        ({"turn": "45"}, "rotate by 45"),
        ({"minecraft": "new"}, "not a Minecraft version"),
        ({"old": "minecraft:stone", "new": " "}, "Name the block"),
        ({"old": "minecraft:stone", "new": "<b>"}, "not the name of a block"),
        ({"foundation": "sand"}, "makes no foundation"),
    ],
)
def test_a_choice_that_cannot_be_built_is_refused_and_changes_nothing(app, shed, fields, words):
    build = app.add(shed)
    before = build.text()
    status, text = build.post("design", **fields)
    assert status == 400
    assert words in text
    assert build.text() == before


def test_each_design_keeps_its_plan_and_a_restart_keeps_everything(app, shed):
    build = app.add(shed)
    assert "Plan the build" not in build.run("plan")
    assert re.search(r"On the emulator: 4\d of 44", build.run("rehearsal"))
    build.do("ticks", item="minecraft:stone", count=18, ticked="true")
    before = app.get(build.path + "panel")
    assert 'data-count="18" checked' in before
    build.do("design", turn=90)
    assert "Plan the build" in build.text()
    build.do("design", turn=-90)
    app.restart()
    assert app.get(build.path + "panel") == before


def test_a_plan_that_has_left_the_app_is_changed_only_in_a_copy(app, shed):
    build = app.add(shed)
    build.do("design", turn=90)
    build.run("plan")
    app.get(build.path + "programs/build.lua")
    assert build.post("design", turn=90)[0] == 400
    copy = type(build)(app, build.do("copy")["location"])
    assert "left side" in copy.text()
    copy.do("design", turn=90)
    copy.do("delete")
    assert app.request("GET", copy.path)[0] == 404
    assert len(list(app.folder.glob("builds/*"))) == 1


def test_a_damaged_build_is_named_and_the_others_still_open(app, shed):
    broken, sound = app.add(shed, "first.schem"), app.add(shed, "second.schem")
    (app.folder / "builds" / broken.path.split("/")[-2] / "build.json").write_text("{")
    app.restart()
    assert "is cut short" in app.get("")
    assert "Blocks 44" in sound.text()


def test_a_restarted_app_picks_the_build_up_and_gets_its_verdict(app, shed):
    build = app.add(shed)
    build.run("plan")
    build.do("start", kind="build")
    line, turtle = build.line(), stocked_turtle(app.last_plan())
    halfway, restarted = threading.Event(), threading.Event()
    turtle.at(Moment.BEFORE, 60, lambda: (halfway.set(), restarted.wait()))
    running = paste(turtle, line)
    assert halfway.wait(300)
    app.restart()
    line_again = build.line()
    restarted.set()
    assert line_again == line
    assert "of 44 correct" in build.wait_for_end()
    assert running.result(300).kind == "finished"
    app.restart()
    assert build.activity() is None
    assert "Change a copy" in build.text()


def test_a_job_that_the_player_stopped_stays_stopped_and_frees_the_port(app, shed):
    first, second = app.add(shed, "first.schem"), app.add(shed, "second.schem")
    for build in first, second:
        build.run("plan")
    first.do("start", kind="build")
    first.line()
    assert first.post("design", turn=90)[0] == first.post("delete")[0] == 400
    assert "first has a job under way" in second.post("start", kind="build")[1].lower()
    first.do("stop")
    app.restart()
    assert first.activity() is None
    second.do("start", kind="verify")
    assert second.line()


def test_a_tunnel_gives_the_line_its_address(app, shed):
    build = app.add(shed)
    build.run("plan")
    build.do("reach", reach="tunnel")
    assert "cloudflared tunnel --url" in build.text()
    assert "tunnel's address" in build.post("start", kind="build")[1]
    build.do("reach", public_url=" https://tunnel.invalid/ ")
    build.do("start", kind="build")
    assert build.line().startswith("wget run https://tunnel.invalid/")


def test_a_port_that_another_program_has_is_reported_on_the_page(app, shed):
    build = app.add(shed)
    build.run("plan")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        app.restart(turtle_port=taken.getsockname()[1])
        assert "--turtle-port" in build.run("build")


def test_look_alikes_the_data_pack_and_the_version_are_offered_where_they_matter(app, shed):
    build = app.add(shed)
    assert "look-alikes" not in build.text()
    build.do("design", old="minecraft:stone", new="infested_stone_bricks")
    build.do("design", old="minecraft:oak_planks", new="cherry_trapdoor[open=true]")
    assert "does not supply: infested_stone_bricks" in build.text()
    assert "Use the data pack" in build.text()
    build.do("design", look_alikes="true", data_pack="true")
    assert re.search("What it takes stone_bricks 18.*cherry_trapdoor 12", build.text())
    assert app.get(build.path + "data-pack").startswith("PK")
    assert build.post("design", minecraft="1.18.2")[0] == 400
    build.do("design", minecraft="1.20.1")
    assert "<option selected>1.20.1" in app.get(app.add(shed).path)


def test_a_mods_item_can_be_corrected(app, shed):
    build = app.add(shed)
    assert "Corrections for mods" not in build.text()
    build.do("design", old="minecraft:stone", new="mod:belt")
    assert "line 1" in build.post("design", rules="belt")[1]
    build.do("design", rules='["mod:belt"]\r\nitem = "mod:belt_connector"')
    assert "mod:belt_connector 18" in build.text()


def test_a_crew_builds_a_sunk_house_from_a_store_whose_shortage_is_shown(app, shed):
    build = app.add(shed)
    assert "Bury its 1 layer of ground" in build.text()
    build.do("design", sink=1, turtles=2)
    assert build.post("design", turtles=33)[0] == 400
    text = build.run("plan")
    assert "a full-block wired modem behind each" in text
    assert "diamond pickaxe into the first" in text
    assert "Download" not in text

    crew, refill = stocked_crew(app.last_plan()), threading.Event()
    store = crew.turtles[0].game.supply
    for container in store:
        container.remove("minecraft:oak_planks")

    def attend():
        if refill.wait(0.02):
            refill.clear()
            store[0].add("minecraft:oak_planks", 12)

    crew.turtles[0].on_idle(attend)
    build.do("start", kind="build")
    running = paste(crew, build.line())
    build.wait_until(lambda activity: "oak_planks" in activity["headline"])
    assert re.search(r"stone 18 18 .*oak_planks 12 0 \(12 short\)", build.text())
    assert len(build.activity()["turtles"]) == 2
    refill.set()
    assert "44 of 44 correct" in build.wait_for_end()
    running.result(300)


def test_a_search_shows_its_progress_and_can_be_stopped(app, shed):
    app.restart(budget=Budget(seconds=1e6, workers=1))
    build = app.add(shed)
    build.do("start", kind="plan")
    build.wait_until(lambda activity: "so far" in activity["detail"])
    build.do("stop")
    assert "Plan the build" in build.wait_for_end()
