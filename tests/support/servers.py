"""Real servers on loopback, each in a folder of its own."""

import os
import secrets
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from pathlib import Path

import psycopg
import redis


def wait_for(condition, seconds=60):
    """The condition's first true value."""
    give_up = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < give_up, f"still false after {seconds} s"
        time.sleep(0.05)
    return value


def free_port():
    """From below the range that the system hands out, so that it stays free during a restart."""
    while True:
        port = 20_000 + secrets.randbelow(10_000)
        try:
            socket.create_server(("127.0.0.1", port)).close()
            return port
        except OSError:
            continue


class Redis:
    def __init__(self, binary, password=None, tls=None):
        """`tls` is the files of a certificate and of its key."""
        self.binary = binary
        self.port = free_port()
        self.password = password or secrets.token_hex(8)
        self.url = f"{'rediss' if tls else 'redis'}://:{self.password}@127.0.0.1:{self.port}/0"
        self.settings = ["bind 127.0.0.1", f"requirepass {self.password}", 'save ""']
        if tls:
            self.settings += ["port 0", f"tls-port {self.port}", "tls-auth-clients no"]
            self.settings += [f"tls-cert-file {tls[0]}", f"tls-key-file {tls[1]}"]
            self.client = redis.Redis.from_url(self.url, ssl_ca_certs=str(tls[0]))
        else:
            self.settings.append(f"port {self.port}")
            self.client = redis.Redis.from_url(self.url)

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()

    def start(self):
        self.folder = tempfile.mkdtemp(prefix="redis-")  # a replica writes what it is sent
        self.process = subprocess.Popen(
            [self.binary, "-"],
            cwd=self.folder,
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            text=True,
        )
        with self.process.stdin as settings:
            settings.write("\n".join(self.settings) + "\n")
        wait_for(self.answers)

    def answers(self):
        try:
            socket.create_connection(("127.0.0.1", self.port)).close()
        except OSError:
            return False
        return self.client.ping()

    def follow(self, primary):
        """Become its replica, as a failover makes an old primary; or with None, a primary again."""
        self.client.config_set("masterauth", self.password)
        self.client.replicaof(*(("127.0.0.1", primary.port) if primary else ("NO", "ONE")))

    def stop(self):
        self.process.kill()
        self.process.wait()
        shutil.rmtree(self.folder, ignore_errors=True)


def postgres_programs():
    """The folder of PostgreSQL's server programs, or None. Debian keeps it off the PATH."""
    if initdb := shutil.which("initdb"):
        return Path(initdb).resolve().parent
    found = Path("/usr/lib/postgresql").glob("*/bin/initdb")
    return max((initdb.parent for initdb in found), default=None)


class Postgres:
    """It refuses to run as root, so root runs it as nobody."""

    def __init__(self, user="lab"):
        self.user = user
        self.password = secrets.token_hex(8)
        self.port = free_port()
        self.bin = postgres_programs()
        assert self.bin, "PostgreSQL is not installed"

    def __enter__(self):
        self.folder = Path(tempfile.mkdtemp(prefix="postgres-"))
        (self.folder / "password").write_text(self.password)
        self.options = {
            "cwd": self.folder,
            "stdout": subprocess.DEVNULL,
            "stderr": subprocess.DEVNULL,
        }
        if os.geteuid() == 0:
            shutil.chown(self.folder, "nobody")
            self.options["user"] = "nobody"
        initdb = [
            self.bin / "initdb",
            "-D",
            "data",
            "-U",
            self.user,
            "--pwfile",
            "password",
            "-A",
            "scram-sha-256",
        ]
        subprocess.run(
            [*initdb, "-E", "UTF8", "--no-locale", "--no-sync"], check=True, **self.options
        )
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()
        shutil.rmtree(self.folder)

    def url(self, database):
        return f"postgresql://{self.user}:{self.password}@127.0.0.1:{self.port}/{database}"

    def start(self):
        command = [
            self.bin / "postgres",
            "-D",
            "data",
            "-h",
            "127.0.0.1",
            "-p",
            str(self.port),
            "-k",
            "",
        ]
        self.process = subprocess.Popen(command, **self.options)
        wait_for(self.answers)

    def answers(self):
        try:
            return self.execute("SELECT 1")
        except psycopg.OperationalError:
            return False

    def stop(self):
        """As in a crash: there is no checkpoint, and the next start recovers from the log."""
        self.process.send_signal(signal.SIGQUIT)
        self.process.wait()

    def execute(self, sql, database="postgres"):
        with psycopg.connect(self.url(database), autocommit=True) as connection:
            cursor = connection.execute(sql)
            return cursor.fetchall() if cursor.description else None

    def new_database(self, name=None, options=""):
        name = name or f"test_{secrets.token_hex(4)}"
        self.execute(f"CREATE DATABASE {name} {options}")
        return self.url(name)


class PgBouncer:
    """In transaction mode, with two sessions that it hands out in turn."""

    def __init__(self, binary, postgres):
        self.binary = binary
        self.postgres = postgres
        self.port = free_port()

    def __enter__(self):
        server = self.postgres
        (server.folder / "users").write_text(f'"{server.user}" "{server.password}"\n')
        (server.folder / "bouncer.ini").write_text(f"""
[databases]
* = host=127.0.0.1 port={server.port}
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = {self.port}
unix_socket_dir =
auth_type = scram-sha-256
auth_file = users
pool_mode = transaction
default_pool_size = 2
server_round_robin = 1
""")
        self.process = subprocess.Popen([self.binary, "bouncer.ini"], **server.options)
        wait_for(self.answers)
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()

    def answers(self):
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0

    def before(self, url):
        """The URL of a database, by way of this pooler."""
        return url.replace(f":{self.postgres.port}/", f":{self.port}/")
