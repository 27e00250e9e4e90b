"""What twoheads does inside a notebook. Outside one, it never imports IPython."""

import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from twoheads_store.status import Status


def register_displays() -> None:
    """Have a notebook show `Status`, `Answer` and `VectorAnswer` as tables.

    Their classes lie below the dashboards, and so cannot draw themselves. They are named here
    rather than imported, so that `import twoheads` stays quick.
    """
    if shell := _kernel_shell():
        html = shell.display_formatter.formatters["text/html"]
        html.for_type_by_name("twoheads_store.status", "Status", _status_html)
        html.for_type_by_name("twoheads_core.ridesharing.answer", "Answer", _answer_html)
        html.for_type_by_name("twoheads_core.vector_answer", "VectorAnswer", _vector_html)


def notebook_progress(flower_url: str | None = None) -> Callable[["Status"], None] | None:
    """A bar that is redrawn in place, below the running cell. None outside a notebook."""
    if not _kernel_shell():
        return None
    from IPython.display import DisplayHandle

    from twoheads_dashboards.notebook_html import progress_html
    from twoheads_dashboards.text.status_text import progress_line

    handle: Any = DisplayHandle()  # type: ignore[no-untyped-call]
    draw = handle.display

    def show(status: "Status") -> None:
        nonlocal draw
        html = progress_html(status, flower_url)
        draw({"text/html": html, "text/plain": progress_line(status)}, raw=True)
        draw = handle.update

    return show


def _kernel_shell() -> Any:
    """IPython's shell, if it serves a notebook. In a terminal it has no kernel."""
    get_shell = getattr(sys.modules.get("IPython"), "get_ipython", None)
    shell = get_shell() if get_shell else None
    return shell if hasattr(shell, "kernel") else None


def _status_html(status: Any) -> str:
    from twoheads_dashboards.notebook_html import status_html

    return status_html(status)


def _answer_html(answer: Any) -> str:
    from twoheads_dashboards.notebook_html import answer_html

    return answer_html(answer)


def _vector_html(answer: Any) -> str:
    from twoheads_dashboards.notebook_html import vector_html

    return vector_html(answer)
