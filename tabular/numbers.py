"""Numbers as people type them, to decimal text with a point. Every digit is kept."""

import re
from decimal import Decimal

from metrology.messages import InputError
from metrology.messages import message as _

LONGEST = 40
_SIGNS = str.maketrans({"−": "-", "–": "-", "‐": "-", "\u00a0": " ", "\u202f": " ", "\u2009": " ", "’": "'"})
_PLAIN = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,3})?", re.ASCII)
_ORDINARY = re.compile(r"-?\d{1,15}+(?:\.\d{1,18}+)?+(?:[eE][-+]?[01]?\d)?+", re.ASCII)
_ORDINARY_COLUMN = re.compile(rf"(?:{_ORDINARY.pattern}\n)*+", re.ASCII)
_SPACED = re.compile(r"[-+]?\d{1,3}(?:[ ']\d{3})*(?:[.,](?:\d+|(?:\d{3} )+\d{1,4}))?", re.ASCII)
_GROUPED = re.compile(r"([-+]?[1-9]\d{0,2}([.,])\d{3}(?:\2\d{3})*)(?!\2)[.,](\d+)", re.ASCII)
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)
_MEANT_AS_NUMBER = re.compile(r"[^\w#]{0,3}\d[\d.,\s'°º%-]*\w{0,3}\)?")  # (25), 25-, 20.1 °C
_SPREADSHEET_ERROR = re.compile(r"#[¡¿]?[A-ZÀ-Ý/0_]{2,16}[!?]|#N/?[ADV]|#NV|Err:\d{3}|#{4,}")
_NO_READING = {"", "-", "–", "—", "--", "---", "n/a", "#n/a", "na", "nan", "null", "none"}
_OVERLOAD_WORDS = re.compile(
    r"[-+]?\s?(?:ovld|ovl|ol|(?:over|under) ?(?:load|flow|range)?|open|burn ?out|inf|9\.9\d*e\+?37)"
    r"|\+{4,}|\*[*.]{2,}",
    re.IGNORECASE,
)
_OVERLOAD = 9.9e37  # what SCPI instruments write in place of a reading


def decimal_text(text: str) -> str | None:
    """None if `text` is no number. A lone comma or point is a decimal mark, never a thousands mark."""
    if _ORDINARY.fullmatch(text):
        return text
    text = text.translate(_SIGNS).strip()
    if len(text) > LONGEST:
        return None
    if text.startswith(("+ ", "- ")):  # a logger that keeps its signs in line
        text = text[0] + text[1:].lstrip()
    if _SPACED.fullmatch(text):  # the SI's own grouping: 1 234,567 8
        text = text.replace(" ", "").replace("'", "")
    elif grouped := _GROUPED.fullmatch(text):
        text = f"{grouped[1].replace(grouped[2], '')}.{grouped[3]}"
    text = text.replace(",", ".")
    if not _PLAIN.fullmatch(text):
        return None
    return re.sub(r"^(-?)\.", r"\g<1>0.", text.removeprefix("+")).removesuffix(".")


def plain_decimals(texts: list[str]) -> list[str] | None:
    """A whole column at once, if every cell is an ordinary number with the same decimal mark."""
    joined = "\n".join(texts)
    if "," in joined and "." in joined:
        return None
    converted = joined.replace(",", ".").replace("\n+", "\n").removeprefix("+")
    cells = converted.split("\n")
    return cells if len(cells) == len(texts) and _ORDINARY_COLUMN.fullmatch(converted + "\n") else None


def parse_number(text: str) -> str:
    if (number := decimal_text(text)) is None:
        raise InputError(_("“%(text)s” is not a number.", text=text[:LONGEST]))
    return number


def as_thousands(text: str, decimal_mark: str) -> Decimal | None:
    """What `text` would be if its one mark, not being the writer's decimal mark, grouped thousands."""
    found = _THOUSANDS.fullmatch(text.translate(_SIGNS).strip())
    return Decimal(found[0].replace(found[1], "")) if found and found[1] != decimal_mark else None


def is_blank(text: str) -> bool:
    return text.casefold() in _NO_READING


def is_spreadsheet_error(text: str) -> bool:
    """Such as #DIV/0!, in any language."""
    return bool(_SPREADSHEET_ERROR.fullmatch(text))


def is_meant_as_number(text: str) -> bool:
    """A slip among numbers must be an error. It must not pass for a heading, or turn its column into words."""
    return bool(
        decimal_text(text) or _MEANT_AS_NUMBER.fullmatch(text) or is_overload(text) or is_spreadsheet_error(text)
    )


def is_overload(text: str) -> bool:
    number = decimal_text(text)
    return abs(float(number)) >= _OVERLOAD if number else bool(_OVERLOAD_WORDS.fullmatch(text))
