"""Record what a release stores and offers, for later releases to be tested against.

    python tests/released/freeze.py FOLDER

Run it once, with the release installed, and commit the folder. Never edit what it wrote. This
script made `0.1.0/` at commit 6a197a6; for a later release, add what is new in it.
"""

import dataclasses
import hashlib
import importlib
import json
import os
import pkgutil
import shutil
import signal
import subprocess
import sys
import tempfile
from itertools import product
from pathlib import Path

import click
from click.testing import CliRunner

import turtlegp
from turtlegp import Block, Budget, Structure, evolution
from turtlegp.bridge.emulator import Moment, save_world, stocked_turtle
from turtlegp.cli import main

sys.path.insert(0, str(Path(__file__).parents[1]))

from released import scenarios, surface

# The manual taught these, though they are in no `__all__`.
TAUGHT = (
    "turtlegp.codegen.program:render_program",
    "turtlegp.errors:BridgeError",
    "turtlegp.errors:ProgramError",
    "turtlegp.program.translate:translate",
    "turtlegp.program.tree:repeated",
    "turtlegp.program.vm:run",
    "turtlegp.world.commands:Command",
)
TAUGHT_CLASSES = "turtlegp.program.linear", "turtlegp.program.tree"
COLOURS = "white orange magenta yellow lime pink gray cyan purple blue brown green red black"
SWEEP = 'targets = ["thesis:1"]\nruns = 1\nevaluations = 50\n\n[grid]\npopulation = [10, 20]\n'


def run(*words):
    result = CliRunner().invoke(main, words, catch_exceptions=False)
    assert result.exit_code in (0, 3), result.output
    return result


def write_json(path, document):
    """With one entry to a line."""
    lines = (f" {json.dumps(key)}: {json.dumps(value)}" for key, value in document.items())
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n")


def write_inputs():
    """A hut of so many materials that it takes two loads, and a pond that cannot be built."""
    blocks = [f"{colour}_wool" for colour in COLOURS.split()] + ["stone"] * 9
    blocks += ["oak_slab[type=double]", "oak_log[axis=x]", "oak_planks"]
    blocks += ["oak_stairs[facing=south,half=bottom]"]
    hut = dict(zip(product(range(3), repeat=3), blocks, strict=True)) | {(1, 3, 1): "torch"}
    pond = {(0, 0, 0): "stone", (1, 0, 0): "water[level=0]", (2, 0, 0): "stone"}
    for name, cells in ("hut", hut), ("pond", pond):
        structure = Structure.from_blocks({at: Block.parse(text) for at, text in cells.items()})
        turtlegp.save(structure, f"{name}.schem")
    Path("grid.toml").write_text(SWEEP)


def freeze_searches(folder):
    for method, words in scenarios.SEARCHES.items():
        command = "evolve", *words, "--checkpoint", f"{method}.zip", "-o", method
        run(*command, "--evaluations", str(scenarios.EVALUATIONS[method]))
        shutil.copy(f"{method}.zip", folder / f"checkpoint-{method}.zip")
        # With no budget left, this is the plan of the very program that the checkpoint holds.
        run(*command, "--evaluations", "1", "--resume", "--force")
        shutil.copy(f"{method}/plan.json", folder / f"plan-{method}.json")
    strategy = evolution.Evolution(scenarios.ONE_MAX, evolution.Scheme(population=10))
    checkpoint = evolution.Checkpoint(folder / "checkpoint-toolbox.zip")
    evolution.run(strategy, Budget(evaluations=60), checkpoint=checkpoint)
    evolution.save_population(folder / "population.zip", scenarios.ONE_MAX, strategy.population)
    run("sweep", "grid.toml", "-o", "sweep", "--workers", "1")
    (folder / "sweep").mkdir()
    for name in "sweep.json", "runs.csv":
        shutil.copy(Path("sweep", name), folder / "sweep")


def freeze_repair_plan(folder):
    target = turtlegp.load("pond.schem")
    existing = Structure.from_blocks({(1, 0, 1): Block.parse("dirt")}, target.area.size)
    plan = turtlegp.evolve(target, budget=Budget(evaluations=1), existing=existing, clear=True)
    turtlegp.save_plan(plan, folder / "plan-repair.json")


def freeze_rehearsal(folder):
    """A build on the emulator, and a survey after one block was taken out."""
    run("build", *scenarios.HUT, "--emulator", "-o", "rehearsed")
    run("emulate", "--world", "rehearsed/emulated-world.json", "--set", "1,1,1=air", "")
    run("verify", "rehearsed", "--emulator")
    shutil.copytree(
        "rehearsed", folder / "rehearsed", ignore=shutil.ignore_patterns("*.lua", "*ml")
    )


def freeze_standalone_builds(folder, plan):
    """Turtles that lost power under build.lua. The tests bring a build.lua of their own."""
    (folder / "standalone").mkdir()
    for name, (call, moment, places) in scenarios.POWER_CUTS.items():
        turtle = stocked_turtle(plan)
        turtle.disk.write("build.lua", turtlegp.emit(plan))

        def cut(step, turtle=turtle, call=call, moment=moment, places=places):
            is_due = turtle.counters.places >= places and step.moment == Moment[moment]
            if is_due and step.name.startswith(call):
                turtle.cut_power()

        turtle.on_step = cut
        assert turtle.run("build").kind == "power_cut", name
        turtle.disk.write("build.lua", "")
        save_world(turtle, folder / "standalone" / f"{name}.json")


def freeze_build_over_the_bridge(folder):
    """A host that was stopped in mid-build, and its turtle, which lost power a little later."""
    command = [sys.executable, "-m", "turtlegp", "build", *scenarios.HUT, "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as host:
        line = next(line for line in host.stdout if line.startswith("wget run")).strip()
        plan = turtlegp.load_plan("hut-build")
        turtle = stocked_turtle(plan)

        def interfere(step):
            if turtle.counters.places < 8:
                turtle.pause(0.01)
            elif host.poll() is None:
                turtle.pause(1)
                host.send_signal(signal.SIGINT)
                host.wait()
            elif turtle.counters.places >= 14 and step.name == "back":
                turtle.cut_power()

        turtle.on_step = interfere
        assert turtle.run(line, patience=10).kind == "power_cut"
    bridged = folder / "bridged"
    shutil.copytree("data/jobs", bridged / "jobs", ignore=shutil.ignore_patterns("*.json"))
    shutil.copy("hut-build/plan.json", bridged)
    save_world(turtle, bridged / "world.json")
    freeze_bookmark(bridged)
    return plan


def freeze_bookmark(folder):
    """Its name digests the current folder, so the rest of what it digests is kept beside it."""
    build = main.get_command(click.Context(main), "build")
    options = build.make_context("build", list(scenarios.HUT)).params
    evolve = {each.name for each in main.get_command(click.Context(main), "evolve").params}
    digested = evolve - {"source", "force", "as_json", "clear", "skip_missing", "workers"}
    text = ascii(sorted((name, options[name]) for name in digested))
    (folder / "bookmark-options.txt").write_text(text)
    shutil.copy(Path("data/jobs", scenarios.bookmark_name(text)), folder / "bookmark.json")


def public_names():
    modules = [each.name for each in pkgutil.walk_packages(turtlegp.__path__, "turtlegp.")]
    for package in "bridge", "codegen":
        path = importlib.import_module(f"turtlegp.{package}").__path__
        modules += [f"turtlegp.{package}"]
        modules += [each.name for each in pkgutil.walk_packages(path, f"turtlegp.{package}.")]
    names = set(TAUGHT)
    for module in map(importlib.import_module, ["turtlegp", *modules]):
        names |= {f"{module.__name__}:{name}" for name in vars(module).get("__all__", ())}
    for module in TAUGHT_CLASSES:
        for name, value in vars(importlib.import_module(module)).items():
            if dataclasses.is_dataclass(value) and value.__module__ == module and name[0] != "_":
                names.add(f"{module}:{name}")
    return sorted(names)


def freeze_surface(folder):
    write_json(folder / "names.json", {name: surface.describe(name) for name in public_names()})
    objects = scenarios.returned_objects(folder)
    members = {name: surface.members_of(value) for name, value in objects.items()}
    for part, names in scenarios.TURTLE_PARTS.items():
        members[f"turtle.{part}"] = {name: members[f"turtle.{part}"][name] for name in names}
    write_json(folder / "objects.json", members)
    commands = main.list_commands(click.Context(main))
    write_json(folder / "flags.json", {name: surface.flags_of(name) for name in commands})
    results = {line: run(*line.split(), "--json") for line in scenarios.JSON_COMMANDS}
    outputs = {
        line: [result.exit_code, sorted(surface.json_keys(json.loads(result.stdout)))]
        for line, result in results.items()
    }
    write_json(folder / "outputs.json", outputs)


def freeze(folder):
    folder.mkdir()
    write_inputs()
    for name in "hut.schem", "pond.schem", "grid.toml":
        shutil.copy(name, folder)
    freeze_searches(folder)
    freeze_repair_plan(folder)
    freeze_rehearsal(folder)
    freeze_standalone_builds(folder, freeze_build_over_the_bridge(folder))
    freeze_surface(folder)
    files = sorted(path for path in folder.rglob("*") if path.is_file())
    digests = {
        path.relative_to(folder).as_posix(): hashlib.sha256(path.read_bytes()).hexdigest()[:16]
        for path in files
    }
    write_json(folder / "digests.json", digests)


if __name__ == "__main__":
    destination = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        os.environ["TURTLEGP_HOME"] = str(Path(scratch, "data"))
        freeze(destination)
