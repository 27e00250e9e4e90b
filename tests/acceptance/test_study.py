"""The campaigns of the study, which are too long to run here, still say what its page says."""

import tomllib

import pytest

from tests.support.places import ROOT
from twoheads_core.catalogue import Catalogue


def read(name):
    return tomllib.loads((ROOT / f"examples/{name}.toml").read_text())


def specs_of(name):
    campaign = read(name)
    own = ("name", "cases", "algorithms", "seeds")
    defaults = {key: value for key, value in campaign.items() if key not in own}
    expand = Catalogue().expand
    return {each.spec for text in campaign["algorithms"] for each in expand(text, defaults)}


@pytest.mark.parametrize("name", ["lead", "readings", "heads"])
def test_the_page_gives_each_campaigns_size(name):
    campaign = read(name)
    runs = len(campaign["cases"]) * len(specs_of(name)) * campaign["seeds"]
    page = (ROOT / "docs/study.md").read_text().splitlines()
    (row,) = [line for line in page if line.startswith(f"| [{name}.toml]")]
    assert f"| {campaign['seeds']} | {runs:,} |" in row
    assert campaign["streams"] == "independent"


def test_the_demo_makes_runs_of_the_study():
    assert specs_of("demo") < specs_of("lead")
    for key in ("cases", "seeds"):
        assert read("demo")[key] == read("lead")[key]
