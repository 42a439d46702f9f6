"""How much a schematic may hold. The limits bound the time and memory that a bad file can take."""

import math
from collections.abc import Sequence

from turtlegp.errors import SchematicError
from turtlegp.world.geometry import Position

MAX_BYTES = 150_000_000
MAX_CELLS = 64_000_000
MAX_SIDE = 65_535
MAX_DEPTH = 256
MAX_TAGS = 1_000_000
MAX_FIELDS = 100_000
MAX_STATES = 32_768
MAX_ENTITIES = 40_000
MAX_REGIONS = 2_048
MAX_STATE_LENGTH = 1_024

SPLIT_IT = "save the build in smaller parts"


def damaged(cause: str) -> SchematicError:
    """The error for a file that breaks the rules of its format."""
    return SchematicError(f"the file is damaged ({cause}); download or save it again")


def over_limit(limit: int, things: str) -> SchematicError:
    """The error for a file that holds too many of something."""
    return SchematicError(f"the file holds more than the limit of {limit:,} {things}; {SPLIT_IT}")


def require_at_most(count: int, limit: int, things: str) -> None:
    """Refuse a count that is over its limit."""
    if count > limit:
        raise over_limit(limit, things)


def checked_size(size: Sequence[int]) -> Position:
    """A declared box, once it is known to be safe to allocate."""
    x, y, z = size
    if min(size) < 0:
        raise damaged(f"its size is {x} x {y} x {z}")
    if max(size) > MAX_SIDE or math.prod(size) > MAX_CELLS:
        raise SchematicError(
            f"its declared size, {x:,} x {y:,} x {z:,}, is over the limit of {MAX_CELLS:,} cells"
            f" or {MAX_SIDE:,} a side; {SPLIT_IT}"
        )
    return x, y, z


def require_length(found: int, wanted: int, things: str) -> None:
    """Refuse block data that does not fill the declared box exactly."""
    if found != wanted:
        raise damaged(f"its declared size takes {wanted:,} {things}, but it holds {found:,}")
