"""What `turtlegp sweep` prints."""

from collections.abc import Sequence
from pathlib import Path

from turtlegp.cli.shell import command_line
from turtlegp.sweep.config import Sweep
from turtlegp.sweep.means import CombinationMean, Mean, ParameterMean
from turtlegp.sweep.run_log import RUNS
from turtlegp.sweep.runner import SweepResult
from turtlegp.sweep.summaries import SUMMARIES
from turtlegp.sweep.trial import seed_of, source_of
from turtlegp.text import counted


def describe_sweep(sweep: Sweep) -> list[str]:
    """How large a sweep is."""
    factors = (len(sweep.combinations), "combination"), (len(sweep.targets), "target")
    line = " x ".join(counted(*factor) for factor in (*factors, (sweep.runs, "run")))
    line += f" = {counted(sweep.total_runs, 'run')}"
    if sweep.evaluations:
        line += f", up to {counted(sweep.total_runs * sweep.evaluations, 'evaluation')}"
    return [line]


def sweep_json(sweep: Sweep) -> dict[str, object]:
    """The same, for programs."""
    return {
        "method": sweep.method,
        "targets": sweep.targets,
        "combinations": len(sweep.combinations),
        "runs": sweep.total_runs,
    }


def describe_result(sweep: Sweep, result: SweepResult, folder: Path) -> list[str]:
    """For each target and selection method, the means by parameter and the best combination."""
    lines = describe_sweep(sweep)
    if result.resumed:
        lines.append(f"{folder} already held {result.resumed:,} of them.")
    for best in result.means.best:
        group = best.target, best.selection
        rows = [one for one in result.means.parameters if (one.target, one.selection) == group]
        lines += ["", *_table(", ".join(filter(None, group)), rows, best.mean)]
        if choice := _choice(sweep, best):
            lines.append("    " + ", ".join(map(" = ".join, choice.items())))
    return [
        *lines,
        "",
        f"Wrote {', '.join((RUNS, *SUMMARIES))} in {folder}",
        f"Next: {_rerun(sweep, result)}",
    ]


def result_json(sweep: Sweep, result: SweepResult, folder: Path) -> dict[str, object]:
    """The same, for programs."""
    best = [
        {"target": one.target, "settings": _choice(sweep, one), **one.mean._asdict()}
        for one in result.means.best
    ]
    means = [{**vars(one), **one.mean._asdict()} for one in result.means.parameters]
    for entry in means:
        del entry["mean"]
    found = {"resumed": result.resumed, "folder": str(folder), "best": best, "parameters": means}
    return sweep_json(sweep) | found


def _choice(sweep: Sweep, combination: CombinationMean) -> dict[str, str]:
    named = zip(sweep.parameters, combination.labels, strict=True)
    return {name: label for name, label in named if label}


def _table(title: str, rows: Sequence[ParameterMean], best: Mean) -> list[str]:
    means = {f"  {row.name}": row.mean for row in rows} | {"  best combination": best}
    width = max(map(len, (title, *means)))
    return [
        f"{title:{width}}    Dice  depth   exact    runs",
        *(
            f"{name:{width}}  {mean.dice:6.4f} {mean.depth:6.2f} {mean.exact:7,} {mean.runs:7,}"
            for name, mean in means.items()
        ),
    ]


def _rerun(sweep: Sweep, result: SweepResult) -> str:
    """The command that repeats the best run on the last target, and keeps its program."""
    scores = result.scores
    on_target = (key for key in scores if key.target == sweep.targets[-1])
    key = max(on_target, key=lambda key: (scores[key].dice, -scores[key].size))
    settings = next(one.settings for one in sweep.combinations if one.labels == key.labels)
    flags = {"method": sweep.method, "material": sweep.material, "evaluations": sweep.evaluations}
    for name, label in zip(sweep.parameters, key.labels, strict=True):
        flags[name] = getattr(settings, name) if label else None
    words: list[object] = ["evolve", source_of(key.target, sweep), "--seed", seed_of(key, sweep)]
    for name, value in flags.items():
        flag = "--" + name.replace("_", "-")
        for each in value if isinstance(value, tuple) else [value]:
            if each is not None and each is not False:
                words += [flag] if each is True else [flag, each]
    return command_line(*words)
