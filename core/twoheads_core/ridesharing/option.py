"""An option is defined once, as a field of a dataclass. Its flag, key and help are made of that."""

from dataclasses import Field, dataclass, field
from typing import Any, TypeVar

T = TypeVar("T")


def option(default: T, meaning: str, metavar: str | None = None, **more: Any) -> T:
    """A field that is an option. `more` gives further attributes of its `Option`."""
    return field(default=default, metadata={"meaning": meaning, "metavar": metavar, **more})


@dataclass(frozen=True)
class Option:
    """One option of a case, as an argument, a flag and a campaign's key alike."""

    name: str
    """Its name as an argument of a function."""
    type: Any
    default: object
    meaning: str
    metavar: str | None = None
    alias: str | None = None
    """Its name as a flag and a key, where that is a keyword of Python or reads better."""
    default_text: str | None = None
    """The default in words, where it depends on what is run."""

    @classmethod
    def of(cls, definition: Field[Any]) -> "Option":
        """The option that a dataclass's field defines."""
        return cls(definition.name, definition.type, definition.default, **definition.metadata)

    @property
    def key(self) -> str:
        """Its name in a campaign file."""
        return self.alias or self.name

    @property
    def flag(self) -> str:
        """Its name on the command line."""
        return "--" + self.key.replace("_", "-")

    @property
    def help(self) -> str:
        """What it means, with its default."""
        if self.default_text:
            return f"{self.meaning} Default: {self.default_text}."
        if self.default is None or self.default is False:
            return self.meaning
        return f"{self.meaning} Default: {self.default:g}."
