"""The imports in Python code, found without running it."""

import ast
import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple


class Import(NamedTuple):
    """A module, or a name within one, that code imports."""

    level: int
    """The number of dots before its name."""
    name: str
    computed: bool = False
    """Whether the program works out the rest of the name, and `name` is only how it begins."""

    @property
    def top(self) -> str:
        """The first part of its name."""
        return self.name.partition(".")[0]


def imports_in(statements: Iterable[ast.AST]) -> Iterator[Import]:
    """Every import, within functions too, by statement or by a call."""
    for statement in statements:
        yield from _imports_of(statement)


@lru_cache(maxsize=20_000)  # each function of a plug-in asks about the same statements, many times
def _imports_of(statement: ast.AST) -> tuple[Import, ...]:
    return tuple(_find_imports(statement))


def _find_imports(statement: ast.AST) -> Iterator[Import]:
    for node in ast.walk(statement):
        match node:
            case ast.Import(names=names):
                yield from (Import(0, alias.name) for alias in names)
            case ast.ImportFrom(module=module, names=names, level=level):
                yield from (Import(level, f"{module or ''}.{alias.name}") for alias in names)
                if any(alias.name == "import_module" and alias.asname for alias in names):
                    yield Import(0, "", computed=True)
            case ast.Call(func=ast.Name(id=function) | ast.Attribute(attr=function)):
                yield from _imports_by_call(function, node)


def _imports_by_call(function: str, call: ast.Call) -> Iterator[Import]:
    if function in ("iter_modules", "walk_packages"):  # with which a package finds its own modules
        yield Import(1, "", computed=True)
    if function not in ("import_module", "__import__"):
        return
    if not call.args:
        yield Import(0, "", computed=True)
        return
    given, *others = [*call.args, *(keyword.value for keyword in call.keywords)]
    written = _beginning_of(given)
    name = written.lstrip(".")
    level = len(written) - len(name)
    yield Import(level, name, computed=not isinstance(given, ast.Constant))
    if others and function == "__import__":  # its `fromlist` may name modules
        yield Import(level, f"{name}.", computed=True)
    elif others and level and (package := _beginning_of(others[0])) != ".":
        is_plain = level == 1 and isinstance(others[0], ast.Constant)
        yield Import(0, f"{package}.{name}" if is_plain else "", computed=True)


def _beginning_of(text: ast.expr) -> str:
    """As much of an expression's text as is written out. The file's own package is a dot."""
    match text:
        case ast.Constant(value=str(written)):
            return written
        case ast.Name(id="__name__" | "__package__"):
            return "."
        case (
            ast.JoinedStr(values=[first, *_])
            | ast.FormattedValue(value=first)
            | ast.BinOp(left=first, op=ast.Add())
        ):
            return _beginning_of(first)
        case (
            ast.BinOp(left=template, op=ast.Mod())
            | ast.Call(func=ast.Attribute(value=template, attr="format"))
        ):
            return re.split("[%{]", _beginning_of(template))[0]
    return ""
