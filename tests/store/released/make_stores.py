"""Pin a release: make its stores, and note what it says of them.

    python -m tests.store.released.make_stores FOLDER

Run it from a checkout of that release, with its own twoheads. FOLDER holds the campaign files and
their plug-ins. Every campaign but `half` is finished, and the last of those is also exported.
"""

import json
import shutil
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing
from pathlib import Path

import twoheads
from tests.support.lab import Lab
from tests.support.servers import Postgres, wait_for

VIEWS = {
    "run_results": "SELECT * FROM run_results ORDER BY campaign, run_id",
    "cell_summary": "SELECT * FROM cell_summary ORDER BY campaign, case_name, algorithm",
}


def finished_campaigns(folder):
    return sorted(file.stem for file in folder.glob("*.toml") if file.stem != "half")


def copy_inputs(folder, lab):
    for file in [*folder.glob("*.py"), *folder.glob("*.toml")]:
        shutil.copy(file, lab.folder)


def readings(folder, db):
    """What a user can read of a store, by the name of each table."""
    tables = {view: twoheads.query(sql, db=db) for view, sql in VIEWS.items()}
    for name in [*finished_campaigns(folder), "half"]:
        tables[f"results of {name}"] = twoheads.results(name, db=db)
        tables[f"summary of {name}"] = twoheads.summary(name, db=db)
    return tables


def fill(folder, db):
    """The campaign `half` is killed with runs done, failed, running, queued and pending."""
    with tempfile.TemporaryDirectory() as scratch, Lab(Path(scratch)) as lab:
        copy_inputs(folder, lab)
        lab.env["TWOHEADS_DB"] = db
        for name in finished_campaigns(folder):
            lab.cli("run", f"{name}.toml", "--no-flower")
        lab.start("run", "half.toml", "--no-flower", "--workers", 1, MISBEHAVE="1")
        held_up = "SELECT 1 FROM run_results WHERE algorithm = 'guess' AND seed = 3"
        wait_for(lambda: twoheads.query(f"{held_up} AND state = 'running'", db=db))
        for process in lab.processes():
            process.suspend()  # so that none sees another die, and tidies up
        for process in lab.processes():
            process.kill()
        lab.cli("submit", lab.write("half.toml", more_seeds(folder / "half.toml")))


def more_seeds(campaign):
    return campaign.read_text().replace("[1, 3, 4, 9]", "[1, 3, 4, 9, 12]")


def write_readings(db, path):
    """A row a line, so that the file can be read and compared."""
    tables = []
    for name, rows in readings(path.parent, db).items():
        lines = ",\n".join(json.dumps(row) for row in rows)
        tables.append(f"{json.dumps(name)}: [\n{lines}\n]")
    path.write_text("{" + ",\n".join(tables) + "}\n")


def main(folder):
    with tempfile.TemporaryDirectory() as scratch:
        db = f"{scratch}/results.db"
        fill(folder, db)
        write_readings(db, folder / "sqlite.json")
        twoheads.export(finished_campaigns(folder)[-1], folder / "exported.db", db=db)
        with closing(sqlite3.connect(db)) as connection:
            connection.execute("VACUUM INTO ?", [str(folder / "sqlite.db")])
    with Postgres() as server:
        db = server.new_database()
        fill(folder, db)
        write_readings(db, folder / "postgres.json")
        options = ["--inserts", "--no-owner", "--no-privileges"]
        dump = subprocess.check_output([server.bin / "pg_dump", *options, db], text=True)
        # Comments, blank lines and psql's own commands are no part of the store.
        lines = [line for line in dump.split("\n") if line and not line.startswith(("--", "\\"))]
        (folder / "postgres.sql").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
