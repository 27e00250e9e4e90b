"""An earlier revision of a plug-in as a rival, as in hop@1a2b3c(step=0.3)."""

import re
from collections.abc import Mapping

from twoheads_core.algorithms.algorithm_specs import Defaults, algorithms_of
from twoheads_core.algorithms.family import Algorithm, Family
from twoheads_core.catalogue import Catalogue
from twoheads_core.errors import InputError
from twoheads_core.notices import notices
from twoheads_core.parameters import Value
from twoheads_core.plugins.remote import remote_family
from twoheads_core.specs import split_spec

_NAMES_REVISION = re.compile(r"\s*(\w+)\s*@\s*(\w*)")


class EarlierRevisions:
    """Looks up in a store the revisions that a campaign names. Their code is never loaded."""

    def __init__(self, db: str | None, catalogue: Catalogue) -> None:
        self._db = db
        self._catalogue = catalogue
        self._families: dict[tuple[str, str], Family] = {}
        """By name and prefix, as they were written."""
        self._titles: dict[tuple[str, str], str] = {}
        """By name and revision: the first way in which each was written."""

    def expand(self, text: str, defaults: Defaults) -> list[Algorithm] | None:
        """The algorithms that a spec stands for, or None if it names no revision."""
        named = _NAMES_REVISION.match(text)
        if not named:
            return None
        name, prefix = named.groups()
        try:
            spec = split_spec(name + text[named.end() :])
            if not spec:
                raise InputError("write it like hop@1a2b3c or hop@1a2b3c(step=0.3)")
            if (name, prefix) not in self._families:
                self._families[name, prefix] = self._look_up(name, prefix)
            return algorithms_of(self._families[name, prefix], spec, defaults, sweeping=True)
        except InputError as error:
            raise InputError(f"algorithm {text!r}: {error}") from None

    def has(self, algorithm: Algorithm) -> bool:
        """Whether the algorithm is of an earlier revision."""
        return (algorithm.family.name, algorithm.family.revision) in self._titles

    @staticmethod
    def check(algorithm: Algorithm, label: str) -> None:
        """Raise InputError if one of its parameters has no value, since no run could match."""
        for name in algorithm.family.own_parameters:
            if name not in algorithm.parameters:
                raise InputError(
                    f"algorithm {label!r}: give a value for {name}; an older twoheads stored "
                    "this revision, and did not keep its defaults"
                )

    def label(self, algorithm: Algorithm, defaults: Mapping[str, Value]) -> str:
        """The algorithm's usual label, with its revision if that is an earlier one."""
        family = algorithm.family
        title = self._titles.get((family.name, family.revision), family.name)
        return title + algorithm.label(defaults).removeprefix(family.name)

    def _look_up(self, name: str, prefix: str) -> Family:
        # Slow to import, and `run` starts its services before it needs the store.
        from twoheads_store.revisions import description_of, find_revision
        from twoheads_store.schema import open_store

        if self._db is None:
            raise InputError("its runs come from a store, and there is none")
        with open_store(self._db) as store, store.reading() as connection:
            revision = find_revision(connection, name, prefix)
            if revision.role != "algorithm":
                raise InputError(f"{name} is a benchmark")
            description = description_of(connection, revision)
        today = self._catalogue.families.get(name)
        is_file_hash = self._catalogue.has_file_hash(name, revision.id)
        if today and (today.revision == revision.id or is_file_hash):
            notices.warning("%s@%s is %s as it is now", name, prefix, name)
            return today
        self._titles.setdefault((name, revision.id), f"{name}@{prefix}")
        return remote_family(name, revision.id, description)
