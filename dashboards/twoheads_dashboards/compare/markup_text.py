"""A cell of LaTeX or Markdown, as the text that it prints."""

import html
import re

GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\})*\}"
"""A LaTeX argument, with up to three levels of braces inside it."""
_OPTION = r"(?:\s*\[[^\]]*\])?"
_UNPRINTED = {
    # Commands, by how many of their first arguments print nothing.
    1: "cellcolor|rowcolor|color|textcolor|colorbox|cline|cmidrule|hhline|cite[a-z]*|ref|label|"
    "footnote|tnote|[hv]space|[hv]?phantom|rotatebox|scalebox|raisebox|parbox|noalign|caption|"
    "arrayrulecolor|Xhline|href|fontseries|end",
    2: "multicolumn|multirow|rule|resizebox|fontsize|setlength|begin",
    3: "specialrule",
}
_UNPRINTED_COMMAND = re.compile(
    "|".join(
        rf"\\(?:{names})\b\*?{_OPTION}(?:\([lr]*\))?(?:\s*(?:{GROUP}|\*){_OPTION}){{{count}}}"
        for count, names in _UNPRINTED.items()
    )
    + rf"|\\(?:(?:top|mid|bottom)rule|addlinespace|makecell|shortstack|num|footnotemark)\b{_OPTION}"
)
_SYMBOLS = {
    "pm": "±",
    "textpm": "±",
    "times": "×",
    "texttimes": "×",
    "cdot": "·",
    "approx": "≈",
    "thickapprox": "≈",
    "simeq": "≃",
    "sim": "~",
    "dagger": "†",
    "dag": "†",
    "ddagger": "‡",
    "ddag": "‡",
    "ast": "*",
    "star": "*",
    "bullet": "•",
    "circ": "◦",
    "uparrow": "↑",
    "downarrow": "↓",
    "textminus": "-",
    "textendash": "-",
    "mu": "μ",
    "sigma": "\N{GREEK SMALL LETTER SIGMA}",
    "infty": "∞",
    "le": "≤",
    "leq": "≤",
    "ge": "≥",
    "geq": "≥",
    "backslash": "\\",
    "newline": " ",
    "quad": " ",
}
_STYLE = re.compile(
    r"(text|math)(bf|it|rm|sf|tt|sc|sl|cal|normal)?|bf|it|rm|sf|tt|sc|em|emph|bm|boldmath|"
    r"boldsymbol|(bf|md)series|itshape|underline|uline|ul|hl|mbox|thead|centering|left|right|"
    r"tiny|small|(script|footnote|normal)size|hline|hdashline|end(first)?head|end(last)?foot|"
    r"ensuremath|operatorname|selectfont|strut|hfill|xspace|bigstrut|botrule|noindent|relax|B"
)
_SHADE = re.compile(r"(?i)\\(cc|\w*(colou?r|heat|shade|grad)\w*)\{[\d.]+\}(?=\s*[{$\\\d-])")
"""An author's own command that takes a shade, and then the score."""
_COMMAND = re.compile(r"\\(?:([a-zA-Z]+)(\s*\{(?!\}))?|(.))", re.DOTALL)
_LONGEST_CELL = 2_000


def from_latex(source: str) -> str:
    """A cell less its styles and rules, with `\\pm` as ± and the like."""
    text = _UNPRINTED_COMMAND.sub("", source[-_LONGEST_CELL:])
    text = _SHADE.sub("", text)
    text = text.replace(r"\textsuperscript", "^").replace(r"\textsubscript", "_")
    # Mathematics ignores spaces, and programs that read PDFs put them between digits.
    text = re.sub(
        r"(?<!\\)\$[^$]*\$", lambda math: re.sub(r"(?<=[\d.]) +(?=[\d.])", "", math[0]), text
    )
    text = re.sub(r"(?<=\d)\\,(?=\d{3})", "", text)
    text = re.sub(r"(?<!\\)~", " ", text)
    text = re.sub(r"(?<!\\)\$", "", text)
    text = _COMMAND.sub(_printed, text)
    # A subscript of a number is its deviation, and one of a name is part of the name.
    text = re.sub(r"^([^a-df-zA-DF-Z_]*\d[\s}]*)_\{[\s{±]*", r"\1 ± ", text)
    text = re.sub(r"\s*_\{\s*", "", text)
    text = re.sub(r"(?<=\^)\{([^{}]*)\}", r"\1 ", text)  # so that no digit after it joins it
    # Numbers that only braces part, as in \res{5}{3} or 5{\tiny 3}, must not run together.
    text = re.sub(r"(?<=\d)\s*\}[\s{}]*(?=\d)|(?<=\d)\s*\}+\s*\{+\s*(?=-\d)", "/", text)
    text = re.sub(r"(?<=\d)[\s}]*\{[\s{]*(?=[\d.]*\d)", " ± ", text)
    text = re.sub(r"[{}]", "", text)
    return " ".join(re.sub("-{2,3}", "-", text).split())


def _printed(command: re.Match[str]) -> str:
    name, brace, character = command[1], command[2] or "", command[3]
    if character:
        return character if character in "%&_#$|" else " " if character in "\\ ,;:\n" else ""
    if name in _SYMBOLS:
        return _SYMBOLS[name] + brace
    # An author's own command mostly styles its argument. One with none stands for a name.
    return brace.strip() if brace or _STYLE.fullmatch(name) else name


def from_markdown(source: str) -> str:
    """A cell less its emphasis, links and HTML, with any mathematics read as LaTeX."""
    text = source[:_LONGEST_CELL].strip()
    text = re.sub(r"\[([^\]]*)\]\([^)]*\)", r"\1", text)
    text = re.sub(r"\[\^\w+\]", "", text)
    text = re.sub(r"<sup>", "^", text)
    text = re.sub(r"<br ?/?>", " ", text)
    text = re.sub(r"(?<=\d)<sub>±?", " ± ", text)
    text = re.sub(r"</?[a-zA-Z][^<>]*>", "", text)
    text = re.sub(r"(?<![\w\\*])(\*{1,3}|_{1,3}|`)(\S.*?)\1(?![\w*])", r"\2", text)
    text = html.unescape(text)
    if text.count("$") > 1 or re.search(r"\\[a-zA-Z(]{2}", text):
        return from_latex(text)
    return " ".join(re.sub(r"\\(\W|_)", r"\1", text).split())
