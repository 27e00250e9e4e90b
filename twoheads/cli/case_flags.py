"""A flag for each option of a case."""

import inspect
from collections.abc import Callable
from typing import Annotated, Any, get_args

import typer

from twoheads_core.ridesharing.case_options import CASE_OPTIONS
from twoheads_core.ridesharing.option import Option


def with_case_flags(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command a flag for each option of a case.

    Typer reads a command's signature, so the flags take the place of its `**options` there.
    """
    signature = inspect.signature(command)
    *own, _ = signature.parameters.values()
    flags = [_flag(option) for option in CASE_OPTIONS.values()]
    command.__signature__ = signature.replace(parameters=own + flags)  # type: ignore[attr-defined]
    return command


def _flag(option: Option) -> inspect.Parameter:
    types = get_args(option.type) or (option.type,)
    flag_type: Any = list[str] if list[str] in types else types[0]
    flag = typer.Option(option.flag, metavar=option.metavar, help=option.help)
    return inspect.Parameter(
        option.name,
        inspect.Parameter.KEYWORD_ONLY,
        default=None,
        annotation=Annotated[flag_type | None, flag],
    )
