"""The state that each kind of block takes from the click that places it, or None to refuse."""

from collections.abc import Callable, Iterable

from turtlegp.bridge.emulator.geometry import AXIS, OPPOSITE, STEPS, beside, clockwise
from turtlegp.bridge.emulator.minecraft.click import Click
from turtlegp.bridge.emulator.minecraft.fluids import fluid_in
from turtlegp.bridge.emulator.minecraft.grid import Grid
from turtlegp.bridge.emulator.minecraft.items import wall_variant
from turtlegp.bridge.emulator.minecraft.mods import AXES, FACINGS
from turtlegp.bridge.emulator.minecraft.reactions import chest_partner, is_trampled
from turtlegp.bridge.emulator.minecraft.shapes import CUBE, FULL
from turtlegp.bridge.emulator.minecraft.states import WATER, State, default_state, flag
from turtlegp.bridge.emulator.minecraft.supports import is_supported, rests_on, vine_holds

Response = Callable[[State, Click], State | None]

# Signs and heads turn in sixteenths, from south.
_ROTATION = {"south": "0", "west": "4", "north": "8", "east": "12"}


def respond(name: str, click: Click) -> State | None:
    """The state in which a click places the named block, if it can stay there."""
    standing = _supported(click, [_state_for(name, click)])
    wall_name = wall_variant(name)
    if wall_name is None or not _has_wall_variant(click.grid, name, wall_name):
        return standing
    on_wall, base = _state_for(wall_name, click), "up" if "hanging" in name else "down"
    choices = (
        standing if direction == base else on_wall
        for direction in click.nearest_directions()
        if direction != OPPOSITE[base]
    )
    return _supported(click, choices)


def _has_wall_variant(grid: Grid, name: str, wall_name: str) -> bool:
    """The end of a mod's name says so only if its block is like the game's."""
    return wall_name in grid.mods or grid.default_state(name).kind.response != "modded"


def _state_for(name: str, click: Click) -> State | None:
    block, present = click.grid.default_state(name), click.grid[click.cell]
    if present.name == name and (stacks := block.kind.stacks):
        return present.having(**{stacks[0]: str(int(present[stacks[0]] or 1) + 1)})
    return _RESPONSES[block.kind.response](block, click)


def _supported(click: Click, choices: Iterable[State | None]) -> State | None:
    return next((one for one in choices if one and is_supported(click.grid, click.cell, one)), None)


def _walls(click: Click) -> list[str]:
    return [direction for direction in click.nearest_directions() if AXIS[direction] != "y"]


def _half(click: Click) -> str:
    return "top" if click.is_high else "bottom"


def _slab(block: State, click: Click) -> State:
    doubled = click.grid[click.cell].name == block.name
    return block.having(type="double" if doubled else _half(click))


def _trapdoor(block: State, click: Click) -> State:
    if AXIS[click.face] != "y" and not click.replacing:
        return block.having(facing=click.face, half=_half(click))
    return block.having(facing=OPPOSITE[click.yaw], half="bottom" if click.face == "up" else "top")


def _if_free(direction: str, block: State, click: Click) -> State | None:
    return block if click.can_replace(click.grid.beside(click.cell, direction)) else None


def _on_wall(block: State, click: Click) -> State | None:
    return _supported(click, (block.having(facing=OPPOSITE[wall]) for wall in _walls(click)))


def _ladder(block: State, click: Click) -> State | None:
    clicked = click.grid[click.clicked]
    if clicked.name == block.name and clicked["facing"] == click.face:
        return None
    return _on_wall(block, click)


def _wall_head(block: State, click: Click) -> State | None:
    for wall in _walls(click):
        if not click.can_replace(click.grid.beside(click.cell, wall)):
            return block.having(facing=OPPOSITE[wall])
    return None


def _attached(block: State, click: Click) -> State | None:
    choices = (
        block.having(face="ceiling" if direction == "up" else "floor", facing=click.yaw)
        if AXIS[direction] == "y"
        else block.having(face="wall", facing=OPPOSITE[direction])
        for direction in click.nearest_directions()
    )
    return _supported(click, choices)


def _lantern(block: State, click: Click) -> State | None:
    upright = (direction for direction in click.nearest_directions() if AXIS[direction] == "y")
    return _supported(click, (block.having(hanging=str(way == "up").lower()) for way in upright))


def _bell(block: State, click: Click) -> State | None:
    if AXIS[click.face] == "y":
        attachment = "ceiling" if click.face == "down" else "floor"
        return block.having(attachment=attachment, facing=click.yaw)
    between = all(rests_on(click.grid, click.cell, way) for way in (click.face, click.look))
    attachments = (
        "double_wall" if between else "single_wall",
        "floor" if rests_on(click.grid, click.cell, "down") else "ceiling",
    )
    return _supported(
        click, (block.having(attachment=one, facing=click.look) for one in attachments)
    )


def _end_rod(block: State, click: Click) -> State:
    behind = click.grid.beside(click.cell, click.look)
    tip_to_tip = behind.name == block.name and behind["facing"] == click.face
    return block.having(facing=click.look if tip_to_tip else click.face)


def _spreading(sides: tuple[str, ...]) -> Response:
    def response(block: State, click: Click) -> State | None:
        present = click.grid[click.cell]
        if present.name != block.name:
            present = block.having(**dict.fromkeys(sides, "false"))
        for side in click.nearest_directions():
            if present[side] == "false" and vine_holds(click.grid, click.cell, block, side):
                return present.having(**{side: "true"})
        return None

    return response


def _dripstone(block: State, click: Click) -> State | None:
    tip = "down" if click.look == "up" else "up"
    return _supported(click, (block.having(vertical_direction=way) for way in (tip, OPPOSITE[tip])))


def _bamboo(block: State, click: Click) -> State | None:
    if fluid_in(click.grid[click.cell]):
        return None
    on_bamboo = click.grid.beside(click.cell, "down").kind is block.kind
    return block if on_bamboo else default_state("minecraft:bamboo_sapling")


def _big_dripleaf(block: State, click: Click) -> State:
    below = click.grid.beside(click.cell, "down")
    return block.having(facing=below["facing"] if below.kind is block.kind else OPPOSITE[click.yaw])


def _door(block: State, click: Click) -> State | None:
    """The hinge goes to the side with more cubes, or away from a door that stands beside it."""
    grid = click.grid
    left, right = (beside(click.cell, clockwise(click.yaw, turns)) for turns in (-1, 1))
    left_cubes, right_cubes = (
        sum(bool(one.shape & CUBE) for one in (grid[side], grid.beside(side, "up")))
        for side in (left, right)
    )

    def is_twin(other: State) -> bool:
        any_will_do = grid.release.minecraft >= (1, 21) and other.kind is block.kind
        return (any_will_do or other.name == block.name) and other["half"] == "lower"

    left_twin, right_twin = is_twin(grid[left]), is_twin(grid[right])
    if right_cubes > left_cubes or left_twin > right_twin:
        is_right = True
    else:
        is_right = left_cubes == right_cubes and left_twin == right_twin and click.is_to_the_right
    hinge = "right" if is_right else "left"
    return _if_free("up", block.having(facing=click.yaw, half="lower", hinge=hinge), click)


def _chest(block: State, click: Click) -> State:
    """The fake player never sneaks, so a chest joins any single one that it can."""
    single = block.having(facing=OPPOSITE[click.yaw], type="single")
    for half in (single.having(type="left"), single.having(type="right")):
        other = click.grid.beside(click.cell, chest_partner(half))
        is_single = other.name == block.name and other["type"] in ("", "single")
        if is_single and other["facing"] == single["facing"]:
            return half
    return single


def _crafter(block: State, click: Click) -> State:
    front = OPPOSITE[click.gaze]
    top = {"down": OPPOSITE[click.yaw], "up": click.yaw}.get(front, "up")
    return block.having(orientation=f"{front}_{top}")


def _hanging_sign(block: State, click: Click) -> State:
    """Its chains meet in the middle unless a full face, or a sign that lines up, is above."""
    above = click.grid.beside(click.cell, "up")
    facing = above["facing"] or {number: way for way, number in _ROTATION.items()}.get(
        above["rotation"]
    )
    lines_up = above.name.endswith("hanging_sign") and AXIS.get(facing or "") == AXIS[click.yaw]
    is_attached = not (above.shape & FULL["down"] or lines_up)
    return block.having(rotation=_ROTATION[OPPOSITE[click.yaw]], attached=flag(is_attached))


def _wall_hanging_sign(block: State, click: Click) -> State | None:
    def holds(side: str, facing: str) -> bool:
        other = click.grid.beside(click.cell, side)
        if other.kind is block.kind:
            return AXIS[other["facing"] or "north"] == AXIS[facing]
        return rests_on(click.grid, click.cell, side)

    for way in _walls(click):
        if AXIS[way] != AXIS[click.face] and any(holds(clockwise(way, n), way) for n in (1, -1)):
            return block.having(facing=OPPOSITE[way])
    return None


def _modded(block: State, click: Click) -> State | None:
    """A mod's block of no known kind turns as the emulator has been told."""
    if told := click.grid.mods.get(block.name):
        for key, response in (("facing", FACINGS[told.facing]), ("axis", AXES[told.axis])):
            turned = _RESPONSES[response](block, click) if block[key] else None
            block = block.having(**{key: turned[key]}) if turned else block
    is_tall = block.kind.support == "tall"
    return _if_free("up", block.having(half="lower"), click) if is_tall else block


_RESPONSES: dict[str, Response] = {
    "plain": lambda block, _click: block,
    "refuse": lambda _block, _click: None,
    "with_player": lambda block, click: block.having(facing=click.yaw),
    "towards_player": lambda block, click: block.having(facing=OPPOSITE[click.yaw]),
    "with_eyes": lambda block, click: block.having(facing=click.gaze),
    "towards_eyes": lambda block, click: block.having(facing=OPPOSITE[click.gaze]),
    "out_of_face": lambda block, click: block.having(facing=click.face),
    "across_player": lambda block, click: block.having(axis=AXIS[clockwise(click.yaw)]),
    "along_player": lambda block, click: block.having(axis=AXIS[click.yaw]),
    "pillar": lambda block, click: block.having(axis=AXIS[click.face]),
    "anvil": lambda block, click: block.having(facing=clockwise(click.yaw)),
    "stairs": lambda block, click: block.having(facing=click.yaw, half=_half(click)),
    "slab": _slab,
    "trapdoor": _trapdoor,
    "door": _door,
    "chest": _chest,
    "crafter": _crafter,
    "hanging_sign": _hanging_sign,
    "wall_hanging_sign": _wall_hanging_sign,
    "modded": _modded,
    "big_dripleaf": _big_dripleaf,
    "flattened": lambda block, click: (
        default_state("minecraft:dirt") if is_trampled(click.grid, click.cell) else block
    ),
    "mushroom_block": lambda block, _click: block.having(**dict.fromkeys(STEPS, "true")),
    "in_water": lambda block, click: block if fluid_in(click.grid[click.cell]) is WATER else None,
    "small_dripleaf": lambda block, click: _if_free(
        "up", block.having(half="lower", facing=OPPOSITE[click.yaw]), click
    ),
    "tall_plant": lambda block, click: _if_free("up", block.having(half="lower"), click),
    "bed": lambda block, click: _if_free(
        click.yaw, block.having(facing=click.yaw, part="foot"), click
    ),
    "hopper": lambda block, click: block.having(
        facing="down" if AXIS[click.face] == "y" else click.look
    ),
    "end_rod": _end_rod,
    "on_wall": _on_wall,
    "ladder": _ladder,
    "wall_head": _wall_head,
    "head": lambda block, click: block.having(rotation=_ROTATION[click.yaw]),
    "sign": lambda block, click: block.having(rotation=_ROTATION[OPPOSITE[click.yaw]]),
    "attached": _attached,
    "lantern": _lantern,
    "bell": _bell,
    "cocoa": lambda block, click: _supported(
        click, (block.having(facing=wall) for wall in _walls(click))
    ),
    "rail": lambda block, click: block.having(
        shape="east_west" if AXIS[click.yaw] == "x" else "north_south"
    ),
    "vine": _spreading(("east", "south", "west", "north", "up")),
    "lichen": _spreading(("east", "south", "west", "north", "up", "down")),
    "dripstone": _dripstone,
    "bamboo": _bamboo,
}
