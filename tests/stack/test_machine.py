"""Logs, and the number of cores."""

import pytest

from tests.support.servers import wait_for
from twoheads.stack import logs
from twoheads.stack.service_process import Process
from twoheads_core import cpu


def test_a_services_log_is_rotated_while_it_writes(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(logs, "MOST_BYTES", 10)
    script = "echo a long first line; until [ -e gate ]; do sleep 0.02; done; echo next; sleep 600"
    process = Process("talker", ["/bin/sh", "-c", script])
    log = tmp_path / ".twoheads/talker.log"
    try:
        wait_for(log.read_text)
        process.tend()
        (tmp_path / "gate").touch()
        assert wait_for(log.read_text) == "next\n"
        assert log.with_suffix(".log.1").read_text() == "a long first line\n"
    finally:
        process.stop(at_once=True)


@pytest.mark.parametrize(
    ("membership", "files", "quotas"),
    [
        ("0::/job/step", {"job/cpu.max": "250000 100000", "job/step/cpu.max": "max 100000"}, [2.5]),
        ("0::/outside/name", {"cpu.max": "50000 100000"}, [0.5]),
        ("3:cpu,cpuacct:/", {"cpu,cpuacct/cpu.cfs_quota_us": "-1"}, []),
        ("3:cpu,cpuacct:/\n2:memory:/", {"cpu,cpuacct/cpu.cfs_quota_us": "300000"}, [3]),
    ],
)
def test_cgroup_quotas_are_read_at_every_level(tmp_path, membership, files, quotas):
    files = {**files, "cpu,cpuacct/cpu.cfs_period_us": "100000"}
    files = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in {**files, "proc/self/cgroup": membership}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    assert list(cpu.cgroup_quotas(tmp_path)) == quotas


@pytest.mark.parametrize(("quotas", "cores"), [([], 8), ([0.5], 1), ([4, 2.5], 3), ([64], 8)])
def test_cores_respect_affinity_and_quota(monkeypatch, quotas, cores):
    monkeypatch.setattr(cpu.os, "sched_getaffinity", lambda _: set(range(8)), raising=False)
    monkeypatch.setattr(cpu, "cgroup_quotas", lambda: quotas)
    assert cpu.cores() == cores
