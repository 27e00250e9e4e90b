"""The steps of the scheduler and of a worker, taken one at a time."""

from twoheads_core.catalogue import Catalogue
from twoheads_scheduler.campaign_file import read_campaign
from twoheads_scheduler.planning import make_plan
from twoheads_store import dispatch, live_services, submitting, tasks
from twoheads_store.backlogs import read_work

CATALOGUE = Catalogue()
CODES = live_services.codes_of(CATALOGUE.revisions, CATALOGUE.kind_revisions)
HERE = tasks.Provenance("host", "baseline", "0")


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


def claim(store, task, lease=60, host="host"):
    return tasks.claim(store, task.id, CODES, lease, host, "worker")


def solve(store, claimed):
    case = tasks.load_case(store, CATALOGUE.kinds, claimed.case_id)
    algorithm = CATALOGUE.parse(claimed.spec)
    return {run: algorithm.run(case, seed) for run, seed in claimed.seeds.items()}


def drain(store, family=None):
    """Do all the work there is, and count the runs."""
    made = 0
    while task := next_task(store, family=family):
        claimed = claim(store, task)
        made += tasks.finish(store, claimed, solve(store, claimed), HERE)
    return made
