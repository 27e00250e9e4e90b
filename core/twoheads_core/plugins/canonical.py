"""Python code as text that is free of comments and layout, and the same on every Python.

Stored runs are known by a hash of this text, so the recipe cannot change.
"""

import ast
from collections.abc import Iterable, Iterator

_IGNORED_FIELDS = ("kind", "type_comment", "ctx")


def canonical_text(statements: Iterable[ast.stmt], *, with_docstrings: bool) -> str:
    """Each node of the statements on a line, parents first, with the size of each of its lists."""
    lines = []
    # A stack, since a sum of a thousand terms is a tree too deep for recursion.
    waiting: list[object] = [list(statements)]
    while waiting:
        item = waiting.pop()
        if isinstance(item, ast.Constant):
            lines.append(f"Constant {_literal(item.value)}")
        elif isinstance(item, ast.AST):
            fields = _fields(item, with_docstrings=with_docstrings)
            lines.append(" ".join([type(item).__name__, *fields]))
            waiting += reversed(fields.values())
        elif isinstance(item, list):
            members = _members(item, with_docstrings=with_docstrings)
            lines.append(f"[{len(members)}]")
            waiting += reversed(members)
        else:
            lines.append(_literal(item))
    return "\n".join(lines)


def _fields(node: ast.AST, *, with_docstrings: bool) -> dict[str, object]:
    """A node's fields by name, but for empty ones: later Pythons add such, as `type_params`."""
    if isinstance(node, ast.JoinedStr):
        return {"values": list(_text_parts(node))}
    fields: dict[str, object] = {}
    for name, value in sorted(ast.iter_fields(node)):
        if name == "format_spec" and value:
            value = list(_text_parts(value))
        if isinstance(value, list):
            value = _members(value, with_docstrings=with_docstrings)
        if name not in _IGNORED_FIELDS and value is not None and value != []:
            fields[name] = value
    return fields


def _members(items: list[object], *, with_docstrings: bool) -> list[object]:
    """The items, less statements that do nothing."""
    members = []
    for item in items:
        match item:
            case ast.Pass():
                continue
            case ast.Expr(value=ast.Constant(value=str())) if not with_docstrings:
                continue
        members.append(item)
    return members


def _text_parts(text: ast.AST) -> Iterator[object]:
    """The parts of an f-string. Pythons differ in where they cut its plain text, so we join it."""
    plain = ""
    for part in text.values if isinstance(text, ast.JoinedStr) else [text]:
        if isinstance(part, ast.Constant):
            plain += str(part.value)
        else:
            yield plain
            yield part
            plain = ""
    yield plain


def _literal(value: object) -> str:
    # Python refuses to write a huge number in decimal, and repr depends on its Unicode tables.
    return hex(value) if type(value) is int else ascii(value)
