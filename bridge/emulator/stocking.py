"""Setting a site up for a plan, with exactly what its player is told to supply."""

import math
from collections import Counter
from dataclasses import replace
from fnmatch import fnmatchcase
from pathlib import Path

from turtlegp.bridge.emulator.crew import Crew
from turtlegp.bridge.emulator.minecraft.containers import new_inventory
from turtlegp.bridge.emulator.minecraft.items import stack_size
from turtlegp.bridge.emulator.minecraft.states import VANILLA
from turtlegp.bridge.emulator.minecraft.tools import PICKAXE
from turtlegp.bridge.emulator.player import supply
from turtlegp.bridge.emulator.releases import release_of
from turtlegp.bridge.emulator.settings import Settings
from turtlegp.bridge.emulator.storage import load_turtles
from turtlegp.bridge.emulator.supply import STORE_CONTAINER
from turtlegp.bridge.emulator.turtle import Turtle
from turtlegp.plan.model import Plan
from turtlegp.plan.supply import COAL, chest_fills
from turtlegp.world.blocks import full_name


def set_up_rehearsal(plan: Plan, world: Path | None = None) -> Turtle | Crew:
    """The turtle or the crew that a plan needs, with no pickaxe unless the plan digs.

    Args:
        world: A saved world to start from. If it has another number of turtles, they and their
            supply make way for a new row.
    """
    stocked = stocked_crew if plan.crew else stocked_turtle
    if world is None:
        return stocked(plan, Settings(pickaxe=plan.digs))
    saved = load_turtles(world)
    if len(saved.turtles) == (len(plan.crew) or 1):
        stock(saved, plan)
        return saved
    turtles = stocked(plan, replace(saved.settings, pickaxe=plan.digs, store=0, round_trip=None))
    standing = turtles.game.world.cells
    for position, block in saved.landscape().items():
        if turtles.game.world.frame.to_world(position) not in standing:
            turtles.paste(position, block)
    return turtles


def stocked_turtle(plan: Plan, settings: Settings | None = None) -> Turtle:
    """A turtle that is ready to build a plan, among the blocks that the plan expects to find."""
    turtle = Turtle(_settings_for(plan, settings, has_store=bool(settings and settings.store)))
    _prepare(turtle, plan)
    return turtle


def stocked_crew(plan: Plan, settings: Settings | None = None) -> Crew:
    """The same for a plan's crew. Its store is large enough for everything at once."""
    crew = Crew(len(plan.crew) or 1, _settings_for(plan, settings, has_store=True))
    _prepare(crew, plan)
    return crew


def stock(turtle: Turtle | Crew, plan: Plan) -> None:
    """Fill the chest or the store as the plan says, and bring a pickaxe if it digs.

    What does not fit at first goes in when a turtle sleeps.
    """
    if plan.digs:
        give_pickaxe(turtle)
    _supply(turtle, plan)


def give_pickaxe(turtle: Turtle | Crew) -> None:
    """Equip a diamond pickaxe on each turtle that has none."""
    for member in turtle.turtles:
        if PICKAXE not in member.tools.values():
            side = "left" if member.tools["right"] else "right"
            if member.tools[side]:
                member.inventory.add(member.tools[side])
            member.tools[side] = PICKAXE


def _settings_for(plan: Plan, settings: Settings | None, *, has_store: bool) -> Settings:
    settings = settings or Settings()
    if settings.release is None and settings.minecraft is None:
        settings = replace(settings, minecraft=plan.target.minecraft)
    settings = replace(settings, data_pack=settings.data_pack or plan.target.rules.data_pack)
    if plan.target.rules.data_pack and settings.release is None:
        # A player who plans with the pack is told which release it needs.
        usual = release_of(None, settings.minecraft)
        if usual.uses_blocks and not usual.uses_blocks_by_hand:
            minecraft = ".".join(map(str, usual.minecraft))
            settings = replace(settings, release="1.115.1", minecraft=minecraft)
    container = new_inventory(full_name(settings.container or STORE_CONTAINER))
    if not has_store or container is None:
        return settings
    everything = sum((Counter(fill.items) for fill in chest_fills(plan)), Counter[str]())
    slots = plan.groundwork.spoil_slots if plan.groundwork else 0
    for name, count in everything.items():
        slots += math.ceil(count / (stack_size(name) * container.stacks_per_slot))
    return replace(settings, store=max(settings.store, slots // len(container.slots) + 1))


def _prepare(turtle: Turtle | Crew, plan: Plan) -> None:
    if plan.existing is not None:
        turtle.set_blocks(plan.existing, plan.target.origin)
    _supply(turtle, plan)


def _define_mod_blocks(turtle: Turtle | Crew, plan: Plan) -> None:
    """Nobody here knows the mods, so the game believes the plan's rules unless told otherwise."""
    palette = (*plan.expected.palette, *plan.target.area.palette)
    for block in palette:
        if block.name.startswith(VANILLA) or block.name in turtle.game.world.mods:
            continue
        rules = [rule for rule in plan.target.rules.mods if fnmatchcase(block.name, rule.blocks)]
        facings = {other.state.get("facing") for other in palette if other.name == block.name}
        usual = "piston" if facings & {"up", "down"} else "furnace"
        turtle.define_mod_block(
            block,
            item=next((rule.item for rule in rules if rule.item), None),
            facing=next((rule.facing for rule in rules if rule.facing), usual),
            axis=next((rule.axis for rule in rules if rule.axis), "log"),
        )


def _supply(turtle: Turtle | Crew, plan: Plan) -> None:
    _define_mod_blocks(turtle, plan)
    if not turtle.game.supply:
        return
    # The plan cannot know how deep the dips are, so the player is told to keep these coming.
    foundation = plan.target.foundation
    supply(
        turtle,
        *(fill.items for fill in chest_fills(plan)),
        takes_spoil=plan.groundwork is not None,
        tops_up=(foundation.name, COAL) if foundation else (),
    )
