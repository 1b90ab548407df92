"""List the public Python API, and compare today's code with such a listing.

At a release, renew the listing with `python -m tests.docs.released_api`. Each of its lines is
`kind module:name`, followed by the parameters of a callable or the fields of a record.
"""

import ast
import dataclasses
import inspect
import pkgutil
from enum import Enum
from functools import cached_property
from importlib import import_module
from inspect import Parameter
from pathlib import Path

import brakewatch_models
from brakewatch_models import catalog

LISTING = Path(__file__).with_suffix(".txt")
_HEADING = "# The released Python API. Written by tests/docs/released_api.py; do not edit."
_POSITIONAL = (Parameter.POSITIONAL_ONLY, Parameter.POSITIONAL_OR_KEYWORD)
_VARIADIC = (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD)
_PROPERTIES = (property, cached_property)


def public_modules():
    """Return the names of the modules that make up the API."""
    names = ["brakewatch.config.load", "brakewatch_nodeset", catalog.__name__]
    for package in (brakewatch_models, catalog):
        found = pkgutil.iter_modules(package.__path__)
        names += [f"{package.__name__}.{one.name}" for one in found if not one.ispkg]
    return sorted(name for name in names if "._" not in name)


def describe(module):
    """Yield a line for each public name that the module defines, or lists in `__all__`."""
    for name in sorted({*_defined_names(module), *getattr(module, "__all__", ())}):
        if name.startswith("_"):
            continue
        value, place = getattr(module, name), f"{module.__name__}:{name}"
        if inspect.isclass(value):
            yield from _describe_class(value, place)
        elif inspect.isfunction(inspect.unwrap(value)):
            yield f"function {place} {_parameters(value)}"
        else:
            yield f"constant {place}"


def breach(line):
    """Return how today's code breaks what a line of the listing promises, or None."""
    kind, place, detail = [*line.split(" ", 2), ""][:3]
    try:
        value = pkgutil.resolve_name(place)
    except (ImportError, AttributeError):
        return "it is gone"
    if kind == "fields":
        released, present = detail.split(), _fields(value)
        return None if present[: len(released)] == released else f"its fields are now {present}"
    if kind == "member" and not isinstance(value, Enum):
        return "it is no longer a member of an enum"
    if kind == "property" and callable(value):
        return "it must now be called"
    if detail and not (callable(value) and _accepts_same_calls(detail, value)):
        return f"it now takes {_parameters(value)}" if callable(value) else "it cannot be called"
    return None


def _defined_names(module):
    for statement in ast.parse(inspect.getsource(module)).body:
        if isinstance(statement, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef):
            yield statement.name
        elif isinstance(statement, ast.Assign | ast.AnnAssign):
            for node in ast.walk(statement):
                is_bound = isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)
                if is_bound and hasattr(module, node.id):  # a comprehension's variable is not
                    yield node.id


def _describe_class(cls, place):
    if issubclass(cls, Enum):
        yield f"enum {place}"
        yield from (f"member {place}.{name}" for name in cls.__members__)
    else:
        yield f"class {place} {_parameters(cls)}"
    if fields := _fields(cls):
        yield f"fields {place} {' '.join(fields)}"
    for name, value in sorted(vars(cls).items()):
        if name.startswith("_"):
            continue
        if isinstance(value, _PROPERTIES):
            yield f"property {place}.{name}"
        elif inspect.isfunction(value) or isinstance(value, classmethod | staticmethod):
            yield f"method {place}.{name} {_parameters(getattr(cls, name))}"


def _fields(cls):
    if dataclasses.is_dataclass(cls):
        return [field.name for field in dataclasses.fields(cls)]
    return list(getattr(cls, "_fields", ()))


def _parameters(function):
    """Return the signature in Python's syntax, without types, and with ... for any default."""
    bare = [
        Parameter(one.name, one.kind, default=one.empty if one.default is one.empty else None)
        for one in inspect.signature(function).parameters.values()
    ]
    return str(inspect.Signature(bare)).replace("=None", "=...")


def _accepts_same_calls(listed, function):
    released = inspect.signature(eval(f"lambda {listed[1:-1]}: None")).parameters
    present = inspect.signature(function).parameters
    in_order = [name for name, one in released.items() if one.kind in _POSITIONAL]
    added = [one for name, one in present.items() if name not in released]
    takes_any_number = any(one.kind is one.VAR_POSITIONAL for one in released.values())
    return (
        list(present)[: len(in_order)] == in_order
        and all(name in present and _is_kept(old, present[name]) for name, old in released.items())
        and all(one.default is not one.empty or one.kind in _VARIADIC for one in added)
        and not (takes_any_number and any(one.kind in _POSITIONAL for one in added))
    )


def _is_kept(old, new):
    is_widened = old.kind not in _VARIADIC and new.kind is new.POSITIONAL_OR_KEYWORD
    keeps_default = old.default is old.empty or new.default is not new.empty
    return (new.kind is old.kind or is_widened) and keeps_default


if __name__ == "__main__":
    lines = [line for name in public_modules() for line in describe(import_module(name))]
    LISTING.write_text("\n".join([_HEADING, *lines, ""]), encoding="utf-8")
