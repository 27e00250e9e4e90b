"""Writing pages and figures."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

from twoheads_core.errors import InputError

if TYPE_CHECKING:
    from jinja2 import Environment


def check_writable(path: Path) -> None:
    """Refuse, before any long work, a path where a page cannot go or would replace an input."""
    if path.is_file() and path.stat().st_size and path.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{path} exists and is not named .html, so it was left as it is")
    folder = next(parent for parent in path.absolute().parents if parent.exists())
    if (
        path.is_dir()
        or not folder.is_dir()
        or not os.access(path if path.exists() else folder, os.W_OK)
    ):
        raise InputError(f"cannot write {path}: it is a folder, or its folder cannot be written to")


def write_file(path: Path, content: bytes) -> None:
    """Write a file, and make its folder if need be."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None


def write_text(path: Path, text: str) -> None:
    """Write a text as UTF-8."""
    # A file's name can hold half of a surrogate pair, which UTF-8 cannot.
    write_file(path, text.encode(errors="backslashreplace"))


def render_page(package: str, template: str, **values: Any) -> str:
    """Fill one of the package's templates. Every value is escaped unless it is Markup."""
    return templates_of(package).get_template(template).render(values)


def templates_of(package: str) -> "Environment":
    """The templates in a package's folder `templates`."""
    from jinja2 import Environment, PackageLoader, StrictUndefined  # slow to import

    from twoheads_dashboards.text.html import breakable, html_table

    templates = Environment(
        loader=PackageLoader(package),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    templates.filters.update(breakable=breakable, html_table=html_table)
    return templates
