"""Cuts on three people (subset-row cuts), which every packing obeys and the relaxation may not.

Of the bids that hold two or more of some three people, one wins at most, since any two of them
conflict. The relaxation can let three such bids win by half each. A cut forbids that by acting as
one more passenger, whom each of those bids carries.
"""

from collections import Counter, defaultdict
from itertools import combinations

import numpy as np

from twoheads_core.arrays import Floats, Indices, gather, group, owners_of
from twoheads_core.ridesharing.bids import Bids

_WHOLE = 0.001
"""A fraction this close to 0 or 1 is whole."""
_LEAST_VIOLATION = 0.05
_CUTS_A_PERSON = 3
"""The most cuts to add in one round. More would mostly repeat each other."""


def with_cuts(bids: Bids, cuts: Indices) -> Bids:
    """The same bids, with a new last passenger for each row of three people in `cuts`."""
    carriers, carried = cut_entries(bids, cuts)
    starts, order = group(np.concatenate([owners_of(bids.starts), carriers]), len(bids))
    riders = np.concatenate([bids.riders, bids.passengers + carried]).astype(np.int32)
    return Bids(bids.passengers + len(cuts), bids.firsts, starts, riders[order], bids.savings)


def cut_entries(bids: Bids, cuts: Indices) -> tuple[Indices, Indices]:
    """Each bid and cut such that the bid holds two or more of the cut's people."""
    starts, people = bids.members()
    person_starts, order = group(cuts.ravel(), bids.people)
    entry_starts, places = gather(person_starts, people)
    touching = owners_of(starts)[owners_of(entry_starts)].astype(np.int64)
    count = max(1, len(cuts))
    pairs, people_held = np.unique(touching * count + order[places] // 3, return_counts=True)
    return np.divmod(pairs[people_held >= 2], count)


def violated_cuts(bids: Bids, fractions: Floats) -> Indices:
    """Rows of three people whose cuts these fractions break, the most broken first."""
    split = np.flatnonzero((fractions > _WHOLE) & (fractions < 1 - _WHOLE))
    starts, people = bids.take(split).members()
    # The fraction to which each two, and each three, ride together. People are in rising order.
    pairs: defaultdict[int, defaultdict[int, float]] = defaultdict(lambda: defaultdict(float))
    triples: defaultdict[tuple[int, ...], float] = defaultdict(float)
    for bid, fraction in enumerate(fractions[split].tolist()):
        members = sorted(people[starts[bid] : starts[bid + 1]].tolist())
        for first, second in combinations(members, 2):
            pairs[first][second] += fraction
        for triple in combinations(members, 3):
            triples[triple] += fraction

    totals: dict[tuple[int, ...], float] = {}
    for first, partners in pairs.items():
        for second in partners.keys() & pairs.keys():
            for third in partners.keys() & pairs[second].keys():
                triple = (first, second, third)
                # A bid that holds all three is in each pair's sum, and must count once.
                total = partners[second] + partners[third] + pairs[second][third]
                total -= 2 * triples.get(triple, 0)
                if total > 1 + _LEAST_VIOLATION:
                    totals[triple] = total
    return _spread_out(sorted(totals, key=totals.__getitem__, reverse=True))


def _spread_out(triples: list[tuple[int, ...]]) -> Indices:
    uses: Counter[int] = Counter()
    kept = []
    for triple in triples:
        if all(uses[person] < _CUTS_A_PERSON for person in triple):
            kept.append(triple)
            uses.update(triple)
    return np.array(kept, np.int64).reshape(-1, 3)
