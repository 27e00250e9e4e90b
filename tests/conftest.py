import importlib.util
import os
import sys

import psutil
import pytest
from hypothesis import HealthCheck, settings

# `make kernels` runs the core's tests on other builds of the C core.
if library := os.environ.get("NATIVE_LIBRARY"):
    import twoheads_core

    spec = importlib.util.spec_from_file_location("twoheads_core._native", library)
    twoheads_core._native = sys.modules[spec.name] = importlib.util.module_from_spec(spec)

# `make pythons` runs the tests on psutil 5 too, where this has its older name.
if not hasattr(psutil.Process, "net_connections"):
    psutil.Process.net_connections = psutil.Process.connections

pytest_plugins = ["tests.support.fixtures"]
pytest.register_assert_rewrite("tests.support")

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

for name in [name for name in os.environ if name.startswith("TWOHEADS_")]:
    del os.environ[name]
