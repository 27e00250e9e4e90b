import json

import pytest

import twoheads
from tests.support.cases import bids_of

CATS = "%% two goods\ngoods 2\nbids 3\ndummy 1\n\n0\t5.5\t0\t2\t#\n1\t4\t1\t2\t#\n2\t3\t#\n"
PACKING = "2 3\n5 4 3\n2\n1 2\n1 2\n"
BIDS = {
    "format": "twoheads-bids",
    "version": 1,
    "drivers": [
        {
            "id": "d",
            "cost": 10,
            "min_trust": 1,
            "bids": [{"passengers": ["p"], "cost": 11}, {"passengers": ["q"], "cost": 10}],
        }
    ],
    "passengers": [{"id": "p", "price": 4}, {"id": "q", "price": 9}, {"id": "r", "price": 1}],
    "trust": [{"truster": "d", "trustee": "p", "level": 1}],
}


@pytest.fixture
def load(tmp_path):
    def load(text, **options):
        (tmp_path / "case").write_text(text if isinstance(text, str) else json.dumps(text))
        return twoheads.load_case(tmp_path / "case", **options)

    return load


def test_cats_with_a_dummy_good_and_an_empty_bid(load):
    case = load(CATS.replace("\n", "\r\n"))
    assert bids_of(case) == {
        ("0", frozenset("02")): (5.5, True),
        ("1", frozenset("12")): (4, True),
        ("2", frozenset()): (3, True),
    }
    for algorithm in ("exact", "greedy", "de(1)", "de(1,encoding=repair)"):
        assert twoheads.solve(case, algorithm).savings == 8.5


def test_set_packing(load):
    assert bids_of(load(PACKING)) == {
        ("1", frozenset("1")): (5, True),
        ("2", frozenset("12")): (4, True),
        ("3", frozenset()): (3, True),
    }


@pytest.mark.parametrize("text", [json.dumps(BIDS, indent=1), CATS, PACKING])
@pytest.mark.parametrize(
    "comment", ["// Tuesday\n", "\ufeff# a, b; {c}\r\n\r\n  % d\r\n", "/* one\n * goods 9\n*/ "]
)
def test_a_file_of_bids_may_begin_with_comments(load, text, comment):
    assert load(comment + text).freeze() == load(text).freeze()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("// a\n/* b\n*/\n" + json.dumps(BIDS)[:-1], "line 4: not valid JSON"),
        ("# a\n" + PACKING + "9", "line 7: '9' follows the last row"),
        ("// a\n{\n// b\n" + json.dumps(BIDS)[1:], "line 3: not valid JSON: a comment may"),
        ("Bids of Tuesday\n" + json.dumps(BIDS), "line 1: not valid JSON"),
        ("/* never closed\n" + json.dumps(BIDS), "line 1: not valid JSON"),
    ],
)
def test_a_fault_near_a_comment_has_its_true_line(load, text, message):
    with pytest.raises(twoheads.InputError, match=message):
        load(text)


@pytest.mark.parametrize("name", ["{3F25}", "7"])
def test_a_header_that_looks_like_a_comment_is_still_that_of_requests(load, name):
    header = "#id passengers origin_lat origin_lon dest_lat dest_lon departure arrival"
    text = f"{header}\n{name} 1 52 4 52.1 4 420 480\n".replace(" ", "\t")
    assert load(text, drivers="30%").passengers == (name,)


def test_bids_json(load):
    answer = twoheads.solve(load(BIDS))
    assert [(ride.passengers, ride.savings, ride.stops) for ride in answer.rides] == [
        (("p",), 3, ())
    ]
    assert {person.id: person.reason for person in answer.left_out} == {"q": "trust", "r": "no_fit"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CATS.replace("\t2\t#", "\t3\t#", 1), "line 6: 3 is not between 0 and 2"),
        (CATS.replace("bids 3", "bids 4"), "declares 4 bids, but lists 3"),
        (CATS[:-2], "line 8: a bid reads"),
        (PACKING[:-2], "line 5: the file ends early"),
        (PACKING + "9", "line 6: '9' follows the last row"),
        (PACKING.replace("1 2\n1", "1 4\n1"), "line 4: 4 is not between 1 and 3"),
        ('{\n"format": }', "line 2: not valid JSON"),
        (BIDS | {"version": 2}, "version: should be 1, not 2"),
        (BIDS | {"trsut": []}, "unknown key 'trsut'; did you mean 'trust'"),
        (
            BIDS | {"passengers": BIDS["passengers"][1:]},
            r"drivers\[0\].bids\[0\]: there is no passenger 'p'",
        ),
        (BIDS | {"passengers": BIDS["passengers"] * 2}, "the id 'p' is used twice"),
        (BIDS | {"passengers": [{"id": "p", "price": float("nan")}]}, r"passengers\[0\].price"),
    ],
)
def test_faults(load, text, message):
    with pytest.raises(twoheads.InputError, match=message):
        load(text)


def test_options_that_would_do_nothing_are_refused(load):
    with pytest.raises(twoheads.InputError, match="from, speed cannot be set"):
        load(CATS, start="07:00", speed=30)
