"""Units in headings. A reading is never converted: a column in another unit is refused."""

import re
from decimal import Decimal

from metrology.messages import InputError
from metrology.messages import message as _

_GARBLED = ("â°", "âº", "?", "\ufffd", "¡", "ø")  # a degree sign in the wrong code page
_DEGREES = ("°", "º", "˚", "'", "’", "*", "deg", "deg.", "degree", "degrees", "grados", "grad", "o", "", *_GARBLED)
_SPELLINGS = {
    **dict.fromkeys(["ratio", "ω/ω", "ohm/ohm"], "Ω/Ω"),
    **dict.fromkeys(["ω", "ohm", "ohms", "ohmios", "o"], "Ω"),
    **{sign + word: "°C" for sign in _DEGREES for word in ("c", "celsius", "℃")},
    **{sign + word: "°F" for sign in _DEGREES for word in ("f", "fahrenheit", "℉")},
    **dict.fromkeys(["kelvin", "kelvins", "°k", "ºk", "degk"], "K"),
    **dict.fromkeys(["millikelvin", "millikelvins", "milikelvin", "m°c", "mºc", "mdegc"], "mK"),
    **dict.fromkeys(["mdeg", "millidegree", "millidegrees", "miligrados"], "mK"),
    **dict.fromkeys(["milliohm", "milliohms", "miliohmios"], "mΩ"),
    **dict.fromkeys(["%", "%rh", "%hr", "%rf", "rh%", "hr%", "percent"], "%"),
    **dict.fromkeys(["vdc", "voltdc", "volt", "volts"], "V"),
    **dict.fromkeys(["adc", "ampdc", "amp", "amps"], "A"),
    **{"uk": "µK", "ua": "µA", "uv": "µV", "kohm": "kΩ", "kohms": "kΩ", "mohm": "mΩ", "mohms": "mΩ", "uohm": "µΩ"},
    **{unit.casefold(): unit for unit in ["K", "mK", "µK", "kΩ", "mΩ", "µΩ", "mA", "A", "µA", "V", "mV", "µV"]},
    **{unit.casefold(): unit for unit in ["ppm", "Pa", "hPa", "kPa", "mbar"]},
}
_SECONDS = {
    **dict.fromkeys(["ms", "msec", "millis", "milliseconds", "milisegundos"], 0.001),
    **dict.fromkeys(["s", "sec", "secs", "second", "seconds", "seg", "segundos", "sek", "sekunden"], 1.0),
    **dict.fromkeys(["min", "mins", "minute", "minutes", "minutos", "minuten"], 60.0),
    **dict.fromkeys(["h", "hr", "hrs", "hours", "horas", "stunden"], 3600.0),
}
_POWERS = {"M": 6, "k": 3, "m": -3, "µ": -6}
_FACTOR = re.compile(r"\bk ?= ?([1-9](?:[.,]\d+)?)")
_COVERAGE = re.compile(rf"{_FACTOR.pattern}|(?:\bp ?= ?)?\b95(?:[.,]\d+)? ?%|±|\+/?-")
_SCALED = re.compile(r"%|‰|10\^|10⁻|\de-\d|0[.,]0*1|pp[mb]\b|rel|mill?i|micro|cent[eé]s|mil[eé]s|thousandth", re.I)


def known_unit(text: str) -> str:
    """Its usual symbol, or nothing."""
    unit = _SPELLINGS.get(re.sub(r"[\s_]", "", text.casefold()), "")
    return "MΩ" if unit == "mΩ" and re.fullmatch(r"M ?([ΩΩ]|[Oo]hms?)", text) else unit


def coverage_factor_in(heading: str) -> Decimal | None:
    found = _FACTOR.search(heading)
    return Decimal(found[1].replace(",", ".")) if found else None


def without_coverage(unit: str) -> str:
    """What is left of `± mK, k = 2` or of `95 %`."""
    return _COVERAGE.sub("", unit).strip(" ,;")


def seconds_in(unit: str) -> float | None:
    return _SECONDS.get(unit.casefold().rstrip("."))


def _is_scaled(unit: str) -> bool:
    """Such as `10⁻³ K`, or `ppm of reading`."""
    return bool(_SCALED.match(without_coverage(unit).lstrip("x×*· ")))


def check_unit(column: str, unit: str, expected: str) -> None:
    """What stands in brackets may be no unit at all, so only a known one can be wrong. K also takes °C."""
    known = known_unit(unit) or (unit if expected == "K" and _is_scaled(unit) else expected)
    if known != expected and (known, expected) != ("°C", "K"):
        raise InputError(
            _("The column “%(column)s” is in %(found)s, not in %(unit)s.", column=column, found=known, unit=expected)
        )


def scale_of(unit: str) -> tuple[str, int]:
    """For a difference: the unit without its prefix, and the prefix's power of ten."""
    unit = (known_unit(unit) or unit).replace("°C", "K").replace("μ", "µ")
    return (unit[1:], _POWERS[unit[0]]) if len(unit) in (2, 3) and unit[0] in _POWERS and unit != "mm" else (unit, 0)


def size_power(size_heading: str, size_unit: str, value_unit: str) -> int:
    """The power of ten that brings an uncertainty into its value's unit. Refused unless both headings settle it."""
    size_unit = without_coverage(size_unit)
    (base, power), (value_base, value_power) = scale_of(size_unit), scale_of(value_unit)
    if base == value_base:
        return power - value_power
    if power or _is_scaled(size_unit) or (known_unit(size_unit) and value_unit):
        raise InputError(
            _(
                "The column “%(column)s” is in %(unit)s, and the values are not headed with that unit. "
                "Give both in the same unit, and write it in both headings.",
                column=size_heading,
                unit=size_unit,
            )
        )
    return 0
