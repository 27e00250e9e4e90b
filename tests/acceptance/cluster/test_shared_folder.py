"""`run` and `up` on a store in a folder that several hosts share."""

from contextlib import suppress

import pytest

import twoheads
from tests.support.servers import wait_for
from tests.support.undisturbed import assert_undisturbed
from twoheads.cli import campaign_commands
from twoheads_core.errors import DamagedStoreError

GATED = {"algorithms": ["gated"], "plugins": True}


@pytest.mark.slow
def test_a_run_on_a_second_host_is_refused_and_disturbs_nothing(lab):
    words = ["run", lab.campaign(**GATED), "--workers", 1]
    first = lab.start(*words, TWOHEADS_HOST="node1")
    wait_for(lambda: lab.starts(2))
    for command in (words, ["up", "--no-flower"], ["status"]):
        refusal = lab.cli(*command, code=2, TWOHEADS_HOST="node2").stderr
        assert "on the host node1, and a second host would corrupt it" in refusal
    lab.open_gate()
    assert first.wait(60) == 0
    assert "making sure" not in lab.cli("status", TWOHEADS_HOST="node2").stderr
    assert_undisturbed(lab)


@pytest.mark.slow
def test_a_run_ends_when_its_store_is_damaged(lab):
    run = lab.start("run", lab.campaign(**GATED), "--workers", 1, "--no-flower")
    wait_for(lambda: lab.starts(2))

    def has_ended():
        for file in (lab.db, lab.db.with_name("results.db-wal")):
            with suppress(FileNotFoundError), file.open("r+b") as raw:
                raw.seek(100)
                raw.write(b"\xff" * (file.stat().st_size - 100))
        return run.poll() is not None

    wait_for(has_ended)
    said = run.log.read_text()
    assert run.returncode == 1
    assert "is damaged" in said.splitlines()[-1]
    assert "trying again" not in said
    assert "Finished runs are kept" not in said
    wait_for(lambda: not lab.processes())


def test_ctrl_c_does_not_hide_damage(monkeypatch, capsys):
    def run(*_, **__):
        try:
            raise DamagedStoreError("it is damaged")
        finally:
            raise KeyboardInterrupt

    monkeypatch.setattr(twoheads, "run", run, raising=False)
    with pytest.raises(DamagedStoreError):
        campaign_commands.run("c.toml")
    assert "Finished runs are kept" not in capsys.readouterr().err
