"""Evolve CC: Tweaked turtle programs that build Minecraft schematics, and verify the result."""

import importlib
from typing import TYPE_CHECKING

from turtlegp.errors import TurtleGPError

if TYPE_CHECKING:
    from turtlegp.bridge import push, verify
    from turtlegp.codegen import emit
    from turtlegp.plan.model import Plan
    from turtlegp.plan.storage import load_plan, save_plan
    from turtlegp.plan.verification import Verification
    from turtlegp.planning import evolve
    from turtlegp.schematic import load_target as load
    from turtlegp.schematic import write_schematic as save
    from turtlegp.search import Budget
    from turtlegp.world.blocks import Block
    from turtlegp.world.site import Target
    from turtlegp.world.structure import Structure

__all__ = [
    "Block",
    "Budget",
    "Plan",
    "Structure",
    "Target",
    "TurtleGPError",
    "Verification",
    "emit",
    "evolve",
    "load",
    "load_plan",
    "push",
    "save",
    "save_plan",
    "verify",
]

# Imported on first use, so that `turtlegp --help` waits for neither numpy nor the compiler.
_HOMES = {
    "Block": "world.blocks:Block",
    "Budget": "search:Budget",
    "Plan": "plan.model:Plan",
    "Structure": "world.structure:Structure",
    "Target": "world.site:Target",
    "Verification": "plan.verification:Verification",
    "emit": "codegen:emit",
    "evolve": "planning:evolve",
    "load": "schematic:load_target",
    "load_plan": "plan.storage:load_plan",
    "push": "bridge:push",
    "save": "schematic:write_schematic",
    "save_plan": "plan.storage:save_plan",
    "verify": "bridge:verify",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    module, attribute = _HOMES[name].split(":")
    return getattr(importlib.import_module(f"{__name__}.{module}"), attribute)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
