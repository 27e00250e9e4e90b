"""From a spec such as bbob(function=1..24,size=10) to the cases that it stands for."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

from twoheads_core.errors import InputError, suggest
from twoheads_core.paths import is_file
from twoheads_core.problems.case import Case, Kind
from twoheads_core.problems.named_files import expand_glob
from twoheads_core.specs import combine, read_arguments, split_spec


def benchmark_cases(
    text: str, kinds: Mapping[str, Kind], folder: Path
) -> list[tuple[str, Callable[[], Case]]]:
    """The name of each case, and the means to make it. None at all where the text is a path."""
    benchmarks = {name: kind for name, kind in kinds.items() if kind.make}
    name, bracket, rest = text.partition("(")
    looks_like_one = name.strip().isidentifier() and bracket and "=" in rest
    if not (looks_like_one or name.strip() in benchmarks) or is_file(folder / text):
        return []
    try:
        return _cases(text, benchmarks)
    except InputError as error:
        raise InputError(f"case {text!r}: {error}") from None


def _cases(text: str, benchmarks: Mapping[str, Kind]) -> list[tuple[str, Callable[[], Case]]]:
    spec = split_spec(text)
    if not spec or spec.words:
        raise InputError("write it like bbob(function=1..24,size=10), with a name for each value")
    if spec.name not in benchmarks:
        raise InputError(
            f"unknown benchmark {spec.name!r}; give its file as a plug-in, "
            f"or {suggest(spec.name, benchmarks)}"
        )
    kind = benchmarks[spec.name]
    assert kind.make
    named = read_arguments(spec, kind.parameters, sweeping=True)
    values = {key: named.get(key, [each.default]) for key, each in kind.parameters.items()}
    if missing := [key for key in values if values[key] == [None]]:
        raise InputError(f"{kind.name} needs a value for {' and '.join(missing)}")
    if folder := kind.folder:
        for key, given in values.items():
            values[key] = [name for value in given for name in expand_glob(value, folder)]
    return [(kind.label(arguments), partial(kind.make, arguments)) for arguments in combine(values)]
