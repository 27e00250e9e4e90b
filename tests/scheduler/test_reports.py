"""Reports and answers, through a real Redis and into a real store."""

import json
import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

import twoheads
from tests.support.by_hand import next_task, solve, submit
from tests.support.servers import wait_for
from twoheads_core import __version__
from twoheads_scheduler.broker import Broker
from twoheads_scheduler.mail import Inbox, Mailbox
from twoheads_scheduler.presence import Presence
from twoheads_scheduler.recorder import Recorder
from twoheads_scheduler.store_names import store_names
from twoheads_store.reports import Progress, Provenance, Report, Sender
from twoheads_store.schema import open_store
from twoheads_store.service_facts import Service
from twoheads_store.status import read_status
from twoheads_store.stored_results import read_records
from twoheads_store.stored_run import read_run
from twoheads_worker.attempt import Attempt
from twoheads_worker.membership import WantedStore, check_version, choose_store
from twoheads_worker.reporter import Reporter


class Line:
    """A recorder, and processes whose reports the test writes."""

    def __init__(self, store, server):
        self.store = store
        self.client = server.client
        self.broker = Broker(server.url)
        self.recorder = Recorder(store, self.broker)
        self.inbox_key = f"twoheads.mail.{store.id}.inbox"

    def mailbox(self, process):
        return Mailbox(self.broker, self.store.id, process)

    def post(self, process="a", version=__version__, **fields):
        self.mailbox(process).post(Report(sender(process, version), lease=60, **fields))

    def ask(self, process="a", **fields):
        self.post(process, **fields)
        self.recorder.record()
        return self.mailbox(process).listen()

    def while_recording(self, step):
        with ThreadPoolExecutor(1) as thread:
            outcome = thread.submit(step)
            while not outcome.done():
                self.recorder.record(0.01)
            return outcome.result()

    def states(self):
        return [(row["state"], row["attempts"]) for row in read_records(self.store, "c")]


def sender(process, version=__version__):
    return Sender(process, f"worker-{process}", Provenance("host", "baseline", version))


@pytest.fixture
def line(db, broker):
    with open_store(db, create=True) as store:
        submit(store, seeds=2)
        yield Line(store, broker)


def test_a_scheduler_that_dies_before_it_answers_loses_and_doubles_nothing(line, monkeypatch):
    def die_after_the_commit(**fields):
        line.post(**fields)
        with monkeypatch.context() as dying:
            dying.setattr(Inbox, "answer", lambda *_: None)
            line.recorder.record()

    token = next_task(line.store).id
    die_after_the_commit(claim=token)
    assert line.ask("b", claim=token).claim is None
    claim = line.ask(claim=token).claim
    assert line.states() == [("running", 1)] * 2
    (first, one), (second, other) = solve(line.store, claim).items()
    die_after_the_commit(tasks=[Progress(token, {first: one})])
    assert line.ask(tasks=[Progress(token, {first: one})]).held == {token: [second]}
    ended = Progress(token, {second: other}, ended=True)
    die_after_the_commit(tasks=[ended])
    assert line.ask(tasks=[ended]).closed == [token]
    assert line.states() == [("done", 1)] * 2


def test_a_result_arrives_bit_for_bit(line):
    claim = line.ask(claim=next_task(line.store).id).claim
    run, result = next(iter(solve(line.store, claim).items()))
    odd = replace(
        result,
        solution=(3, 2**62, 3.0, 5e-324, 0.1 + 0.2),
        learned={"f": [math.inf, 1]},
        log=((1, "größe", -math.inf),),
    )
    line.ask(tasks=[Progress(claim.token, {run: odd}, ended=True)])
    stored = read_run(line.store, run).result
    assert stored == odd
    assert list(map(type, stored.solution)) == [int, int, float, float, float]


def test_bad_reports_are_dropped_and_logged_and_hold_up_no_other(line, caplog):
    token = next_task(line.store).id
    claim = line.ask(claim=token).claim
    results = solve(line.store, claim)
    line.post("c")
    real = json.loads(line.client.hget(line.inbox_key, "c"))
    malformed = [b"\xff secret", b"[]", b"{},{}", json.dumps(real), json.dumps(real | {"tasks": 1})]
    line.client.hset(line.inbox_key, mapping=dict(enumerate(malformed)))
    line.post("thief", tasks=[Progress(token, dict.fromkeys(results, "bang"), ended=True)])
    run, result = next(iter(results.items()))
    line.post("odd", tasks=[Progress(token, {run: replace(result, solution=("a",))})])
    line.post("old", version="0.0.1", claim=token)
    line.post("huge", wants_limit=10**30, starts_with=[], deaths={"\0": ""})
    line.post(tasks=[Progress(token, results, ended=True)])
    line.recorder.record()
    assert line.states() == [("done", 1)] * 2
    assert caplog.text.count("dropped a malformed report") == len(malformed) + 1
    assert "stale report from the worker 'worker-thief'" in caplog.text
    assert "'worker-old', which is twoheads '0.0.1'" in caplog.text
    assert "secret" not in caplog.text


def test_a_result_that_the_store_cannot_take_fails_its_run(line):
    reporter = reporter_of(line)
    token = next_task(line.store, most=1).id
    claim = line.while_recording(lambda: reporter.claim(token, lambda: False))
    attempt = Attempt(claim, reporter.allowed_seconds)
    reporter.follow(attempt)
    ((run, result),) = solve(line.store, claim).items()
    attempt.add(run, replace(result, evaluations=10**30))
    reporter.end(attempt)

    def failures():
        line.while_recording(reporter.say_last_word)
        return read_status(line.store, "c").failures

    (failure,) = wait_for(failures, 30)
    assert "the store cannot take it" in failure.cause


def reporter_of(line):
    service = Service("a", "worker", "worker-a", host="host")
    return Reporter(line.mailbox("a"), sender("a"), service, 60)


def test_a_claim_that_was_given_up_is_given_back_though_it_is_granted_late(line):
    reporter = reporter_of(line)
    assert reporter.claim(next_task(line.store).id, lambda: True) is None
    line.recorder.record()
    assert line.states() == [("running", 1)] * 2
    line.while_recording(reporter.say_last_word)
    assert line.states() == [("pending", 0)] * 2


def test_a_run_keeps_its_limit_while_no_scheduler_answers_and_learns_from_a_late_answer(line):
    submit(line.store, seeds=2, run_seconds=5)
    reporter = reporter_of(line)
    token = next_task(line.store).id
    claim = line.while_recording(lambda: reporter.claim(token, lambda: False))
    reporter.follow(Attempt(claim, reporter.allowed_seconds))
    submit(line.store, "longer", seeds=3, run_seconds=9)
    assert reporter.allowed_seconds(min(claim.seeds)) == 5
    line.recorder.record()
    assert reporter.allowed_seconds(min(claim.seeds)) == 9


def test_a_case_that_redis_cannot_hold_keeps_no_answer_back(line, monkeypatch, caplog):
    def refuse(*_):
        raise twoheads.ServiceError("OOM")

    monkeypatch.setattr(Inbox, "put_case", refuse)
    claim = line.ask(claim=next_task(line.store).id).claim
    assert line.ask(wants_case=claim.case_digest, number=7).number == 7
    assert "dropped a request for a case: OOM" in caplog.text


def test_with_no_scheduler_a_process_has_one_report_in_redis(line):
    for number in range(50):
        line.post(number=number)
    assert line.client.hlen(line.inbox_key) == 1
    assert [answer.number for answer in line.recorder.record()] == [49]


def test_a_large_case_travels_whole(line):
    content = bytes(range(256)) * 10_000
    Inbox(line.broker, line.store.id).put_case("digest", content)
    assert line.mailbox("a").read_case("digest") == content


def scheduler_of(store_id, db, version=__version__):
    return Presence("scheduler", "s", "head", version, store_id, store_names(db))


def test_a_worker_serves_the_only_store_or_the_one_that_it_is_told(tmp_path):
    one = scheduler_of("1", "postgresql+psycopg://lab:se/cr?et@db:5432/runs?sslmode=require")
    two = scheduler_of("2", f"sqlite:///{tmp_path}/s.db")

    def choose(schedulers, db, told=True, found=None, waited=0):
        return choose_store(schedulers, WantedStore(db, told, lambda: found), waited)

    assert choose([one, one], "results.db", told=False) == "1"
    assert choose([one, two], "postgres://db/runs") == "1"
    assert choose([one, two], "postgres://me@corp:pa?ss@db/runs") == "1"
    assert choose([one, two], f"{tmp_path}/folder/../s.db", told=False) == "2"
    assert choose([one], "postgres://db/others") is None
    assert choose([one], "postgres://alias/runs", found="1") == "1"
    with pytest.raises(twoheads.InputError, match=r"s\.db, postgresql://db/runs\. Say which"):
        choose([one, two], "results.db", told=False)

    (tmp_path / "s.db").touch()  # not the file that `two` has, under the same path on its host
    assert choose([two], f"{tmp_path}/s.db") is None
    assert choose([one, two], f"{tmp_path}/s.db", waited=60) == "2"
    assert choose([one], f"{tmp_path}/s.db", waited=60) is None
    assert choose([one], f"{tmp_path}/s.db", told=False) is None
    assert choose([one], f"{tmp_path}/s.db", told=False, waited=60) == "1"


@pytest.mark.parametrize("db", ["postgresql://localhost/runs", "postgresql:///runs?host=/run/pg"])
def test_a_server_that_is_local_to_another_host_is_not_ours(db, monkeypatch):
    theirs = scheduler_of("1", db)
    assert choose_store([theirs], WantedStore(db, True), 0) == "1"
    monkeypatch.setattr("socket.gethostname", lambda: "elsewhere")
    assert choose_store([theirs], WantedStore(db, True), 0) is None


def test_a_worker_is_told_of_another_version_unless_a_scheduler_has_its_own():
    newer = scheduler_of("1", "s.db", "9.0")
    check_version([newer, scheduler_of("1", "s.db")], "w")
    with pytest.raises(twoheads.ServiceError, match=f"w is twoheads {__version__}.* head .* 9.0"):
        check_version([newer], "w")
