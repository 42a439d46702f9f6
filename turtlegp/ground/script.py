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
    work = plan.groundwork
    if work is None:
        return None
    digs_and_looks = np.flatnonzero(plan.trace["command"][: work.commands] >= Command.DIG)
    fields = {
        "last": int(digs_and_looks[-1]) if digs_and_looks.size else work.commands,
        "spare_fuel": work.spare_fuel,
    }
    module = plan.method if plan.method in (OUTLINE, REMOVE) else "work"
    if module == "work":
        fields |= _land_fields(plan)
    return f"ground.{module}", "{ " + ", ".join(f"{key} = {n}" for key, n in fields.items()) + " }"


def _land_fields(plan: Plan) -> dict[str, int]:
    target = plan.target
    is_hollow = (box_of(target.area) & (plan.expected.cells == 0)).any(axis=(0, 2))
    lowest_hollow = int(np.argmax(np.append(is_hollow, True)))
    fields = {"floor": -target.depth, "dry": min(lowest_hollow - target.depth, 0)}
    if target.foundation and (needed := material(target.foundation)):
        fields["foundation"] = plan.items.index(needed.item)
        fields["footings"] = int(np.count_nonzero(plan.expected.cells[:, 0]))
    return fields
