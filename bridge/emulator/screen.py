"""A computer's terminal."""

from collections import deque
from collections.abc import Callable

_REMEMBERED_LINES = 10_000


class Screen:
    """A grid of characters. What is written beyond its edges is lost.

    Attributes:
        on_line: Called with each line that the cursor leaves, if it was written to.
    """

    def __init__(self, width: int, height: int) -> None:
        self.width, self.height = width, height
        self.column = self.row = 1
        self.on_line: Callable[[str], None] | None = None
        self._rows = [""] * height
        self._shown: deque[str] = deque(maxlen=_REMEMBERED_LINES)
        self._is_written = False

    def lines(self) -> list[str]:
        """The rows as they are now."""
        return [row.rstrip() for row in self._rows]

    @property
    def text(self) -> str:
        """What has been shown since the turtle was made, scrolled away or not."""
        current = [self._rows[self.row - 1].rstrip()] if self._is_written else []
        return "\n".join([*self._shown, *current])

    def write(self, text: str) -> None:
        """Write at the cursor, and move it along."""
        start = self.column - 1
        self.column += len(text)
        if 1 <= self.row <= self.height and text:
            text, start = text[max(-start, 0) :], max(start, 0)
            row = self._rows[self.row - 1].ljust(self.width)
            self._rows[self.row - 1] = (row[:start] + text + row[start + len(text) :])[: self.width]
            self._is_written = True

    def move_cursor(self, column: int, row: int) -> None:
        """Put the cursor somewhere, counting from 1."""
        if row != self.row:
            self.end_line()
        self.column, self.row = column, row

    def scroll(self, count: int) -> None:
        """Move the text up, or down if `count` is negative."""
        self.end_line()
        blank = [""] * min(abs(count), self.height)
        rows = (self._rows + blank)[-self.height :] if count > 0 else blank + self._rows
        self._rows = rows[: self.height]

    def clear_line(self) -> None:
        """Blank the cursor's row."""
        self.end_line()
        if 1 <= self.row <= self.height:
            self._rows[self.row - 1] = ""

    def clear(self) -> None:
        """Blank every row."""
        self.scroll(self.height)

    def end_line(self) -> None:
        """Record the cursor's row, if it has been written to."""
        if self._is_written:
            self._is_written = False
            self._shown.append(line := self._rows[self.row - 1].rstrip())
            if self.on_line:
                self.on_line(line)
