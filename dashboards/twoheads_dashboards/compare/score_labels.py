"""What the titles of a table of scores say that a column or a row holds."""

import re
from collections.abc import Callable, Collection
from functools import lru_cache
from typing import Literal

from twoheads_core.tabular.sheet import plain_title

Holds = Literal[
    "case", "detail", "algorithm", "score", "measure", "run", "checkpoint", "spread", "remark"
]
LABELS: tuple[Holds, ...] = ("case", "detail", "algorithm", "measure", "run", "checkpoint")
"""What the columns hold that say whose scores a row has."""

_TITLES: dict[Holds, str] = {
    "case": "case|instance|problem|function|func|fun|fn|f|dataset|data|benchmark|task|test|name|id|"
    "fid|inst|env|environment|game|(test|benchmark|objective)(function|problem|instance|case)|objf",
    "detail": "dim|dimension|size|nodes|variables|year|no|nr|number|index|"
    # The sizes of a case.
    "vars|nvar|nobj|objectives|constraints|vertices|edges|arcs|density|jobs|machines|cities|"
    "customers|items|capacity|features|attributes|samples|examples|classes|params|problemsize|"
    # What is known of its optimum.
    "(global|known|true|theoretical)?optim(um|al|a)(value|solution|cost|length|tour)?|"
    "opt(value|val|cost|tour|sol)?|bks|bkv|"
    "bestknown(value|solution|result|cost)?|knownbest|(lower|upper)bound|f(min|opt)|globalminimum",
    "algorithm": "algorithm|algo|alg|method|solver|classifier|model|optimi[sz]er|approach|variant|"
    "agent",
    "score": "score|value|result|mean|average|avg|fitness|objective|accuracy|error|cost|savings",
    "measure": "metric|measure|stat|statistic|criterion|criteria|indicator",
    "run": "run|seed|trial|fold|rep|repeat|repetition|replicate|replication|randomstate|randomseed",
    "checkpoint": "(n|num|max|function)?(eval|evaluation|fe|feval|iter|iteration|gen|generation)|"
    "epoch|step|timestep|budget|checkpoint",
    "spread": "sd|std|stdev|stddev|standarddeviation|stderr|variance",
    "remark": "remark|note|comment|description|winner|observation|pvalue",
}
_SIZE = re.compile(r"(?i)(#|(no\.?|number) of |num[ _.]|n_).+|\|\w\||[fz] ?\^?\(?x?\^?[*\u2217]\)?")
_SETTING = re.compile(r"(?i)\d+ ?-?d(im\w*)?|(d|n|m|dim\w*|size|table) ?[=:]? ?\d+")
_CASE_NAME = re.compile(
    r"(f|fn|func|function|cec|tf|zdt|dtlz|wfg|uf|maf|mop|problem|instance|case|dataset|data|task)"
    r"\d.*|(sphere|rastrigin|rosenbrock|ackley|griewan|schwefel|iris|wine|glass|sonar|mnist|cifar).*"
)
_ALGORITHM_NAME = re.compile(
    r"(?i)\b(alg|algorithm|method|model|ours|proposed|baseline|random|greedy|"
    r"ga|de|pso|abc|aco|gwo|woa|sa|cma|l?shade|jade|jso|nsga|moea|"
    r"svm|knn|rf|mlp|cnn|lstm|xgboost|bert|resnet|cplex|gurobi)(?![a-z])"
)
_SUMMARY = re.compile(
    r"(mean|average|avg|ave|median|total|sum|overall|geomean|geometric|arithmetic|grand|friedman|"
    r"rank|ranking|std|sd|stdev|stddev|standard|dev|deviation|variance|win|tie|los|losse|wtl|"
    r"better|worse|similar|equal|wilcoxon|pvalue|"
    r"mittelwert|durchschnitt|summe|rang|moyenne|media|promedio|"
    r"min|max|minimum|maximum|best|worst|count|number|of|all|score|value|error|accuracy|gap)s?"
)
_TALLY = re.compile(r"(?i)\(?([-+=≈~\u223c−–wtldb] ?[/|] ?)+[-+=≈~\u223c−–wtldbs]\)?|[-+=≈~−–]")
_ABOUT_TESTS = re.compile(
    r"(?i)\b(mean|avg|average|total)\.? (\w+ )?(rank|time|gap)|\b(friedman|wilcoxon) (p|test|rank)|"
    r"\bp.value|^#? ?(wins|best count|ranked first)|^(cpu |run ?)?time ?\("
)
_QUALIFIERS = ("no", "nr", "final", "time", "times")
"""They may be part of a summary's label, as in `No. of best`, but are none by themselves."""
_SURE_SUMMARY = re.compile(r"(mean|average|avg|median|total|overall)s?")


@lru_cache(maxsize=4_096)
def column_holds(title: str) -> Holds | None:
    """What a column's title says that it holds, if anything."""
    plain = plain_title(title)
    for holds, words in _TITLES.items():
        if re.fullmatch(f"({words})(s|name|id|no|number|idx|index)?", plain):
            return holds
    if _SIZE.fullmatch(title):
        return "detail"
    last_word = re.findall(r"[a-z]+", title.casefold())[-1:]
    if last_word and re.fullmatch(_TITLES["spread"], last_word[0]):  # as in `alpha (SD)`
        return "spread"
    return None


def may_be_size(title: str) -> bool:
    """Whether a title is a letter that papers give to a size or a bound, such as D, n or LB."""
    return plain_title(title) in ("n", "m", "d", "k", "v", "e", "nd", "nm", "lb", "ub")


def is_setting(label: str) -> bool:
    """Whether a label gives a size, as `30D` and `n = 100` do."""
    return bool(_SETTING.fullmatch(label))


def is_case_name(label: str) -> bool:
    """Whether a label is one that papers give to cases, such as F7 or Rastrigin."""
    return bool(_CASE_NAME.fullmatch(plain_title(label)))


def is_algorithm_name(label: str) -> bool:
    """Whether a label is one that papers give to algorithms, such as PSO or Ours."""
    return bool(_ALGORITHM_NAME.search(label))


def stem(label: str) -> str:
    """A label less its numbers, which is the same for F1 and F12."""
    return re.sub(r"\d+", "#", label)


def mostly(test: Callable[[str], object], labels: Collection[str]) -> bool:
    """Whether more than half of the labels pass a test."""
    return 2 * sum(1 for label in labels if test(label)) > len(labels)


def may_be_summary(label: str) -> bool:
    """Whether a label may be a summary's, as `Avg. rank` is. `Sum squares` is a test function."""
    if _TALLY.fullmatch(label):
        return True
    words = re.findall(r"[^\W_]+", re.sub(r"\(.*?\)", "", label[:200]).casefold())
    if _SUMMARY.fullmatch("".join(words)):
        return True
    words = [word for word in words if word not in _QUALIFIERS]
    return bool(words) and all(map(_SUMMARY.fullmatch, words))


def is_about_tests(label: str) -> bool:
    """Whether a label speaks of ranks, tests or times, as those under a table's cases do."""
    return bool(_ABOUT_TESTS.search(label[:200]))


def mentions_summary(label: str) -> bool:
    """Whether any word of a label is a summary's, as in `Mean over 30 cases`."""
    return any(map(_SURE_SUMMARY.fullmatch, re.findall(r"[a-z]+", label[:200].casefold())))


def is_surely_summary(label: str) -> bool:
    """Whether a label is a summary's even between cases, as under each group of them."""
    return may_be_summary(label) and bool(_SURE_SUMMARY.match(plain_title(label)))
