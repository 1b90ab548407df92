"""Tell what the text of one cell can mean, whatever column it is in."""

import math
import re
import unicodedata
from functools import lru_cache

from brakewatch.sources.recordings.options import DecimalMark

_TRUE = (
    "true wahr vrai verdadero vero verdadeiro waar sant sand sann tosi prawda pravda igaz"
    " истина yes ja oui si sí sim y t on ein an high active 真 是"
)
_FALSE = (
    "false falsch faux falso onwaar falskt falsk usann epätosi fałsz nepravda hamis"
    " ложь no nein non nee não n f off aus low inactive 假 否"
)
_WORDS = dict.fromkeys(_TRUE.split(), 1.0) | dict.fromkeys(_FALSE.split(), 0.0)
_NO_READING = re.compile(
    r"[+-]?(nan|inf|infinity|∞)|-?1[.,]#\w+|#.*|[-–—?*]+|n[/.]?a\.?|\(?null\)?|none|nil|\\n"
    r"|bad( input)?|error|invalid|no data|i/o timeout|comm fail|shutdown|scan off|pt created"
)
_BASED = re.compile(r"(0x|16#|2#)([0-9a-f_]{1,70})")
_GROUPING = str.maketrans({"−": "-", "\u2019": "'", " ": "'"})
_NUMBERS = {
    mark: re.compile(
        rf"[+-]?(\d+|[1-9]\d{{0,2}}([{group}']\d{{3}})+|(?=[{sign}]\d))([{sign}]\d*)?(e[+-]?\d+)?"
    )
    for mark, sign, group in ((DecimalMark.POINT, ".", ","), (DecimalMark.COMMA, ",", "."))
}
_TO_PYTHON = {
    DecimalMark.POINT: str.maketrans("", "", ",'"),
    DecimalMark.COMMA: str.maketrans(",", ".", ".'"),
}
_CLOCK = re.compile(
    r"(?<![\d:])(?<!utc[+-])(?<!gmt[+-])\d{1,4}:\d\d(:\d\d)?([.,:]\d+|;\d{3})?"
    r"\s*([ap]\.?m\.?)?\s*(z|utc|gmt)?\s*([+-][\d:]+)?$"
)
_DATE = re.compile(
    r"(d#)?(\d{1,4}[-./ ]+(\d{1,2}|[^\W\d]{3,9})|[^\W\d]{3,9} \d\d?,?)[-./ ]+\d{1,4}"
)


def clean(cell: str) -> str:
    """Return the cell trimmed and in lower case, with full-width and no-break signs made plain."""
    return unicodedata.normalize("NFKC", cell).strip(" \t\n\0\x1a").lower()


def readings(cell: str) -> dict[DecimalMark, float]:
    """Return the cell's value under each decimal mark that it allows. NaN means no reading."""
    text = clean(cell)
    if (word := text.rstrip(".")) in _WORDS:
        return dict.fromkeys(DecimalMark, _WORDS[word])
    if _NO_READING.fullmatch(text):
        return dict.fromkeys(DecimalMark, math.nan)
    if based := _BASED.fullmatch(text):
        try:
            return dict.fromkeys(DecimalMark, float(int(based[2], 2 if based[1] == "2#" else 16)))
        except ValueError:
            return {}
    text = text.translate(_GROUPING)
    return {
        mark: float(text.translate(_TO_PYTHON[mark]))
        for mark, pattern in _NUMBERS.items()
        if pattern.fullmatch(text)
    }


def is_number(cell: str) -> bool:
    """Return whether the cell is a finite number in digits, under either decimal mark."""
    return any(map(math.isfinite, readings(cell).values())) and any(map(str.isdigit, cell))


def is_clock(cell: str) -> bool:
    """Return whether the cell is a time of day, with or without a date before it."""
    return len(cell) < 60 and bool(_CLOCK.search(clean(cell)))


def is_date(cell: str) -> bool:
    """Return whether the cell is a date without a time."""
    return len(cell) < 60 and bool(_DATE.fullmatch(clean(cell))) and not is_number(cell)


def is_data(cell: str) -> bool:
    """Return whether the cell is a number, a time or a date, and so no column's name."""
    return is_number(cell) or is_clock(cell) or is_date(cell)


@lru_cache(maxsize=4096)
def is_value(cell: str) -> bool:
    """Return whether the cell is a number, a time, a date or a word for true or false."""
    return is_data(cell) or (len(cell) > 1 and clean(cell) in _WORDS)


def is_text(cell: str) -> bool:
    """Return whether the cell holds something else than a value or the mark of a missing one."""
    return bool(clean(cell)) and not is_value(cell) and not readings(cell)


def printable(text: str) -> str:
    """Return the text with spaces for control characters, which a terminal would obey."""
    return "".join(sign if sign.isprintable() else " " for sign in text)


def quoted(cell: str) -> str:
    """Return the cell for a message: quoted, short, and with control characters spelt out."""
    text = cell.strip()
    return repr(text if len(text) <= 60 else text[:57] + "...")
