"""Statements that would walk or sort a million runs if the database chose another plan."""

from sqlalchemy import update

from tests.support.by_hand import submit
from tests.support.query_plans import postgres_plans, sqlite_plans
from twoheads_store.grid import find_campaign
from twoheads_store.schema import open_store
from twoheads_store.stored_campaign import StoredCampaign
from twoheads_store.tables import runs
from twoheads_store.time_left import read_seconds_left


def test_the_results_of_the_lowest_seeds_are_looked_up(tmp_path):
    with open_store(str(tmp_path / "store.db"), create=True) as store:
        submit(store, seeds=9)
        with store.reading() as connection, sqlite_plans(connection, "run_measures") as plans:
            StoredCampaign(connection, "c").results(most_seeds=2)
    assert "(case_id=? AND algorithm_id=? AND seed=?)" in str(plans)


def test_the_time_left_sorts_no_runs_on_postgres(postgres):
    with open_store(postgres.new_database(), create=True) as store:
        submit(store, seeds=2_000)
        with store.writing() as connection:
            done = update(runs).values(state="done", campaign_id=None, seconds=1)
            connection.execute(done.where(runs.c.seed < 1_000))
            campaign = find_campaign(connection, "c")
            with postgres_plans(connection, "WITH sample") as plans:
                read_seconds_left(connection, campaign, 2_000)
    (sampling,) = plans
    assert "Sort" not in sampling
