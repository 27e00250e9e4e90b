"""The API for making ridesharing cases. Nothing here needs a store or a queue."""

from pathlib import Path
from typing import Any

from twoheads.api.locations import PathLike
from twoheads.api.option_signatures import takes_case_options
from twoheads_core.ridesharing.bidding.auction import make_case
from twoheads_core.ridesharing.generator import generate_trips, write_trips
from twoheads_core.ridesharing.readers.sources import Source
from twoheads_core.ridesharing.ridesharing_case import RidesharingCase
from twoheads_core.ridesharing.trips import CAMPAIGN_BIDS_PER_DRIVER

Case = RidesharingCase


@takes_case_options
def load_case(source: PathLike, **options: Any) -> Case:
    """Read a ridesharing case and make its bids, as a campaign would.

    Each option is a flag of `twoheads solve` and a key of a campaign's case, where `start` and
    `end` are `from` and `to`. `column` may also be a list of pairs, or a dict.

    Args:
        source: A file of requests or of ready-made bids, or a name such as "builtin:40x40" or
            "generated:20x30:1".
        **options: Those of the case.

    Returns:
        The case, for `solve` or a campaign. It needs the file and the roads no longer.

    Raises:
        InputError: A file or an option is wrong, or the case is over a limit.
        ServiceError: The server of the roads does not answer.
    """
    return Source(source, **options).load(CAMPAIGN_BIDS_PER_DRIVER)


def generate(
    drivers: int,
    passengers: int,
    seed: int = 1,
    *,
    folder: PathLike | None = None,
    **bid_options: float,
) -> Case:
    """Make up a case of morning commutes into a town.

    Args:
        drivers: How many drivers.
        passengers: How many passengers.
        seed: The same seed always gives the same trips.
        folder: Where to write the case's files too, as `generate_files` does.
        **bid_options: `circuity`, `speed`, `cost_per_km`, `max_riders`, `bids_per_driver` and
            `default_trust`, as for `load_case`.

    Returns:
        The case that `load_case` gives for "generated:DRIVERSxPASSENGERS:SEED".

    Raises:
        InputError: A number is out of range, or the folder holds other files of those names.
    """
    source = Source(f"generated:{drivers}x{passengers}:{seed}", **bid_options)
    source.refuse_all_but_bid_options()
    trips = generate_trips(drivers, passengers, seed)
    case = make_case(source.name, trips, source.bid_options(CAMPAIGN_BIDS_PER_DRIVER))
    if folder is not None:
        write_trips(trips, Path(folder))
    return case


def generate_files(
    drivers: int, passengers: int, seed: int = 1, *, folder: PathLike = "."
) -> tuple[Path, Path]:
    """Write the files of a made-up case, without the work of making its bids.

    Args:
        drivers: How many drivers.
        passengers: How many passengers.
        seed: The same seed always gives the same files.
        folder: Where to write them. It is made if need be.

    Returns:
        The paths of requests.csv and trust.csv.

    Raises:
        InputError: A number is out of range, or the folder holds other files of those names.
    """
    return write_trips(generate_trips(drivers, passengers, seed), Path(folder))
