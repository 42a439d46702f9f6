"""What the modules of lua/ground need to know about a plan."""

import numpy as np

from turtlegp.ground.site import box_of
from turtlegp.plan.model import Plan
from turtlegp.rules.items import material
from turtlegp.world.commands import Command

# The methods of the plans that build nothing. Each is the name of its module in lua/ground.
OUTLINE, REMOVE = "outline", "remove"


def ground_table(plan: Plan) -> tuple[str, str] | None:
    """The Lua module that runs a plan and the table that it reads, or None for a plain build."""
    if plan.method in (OUTLINE, REMOVE):
        return f"ground.{plan.method}", f"{{ {plan.method}s = true }}"
    if plan.groundwork is None:
        return None
    target, commands = plan.target, plan.trace["command"][: plan.groundwork.commands]
    is_hollow = (box_of(target.area) & (plan.expected.cells == 0)).any(axis=(0, 2))
    fields = {
        "last": int(np.flatnonzero(commands >= Command.DIG).max(initial=-1)),
        "floor": -target.depth,
        "dry": min(int(np.argmax([*is_hollow, True])) - target.depth, 0),
    }
    if target.foundation and (needed := material(target.foundation)):
        fields["foundation"] = plan.items.index(needed.item)
        fields["footings"] = int(np.count_nonzero(plan.expected.cells[:, 0]))
    return "ground.work", "{ " + ", ".join(f"{key} = {n}" for key, n in fields.items()) + " }"
