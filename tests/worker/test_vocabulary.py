"""The scheduler, the worker and the store know no problem by name; no two modules share one."""

import re
from collections import Counter

import pytest

from tests.support.places import ROOT

WORDS_OF_A_PROBLEM = re.compile(
    r"(?i)(?<![a-z])(ridesharing|rides?|savings?|winners?|exact|greedy|bid(s|ding)?|drivers?"
    r"|passengers?|highs(py)?|bbob|pbo)(?![a-z])"
)
LIBRARY_NAMES = re.compile("exec_driver_sql|driver_connection")


def words_in(text):
    parted = re.sub("(?<=[a-z])(?=[A-Z])", " ", LIBRARY_NAMES.sub("", text))
    return WORDS_OF_A_PROBLEM.findall(parted)


@pytest.mark.parametrize(
    "line", ['kind == "ridesharing"', "case.has_savings", "campaign.exact_id", "RidesharingKeys"]
)
def test_each_leak_that_there_once_was_would_be_found(line):
    assert words_in(line)


def test_the_platform_has_no_word_of_any_problem():
    files = [
        file for part in ("scheduler", "worker", "store") for file in (ROOT / part).rglob("*.py")
    ]
    assert len(files) > 20
    # A migration must name what older stores held.
    found = {str(f): words_in(f.read_text()) for f in files if "migrations" not in f.parts}
    assert {name: words for name, words in found.items() if words} == {}


def test_each_module_has_a_name_of_its_own():
    parts = ("twoheads", "dashboards", "worker", "scheduler", "store", "core")
    names = Counter(file.stem for part in parts for file in (ROOT / part).rglob("[!_]*.py"))
    assert len(names) > 200
    assert [name for name, count in names.items() if count > 1] == []
