"""What the titles of a table of scores say that a column or a row holds."""

import re
from typing import Literal

from twoheads_core.tabular.sheet import plain_title

Holds = Literal["case", "detail", "algorithm", "score", "run", "spread", "remark"]

_TITLES: dict[Holds, str] = {
    "case": "case|instance|problem|function|func|fun|fn|f|dataset|data|benchmark|task|test|name|id",
    "detail": "dim|dimension|size|nodes|variables|year|optimum|bestknown|bks|no|nr|number|index",
    "algorithm": "algorithm|algo|alg|method|solver|classifier|model|optimi[sz]er|approach|variant",
    "score": "score|value|result|mean|average|avg|fitness|objective|accuracy|error|cost|savings",
    "run": "run|seed|trial|fold|rep|repeat|repetition|replicate",
    "spread": "sd|std|stdev|stddev|standarddeviation|stderr|variance",
    "remark": "remark|note|comment|description|winner|observation|pvalue",
}
_SUMMARY = re.compile(
    r"(mean|average|avg|ave|median|total|sum|overall|geomean|geometric|arithmetic|grand|friedman|"
    r"rank|ranking|std|sd|stdev|stddev|standard|dev|deviation|variance|win|tie|los|losse|wtl|"
    r"pvalue|mittelwert|durchschnitt|summe|rang|moyenne|media|promedio|"
    r"min|max|minimum|maximum|best|worst|count|number|of|all|score|value|error|accuracy|gap)s?"
)
_QUALIFIERS = ("no", "nr", "final", "time", "times")
"""They may be part of a summary's label, as in `No. of best`, but are none by themselves."""
_SURE_SUMMARY = re.compile(r"(mean|average|avg|median|total|overall)s?")


def column_holds(title: str) -> Holds | None:
    """What a column's title says that it holds, if anything."""
    plain = plain_title(title)
    for holds, words in _TITLES.items():
        if re.fullmatch(f"({words})(s|name|id|no)?", plain):
            return holds
    last_word = re.findall(r"[a-z]+", title.casefold())[-1:]
    if last_word and re.fullmatch(_TITLES["spread"], last_word[0]):  # as in `alpha (SD)`
        return "spread"
    return None


def may_be_summary(label: str) -> bool:
    """Whether a label may be a summary's, as `Avg. rank` is. `Sum squares` is a test function."""
    if re.fullmatch(r"(?i)([-+=≈~−wtld] ?/ ?)+[-+=≈~−wtld]", label):
        return True
    words = re.findall(r"[^\W_]+", re.sub(r"\(.*?\)", "", label[:200]).casefold())
    if _SUMMARY.fullmatch("".join(words)):
        return True
    words = [word for word in words if word not in _QUALIFIERS]
    return bool(words) and all(map(_SUMMARY.fullmatch, words))


def mentions_summary(label: str) -> bool:
    """Whether any word of a label is a summary's, as in `Mean over 30 cases`."""
    return any(map(_SURE_SUMMARY.fullmatch, re.findall(r"[a-z]+", label[:200].casefold())))


def is_surely_summary(label: str) -> bool:
    """Whether a label is a summary's even between cases, as under each group of them."""
    return may_be_summary(label) and bool(_SURE_SUMMARY.match(plain_title(label)))
