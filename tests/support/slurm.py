"""A real Slurm of three nodes on loopback, run by whoever runs the tests."""

import getpass
import os
import shutil
import socket
import subprocess
import tempfile
from pathlib import Path

from tests.support.servers import free_port, wait_for

PROGRAMS = ("munged", "mungekey", "slurmctld", "slurmd", "sbatch")
PATH = f"{os.environ['PATH']}:/usr/sbin"
NODES = ("n1", "n2", "n3")

_CONFIGURATION = """\
ClusterName=test
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={port}
SlurmUser={user}
SlurmdUser={user}
AuthType=auth/munge
AuthInfo=socket={folder}/munge.sock
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
MessageTimeout=4
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/%n
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/%n.pid
SlurmctldLogFile={folder}/slurmctld.log
SlurmdLogFile={folder}/%n.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
ReturnToService=2
PreemptType=preempt/partition_prio
PreemptMode=REQUEUE
{nodes}
PartitionName=main Nodes=ALL Default=YES PriorityTier=1 MaxTime=60 State=UP
PartitionName=urgent Nodes=ALL PriorityTier=2 State=UP
"""


def host_is_loopback():
    """Whether the host's name is 127.0.0.1. Slurm's daemons listen on the address that it has."""
    try:
        (*_, address), *_ = socket.getaddrinfo(socket.gethostname(), None, socket.AF_INET)
    except OSError:
        return False
    return address[0] == "127.0.0.1"


class SlurmCluster:
    """Each node claims two CPUs."""

    def __enter__(self):
        self.folder = Path(tempfile.mkdtemp(prefix="slurm-"))
        self.folder.chmod(0o755)
        self.env = {"SLURM_CONF": str(self.folder / "slurm.conf")}
        self._daemons = {}
        try:
            self._start()
        except BaseException:
            self._stop()
            raise
        return self

    def __exit__(self, *_):
        try:
            self.clear()
        finally:
            self._stop()

    def _start(self):
        host = socket.gethostname().partition(".")[0]
        nodes = (
            f"NodeName={node} NodeHostname={host} NodeAddr=127.0.0.1 Port={free_port()} CPUs=2"
            for node in NODES
        )
        configuration = _CONFIGURATION.format(
            host=host,
            port=free_port(),
            user=getpass.getuser(),
            folder=self.folder,
            nodes="\n".join(nodes),
        )
        (self.folder / "slurm.conf").write_text(configuration)
        for name in ("state", *NODES):
            (self.folder / name).mkdir()
        self.call("mungekey", "--create", f"--keyfile={self.folder}/munge.key")
        files = {"key-file": "key", "socket": "sock", "pid-file": "pid", "seed-file": "seed"}
        options = [f"--{option}={self.folder}/munge.{end}" for option, end in files.items()]
        self._daemon("munged", "munged", "--foreground", "--force", *options)
        wait_for((self.folder / "munge.sock").exists)
        self.start_controller()
        for node in NODES:
            self._daemon(node, "slurmd", "-D", "-N", node)
        wait_for(lambda: self.call("sinfo", "-h", "-p", "main", "-t", "idle", "-o", "%D") == "3")

    def _stop(self):
        for name in reversed(list(self._daemons)):
            self._end(name)
        shutil.rmtree(self.folder)

    def _daemon(self, name, *command):
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        self._daemons[name] = subprocess.Popen(command, env=self._environment, **quiet)

    def _end(self, name):
        daemon = self._daemons.pop(name)
        daemon.terminate()
        daemon.wait()

    @property
    def _environment(self):
        return os.environ | self.env | {"PATH": PATH}

    def start_controller(self):
        self._daemon("controller", "slurmctld", "-D")

    def stop_controller(self):
        self._end("controller")

    def call(self, *command, **options):
        done = subprocess.run(
            command, env=self._environment, capture_output=True, text=True, **options
        )
        assert done.returncode == 0, done.stderr
        return done.stdout.strip()

    def jobs(self, state="PENDING,RUNNING,SUSPENDED,COMPLETING", field="%i"):
        return self.call("squeue", "-h", "-t", state, "-S", "i", "-o", field).split()

    def clear(self):
        self.call("scancel", "--user", getpass.getuser())
        wait_for(lambda: not self.jobs())

    def stored(self):
        """All that Slurm has on disk: jobs' scripts and environments, and its own logs."""
        files = [path for path in self.folder.rglob("*") if path.is_file()]
        return b"".join(map(_read_if_there, files))


def _read_if_there(path):
    try:
        return path.read_bytes()
    except FileNotFoundError:
        return b""
