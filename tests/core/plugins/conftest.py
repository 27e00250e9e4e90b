import sys

import pytest


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """A project's folder. What is imported from it is forgotten afterwards."""
    monkeypatch.setattr(sys, "path", [*sys.path])
    yield tmp_path
    for name, module in list(sys.modules.items()):
        if str(tmp_path) in str([vars(module).get(key) for key in ("__file__", "__path__")]):
            del sys.modules[name]
