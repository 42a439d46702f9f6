"""What the player has chosen for a schematic: the library's options, as the page offers them."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, fields, replace
from pathlib import Path
from typing import Any, Self

from turtlegp.errors import SchematicError, TurtleGPError
from turtlegp.ground.site import on_land
from turtlegp.plan.model import Plan
from turtlegp.planning import evolve
from turtlegp.rules.rules_file import parse_rules
from turtlegp.schematic.contents import Contents
from turtlegp.schematic.loading import changed, open_source, placed, rule_options
from turtlegp.search import Budget, OnProgress
from turtlegp.world.site import Target


@dataclass(frozen=True, kw_only=True)
class Design:
    """The options of `load` and `evolve`.

    Attributes:
        swaps: Pairs of an old block and a new one, which is "" to leave the old one out.
        rules: The text of a rules file, which corrects the guesses about the blocks of mods.
    """

    rotate: int = 0
    mirror: bool = False
    swaps: tuple[tuple[str, str], ...] = ()
    minecraft: str = "1.21.1"
    clear: bool = False
    fluids: bool = False
    sink: int = 0
    level: bool = False
    foundation: str = ""
    turtles: int = 1
    look_alikes: bool = False
    data_pack: bool = False
    live_redstone: bool = False
    live_tnt: bool = False
    rules: str = ""

    @classmethod
    def from_json(cls, document: Mapping[str, Any]) -> Self:
        """Read what `to_json` gave."""
        swaps = tuple((str(old), str(new)) for old, new in document.get("swaps", ()))
        design = cls(**{**document, "swaps": swaps})
        for each in fields(cls):
            if type(getattr(design, each.name)) is not type(each.default):
                raise TypeError(f"{each.name} has the wrong type")
        return design

    def to_json(self) -> dict[str, Any]:
        """The choices that differ from the defaults, so that a new option changes no `key`."""
        defaults = asdict(Design())
        return {name: value for name, value in asdict(self).items() if value != defaults[name]}

    @property
    def key(self) -> str:
        """A short name for these choices."""
        return hashlib.sha256(json.dumps(self.to_json(), sort_keys=True).encode()).hexdigest()[:12]

    @property
    def must_dig(self) -> bool:
        """Whether the other choices leave the turtle no way but to dig."""
        return self.level or self.sink > 0

    @property
    def digs(self) -> bool:
        """Whether the turtle may dig in the work area."""
        return self.clear or self.must_dig

    def edited(self, form: Mapping[str, str]) -> Self:
        """Apply a form, which names only what changes."""
        changes: dict[str, Any] = {}
        for each in fields(self):
            if each.name in form and each.name != "swaps":
                changes[each.name] = _parsed(form[each.name], type(each.default))
        if "turn" in form:
            changes["rotate"] = (self.rotate + _parsed(form["turn"], int)) % 360
        swaps = dict(self.swaps)
        swaps.pop(form.get("restore", ""), None)
        if "old" in form:
            swaps[form["old"]] = "" if "leave_out" in form else form.get("new", "").strip()
            if not (swaps[form["old"]] or "leave_out" in form):
                raise TurtleGPError("name the block to use instead")
        return replace(self, **changes, swaps=tuple(sorted(swaps.items())))

    def load(self, path: Path, name: str) -> tuple[Contents, Target]:
        """The schematic as it is in its file, and as these choices put it on the site."""
        options = rule_options(
            self.minecraft,
            data_pack=self.data_pack,
            live_redstone=self.live_redstone,
            live_tnt=self.live_tnt,
        )
        if self.rules:
            options = replace(options, mods=parse_rules(self.rules, "the text of corrections"))
        try:
            contents = open_source(path, self.minecraft)
            structure = changed(
                contents.structure,
                rotate=self.rotate,
                mirror="z" if self.mirror else None,
                replace={old: new for old, new in self.swaps if new},
                skip=[old for old, new in self.swaps if not new],
                minecraft=self.minecraft,
                look_alikes=self.look_alikes,
            )
            target = replace(placed(path, contents, structure, self.minecraft, options), name=name)
        except SchematicError as error:
            # The player knows the file by its own name, not by where the app keeps it.
            raise SchematicError(str(error).replace(str(path), name)) from None
        foundation = self.foundation or None
        return contents, on_land(target, level=self.level, sink=self.sink, foundation=foundation)

    def plan(self, target: Target, budget: Budget, on_progress: OnProgress) -> Plan:
        """Search for a route."""
        return evolve(
            target,
            method="route",
            budget=budget,
            clear=self.digs,
            fluids=self.fluids,
            turtles=self.turtles,
            on_progress=on_progress,
        )


def _parsed(text: str, kind: type) -> Any:
    if kind is bool:
        return text == "true"
    try:
        return kind(text.strip())
    except ValueError:
        raise TurtleGPError(f"{text[:40]!r} is not a whole number") from None
