"""What a turtle does to a block right after placing it."""

from dataclasses import dataclass

HOE = "minecraft:diamond_hoe"
SHOVEL = "minecraft:diamond_shovel"
# A turtle can only click a block while it holds something, and a stick does nothing else.
STICK = "minecraft:stick"


@dataclass(frozen=True)
class Finish:
    """The rest of the work on one cell, done from the pose that places its block.

    The steps come in the order of the attributes. Items are given by their names.

    Attributes:
        item: What is placed. A place of anything else in the cell, such as a temporary support,
            gets no finish.
        primer: An item to place first, for the block to replace. That turns some blocks over.
        text: A sign's four lines, for the call of `place`. Each character is one byte to Lua.
        repeats: How many more of `item` are placed into the cell.
        tool: `HOE` or `SHOVEL`, to `dig` with once, or `STICK`, to `place` with `clicks` times.
            A tool is not used up.
        clicks: The most clicks that it takes to reach the goal.
        goal: What `inspect` shows once the tool has done its work: `name=minecraft:farmland`, or
            a property such as `open=true`. Using the tool after that would spoil the block.
        use: An item to `place` on the block once, which is used up. A bucket comes back empty.
    """

    item: str
    primer: str | None = None
    text: str | None = None
    repeats: int = 0
    tool: str | None = None
    clicks: int = 0
    goal: str | None = None
    use: str | None = None

    @property
    def other_items(self) -> list[str]:
        """The items of other kinds than `item` that it uses up, one of each."""
        return [name for name in (self.primer, self.use) if name]

    @property
    def materials(self) -> dict[str, int]:
        """What it uses up, beyond the item that the program itself places."""
        return ({self.item: self.repeats} if self.repeats else {}) | dict.fromkeys(
            self.other_items, 1
        )
