"""What the terminal says while turtles work."""

from dataclasses import replace

from turtlegp.bridge import Status, TurtleStatus
from turtlegp.cli.watcher import TerminalWatcher


def test_each_member_of_a_crew_is_named_with_its_place_and_nothing_is_said_twice(capsys):
    watcher = TerminalWatcher(print, is_local=True, watched=None)
    first, second = (TurtleStatus(computer=number, connected=True) for number in (9, 4))
    stuck = Status(turtles=(replace(first, connected=False), replace(second, waiting_for="Coal!")))
    for status in Status(waiting_for="1 of 2."), Status(turtles=(first, second)), stuck, stuck:
        watcher.update(status)
    assert capsys.readouterr().err.splitlines() == [
        "1 of 2.",
        "Turtle 9 (number 1 from the left) is connected.",
        "Turtle 4 (number 2 from the left) is connected.",
        "Turtle 9 (number 1 from the left) has disconnected. The others may have to wait for it.",
        "Turtle 4 (number 2 from the left) says: Coal!",
    ]
