"""What programs can rely on, as JSON values: names, signatures, flags and the keys of `--json`."""

import dataclasses
import inspect
import pkgutil

import click

from turtlegp.cli import main

_PLAIN = (bool, int, float, str, type(None))
_POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")
_VARIADIC = ("VAR_POSITIONAL", "VAR_KEYWORD")


def _is_ours(value):
    return str(getattr(value, "__module__", "")).startswith("turtlegp")


def parameters_of(function):
    """Each parameter as its name, its kind, and its default: absent, a plain value or `...`."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return None
    described = []
    for parameter in parameters:
        default = [parameter.default if type(parameter.default) in _PLAIN else "..."]
        is_required = parameter.default is parameter.empty
        described.append([parameter.name, parameter.kind.name, *([] if is_required else default)])
    return described


def members_of(value):
    """The public attributes of a class or an instance, with the parameters of each method."""
    owner = value if inspect.isclass(value) else type(value)
    names = set(dir(value))
    if dataclasses.is_dataclass(value):
        names |= {field.name for field in dataclasses.fields(value)}
    members = {}
    for name in sorted(name for name in names if not name.startswith("_")):
        member = getattr(owner, name, None)
        if inspect.isroutine(member) and not _is_ours(member):
            continue
        members[name] = parameters_of(member) if inspect.isroutine(member) else None
    return members


def describe(name):
    """A public object, given as `module:name`: how it is called, and what members it has."""
    value = pkgutil.resolve_name(name)
    is_ours = _is_ours(value)
    if is_ours and inspect.isclass(value):
        return {"": parameters_of(value), **members_of(value)}
    return {"": parameters_of(value) if is_ours and inspect.isroutine(value) else None}


def broken_calls(old, new):
    """The ways in which a call that fitted the old parameters may not fit the new ones."""
    if old is None:
        return []
    if new is None:
        return ["is no longer a function"]
    now = {name: (place, kind, default) for place, (name, kind, *default) in enumerate(new)}
    kinds = {kind for _, kind, _ in now.values()}
    problems = []
    for place, (name, kind, *default) in enumerate(old):
        if kind in _VARIADIC:
            if kind not in kinds:
                problems.append(f"takes no *{name}")
        elif name not in now:
            if kind in _POSITIONAL or "VAR_KEYWORD" not in kinds:
                problems.append(f"has lost {name}")
        elif kind in _POSITIONAL and now[name][:2] != (place, kind):
            problems.append(f"has moved {name}")
        elif default and now[name][2] != default:
            problems.append(f"has another default for {name}")
    known = {name for name, *_ in old}
    return problems + [
        f"now needs {name}"
        for name, (_, kind, default) in now.items()
        if name not in known and not default and kind not in _VARIADIC
    ]


def broken_members(old, new):
    """What was lost between two results of `describe` or of `members_of`."""
    problems = [f"{name} is gone" for name in old if name not in new]
    for name in old.keys() & new.keys():
        problems += [f"{name}() {problem}" for problem in broken_calls(old[name], new[name])]
    return problems


def flags_of(name):
    """A command's flags by their spelling, and its arguments by their place."""
    command = main.get_command(click.Context(main), name)
    arguments = [each for each in command.params if isinstance(each, click.Argument)]
    flags = {}
    for parameter in command.params:
        facts = parameter.to_info_dict()
        described = {key: facts.get(key) for key in ("is_flag", "multiple", "nargs", "required")}
        described["default"] = facts["default"] if type(facts["default"]) in _PLAIN else None
        described |= {key: facts["type"].get(key) for key in ("min", "max")}
        described["choices"] = [str(choice) for choice in facts["type"].get("choices", ())]
        is_argument = parameter in arguments
        spellings = [f"argument {arguments.index(parameter)}"] if is_argument else parameter.opts
        for spelling in spellings:
            flags[spelling] = {key: fact for key, fact in described.items() if fact}
    return flags


def broken_flags(old, new):
    """The ways in which a command line that fitted the old flags may not fit the new ones."""
    problems = [f"{flag} is gone" for flag in old if flag not in new]
    for flag, now in new.items():
        was = old.get(flag, {})
        if now.get("required") and not was.get("required"):
            problems.append(f"{flag} is now required")
        if flag not in old:
            continue
        kept = {key: was.get(key) == now.get(key) for key in ("is_flag", "nargs", "default")}
        kept["multiple"] = now.get("multiple") or not was.get("multiple")
        kept["choices"] = "choices" not in now or {*was.get("choices", "?")} <= {*now["choices"]}
        kept["min"] = "min" not in now or now["min"] <= was.get("min", 0)
        kept["max"] = "max" not in now or now["max"] >= was.get("max", float("inf"))
        problems += [f"{flag} differs in {key}" for key, is_kept in kept.items() if not is_kept]
    return problems


def json_keys(value, path=""):
    """The path and the type of everything in a JSON value, such as `.shortfalls[].reason str`."""
    if isinstance(value, dict):
        inner = [json_keys(item, f"{path}.{key}") for key, item in value.items()]
    else:
        inner = [json_keys(item, f"{path}[]") for item in value] if isinstance(value, list) else []
    kind = "number" if type(value) in (int, float) else type(value).__name__
    return {path, *([] if value is None else [f"{path} {kind}"])}.union(*inner)
