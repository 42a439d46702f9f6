import re
from importlib.resources import files

from support.emulated import call, ready, short


def names(turtle):
    return {at: block.name.removeprefix("minecraft:") for at, block in turtle.blocks().items()}


def test_what_rests_on_a_block_pops_off_with_it():
    blocks = {
        (2, 0, 0): "stone",
        (3, 0, 0): "wall_torch[facing=east]",
        (2, 1, 0): "red_carpet",
        (2, 2, 0): "red_carpet",
    }
    turtle = ready(blocks=blocks)
    turtle.set_block((2, 0, 0), "air")
    assert (names(turtle), short(turtle.litter)) == ({}, {"torch": 1, "red_carpet": 2})


def test_digging_half_a_door_takes_all_of_it_and_gives_one():
    turtle = ready("oak_door")
    turtle.evaluate("turtle.place() turtle.up() turtle.dig()")
    assert (names(turtle), short(turtle.inventory.counts())) == ({}, {"oak_door": 1})
    assert not turtle.litter


def test_stairs_bend_round_corners_and_hold_no_torch_on_their_steps():
    turtle = ready(blocks={(3, 0, 3): "oak_stairs[facing=north,half=bottom]"})
    turtle.set_block((3, 0, 2), "oak_stairs[facing=east,half=bottom]")
    turtle.put((2, 0, 3))
    assert call(turtle, "turtle.inspect()")[1]["state"]["shape"] == "outer_right"
    turtle.set_block((3, 1, 3), "torch")
    assert short(turtle.litter) == {"torch": 1}


def test_sand_rests_on_the_turtle_until_it_leaves():
    turtle = ready("sand")
    turtle.evaluate("turtle.up() turtle.placeUp()")
    assert names(turtle) == {(0, 2, 0): "sand"}
    call(turtle, "turtle.forward()")
    assert names(turtle) == {(0, 0, 0): "sand"}


def test_sand_breaks_on_a_torch():
    turtle = ready(blocks={(2, 0, 0): "torch", (2, 4, 0): "sand"})
    assert (names(turtle), short(turtle.litter)) == ({(2, 0, 0): "torch"}, {"sand": 1})


def test_moving_tramples_grass_but_not_a_flower():
    turtle = ready(blocks={(1, 0, 0): "grass", (3, 0, 0): "poppy"})
    results = call(turtle, ", ".join(["turtle.forward()"] * 3))
    assert results == (True, True, False, "Movement obstructed")
    assert names(turtle) == {(3, 0, 0): "poppy"}


def test_moving_through_water_spares_it():
    turtle = ready(blocks={(0, -1, 0): "water"})
    assert call(turtle, "turtle.down(), turtle.up()") == (True, True)
    assert turtle.block((0, -1, 0)).name == "minecraft:water"


def test_there_are_no_walls_but_the_sky():
    turtle = ready()
    turtle.evaluate("turtle.turnLeft() for _ = 1, 300 do turtle.forward() end")
    assert turtle.evaluate("while turtle.up() do end return turtle.up()")[1] == "Too high to move"
    assert turtle.pose == (0, 255, -300, 3)


def test_digging_the_ground_shows():
    turtle = ready()
    assert not turtle.touched_ground
    call(turtle, "turtle.digDown()")
    assert turtle.touched_ground
    assert short(turtle.inventory.counts()) == {"dirt": 1}


def test_it_borrows_nothing_from_the_simulator_or_the_rules():
    package = files("turtlegp.bridge.emulator")
    sources = [*package.iterdir(), *package.joinpath("minecraft").iterdir()]
    text = "".join(source.read_text("utf-8") for source in sources if source.is_file())
    borrowed = re.findall(r"turtlegp\.(rules[\w.]*|world\.simulator|world\.commands)", text)
    # That module only reads the table of minecraft-data.
    assert set(borrowed) == {"rules.catalogue"}
