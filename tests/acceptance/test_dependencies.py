import ast
import re
import sys
import tomllib
from importlib.metadata import packages_distributions

from tests.support.places import ROOT

OURS = ("twoheads", "dashboards", "worker", "scheduler", "store", "core")
NOTEBOOKS_OWN = {"IPython"}  # imported only where a notebook has imported it already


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
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    extras = project["optional-dependencies"]
    optional = [each for name in ("postgres", "ioh", "cec", "roads") for each in extras[name]]
    requirements = project["dependencies"] + optional
    declared = {"twoheads", *map(canonical, requirements)}
    providers = packages_distributions()
    undeclared = {
        package
        for package in set(imported_packages()) - sys.stdlib_module_names - NOTEBOOKS_OWN
        if not package.startswith("twoheads")
        and declared.isdisjoint(map(canonical, providers.get(package, ())))
    }
    assert undeclared == set()
