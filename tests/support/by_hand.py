"""The steps of the scheduler and of a worker, taken one at a time."""

from twoheads_core.catalogue import Catalogue
from twoheads_scheduler.campaign_file import read_campaign
from twoheads_scheduler.planning import make_plan
from twoheads_store import dispatch, submitting
from twoheads_store.backlogs import read_work
from twoheads_store.frozen_cases import read_frozen_case
from twoheads_store.recording import apply_reports
from twoheads_store.reports import Progress, Provenance, Report, Sender

CATALOGUE = Catalogue()
HERE = Provenance("host", "baseline", "0")


def submit(store, name="c", **keys):
    usual = {"cases": ["builtin:8x14"], "algorithms": ["de(1)"], "seeds": 4, "generations": 30}
    submitting.submit(store, make_plan(read_campaign({"name": name} | usual | keys)))


def next_task(store, most=100, family="de"):
    for backlog in read_work(store).backlogs:
        if family in (None, backlog.code.family) and (task := make_task(store, backlog, most)):
            return task
    return None


def make_task(store, backlog, most=100):
    with store.writing() as connection:
        return next(dispatch.make_tasks(connection, [backlog], lambda *_: (most, 0.01)), None)


def tell(store, where=HERE, process="process", **fields):
    """Apply one report, and give its answer."""
    (answer,) = apply_reports(store, [Report(Sender(process, "worker", where), **fields)])
    return answer


def claim(store, task, lease=60, host="host", process="process"):
    where = Provenance(host, "baseline", "0")
    return tell(store, where, process, claim=task.id, lease=lease).claim


def renew(store, token, lease=60):
    """The runs that the task still holds."""
    return set(tell(store, tasks=[Progress(token)], lease=lease).held.get(token, ()))


def finish(store, claimed, outcomes, where=HERE, notes=None):
    """End the task with these outcomes, and count those that it still held."""
    held = tell(store, tasks=[Progress(claimed.token)], lease=60).held.get(claimed.token, ())
    tell(store, where, tasks=[Progress(claimed.token, outcomes, notes or {}, ended=True)])
    return len(outcomes.keys() & held)


def die(store, claimed, cause="a bang"):
    tell(store, process="main", deaths={claimed.token: cause})


def solve(store, claimed, catalogue=CATALOGUE):
    kind = catalogue.kinds[claimed.code.kind]
    case = kind.thaw("the case", read_frozen_case(store, claimed.case_digest))
    algorithm = catalogue.parse(claimed.spec)
    return {run: algorithm.run(case, seed) for run, seed in claimed.seeds.items()}


def drain(store, family=None):
    """Do all the work there is, and count the runs."""
    made = 0
    while task := next_task(store, family=family):
        claimed = claim(store, task)
        made += finish(store, claimed, solve(store, claimed))
    return made
