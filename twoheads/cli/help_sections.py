"""The list of commands in `twoheads --help`, grouped by what a user wants to do."""

from typing import Any

from typer.core import TyperGroup

_SECTIONS = {
    "Run an experiment": ("init", "run", "status", "cancel", "retry", "algorithms", "problems"),
    "Read the results": ("verdict", "summary", "report", "query", "compare"),
    "Check and debug runs": ("show", "replay", "verify", "revisions"),
    "Move or remove results": ("export", "import", "delete"),
    "Solve one case, such as a file of trips": ("solve", "generate"),
    "Keep services running, here or on a cluster": (
        "up",
        "submit",
        "scheduler",
        "worker",
        "flower",
        "health",
    ),
}
_WHOLE_SENTENCE = 200
"""A limit that no command's first sentence reaches, so that it is wrapped rather than cut."""


class CommandsByTask(TyperGroup):
    """A group whose help lists its commands under headings. Typer's own panels need rich."""

    # Typer keeps the classes of both arguments in a private module.
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        width = max(map(len, self.commands))
        for heading, names in _SECTIONS.items():
            rows = [
                (name.ljust(width), self.commands[name].get_short_help_str(_WHOLE_SENTENCE))
                for name in names
            ]
            with formatter.section(heading):
                formatter.write_dl(rows)
