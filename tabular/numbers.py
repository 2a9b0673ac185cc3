"""Numbers as people type them, to decimal text with a point. Every digit is kept."""

import re
from decimal import Decimal

from metrology.messages import InputError
from metrology.messages import message as _

LONGEST = 40
_SIGNS = str.maketrans({"−": "-", "–": "-", "‐": "-", "\u00a0": " ", "\u202f": " ", "\u2009": " ", "’": "'"})
_PLAIN = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,3})?", re.ASCII)
_SPACED = re.compile(r"[-+]?\d{1,3}(?:[ ']\d{3})*(?:[.,](?:\d+|(?:\d{3} )+\d{1,4}))?", re.ASCII)
_GROUPED = re.compile(r"([-+]?[1-9]\d{0,2}([.,])\d{3}(?:\2\d{3})*)(?!\2)[.,](\d+)", re.ASCII)
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)


def decimal_text(text: str) -> str | None:
    """None if `text` is no number. A lone comma or point is a decimal mark, never a thousands mark."""
    text = text.translate(_SIGNS).strip()
    if len(text) > LONGEST:
        return None
    if _SPACED.fullmatch(text):  # the SI's own grouping: 1 234,567 8
        text = text.replace(" ", "").replace("'", "")
    elif grouped := _GROUPED.fullmatch(text):
        text = f"{grouped[1].replace(grouped[2], '')}.{grouped[3]}"
    text = text.replace(",", ".")
    if not _PLAIN.fullmatch(text):
        return None
    return re.sub(r"^(-?)\.", r"\g<1>0.", text.removeprefix("+")).removesuffix(".")


def parse_number(text: str) -> str:
    if (number := decimal_text(text)) is None:
        raise InputError(_("“%(text)s” is not a number.", text=text[:LONGEST]))
    return number


def as_thousands(text: str, decimal_mark: str) -> Decimal | None:
    """What `text` would be if its one mark, not being the writer's decimal mark, grouped thousands."""
    found = _THOUSANDS.fullmatch(text.translate(_SIGNS).strip())
    return Decimal(found[0].replace(found[1], "")) if found and found[1] != decimal_mark else None
