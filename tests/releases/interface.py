"""What a program can use of a release: its Python names, its routes, the API's fields and the commands' flags."""

import ast
import inspect
import json
import pkgutil
from argparse import ArgumentParser
from contextlib import suppress
from enum import EnumType
from functools import cache
from importlib import import_module
from inspect import Parameter
from pathlib import Path
from unittest import mock

from django.conf import settings
from django.core.management import get_commands, load_command_class
from django.urls import URLResolver, get_resolver
from drf_spectacular.generators import SchemaGenerator

from lims import health_check
from lims.calculators import commands
from records.services.steps import Step

HERE = Path(__file__).parent
PACKAGES = (
    *("lims", "audits", "assurance", "complaints", "proficiency", "calibration", "instruments"),
    *("laboratory", "ui", "records", "tabular", "metrology", "compatibility"),
)
_MARKS = {Parameter.VAR_POSITIONAL: "*", Parameter.VAR_KEYWORD: "**", Parameter.KEYWORD_ONLY: ":"}


def arguments(thing):
    """As words: `a` is required, `a?` is not, `:a` goes only by name and `/a` only by place."""
    if isinstance(thing, Step):
        return " ".join(f":{name}{'?' * (not field.required)}" for name, field in thing.inputs.items())
    if not (callable(thing) and (inspect.isroutine(thing) or inspect.isclass(thing))) or isinstance(thing, EnumType):
        return None
    try:
        parameters = inspect.signature(thing).parameters.values()
    except ValueError:  # an exception that has the built-in constructor
        return "*args"
    marks = _MARKS | {Parameter.POSITIONAL_ONLY: "/"}
    return " ".join(marks.get(one.kind, "") + one.name + "?" * (one.default is not one.empty) for one in parameters)


def argument_breaks(released, present):
    """The ways in which a call that was right can now be wrong."""
    if present is None:
        yield "can no longer be called"
        return
    old, new = released.split(), present.split()
    name = {word: word.strip(":/*?") for word in old + new}
    old_places, new_places = ([word for word in words if word[0] not in ":*"] for words in (old, new))
    by_name = {name[word]: word for word in new if word[0] not in "/*"}
    stars = {word.count("*") for word in new}
    fed = {}
    for word in old:
        if word[0] == "*":
            if word.count("*") not in stars:
                yield f"lost {word}"
        elif word[0] == ":":
            if name[word] in by_name:
                fed[by_name[name[word]]] = word
            elif 2 not in stars:
                yield f"lost {name[word]}"
        elif (place := old_places.index(word)) < len(new_places):
            fed[new_places[place]] = word
            if word[0] != "/" and by_name.get(name[word]) != new_places[place]:
                yield f"moved or renamed {name[word]}"
        elif not stars >= {1, 2}:
            yield f"lost {name[word]}"
    for word in new:
        if word[0] != "*" and word[-1] != "?" and fed.get(word, "?")[-1] == "?":
            yield f"demands {name[word]}"


def _defined(body):
    """Public names, and those within each class."""
    for node in body:
        names = [node.name] if isinstance(node, ast.FunctionDef | ast.ClassDef) else []
        if isinstance(node, ast.Assign) or (isinstance(node, ast.AnnAssign) and node.value):
            stored = (one for target in getattr(node, "targets", None) or [node.target] for one in ast.walk(target))
            names = [one.id for one in stored if isinstance(one, ast.Name) and isinstance(one.ctx, ast.Store)]
        for name in names:
            if name == "__call__" or not (name.startswith("_") or name in ("Meta", "logger")):
                yield name
                if isinstance(node, ast.ClassDef):
                    yield from (f"{name}.{member}" for member in _defined(node.body))


def find(path):
    """Wherever it is now defined. A dataclass's field with no plain default is found as `None`."""
    module, _colon, names = path.partition(":")
    found = import_module(module)
    for name in filter(None, names.split(".")):
        found = None if name in getattr(found, "__dataclass_fields__", ()) else getattr(found, name)
    return found


def python_names():
    found = {}
    for package in PACKAGES:
        below = pkgutil.walk_packages(import_module(package).__path__, f"{package}.")
        for name in [package, *(one.name for one in below if ".migrations" not in one.name)]:
            module = import_module(name)
            own = [
                *_defined(ast.parse(Path(module.__file__).read_text("utf-8")).body),
                *vars(module).get("__all__", ()),
            ]
            for one in own:
                with suppress(AttributeError):  # forms and serializers take their fields out of the class
                    found[f"{name}:{one}"] = arguments(find(f"{name}:{one}"))
    return found


def routes(patterns=None, namespace="", above=""):
    """Each route's name and pattern."""
    found = {}
    for one in get_resolver().url_patterns if patterns is None else patterns:
        path = above + str(one.pattern).strip("^$")
        if isinstance(one, URLResolver):
            found |= routes(one.url_patterns, f"{one.namespace}:" if one.namespace else namespace, path)
        else:
            found[f"{namespace}{one.name} /{path}"] = None
    return found


@cache
def api_schema():
    return SchemaGenerator().get_schema(public=True)


def _fields(schema, above=""):
    """Nested ones too, as `points.nominal`, each with whether it is required."""
    if "$ref" in schema:
        schema = api_schema()["components"]["schemas"][schema["$ref"].rpartition("/")[2]]
    for part in [*schema.get("allOf", ()), *schema.get("oneOf", ()), *filter(None, [schema.get("items")])]:
        yield from _fields(part, above)
    for name, inner in schema.get("properties", {}).items():
        yield above + name, name in schema.get("required", ())
        if above.count(".") < 4:
            yield from _fields(inner, f"{above}{name}.")


def _body_fields(body):
    return {name: needed for media in body.get("content", {}).values() for name, needed in _fields(media["schema"])}


def _named(fields):
    return " ".join(f":{name}{'?' * (not needed)}" for name, needed in fields.items())


def api_operations():
    """What each takes, and what it gives."""
    found = {}
    for path, operations in api_schema()["paths"].items():
        for method, one in operations.items():
            query = {f"query.{p['name']}": p.get("required") for p in one.get("parameters", ()) if p["in"] == "query"}
            given = [name for answer in one["responses"].values() for name in _body_fields(answer)]
            found[f"{method.upper()} {path}"] = _named(query | _body_fields(one.get("requestBody", {})))
            found[f"{method.upper()} {path} gives"] = _named(dict.fromkeys(given, False))
    return found


def _flags(parser):
    words = []
    for action in parser._actions:
        optional = "?" * (not action.required)
        words += [f":{flag}{optional}" for flag in action.option_strings] or [f"/{action.dest}{optional}"]
        words += [f":{action.dest}={choice}?" for choice in action.choices or ()]
    return " ".join(words)


def command_flags():
    parsers = {name: commands._parser(name) for name in commands.CALCULATORS}
    for name, app in get_commands().items():
        if app in PACKAGES:
            parsers[name] = load_command_class(app, name).create_parser("lims", name)
    with mock.patch.object(ArgumentParser, "parse_args", autospec=True, side_effect=InterruptedError) as parse:
        with suppress(InterruptedError):
            health_check.check([])
        parsers["alive"] = parse.call_args.args[0]
    return {f"lims {name}": _flags(parser) for name, parser in parsers.items()}


LISTS = {"python": python_names, "routes": routes, "api": api_operations, "commands": command_flags}


def write():
    listed = {part: dict(sorted(make().items())) for part, make in LISTS.items()}
    (HERE / f"{settings.LIMS_VERSION}.interface.json").write_text(json.dumps(listed, indent=0) + "\n")
