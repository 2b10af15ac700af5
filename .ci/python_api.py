"""The public names of the Python package, each with the words that a caller may rely on."""

import dataclasses
import importlib
import inspect
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any
from unittest.mock import MagicMock

PROTOCOLS = ["__init__", "__bool__", "__contains__", "__getitem__", "__iter__", "__len__", "_repr_svg_"]


def python_api(package: Path) -> dict[str, set[str]]:
    """Imports the package in this folder. Its compiled part is private, so it need not be built."""
    sys.path.insert(0, str(package))
    sys.modules["sowing._core"] = MagicMock()
    return {f"python {name}": words for name, words in describe("sowing", importlib.import_module("sowing"))}


def describe(name: str, thing: Any) -> Iterator[tuple[str, set[str]]]:
    if inspect.ismodule(thing):
        members = thing.__all__
        yield name, set(members)
    elif inspect.isclass(thing):
        members = own_members(thing)
        bases = {f"is:{base.__name__}" for base in thing.__mro__ if not is_private(base)}
        yield name, {*members, *bases, *fields(thing)}
    else:
        members = []
        yield name, set(arguments(thing)) if callable(thing) else {"value"}
    for member in members:
        yield from describe(f"{name}.{member}", getattr(thing, member))


def is_private(kind: type) -> bool:
    return kind.__module__.startswith("sowing._")


def own_members(kind: type) -> list[str]:
    ours = [base for base in kind.__mro__ if base.__module__.startswith("sowing")]
    names = {name for base in ours for name in vars(base)}
    return sorted(name for name in names if not name.startswith("_") or name in PROTOCOLS)


def fields(kind: type) -> list[str]:
    if dataclasses.is_dataclass(kind):
        return [field.name for field in dataclasses.fields(kind)]
    return list(getattr(kind, "__optional_keys__", []))


def arguments(function: Callable[..., Any]) -> Iterator[str]:
    """Each argument's name, place and default, and which of them a call must give."""
    required = []
    for place, argument in enumerate(inspect.signature(function).parameters.values()):
        if argument.kind == argument.VAR_KEYWORD:
            yield "**"
            continue
        yield argument.name if argument.kind == argument.KEYWORD_ONLY else f"{place}:{argument.name}"
        if argument.default is argument.empty:
            required.append(argument.name)
        else:
            yield f"{argument.name}={argument.default!r}".replace(" ", "")
    yield "needs:" + ",".join(required)
