import pytest

from twoheads_store.schema import open_store


@pytest.fixture
def store(db):
    with open_store(db, create=True) as opened:
        yield opened
