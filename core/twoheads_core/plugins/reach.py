"""Which statements of a plug-in's file can matter to one of its functions.

A statement is left out only if running it does nothing but bind a name, and nothing that the
function may run mentions that name. So every doubt counts for the statement.
"""

import ast
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache

_LOOKS_UP_NAMES = {
    *("globals", "locals", "vars", "eval", "exec", "__import__", "import_module", "inspect"),
    *(".modules", ".__globals__", ".f_globals", ".f_locals", "runpy", "__main__"),
    ".__subclasses__",
}
"""Words with which code can reach a function of its file without naming it."""
_SEARCHES_MODULES = {"getattr", "attrgetter", "methodcaller", ".__dict__", ".__getattribute__"}
"""The same, for code that holds the file's module."""
_STARTS_PROGRAMS = {"__file__", "subprocess", "runpy", ".serve", ".system", ".executable"}
"""Words with which code can run its own file as a program."""
_READS_DOCSTRINGS = {"__doc__", ".__doc__", "inspect", "pydoc", "ply"}
_CALLED_BY_PYTHON = {"__getattr__", "__dir__", "__path__", "__package__", "__builtins__"}
_BUILT_IN_DECORATORS = ("property", "staticmethod", "classmethod")
_PLAIN_DECORATORS = {
    *("twoheads.benchmark", "twoheads.uses", "functools.cache", "functools.lru_cache"),
    *("numba.jit", "numba.njit", "dataclasses.dataclass", "functools.cached_property"),
    *_BUILT_IN_DECORATORS,
}
"""Those that are known to keep no hold of the function or the class that they are given."""


def words_in(nodes: Iterable[ast.AST]) -> set[str]:
    """The names that code mentions. An attribute has a dot before it.

    A word within a string has a quote before it. Libraries such as numexpr look those up.
    """
    return {word for node in nodes for word in _words_of(node)}


@lru_cache(maxsize=20_000)  # each function of a plug-in asks about the same statements, many times
def _words_of(node: ast.AST) -> frozenset[str]:
    words: set[str] = set()
    docstrings = set()
    for part in ast.walk(node):
        match part:
            case ast.Expr(value=ast.Constant() as docstring):
                docstrings.add(docstring)
            case ast.Constant(value=str(text)) if part not in docstrings:
                words.update(f"'{word}" for word in re.findall(r"\w+", text))
            case ast.Name(id=name):
                words.add(name)
            case ast.Attribute(attr=name):
                words.add(f".{name}")
            case ast.alias(name=name, asname=str()):
                words.update(name.split("."))
            case ast.ImportFrom(module=str(module), names=names):
                words.update(module.split("."))
                if module == "sys":
                    words.update(f".{alias.name}" for alias in names)
    return frozenset(words)


def reads_docstrings(words: set[str]) -> bool:
    """Whether code with these words may do something with a docstring."""
    return not words.isdisjoint(_READS_DOCSTRINGS)


def statements_reached(
    module: ast.Module, names: Iterable[str], outside: set[str], *, is_imported: bool
) -> list[ast.stmt]:
    """The statements of a file that can matter to the functions with these names.

    Args:
        module: The file.
        names: The names that the function goes by.
        outside: The words of the other files that it runs with.
        is_imported: Whether any of them, or the file itself, imports the file.
    """
    origins = _origins(module)
    bindings = defaultdict(list)
    main_blocks = []
    found = []
    for statement in module.body:
        if name := _only_binds(statement, origins):
            bindings[name].append(statement)
        elif _is_main_block(statement):
            main_blocks.append(statement)
        else:
            found.append(statement)
    words = words_in(found) | outside
    wanted = {*names, *words_in(found)}
    if is_imported:
        wanted |= {*outside, "__all__"}
    marks = "'." if is_imported else "'"  # once it is imported, mine.helper is a way to it too
    while True:
        more = [statement for word in wanted for statement in bindings.pop(word.lstrip(marks), [])]
        if not words.isdisjoint(_STARTS_PROGRAMS):
            more += main_blocks
            main_blocks = []
        if not more:
            break
        found += more
        mentioned = words_in(more)
        words |= mentioned
        wanted |= mentioned
    if words & _LOOKS_UP_NAMES or (is_imported and words & _SEARCHES_MODULES):
        return module.body
    return [statement for statement in module.body if statement in found]


def _only_binds(statement: ast.stmt, origins: Mapping[str, str]) -> str | None:
    """The name of a function, class or constant, if the statement does nothing but define it."""
    match statement:
        case ast.FunctionDef(name=name, decorator_list=decorators):
            evaluated = [statement.args, statement.returns, *_arguments_of(decorators)]
            if not all(_is_plain_decorator(each, origins) for each in decorators):
                return None
        case ast.ClassDef(name=name, decorator_list=decorators, bases=[], keywords=[]):
            # With a base or a metaclass, it might be entered in a registry.
            evaluated = [*_arguments_of(decorators)]
            members = [each for each in statement.body if not _does_nothing(each)]
            if not all(_is_plain_decorator(each, origins) for each in decorators):
                return None
            if not all(_only_binds(member, origins) for member in members):
                return None
        case ast.Assign(targets=[ast.Name(id=name)], value=value):
            evaluated = [value]
        case ast.AnnAssign(target=ast.Name(id=name), value=value, annotation=annotation):
            evaluated = [value, annotation]
        case _:
            return None
    if name in _CALLED_BY_PYTHON or any(_may_act(each) for each in evaluated if each):
        return None
    return name


def _does_nothing(statement: ast.stmt) -> bool:
    match statement:
        case ast.Pass() | ast.Expr(value=ast.Constant()):
            return True
    return False


def _may_act(node: ast.AST) -> bool:
    """Whether evaluating it may change something: by a call, or by using up an iterator."""
    acting = ast.Call | ast.NamedExpr | ast.Starred | ast.comprehension | ast.Compare
    return any(isinstance(part, acting) for part in ast.walk(node))


def _arguments_of(decorators: Iterable[ast.expr]) -> Iterator[ast.AST | None]:
    for decorator in decorators:
        if isinstance(decorator, ast.Call):
            yield from decorator.args
            yield from decorator.keywords


def _is_plain_decorator(decorator: ast.expr, origins: Mapping[str, str]) -> bool:
    match decorator.func if isinstance(decorator, ast.Call) else decorator:
        case ast.Name(id=name):
            return origins.get(name) in _PLAIN_DECORATORS
        case ast.Attribute(value=ast.Name(id=module), attr=name):
            return f"{origins.get(module)}.{name}" in _PLAIN_DECORATORS
    return False


def _origins(module: ast.Module) -> dict[str, str]:
    """What each name that the file imports, and binds in no other way, stands for."""
    origins = {name: name for name in _BUILT_IN_DECORATORS}
    rebound = set()
    for statement in module.body:
        match statement:
            case ast.Import(names=names):
                origins |= {alias.asname or alias.name: alias.name for alias in names}
            case ast.ImportFrom(module=source, names=names):
                origins |= {alias.asname or alias.name: f"{source}.{alias.name}" for alias in names}
            case ast.FunctionDef(name=name) | ast.ClassDef(name=name):
                rebound.add(name)
            case ast.Assign(targets=targets):
                rebound |= words_in(targets)
    return {name: origin for name, origin in origins.items() if name not in rebound}


def _is_main_block(statement: ast.stmt) -> bool:
    if not isinstance(statement, ast.If) or statement.orelse:
        return False
    return ast.unparse(statement.test) == "__name__ == '__main__'"
