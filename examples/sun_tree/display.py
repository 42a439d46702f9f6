"""A grown tree as text, and as blocks for a turtle to build."""

import numpy as np

from sun_tree.garden import POSITIONS, SHAPE, Garden
from sun_tree.growth import Tree
from turtlegp import Block, Structure

WOOD = Block.parse("oak_wood")
LEAVES = Block.parse("oak_leaves[persistent=true]")  # As when placed by hand: they never decay.


def as_structure(tree: Tree) -> Structure:
    """The tree alone, in the smallest box that holds it."""
    blocks = dict.fromkeys(tree.wood, WOOD) | dict.fromkeys(tree.leaves, LEAVES)
    positions = POSITIONS[list(blocks)]
    corners = (positions - positions.min(axis=0)).tolist()
    return Structure.from_blocks(
        {(x, y, z): block for (x, y, z), block in zip(corners, blocks.values(), strict=True)}
    )


def as_text(tree: Tree, garden: Garden) -> str:
    """Views from the south and from above, with wood drawn through leaves and obstacles."""
    layers = garden.solid().astype(np.intp)
    layers[tree.leaves], layers[tree.wood] = 2, 3
    plot = layers.reshape(SHAPE)[1:-1, 1:-1, 1:-1]
    symbols = np.array([". ", "[]", "**", "##"])
    south = ["".join(row) for row in symbols[plot.max(axis=2).T[::-1]]]
    above = ["".join(row) for row in symbols[plot.max(axis=1).T]]
    above += [""] * (len(south) - len(above))
    rows = [("From the south", "From above"), *zip(south, above, strict=True)]
    lines = [f"{left:{len(south[0])}}    {right}".rstrip() for left, right in rows]
    return "\n".join([*lines, "## wood   ** leaves   [] obstacle"])
