"""Every rounding of a figure for people happens here, in decimal."""

from decimal import ROUND_CEILING, ROUND_HALF_EVEN, Context, Decimal
from enum import StrEnum

_WIDE = Context(prec=700)  # any float at any place
# Digits this far below the last one shown are the noise of binary arithmetic, not data.
_NOISE_DIGITS = 7


class Rounding(StrEnum):
    UP = "up"
    NEAREST = "nearest"


def round_to_place(value: float | Decimal, exponent: int, mode: str = ROUND_HALF_EVEN) -> Decimal:
    """`value` to a multiple of 10**exponent, ties to even, and never a negative zero."""
    if not isinstance(value, Decimal):
        quiet = Decimal(1).scaleb(exponent - _NOISE_DIGITS)
        value = Decimal(repr(float(value))).quantize(quiet, ROUND_HALF_EVEN, _WIDE)
    rounded = value.quantize(Decimal(1).scaleb(exponent), mode, _WIDE)
    return rounded if rounded else abs(rounded)


def round_significant(value: float | Decimal, digits: int, mode: str = ROUND_HALF_EVEN) -> Decimal:
    if not value:
        return Decimal(0)
    leading = Decimal(str(value)).adjusted()
    rounded = round_to_place(value, leading - digits + 1, mode)
    # 0.0996 becomes 0.100, which has gained a digit.
    return round_to_place(rounded, rounded.adjusted() - digits + 1)


def round_uncertainty(expanded: float | Decimal, rounding: Rounding = Rounding.UP) -> Decimal:
    """Two significant digits (ILAC P14 5.3). `NEAREST` never lowers U by over 5 % (EA-4/02 6.3)."""
    if rounding is Rounding.NEAREST:
        nearest = round_significant(expanded, 2)
        if float(nearest) >= 0.95 * float(expanded):
            return nearest
    return round_significant(expanded, 2, ROUND_CEILING)


def reported_uncertainty(expanded: float, cmc: Decimal | None, rounding: Rounding = Rounding.UP) -> Decimal:
    """U as a certificate states it: rounded, and never below the CMC (ILAC P14 5.5)."""
    rounded = round_uncertainty(expanded, rounding)
    return rounded if cmc is None else max(rounded, round_uncertainty(cmc))


def last_place(figure: Decimal) -> int:
    return int(figure.as_tuple().exponent)


def round_like(value: float | Decimal, uncertainty: Decimal) -> Decimal:
    """`value` to the last place of its reported uncertainty."""
    return round_to_place(value, last_place(uncertainty))
