"""Escaping for each format, so that users' text stays text wherever it is shown."""

import re

_CONTROLS = re.compile(
    "[\0-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)
_LATEX = {
    **{character: "\\" + character for character in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "`": r"\textasciigrave{}",
    '"': r"\texttt{\char34}",
    "×": r"$\times$",
    "−": "$-$",
    "–": r"\textendash{}",
    "±": r"$\pm$",
    "≈": r"$\approx$",
    "…": r"\dots{}",
    "†": r"$\dagger$",
    "‡": r"$\ddagger$",
}
# TeX joins -- and '' into one sign, and takes a row's first [ or * as part of the line break above.
_LIGATURE_OR_OPTION = re.compile(r"-(?=-)|'(?=')|^ *[\[*]")
# What pdfLaTeX sets from UTF-8 with no package loaded.
_PLAIN_LATEX = re.compile("[ -~À-ÏÑ-ÖØ-Ýß-ïñ-öø-ýÿĀ-ăĆ-ďĒ-ėĚ-ģŁ-ňŌ-ťŨ-űŴ-ž]")


def for_terminal(text: str) -> str:
    """The text with its control characters spelled out, so that none can move the cursor."""
    return text if text.isprintable() else _CONTROLS.sub(lambda found: ascii(found[0])[1:-1], text)


def for_spreadsheet(text: str) -> str:
    """The text as a spreadsheet's cell, after an apostrophe if it starts like a formula."""
    formula = text.startswith(("\t", "\r")) or text.lstrip().startswith(("=", "+", "-", "@"))
    return "'" + text if formula else text


def for_markdown(text: str) -> str:
    """The text with a backslash before each character that Markdown would act on."""
    return re.sub(r"[\\`*_\[\]<>|~&$#!]", r"\\\g<0>", for_terminal(text))


def for_latex(text: str) -> str:
    """The text as LaTeX. A character that pdfLaTeX would stop at is shown by its code point."""
    latex = "".join(map(_latex_character, for_terminal(text)))
    return _LIGATURE_OR_OPTION.sub(r"{\g<0>}", latex)


def _latex_character(character: str) -> str:
    if character in _LATEX:
        return _LATEX[character]
    return character if _PLAIN_LATEX.match(character) else f"[U+{ord(character):04X}]"
