"""The state that each kind of block takes from the click that places it, or None to refuse."""

from collections.abc import Callable, Iterable

from turtlegp.bridge.emulator.click import Click
from turtlegp.bridge.emulator.geometry import AXIS, OPPOSITE, clockwise
from turtlegp.bridge.emulator.items import wall_variant
from turtlegp.bridge.emulator.states import State, default_state
from turtlegp.bridge.emulator.supports import is_supported, rests_on, vine_holds

Response = Callable[[State, Click], State | None]

# Signs and heads turn in sixteenths, from south.
_ROTATION = {"south": "0", "west": "4", "north": "8", "east": "12"}


def respond(name: str, click: Click) -> State | None:
    """The state in which a click places the named block, if it can stay there."""
    standing = _supported(click, [_state_for(name, click)])
    wall_name = wall_variant(name)
    if wall_name is None:
        return standing
    on_wall = _state_for(wall_name, click)
    choices = (
        standing if direction == "down" else on_wall
        for direction in click.nearest_directions()
        if direction != "up"
    )
    return _supported(click, choices)


def _state_for(name: str, click: Click) -> State | None:
    block, present = default_state(name), click.grid[click.cell]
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


def _bamboo(block: State, click: Click) -> State:
    on_bamboo = click.grid.beside(click.cell, "down").kind is block.kind
    return block if on_bamboo else default_state("minecraft:bamboo_sapling")


_RESPONSES: dict[str, Response] = {
    "plain": lambda block, _click: block,
    "refuse": lambda _block, _click: None,
    "with_player": lambda block, click: block.having(facing=click.yaw),
    "towards_player": lambda block, click: block.having(facing=OPPOSITE[click.yaw]),
    "with_eyes": lambda block, click: block.having(facing=click.look),
    "towards_eyes": lambda block, click: block.having(facing=OPPOSITE[click.look]),
    "out_of_face": lambda block, click: block.having(facing=click.face),
    "pillar": lambda block, click: block.having(axis=AXIS[click.face]),
    "anvil": lambda block, click: block.having(facing=clockwise(click.yaw)),
    "stairs": lambda block, click: block.having(facing=click.yaw, half=_half(click)),
    "slab": _slab,
    "trapdoor": _trapdoor,
    "door": lambda block, click: _if_free(
        "up", block.having(facing=click.yaw, half="lower"), click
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
