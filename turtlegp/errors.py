"""The errors a user can cause. Each message is one line: the cause, then the remedy."""


class TurtleGPError(Exception):
    """Base of every error that the command line reports without a traceback."""


class SchematicError(TurtleGPError):
    """A schematic cannot be read, written or changed as asked."""


class ProgramError(TurtleGPError):
    """A program is malformed or exceeds a limit of the machine."""


class PlanError(TurtleGPError):
    """A plan cannot be made or read."""


class BridgeError(TurtleGPError):
    """The turtle cannot be reached, or could not finish its job."""
