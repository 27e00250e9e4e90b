"""The statements of every task, written with SQLAlchemy and executed without it.

Its work on each call and each row is several times the database's own, on statements this small.
"""

from collections.abc import Callable, Iterable, Mapping
from contextlib import closing
from typing import Any

from sqlalchemy import (
    ARRAY,
    JSON,
    ClauseElement,
    ColumnElement,
    Connection,
    Dialect,
    Text,
    bindparam,
)
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.sql.compiler import SQLCompiler
from sqlalchemy.sql.functions import FunctionElement

Parameters = Mapping[str, Any]


class Prepared:
    """A statement that is compiled once, and then run straight on the database library.

    Rows come back as plain tuples, as the database gives them: SQLite's booleans are 0 and 1.
    """

    def __init__(self, statement: ClauseElement) -> None:
        self._statement = statement
        self._compiled: dict[str, _Compiled] = {}

    def rows(self, connection: Connection, **parameters: Any) -> list[tuple[Any, ...]]:
        """Run the statement once, and give its rows, if any."""
        compiled = self._compile(connection.dialect)
        with closing(connection.connection.cursor()) as cursor:
            cursor.execute(compiled.sql, compiled.bind(parameters))
            return list(cursor.fetchall()) if cursor.description else []

    def for_each(self, connection: Connection, rows: Iterable[Parameters]) -> None:
        """Run the statement once for each set of parameters."""
        compiled = self._compile(connection.dialect)
        with closing(connection.connection.cursor()) as cursor:
            cursor.executemany(compiled.sql, list(map(compiled.bind, rows)))

    def _compile(self, dialect: Dialect) -> "_Compiled":
        if dialect.name not in self._compiled:
            self._compiled[dialect.name] = _Compiled(self._statement, dialect)
        return self._compiled[dialect.name]


class _Compiled:
    def __init__(self, statement: ClauseElement, dialect: Dialect) -> None:
        compiled = statement.compile(dialect=dialect)
        assert isinstance(compiled, SQLCompiler)
        self.sql = str(compiled)
        self._order = compiled.positiontup
        """The order of the parameters. None where the database takes them by name."""
        self._constants: dict[str, Any] = {}
        self._converters: list[tuple[str, Callable[[Any], Any]]] = []
        for parameter, name in compiled.bind_names.items():
            convert = parameter.type.dialect_impl(dialect).bind_processor(dialect)
            if not parameter.required:
                self._constants[name] = convert(parameter.value) if convert else parameter.value
            elif convert:
                self._converters.append((name, convert))

    def bind(self, parameters: Parameters) -> Any:
        values = {**self._constants, **parameters}
        for name, convert in self._converters:
            values[name] = convert(parameters[name])
        return values if self._order is None else [values[name] for name in self._order]


class _Among(FunctionElement[bool]):
    inherit_cache = True


@compiles(_Among, "sqlite")
def _among_on_sqlite(element: _Among, compiler: SQLCompiler, **options: Any) -> str:
    column, texts = (compiler.process(each, **options) for each in element.clauses)
    return f"{column} IN (SELECT value FROM json_each({texts}))"


@compiles(_Among, "postgresql")
def _among_on_postgres(element: _Among, compiler: SQLCompiler, **options: Any) -> str:
    column, texts = (compiler.process(each, **options) for each in element.clauses)
    return f"{column} = ANY({texts})"


def among(column: ColumnElement[str], parameter: str) -> ColumnElement[bool]:
    """A condition: the column is in a list of texts. Unlike IN, its SQL suits any length."""
    return _Among(column, bindparam(parameter, type_=ARRAY(Text).with_variant(JSON, "sqlite")))
