"""The command line: help, bad input, and services that are out of reach."""

import re
import signal
import socket
import subprocess
import sys

import pytest
import typer.main

import twoheads
from tests.support.servers import wait_for
from twoheads.cli import app

HEADER = "id,role,origin_lat,origin_lon,dest_lat,dest_lon,earliest_departure,latest_arrival\n"


def test_each_commands_help_has_an_example():
    commands = typer.main.get_command(app).commands
    assert {"run", "solve", "worker", "report"} < commands.keys()
    for name, command in commands.items():
        assert f"twoheads {name}" in command.help.partition("Example:")[2]


def test_help_lists_each_command_once_under_a_task(lab):
    text = lab.cli("--help").stdout
    by_task = text[text.index("Run an experiment:") :]
    listed = re.findall(r"(?m)^  (\w+) ", by_task)
    assert sorted(listed) == sorted(typer.main.get_command(app).commands)
    assert "..." not in by_task


def test_help_imports_nothing_heavy():
    heavy = {"numpy", "sqlalchemy", "celery", "pydantic", "rich"}
    code = f"import sys, twoheads.cli; print({heavy} & sys.modules.keys())"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


@pytest.mark.parametrize(
    "modules",
    [
        "twoheads.api.running, twoheads_dashboards.text.status_text",
        "twoheads_dashboards.flower.application, twoheads_scheduler.starting",
    ],
    ids=["run", "flower"],
)
def test_services_are_started_before_the_store_is_imported(modules):
    code = f"import sys, {modules}; print('sqlalchemy' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "False\n"


def test_version_names_the_cpu_path(lab):
    assert (
        lab.cli("--version", TWOHEADS_CPU="baseline").stdout
        == f"twoheads {twoheads.__version__} (CPU path: baseline)\n"
    )
    assert "TWOHEADS_CPU is 'mmx'" in lab.cli("--version", TWOHEADS_CPU="mmx", code=2).stderr


def test_init_and_generate_overwrite_nothing(lab):
    for name, command in [
        ("campaign.toml", ["init"]),
        ("trust.csv", ["generate", "--drivers", 2, "--passengers", 2]),
    ]:
        lab.write(name, "mine")
        assert name in lab.cli(*command, code=2).stderr
    assert {path.read_text() for path in lab.folder.iterdir()} == {"mine"}


def test_generated_files_read_back_as_the_generated_case(lab):
    lab.cli("generate", "--drivers", 20, "--passengers", 20, "--seed", 1, "-o", "town")
    answer = lab.json("solve", "town/requests.csv", "--trust", "town/trust.csv")
    assert answer | {"case": "builtin:20x20"} == lab.json("solve", "builtin:20x20")
    assert (answer["savings"], answer["bound"], answer["optimal"]) == (56.700965, 56.700965, True)


@pytest.mark.parametrize(
    ("requests", "keys", "message"),
    [
        (HEADER.replace("role,", ""), {}, "r.csv, line 1: missing column role"),
        (
            HEADER + "a,driver,200,4,52,4,7:00,8:00",
            {},
            "r.csv, line 2, column origin_lat: 200 is not between",
        ),
        (
            HEADER + "a,driver,52,4,52,4,soon,8:00",
            {},
            "r.csv, line 2, column earliest_departure: 'soon' is not a time",
        ),
        ("", {"cases": ["lost.csv"]}, "c.toml, line 2: lost.csv: no such file"),
        ("", {"algorithms": ["magic"]}, "c.toml, line 3: algorithm 'magic': unknown algorithm"),
        (
            "",
            {"generation": 5},
            "c.toml, line 6: unknown key 'generation'; did you mean 'generations'?",
        ),
    ],
)
def test_bad_input_gets_one_message_and_changes_nothing(lab, requests, keys, message):
    cases = [lab.write("r.csv", requests) if requests else "builtin:4x10"]
    done = lab.cli("run", lab.campaign(**{"cases": cases} | keys), code=2)
    assert message in done.stderr
    _, *hints = done.stderr.splitlines()
    assert all(hint.startswith("  ") for hint in hints)
    assert done.stdout == ""
    assert not (lab.folder / ".twoheads").exists()


@pytest.mark.parametrize("listening", [False, True], ids=["refusing", "silent"])
@pytest.mark.parametrize(
    ("command", "which"),
    [
        ("run c.toml", "database"),
        ("run c.toml", "broker"),
        ("scheduler", "database"),
        ("worker", "broker"),
    ],
)
def test_a_service_out_of_reach_is_named_and_its_password_is_not(
    lab, broker, command, which, listening
):
    lab.campaign()
    with socket.socket() as dead:
        dead.bind(("127.0.0.1", 0))
        if listening:
            dead.listen()
        place = f"hunter2@127.0.0.1:{dead.getsockname()[1]}"
        urls = (
            ["--broker", f"redis://:{place}/0"]
            if which == "broker"
            else ["--db", f"postgresql://u:{place}/d", "--broker", broker.url]
        )
        done = lab.cli(*command.split(), *urls, code=1, TWOHEADS_WAIT="0")
    assert done.stderr.splitlines()[-1].startswith(f"error: cannot use the {which}")
    assert "hunter2" not in done.stderr


@pytest.mark.parametrize(
    "option",
    [
        ("--db", "postgresql://u:hun@ter2@127.0.0.1/d"),
        ("--db", "mysql://u:hunter2@127.0.0.1/d"),
        ("--broker", "redis://:hun/ter2@127.0.0.1"),
    ],
)
def test_a_malformed_url_is_not_repeated(lab, option):
    done = lab.cli("run", lab.campaign(), *option, code=2)
    assert "URL must read" in done.stderr
    assert "ter2" not in done.stderr


def test_flower_refuses_to_listen_widely_without_a_login(lab, broker):
    assert (
        "without a login"
        in lab.cli("flower", "--address", "0.0.0.0", "--broker", broker.url, code=2).stderr
    )


def test_ctrl_c_makes_solve_print_its_best_answer_so_far(lab, data):
    solve = lab.start("solve", data / "setpacking/pb_500rnd0100.dat")
    wait_for(lambda: len(lab.processes()) == 2)  # HiGHS has started
    solve.send_signal(signal.SIGINT)
    assert solve.wait(20) == 130
    assert "unproved, within" in solve.log.read_text()
    assert lab.processes() == []


def test_a_page_never_replaces_an_input(lab):
    lab.write("r.csv", HEADER)
    assert "left as it is" in lab.cli("solve", "r.csv", "--map", "r.csv", code=2).stderr
    assert (lab.folder / "r.csv").read_text() == HEADER


def test_what_a_plug_in_prints_is_no_part_of_the_result(lab):
    lab.write(
        "loud.py", "print(1)\ndef loud(problem, rng): print(problem.evaluate([0] * problem.size))"
    )
    answer = lab.json("solve", "builtin:4x10", "--plugin", "loud.py", "--algorithm", "loud")
    assert "or the search missed them" in str(answer["left_out"])
