"""Labels and results as plain text and as LaTeX. A label is always text, never markup."""

import re
from collections.abc import Hashable

_BARE = re.compile(r"[A-Za-z][A-Za-z0-9]*")
_NUMBER = re.compile(r"-?[0-9]+")

# MathJax shows a backslash in `\text` as it stands, so these characters are set in math mode.
_SYMBOLS = {character: "\\" + character for character in "#$%&_{}"} | {
    "\\": r"\backslash ",
    "^": r"\hat{\ }",
    "~": r"{\sim}",
    "<": "{<}",
    ">": "{>}",
    "|": r"\vert ",
}


class Typeset:
    """A result that a notebook, and Sage's `latex`, show as mathematics."""

    __slots__ = ()

    def _latex_(self) -> str:
        raise NotImplementedError

    def _repr_latex_(self) -> str:
        return f"${self._latex_()}$"


def label_text(label: Hashable) -> str:
    """A label on one line. A string has quotes unless it is a plain name, so "1" differs from 1."""
    if isinstance(label, str):
        return str(label) if _BARE.fullmatch(label) else repr(str(label))
    return "".join(c if c.isprintable() else " " for c in str(label))


def label_latex(label: Hashable) -> str:
    text = label_text(label)
    return text if _NUMBER.fullmatch(text) else latex_text(text)


def latex_text(text: str) -> str:
    """Any text, for math mode."""
    parts = re.split(f"([{re.escape(''.join(_SYMBOLS))}])", text)
    return "".join(_SYMBOLS.get(part, rf"\text{{{part}}}") for part in parts if part)


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" + ("" if count == 1 else "s")
