"""Notices of what is probably a slip in a campaign, though it can run as it is."""

import json
from collections.abc import Mapping, Sequence

from twoheads_core.algorithms.algorithm_specs import Defaults
from twoheads_core.algorithms.family import Algorithm
from twoheads_core.notices import notices
from twoheads_core.plugins.loading import Plugin
from twoheads_core.problems.case import Case
from twoheads_core.problems.named_files import digests_of_named_files


def note_slips(defaults: Defaults, algorithms: Mapping[str, Algorithm]) -> None:
    """Point out keys that no algorithm has, and the first algorithm that its family doubts."""
    known = {name for each in algorithms.values() for name in each.family.parameters}
    if idle := sorted(defaults.keys() - known):
        notices.warning("no algorithm of this campaign has %s", " or ".join(idle))
    for label, algorithm in algorithms.items():
        if advice := algorithm.family.advice(algorithm):
            notices.warning("%s %s", label, advice)
            break


def note_unwatched_files(
    plugins: Sequence[Plugin], cases: Sequence[Case], algorithms: Sequence[Algorithm]
) -> None:
    """Point out files that the campaign's plug-ins mention, and that are in no revision."""
    used = {each.family.name for each in algorithms} | {case.kind.name for case in cases}
    watched = {
        case.parameters[key]
        for case in cases
        if case.kind.folder
        for key in digests_of_named_files(case.parameters, case.kind.folder)
    }
    for plugin in plugins:
        if plugin.found.name not in used:
            continue
        texts = _text_arguments(plugin, cases, algorithms)
        if files := plugin.code.unwatched_files(texts, watched_names=watched):
            notices.warning(
                "%s mentions %s, whose changes would go unnoticed; add @twoheads.uses(%s)",
                plugin.found.name,
                files[0],
                ", ".join(map(json.dumps, files)),
            )


def _text_arguments(
    plugin: Plugin, cases: Sequence[Case], algorithms: Sequence[Algorithm]
) -> set[str]:
    """The texts that the campaign gives to the plug-in's own parameters."""
    arguments: list[object] = []
    for case in cases:
        if case.kind is plugin.found:
            arguments += case.parameters.values()
    for algorithm in algorithms:
        if algorithm.family is plugin.found:
            arguments += [algorithm.parameters[key] for key in algorithm.family.own_parameters]
    return {value for value in arguments if isinstance(value, str)}
