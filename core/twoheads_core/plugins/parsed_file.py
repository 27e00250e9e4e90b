"""What is read off a Python file's syntax, once for all the plug-ins that import the file."""

import ast
import hashlib
from functools import cached_property, lru_cache

from twoheads_core.plugins.canonical import canonical_text
from twoheads_core.plugins.import_statements import Import, imports_in
from twoheads_core.plugins.reach import words_in


class ParsedFile:
    """A file's content as code.

    Attributes:
        tree: Its syntax. None if it is no Python.
        statements: Those at its top level.
    """

    def __init__(self, source: bytes) -> None:
        self._source = source
        self._texts: dict[bool, str] = {}
        self.tree: ast.Module | None
        try:
            self.tree = ast.parse(source)
        except (SyntaxError, ValueError, RecursionError):
            self.tree = None
        self.statements = self.tree.body if self.tree else []

    @cached_property
    def imports(self) -> set[Import]:
        """All that it imports, within functions too."""
        return set(imports_in(self.statements))

    @cached_property
    def words(self) -> set[str]:
        """The names that it mentions."""
        return words_in(self.statements)

    def text(self, *, with_docstrings: bool) -> str:
        """Its canonical text; or its hash, if it is no Python."""
        if self.tree is None:
            return hashlib.sha256(self._source).hexdigest()
        if with_docstrings not in self._texts:
            text = canonical_text(self.statements, with_docstrings=with_docstrings)
            self._texts[with_docstrings] = text
        return self._texts[with_docstrings]


parse = lru_cache(maxsize=4096)(ParsedFile)
