"""Who submitted a campaign, so that people who share a store do not take each other's names."""

import getpass
import os

from sqlalchemy import Connection, select

from twoheads_core.errors import InputError, TwoheadsError
from twoheads_store.database import Store
from twoheads_store.grid import awaits_runs, find_campaign
from twoheads_store.tables import campaigns


def this_user() -> str:
    """The name of whoever runs this process."""
    try:
        return getpass.getuser()
    except (KeyError, OSError):  # a container's user may have no name
        return f"user {os.getuid()}"


def refuse_to_replace(connection: Connection, name: str) -> None:
    """Raise InputError if someone else has an unfinished campaign of this name."""
    campaign = connection.execute(select(campaigns).filter_by(name=name)).first()
    if not campaign or campaign.submitted_by in (None, this_user()):
        return
    if awaits_runs(connection, campaign):
        raise InputError(
            f"{campaign.submitted_by} has an unfinished campaign called {name!r} in this store; "
            "give yours another name, or take that one over with --replace"
        )


def check_still_ours(store: Store, name: str) -> None:
    """Raise TwoheadsError if someone else has submitted over the campaign."""
    with store.reading() as connection:
        submitter = find_campaign(connection, name).submitted_by
    if submitter not in (None, this_user()):
        raise TwoheadsError(
            f"{submitter} has replaced the campaign {name!r} with their own. Your finished runs "
            "are kept; submit yours again under another name"
        )
