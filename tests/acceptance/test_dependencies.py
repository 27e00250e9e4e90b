import ast
import re
import sys
import tomllib
from importlib.metadata import packages_distributions

import pytest
from packaging.requirements import Requirement

from tests.support.places import ROOT

OURS = ("twoheads", "dashboards", "worker", "scheduler", "store", "core")
NOTEBOOKS_OWN = {"IPython"}  # imported only where a notebook has imported it already
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
COLAB = {
    "highspy": "1.15.1",
    "matplotlib": "3.10.0",
    "numpy": "2.1.3",
    "prometheus-client": "0.26",
    "psutil": "5.9.5",
    "pydantic": "2.13.4",
    "rich": "13.9.4",
    "scipy": "1.16.3",
    "sqlalchemy": "2.0.52",
    "tornado": "6.5.7",
    "typer": "0.27.1",
}
BESIDE_MEALPY = {"numpy": "1.26.0", "scipy": "1.13.1"}


def canonical(requirement):
    return re.match(r"[\w-]+", requirement)[0].lower().replace("_", "-")


def imported_packages():
    for folder in OURS:
        for file in (ROOT / folder).rglob("*.py"):
            for node in ast.walk(ast.parse(file.read_text())):
                if isinstance(node, ast.Import):
                    yield from (alias.name.partition(".")[0] for alias in node.names)
                elif isinstance(node, ast.ImportFrom):
                    yield node.module.partition(".")[0]


def test_every_package_that_we_import_is_declared():
    extras = PROJECT["optional-dependencies"]
    optional = [each for name in ("postgres", "ioh", "cec", "roads") for each in extras[name]]
    requirements = PROJECT["dependencies"] + optional
    declared = {"twoheads", *map(canonical, requirements)}
    providers = packages_distributions()
    undeclared = {
        package
        for package in set(imported_packages()) - sys.stdlib_module_names - NOTEBOOKS_OWN
        if not package.startswith("twoheads")
        and declared.isdisjoint(map(canonical, providers.get(package, ())))
    }
    assert undeclared == set()


@pytest.mark.parametrize("installed", [COLAB, BESIDE_MEALPY], ids=["Colab", "mealpy 3.0.3"])
def test_our_bounds_allow_what_researchers_have_installed(installed):
    allowed = {each.name: each.specifier for each in map(Requirement, PROJECT["dependencies"])}
    assert [name for name, version in installed.items() if version not in allowed[name]] == []
