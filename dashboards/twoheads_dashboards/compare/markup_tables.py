"""The tables in a Markdown or LaTeX file, as rows of plain text."""

import re
from collections.abc import Iterator
from itertools import groupby

from twoheads_core.tabular.sheet import Row
from twoheads_dashboards.compare.markup_text import GROUP, from_latex, from_markdown

_MARKDOWN_RULE = re.compile(r"(?=.*[|+])(?=.*[-=])[-=:|+\s]+")
_TERMINAL_COLOUR = re.compile(r"\x1b\[[\d;]*m")
_BAR = re.compile(r"(?<!\\)\|")
_COMMENT = re.compile(r"(?<!\\)((?:\\\\)*)%.*")
_ENVIRONMENT = r"\{(?:tabular[xy*]?|longtable\*?|tabu|supertabular|xtabular|tblr|NiceTabular)\}"
_ARGUMENTS = rf"(?:\s*\[\w\])?(?:\s*\{{[\d.]*\s*(?:\\\w+|[cm]m|pt|in)\}})?(?:\[\w\])?\s*{GROUP}"
_EDGE = re.compile(rf"\\begin{_ENVIRONMENT}(?:{_ARGUMENTS})?|\\end{_ENVIRONMENT}")
_TOKEN = re.compile(rf"{_EDGE.pattern}|\\\\\*?(?:\[[^\]\n]*\])?|\\tabularnewline|\\.|[&{{}}]")
_SPAN = re.compile(r"\\multicolumn\s*\{?\s*(\d{1,3})")
_BARE_ROW = re.compile(r"[^&]*&.*\\\\")


def markup_tables(text: str) -> list[list[Row]]:
    """The rows of each table in a text. There are none unless it is Markdown or LaTeX."""
    latex = _COMMENT.sub(r"\1", text)
    if _EDGE.search(latex):
        return list(_latex_tables(latex))
    if tables := list(_markdown_tables(_TERMINAL_COLOUR.sub("", text))):
        return tables
    lines = list(filter(str.strip, latex.split("\n")))
    if 2 * len(list(filter(_BARE_ROW.match, lines))) >= max(len(lines), 2):
        return list(_latex_tables(rf"\begin{{tabular}}{{l}}{latex}"))  # a table's body alone
    return []


def _markdown_tables(text: str) -> Iterator[list[Row]]:
    def is_of_table(numbered: tuple[int, str]) -> bool:
        return "|" in numbered[1] or bool(_MARKDOWN_RULE.fullmatch(numbered[1]))

    for is_table, group in groupby(enumerate(text.split("\n"), 1), is_of_table):
        lines = [(number, line.strip()) for number, line in group]
        rules = {line for _, line in lines if _MARKDOWN_RULE.fullmatch(line)}
        is_framed = all(line.startswith("|") and line.endswith("|") for _, line in lines)
        if is_table and len(lines) > 1 and (rules or is_framed):
            rows = (_markdown_row(number, line) for number, line in lines if line not in rules)
            yield [row for row in rows if row.cells]


def _markdown_row(number: int, line: str) -> Row:
    return _row(number, list(map(from_markdown, _BAR.split(line.removeprefix("|")))))


def _row(line: int, cells: list[str]) -> Row:
    while cells and not cells[-1]:
        cells.pop()
    return Row(line, cells)


def _latex_tables(text: str) -> Iterator[list[Row]]:
    position = line = 0
    while edge := _EDGE.search(text, position):
        position = edge.end()
        if edge[0].startswith(r"\end"):
            continue
        rows, position = _latex_rows(text, position)
        table = []
        for row in filter(lambda row: row.cells, rows):
            # Rows are ordered by their lines, so those that share one count on from it.
            line = max(row.line, line + 1)
            table.append(row._replace(line=line))
        yield table


def _latex_rows(text: str, start: int) -> tuple[list[Row], int]:
    """The rows of the tabular whose body starts here, and where it ends."""
    rows = []
    cells: list[str] = []
    line = 1 + text.count("\n", 0, start)
    row_line = depth = 0
    for token in _TOKEN.finditer(text + r"\end{tabular}", start):
        is_end = token[0].startswith(r"\end")
        ends_row = is_end or token[0].startswith((r"\\", r"\tabularnewline"))
        if depth > 0 or not (ends_row or token[0] == "&"):
            # Within braces or an inner tabular, \\ only breaks a cell's line.
            depth += token[0] == "{" or token[0].startswith(r"\begin")
            depth -= token[0] == "}" or is_end
            continue
        source = text[start : token.start()]
        line += source.count("\n")
        start = token.end()
        row_line = row_line or line
        cells.append(from_latex(source))
        if span := _SPAN.search(source):
            cells += [""] * (int(span[1]) - 1)
        if ends_row:
            rows.append(_row(row_line, cells))
            cells = []
            row_line = 0
        if is_end:
            return rows, start
    return rows, len(text)
