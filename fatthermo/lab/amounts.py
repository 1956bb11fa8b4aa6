"""A cell of a fatty-acid table as an amount."""

import re
from functools import lru_cache
from typing import NamedTuple

from fatthermo.files.grid import Cell
from fatthermo.files.numbers import NumberReader, is_number

_FIGURE = r"[\d.,][\d.,' ]{0,30}?(?:e(?:\+?\d\d?|-\d+))? ?%?"
_ABSENT = r"n[./ ]{0,2}[daq]\.?|[-\u2013\u2014.]+|none|nil|nan|null|absent|not detected|n\.?n\.?"
_TRACE = r"t|tr\.?|traces?|b\.?[dq]\.?l\.?|(?:<|below) ?(?:lo[dqr]|[dq]l|mdl)|lo[dq]"
_FOOTNOTE = r"(?: ?[a-h*†‡ᵃᵇᶜᵈᵉᶠ,]{1,5})?"
_UNSTATED = re.compile(r"(?:n[./ ]{0,2}a\.?|nan|null)\*?")  # which, unlike "n.d.", does not say that there is none
_NOTHING = re.compile(rf"(?:{_ABSENT})\*?")
_TOO_LITTLE = re.compile(rf"(?:{_TRACE}|(?:<=?|≤) ?{_FIGURE})\*?")
_SPOILT = re.compile(rf"[(>≥] ?-?{_FIGURE}\)?|#[a-z/]\S+|err:?\d*|-?inf")
_VALUE = re.compile(
    rf"(?:[~≈]|ca\.?)? ?([-\u2212]?{_FIGURE}){_FOOTNOTE}(?: ?(?:±|\+/?-) ?{_FIGURE}| ?\(±? ?{_FIGURE}\))?{_FOOTNOTE}"
)
_RANGE = re.compile(rf"(?:({_FIGURE})|{_ABSENT}|{_TRACE}|< ?{_FIGURE}) ?(?:[-\u2013\u2014\u2212~]|to) ?({_FIGURE})")

TRACES, RANGES = "Traces were read as zero", "Ranges were read as their midpoints"
UNSTATED = "Cells without a value were read as zero"


class Amount(NamedTuple):
    """A value, and what to report if the cell did not simply state it."""

    value: float
    remark: str = ""


@lru_cache(maxsize=1 << 16)
def _parse(text: str) -> tuple[tuple[str, ...], str] | None:
    """The figures whose mean is the amount, and the remark."""
    text = text.lower()
    if re.fullmatch(r"[12]\d-[0-6]", text):  # an acid, since no range runs down
        return None
    if _NOTHING.fullmatch(text):
        return (), UNSTATED if _UNSTATED.fullmatch(text) else ""
    if _TOO_LITTLE.fullmatch(text):
        return (), TRACES
    match = _VALUE.fullmatch(text) or _RANGE.fullmatch(text)
    figures = tuple(figure.rstrip("% ") for figure in match.groups("0")) if match else ()
    return (figures, RANGES if len(figures) > 1 else "") if figures and all(map(is_number, figures)) else None


def is_amount(cell: Cell) -> bool:
    """Whether it is a figure or a mark such as "n.d."."""
    return _parse(cell) is not None if isinstance(cell, str) else cell is not None


def is_figure(cell: Cell) -> bool:
    """Whether it is an amount with a value of its own."""
    return bool((_parse(cell) or ((),))[0]) if isinstance(cell, str) else cell is not None


def is_numeric(cell: Cell) -> bool:
    """Whether it is a figure, or stands where one was meant, as "(7)" and "#DIV/0!" do."""
    return is_figure(cell) or (isinstance(cell, str) and bool(_SPOILT.fullmatch(cell.lower())))


def read_amount(cell: Cell, numbers: NumberReader) -> Amount | None:
    """None for other text. An empty cell is zero."""
    if not isinstance(cell, str):
        return Amount(cell or 0.0) if abs(cell or 0.0) < 1e100 else None
    if not (parsed := _parse(cell)):
        return None
    figures, remark = parsed
    return Amount(sum(numbers.read(figure) or 0.0 for figure in figures) / max(len(figures), 1), remark)
