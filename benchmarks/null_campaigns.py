"""How often a verdict claims what is false, and how often it finds what is true.

    python benchmarks/null_campaigns.py [NULL_CAMPAIGNS [CAMPAIGNS_WITH_A_LEAD]]

Made-up runs go through the real analysis, and claims are read from the words of its `answer`. The
campaigns of each design have 5, 8, 12 and 24 cases in turn, and 20 seeds. It also runs on version
0.2.0, if that is first on PYTHONPATH, which is why it imports nothing else of this folder.
"""

import re
import sys
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from functools import cache
from typing import Any

import numpy as np
from scipy import integrate, optimize, special

from twoheads_core.arrays import Floats
from twoheads_core.catalogue import Catalogue
from twoheads_dashboards.analysis.campaign import analyse
from twoheads_dashboards.text.verdict.record import verdict_of

try:
    from twoheads_core.campaign_results import AlgorithmInfo, CaseInfo, Cell, Results
except ImportError:  # version 0.2.0
    from twoheads_core.results import AlgorithmInfo, CaseInfo, Cell, Results  # type: ignore

SIZES = (5, 8, 12, 24)
SEEDS = 20
FAILING = 0.3
"""The share of its runs, the worst, at which `fragile` raises an error."""

_CLAIM = re.compile(r"\b(better|worse|beats|matters)\b|a difference is shown|effect is also shown")
_RELEASED_CLAIM = re.compile(
    r"algorithms differ|\b(is|are|;) (better|worse)\b|\bmatters\b|a difference is shown"
    r"|\d (is|are) shown to beat|\d loses? significantly|loses to a member|better under \d"
    r"|depends most on|\b[1-9]\d*/\d+/\d+ for|/[1-9]\d* for|has [1-9]\d* win|[1-9]\d* loss"
    r"|differs significantly in [1-9]"
)
"""The words in which version 0.2.0 made its claims."""


@dataclass(frozen=True)
class Design:
    """A kind of campaign. Runs are normal, and leads are in their standard deviations."""

    name: str
    algorithms: Sequence[str]
    leader: str
    """Part of the label of each algorithm that has the lead, where one is planted."""
    lead: float = 0.3
    control: str | None = None
    of_optimum: bool = False
    instances: int = 1
    interaction: float = 0.0
    """The deviation of how well an algorithm suits a problem, which is nothing on average."""


DESIGNS = (
    Design("Two algorithms", ["a", "b"], "a"),
    Design("Five algorithms", list("abcde"), "a"),
    Design("Four and a control", list("abcde"), "a", control="e"),
    Design("The paper's grid", ["de(*)", "sansde(*,*)"], "sansde(1,3)", of_optimum=True),
    Design("A sweep", ["de(1,f=0.3|0.5|0.8,cr=0.1|0.9,vmax=2|4)"], "f=0.8", lead=0.15),
    Design("Five instances each", ["a", "b"], "a", lead=0.6, instances=5, interaction=0.5),
    Design("Failures", ["fragile", "solid"], "solid"),
)


@cache
def handicap() -> float:
    """How far `solid` must trail `fragile` for each to win half the time, counting failures."""

    def wins(gap: float) -> float:
        def density(x: float) -> float:
            return float(np.exp(-x * x / 2) / np.sqrt(2 * np.pi) * special.ndtr(x + gap))

        return float(integrate.quad(density, special.ndtri(FAILING), np.inf)[0])

    return float(optimize.brentq(lambda gap: wins(gap) - 0.5, 0, 2))


def made(record: type[Any], **values: object) -> Any:
    """A record with those of the values for which this version of twoheads has a field."""
    return record(
        **{each.name: values[each.name] for each in fields(record) if each.name in values}
    )


@cache
def algorithms_of(spec: str) -> list[AlgorithmInfo]:
    """The built-in algorithms of a spec, or else one plug-in of that name."""
    if "(" not in spec:
        return [AlgorithmInfo(spec, spec, "1", (), {})]
    return [
        AlgorithmInfo(each.label({}), each.family.name, "1", each.strategies, each.parameters)
        for each in Catalogue().expand(spec, {})
    ]


def case_of(design: Design, problem: int, instance: int) -> CaseInfo:
    name = f"f{problem}.{instance}"
    case: CaseInfo = made(
        CaseInfo,
        name=name,
        digest=name,
        kind="ridesharing" if design.of_optimum else "f",
        measure="share" if design.of_optimum else "error",
        parameters={"function": problem, "instance": instance},
        maximise=True,
        sizes={},
        seeks_optimum=False,
        optimum=1.0 if design.of_optimum else None,
        bound=None,
        proved=True,
    )
    return case


def cell_of(values: Floats, failed: int) -> Cell:
    ones = np.ones(len(values))
    unknown = dict.fromkeys(
        ("gap", "error", "success", "best_generation", "seconds"), ones * np.nan
    )
    seeds = np.arange(len(values))
    cell: Cell = made(
        Cell,
        value=values,
        feasible=ones > 0,
        evaluations=1_000 * ones,
        invalid_evaluations=0 * ones,
        failed=failed,
        missing=0,
        seeds=seeds,
        run_ids=seeds,
        **unknown,
    )
    return cell


def simulate(design: Design, problems: int, lead: float, rng: np.random.Generator) -> Results:
    algorithms = [each for spec in design.algorithms for each in algorithms_of(spec)]
    cases = []
    cells = {}
    for problem in range(problems):
        ease = rng.normal(1.5, 1)
        suits = rng.normal(0, design.interaction, len(algorithms))
        for instance in range(design.instances):
            cases.append(case_of(design, problem, instance))
            for algorithm, suit in zip(algorithms, suits, strict=True):
                label = algorithm.label
                runs = rng.normal(suit + lead * (design.leader in label), 1, SEEDS)
                if label == "fragile":
                    runs = runs[runs > special.ndtri(FAILING)]
                elif label == "solid":
                    runs -= handicap()
                values = special.expit(ease + runs / 2) if design.of_optimum else runs
                cells[cases[-1].name, label] = cell_of(values, SEEDS - len(runs))
    settings = {"control": design.control} if design.control else {}
    return Results(design.name, settings, cases, algorithms, SEEDS, cells)


def verdicts(
    design: Design, campaigns: int, lead: float
) -> Iterator[tuple[int, Mapping[str, Any]]]:
    """The number of problems, and the verdict, of each campaign."""
    for number in range(campaigns):
        rng = np.random.default_rng([number, int(lead > 0), *design.name.encode()])
        problems = SIZES[number % len(SIZES)]
        yield problems, verdict_of(analyse(simulate(design, problems, lead, rng)))


def claims(design: Design, verdict: Mapping[str, Any]) -> bool:
    """Whether the answer says that anything differs from anything."""
    answer = verdict["answer"]
    if design.interaction:  # on a single problem the algorithms do differ, and it may say so
        answer = re.sub(r"Case by case, .*?\.( \S+ beats .*?\.)*( |$)", "", answer)
    return bool((_CLAIM if "groups" in verdict else _RELEASED_CLAIM).search(answer))


def covered(verdict: Mapping[str, Any], truth: float) -> float:
    """The share of its comparisons' intervals that hold the true difference."""
    effects = [each["effect"] for one in verdict["questions"] for each in one["comparisons"]]
    return float(np.mean([each["low"] <= truth <= each["high"] for each in effects]))


def row(design: Design, nulls: int, leads: int) -> list[float]:
    """False claims, coverage with five cases and with any number, and power."""
    null = [
        (size, claims(design, each), covered(each, 0)) for size, each in verdicts(design, nulls, 0)
    ]
    sizes, false_claims, coverage = np.array(null).T
    found = [
        claims(design, each) and design.leader in each["standings"][0]["algorithm"]
        for _, each in verdicts(design, leads, design.lead)
    ]
    return [
        false_claims.mean(),
        coverage[sizes == 5].mean(),
        coverage.mean(),
        float(np.mean(found)),
    ]


def coverage_of_leads(campaigns: int) -> Iterator[tuple[str, list[float]]]:
    """The coverage of a difference and of a score, on five cases that suit algorithms unevenly."""
    for of_optimum in (False, True):
        for lead in (0.5, 2.0):
            design = Design("lead", ["a", "b"], "a", of_optimum=of_optimum, interaction=0.5)
            difference, score = _truth(design, lead)
            held = []
            for number in range(campaigns):
                rng = np.random.default_rng([number, int(of_optimum), int(10 * lead)])
                verdict = verdict_of(analyse(simulate(design, 5, lead, rng)))
                (own,) = (each for each in verdict["standings"] if each["algorithm"] == "a")
                (first, *_) = verdict["questions"][0]["comparisons"]
                holds = first["effect"]["low"] <= difference <= first["effect"]["high"]
                held.append([holds, own["low"] <= score <= own["high"]])
            scale = "Shares of an optimum" if of_optimum else "Chances of winning"
            yield f"{scale}, a lead of {lead:g}", np.mean(held, axis=0).tolist()


def _truth(design: Design, lead: float) -> tuple[float, float]:
    """The true difference between the two algorithms, and the leader's true score."""
    spread = float(np.hypot(1, design.interaction))
    if not design.of_optimum:
        wins = float(special.ndtr(lead / spread / np.sqrt(2)))
        return 2 * wins - 1, wins
    normal = special.ndtri((np.arange(100_000) + 0.5) / 100_000) * np.hypot(1, spread / 2)
    ahead, behind = (float(special.expit(1.5 + each / 2 + normal).mean()) for each in (lead, 0))
    return ahead - behind, ahead


def looks(campaigns: int) -> list[float]:
    """False claims of one look at the end, and of a look after every four seeds."""
    design = DESIGNS[0]
    found = []
    for number in range(campaigns):
        whole = simulate(design, 12, 0, np.random.default_rng([number, 2]))
        claimed = []
        for seeds in range(4, SEEDS + 1, 4):
            cells = {key: cell_of(cell.value[:seeds], 0) for key, cell in whole.cells.items()}
            claimed.append(claims(design, verdict_of(analyse(replace(whole, cells=cells)))))
        found.append([claimed[-1], any(claimed)])
    shares: list[float] = np.mean(found, axis=0).tolist()
    return shares


def show(name: str, shares: Sequence[float]) -> None:
    print(f"| {name} | {' | '.join(f'{share:.1%}' for share in shares)} |", flush=True)


def main(nulls: int = 1_000, leads: int = 400) -> None:
    print("| Design | False claims | Coverage, 5 cases | Coverage, all | Power |")
    print("|---|--:|--:|--:|--:|")
    for design in DESIGNS:
        show(design.name, row(design, nulls, leads))
    print("\n| Five cases | Coverage of the difference | Of the score |\n|---|--:|--:|")
    for name, shares in coverage_of_leads(nulls):
        show(name, shares)
    print("\n| False claims | Of the last look | Of any of five looks |\n|---|--:|--:|")
    show("Two algorithms, 12 cases", looks(nulls))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
