"""The measures that a table gives for one algorithm on one case, and the choice among them."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

from twoheads_core.errors import InputError, suggest
from twoheads_core.notices import notices
from twoheads_core.tabular.text import quote
from twoheads_dashboards.compare.score_labels import column_holds, may_be_summary
from twoheads_dashboards.compare.table_choices import flag, same_value

Role = Literal["aside", "spread", "mean", "order", "quantity"]

_WORDS: dict[Role, str] = {
    # The first role that any word of a title has is the title's: "mean time" is an aside.
    "aside": "rank ranking time cpu runtime seconds sec t p pvalue h sig sign wilcoxon ttest runs "
    "count evals evaluations nfe nfes fes iter iters iterations sr hits success",
    "spread": "sd std stdev stddev stdv dev deviation stderr se sem var variance iqr ci ± "
    "desvio desviación écart \N{GREEK SMALL LETTER SIGMA} 标准差 方差",
    "mean": "mean avg ave aver average μ media moy moyenne mittelwert promedio 均值 平均值 平均",
    "order": "best worst min max minimum maximum median med 最优值 最差值",
    "quantity": "score value val result error err accuracy acc fitness obj objective cost gap rpd "
    "arpd auc igd hv rmse mae mse precision recall loss makespan length distance",
}
_ROLES = {word: role for role, words in _WORDS.items() for word in words.split()}
_FILLERS = ("of", "standard", "st", "final", "s", "ms", "f", "solution", "test", "type", "rate")
_BOUNDARY = re.compile(
    r"[\s_\-./:@(\[]+|(?<=[A-Za-z\d])(?=[A-Z][a-z]|SD$|(?:mean|std|avg)$|[一-鿿])|"
    r"(?i:(?<=^mean)|(?<=^std)|(?<=^avg))(?=[^\W_])"
)
_MOST_OFFERED = 6


class Measured(NamedTuple):
    """A heading or a label, parted into what was measured and which measure. That may be empty."""

    name: str
    measure: str


def _words(title: str) -> list[str]:
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", title[:200]).casefold().replace("s.d", "sd")
    # In "Mean (Std)" and "Mean ± Std", the cells are read for their first part.
    first_part = re.split(r"(?<=\w)\s*±|(?<=\w)\s*\((?=s[dt])", text)[0]
    return re.findall(r"[^\W\d_]+|±", first_part)


@lru_cache(maxsize=4_096)
def role_of(measure: str) -> Role | None:
    """What kind of measure any word of a title says that it is."""
    roles = {_ROLES.get(word) for word in _words(measure)}
    role = next((role for role in _WORDS if role in roles), None)
    if role is None and may_be_summary(measure):
        return "aside"  # such as +/-/=
    return role


@lru_cache(maxsize=4_096)
def is_measure(title: str) -> bool:
    """Whether a title names a measure and nothing else, as `Std. dev.` does and `DE/best` not."""
    words = [word for word in _words(title) if word not in _FILLERS]
    return bool(words) and all(word in _ROLES for word in words) and not re.search(r"\d", title)


def same_measure(first: str, second: str) -> bool:
    """Whether two titles are one measure, as `Avg.` and `mean` are."""

    def plain(title: str) -> list[str]:
        return ["mean" if _ROLES.get(word) == "mean" else word for word in _words(title)]

    are_known = is_measure(first) and is_measure(second)
    return same_value(first, second) or (are_known and plain(first) == plain(second))


def named_by(score: str | None, measures: Collection[str]) -> list[str]:
    """The measures that `--score` names. It may list several, where algorithms' titles differ."""
    if score is None:
        return []
    whole = [measure for measure in measures if same_measure(measure, score)]
    if whole or "," not in score:
        return whole
    return [measure for part in score.split(",") for measure in named_by(part, measures)]


def usual_score(measures: Collection[str]) -> list[str]:
    """The spellings of the one measure that papers would compare. Empty if that is not plain."""
    if len(measures) == 1:
        return list(measures)
    if "" in measures:
        return [""]
    rivals = [one for one in measures if role_of(one) not in ("spread", "aside")]
    if any(role_of(one) == "mean" for one in rivals):
        rivals = [one for one in rivals if role_of(one) != "order"]
    if not rivals or not all(same_measure(one, rivals[0]) for one in rivals):
        return []
    has_asides = any(role_of(one) == "aside" for one in measures)
    # Beside a time, a cost is no surer to be what is compared.
    return [] if has_asides and role_of(rivals[0]) in (None, "quantity") else rivals


def offers(measures: Collection[str]) -> list[str]:
    """The measures that are worth offering as the score, the likeliest first."""
    order = ["mean", "quantity", None, "order", "aside", "spread"]
    return sorted(filter(None, measures), key=lambda one: order.index(role_of(one)))[:_MOST_OFFERED]


def choose_measure(
    measures: Collection[str], score: str | None, table: str, what: str, advice: str = ""
) -> list[str]:
    """The measures that hold the score. `what` is "rows" or "columns".

    Raises InputError, which ends with the advice, if `--score` must say which.
    """
    if chosen := named_by(score, measures):
        return chosen
    if score is not None:
        known = list(filter(None, measures))
        raise InputError(f"{table}: no column or row is {score!r}; {suggest(score, known)}")
    chosen = usual_score(measures)
    others = [measure for measure in measures if measure not in chosen]
    flags = " or ".join(flag("score", measure) for measure in offers(others))
    titles = ", ".join(map(quote, others[:20]))
    if not chosen:
        raise InputError(f"{table}: which {what} hold the score, of {titles}? Add {flags}{advice}")
    if others:
        notices.warning("%s: %s not read: %s; to compare one, add %s", table, what, titles, flags)
    return chosen


def partings(title: str) -> Iterator[Measured]:
    """Each way to read a title as a name with a measure before or after it, longest first."""
    found = []
    for gap in _BOUNDARY.finditer(title[:200]):
        start, end = title[: gap.start()], title[gap.end() :]
        if gap[0].endswith(("(", "[")) and end.endswith((")", "]")):
            end = end[:-1]
        if start and end:
            found += [Measured(start, end), Measured(end, start)]
    return iter(sorted(found, key=lambda parting: -len(parting.measure)))


def part_titles(titles: Sequence[str], score: str | None) -> list[Measured]:
    """Titles such as `Mean_Ant` and `Ant (SD)`, parted where the others bear that out.

    A word such as "best" is part of many algorithms' names, so one title alone shows nothing.
    """
    whole = [Measured(title, "") for title in titles]
    parted = [_parting(title, score) for title in titles]
    for n in range(1, len(titles)):
        if is_measure(titles[n]) and titles.count(titles[n]) > 1:  # Ant, Std, Bee, Std
            parted[n] = Measured(parted[n - 1].name, titles[n])
    families = defaultdict(set)
    for name, measure in parted:
        families[name].add(measure)
    rich = [measures for measures in families.values() if len(measures) > 1]
    shared = {measure for measures in rich for measure in measures}
    asked = named_by(score, {measure for _, measure in parted if measure})
    names = [name for name, measure in parted if measure in asked]
    if len(names) > 1:
        return [
            one if one.name in names else _sibling(title, names)
            for title, one in zip(titles, parted, strict=True)
        ]
    has_spread = any(column_holds(measure) == "spread" for measure in shared)
    may_be_variants = "" in shared and all(
        role_of(one) in ("order", "mean") for one in shared - {""}
    )
    if not has_spread and (len(rich) < 2 or may_be_variants):
        return whole
    return [one if one.measure in shared else same for one, same in zip(parted, whole, strict=True)]


def _parting(title: str, score: str | None) -> Measured:
    for parting in partings(title):
        if _is_affix(parting.measure) or named_by(score, [parting.measure]):
            return parting
    return Measured(title, "")


def _is_affix(text: str) -> bool:
    """Whether this part of a title is a measure. In DE-best mean, only the mean is."""
    if not is_measure(text) or (len(text) == 1 and text.isascii()):
        return False
    first, *later = map(_ROLES.get, _words(text))
    return first != "order" or not {"mean", "spread"}.intersection(later)


def _sibling(title: str, names: Collection[str]) -> Measured:
    """A title as another measure of one of these names, if it can be read so."""
    return next((one for one in partings(title) if one.name in names), Measured(title, ""))
