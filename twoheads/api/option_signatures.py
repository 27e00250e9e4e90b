"""Shows every option of a case in the signature and the help of a function that takes them."""

import inspect
import textwrap
from collections.abc import Callable
from typing import Any, TypeVar

from twoheads_core.ridesharing.case_options import CASE_OPTIONS

Function = TypeVar("Function", bound=Callable[..., Any])

_PLACE_IN_DOCSTRING = "    **options: Those of the case.\n"


def takes_case_options(function: Function) -> Function:
    """Spell out a case's options in a function's signature and docstring.

    Its last parameter must be `**options`, and its docstring must say so.
    """
    signature = inspect.signature(function)
    *own, _ = signature.parameters.values()
    options = [
        inspect.Parameter(
            name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=option.type | None
        )
        for name, option in CASE_OPTIONS.items()
    ]
    function.__signature__ = signature.replace(parameters=own + options)  # type: ignore[attr-defined]
    described = "".join(
        textwrap.fill(
            f"{name}: {option.help}", 96, initial_indent=" " * 4, subsequent_indent=" " * 8
        )
        + "\n"
        for name, option in CASE_OPTIONS.items()
    )
    function.__doc__ = (inspect.getdoc(function) or "").replace(_PLACE_IN_DOCSTRING, described)
    return function
