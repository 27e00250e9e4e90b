"""What is known of a case's optimum."""

from sqlalchemy import Connection, select, update

from twoheads_core.problems.optimum import is_proved
from twoheads_store.tables import algorithms, cases


def note_optimum(
    connection: Connection, case_id: int, spec: str, value: float, bound: float
) -> None:
    """Take in the value and the bound that a run of the algorithm with this spec gave."""
    given = connection.scalars(select(algorithms.c.parameters).filter_by(spec=spec)).first()
    merge_optimum(connection, case_id, value, bound, (given or {}).get("seconds", 0))


def merge_optimum(
    connection: Connection, case_id: int, value: float, bound: float, seconds: float
) -> bool:
    """Keep the best value, the tightest bound and the longest time limit known for the case.

    Says whether they agree. They do not if the value is beyond the bound.
    """
    known = select(*cases.c["maximise", "optimum", "bound", "optimum_seconds"])
    old = connection.execute(known.filter_by(id=case_id)).one()
    better = max if old.maximise else min
    tighter = min if old.maximise else max
    if old.optimum is not None:
        value = better(value, old.optimum)
        bound = tighter(bound, old.bound)
    agree = better(value, bound) == bound or is_proved(value, bound)
    bound = better(bound, value)
    connection.execute(
        update(cases)
        .filter_by(id=case_id)
        .values(
            optimum=value,
            bound=bound,
            proved=is_proved(value, bound),
            optimum_seconds=max(old.optimum_seconds, seconds),
        )
    )
    return agree
