"""Reading a stored case back."""

from collections.abc import Mapping

from sqlalchemy import select

from twoheads_core.problems.case import Case, Kind
from twoheads_store.database import Store
from twoheads_store.tables import cases


def read_frozen_case(store: Store, digest: str) -> bytes | None:
    """The bytes of the case with this digest, if the store has it."""
    with store.reading() as connection:
        content = connection.scalar(select(cases.c.content).filter_by(digest=digest))
    return None if content is None else bytes(content)


def load_case(store: Store, kinds: Mapping[str, Kind], case_id: int) -> Case:
    """Thaw a stored case.

    The caller has made sure that `kinds` holds the case's kind, at its revision.
    """
    frozen = select(cases.c.kind, cases.c.content).filter_by(id=case_id)
    with store.reading() as connection:
        kind, content = connection.execute(frozen).one()
    return kinds[kind].thaw(f"case {case_id}", content)
