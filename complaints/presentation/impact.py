"""A certificate's results as issued and as corrected."""

from collections.abc import Iterable

from django.utils.translation import gettext as _

from calibration.presentation.results import VERDICTS
from complaints.content import Affected
from metrology.comparison.impact import Move
from metrology.conformity import Verdict
from metrology.measurands import HUMIDITY
from records.localisation import figure, sentences
from ui import display
from ui.templatetags.ui import places, signed


def verdict_text(verdict: Verdict | None) -> str:
    return str(VERDICTS[verdict][0]) if verdict else ""


def _arrow(old: str, new: str) -> str:
    return old if old == new else f"{old} → {new}"


def move_cells(move: Move, as_correction: bool = False, with_unit: bool = False) -> list[str]:
    point = " · ".join(filter(None, [move.channel, figure(move.nominal) + f" {move.measurand.symbol}" * with_unit])) + (
        f" ({_('As found')})" if move.is_as_found else ""
    )
    old, new = (signed(0 - error if as_correction else error) for error in (move.error, move.new_error))
    verdict = _arrow(verdict_text(move.verdict), verdict_text(move.new_verdict))
    return [point, old, new, _arrow(figure(move.U), figure(move.new_U)), verdict]


def has_humidities(moves: Iterable[Move]) -> bool:
    """Each row then says its own unit."""
    return any(move.measurand is HUMIDITY for move in moves)


def move_headings(as_correction: bool = False, with_unit: bool = True) -> list[str]:
    errors = [_("Error as issued (°C)"), _("Error, recomputed (°C)")]
    corrections = [_("Correction as issued (°C)"), _("Correction, recomputed (°C)")]
    found = [_("Point (°C)"), *(corrections if as_correction else errors), "U (°C)", _("Conformity")]
    return found if with_unit else [text.removesuffix(" (°C)") for text in found]


def moves_table(one: Affected) -> str:
    """With the sign that the certificate prints."""
    count, sign = 5 if any(move.verdict for move in one.moves) else 4, one.prints_corrections
    is_humid = has_humidities(one.moves)
    rows = [move_cells(move, sign, is_humid)[:count] for move in one.moves]
    return display.table(move_headings(sign, not is_humid)[:count], rows, range(4))


def largest_shift(one: Affected) -> str:
    """Beside its U."""
    if not one.moves:
        return ""
    move = max(one.moves, key=lambda move: abs(move.shift) / float(move.U))
    size = places(abs(move.shift), -int(move.U.as_tuple().exponent) + 1)
    values = {"shift": size, "nominal": figure(move.nominal), "U": figure(move.U)}
    return move.measurand.worded(_("%(shift)s at %(nominal)s °C, U = %(U)s")) % values


def effect_badges(one: Affected) -> str:
    if one.problems:
        return display.joined(display.badge(_("Cannot be computed"), "bad"), *sentences(one.problems), separator=" ")
    badges = [
        any(move.is_beyond_U for move in one.moves) and display.badge(_("Beyond its U"), "bad"),
        any(move.flips for move in one.moves) and display.badge(_("Conformity changes"), "bad"),
    ]
    milder = display.badge(_("Figures change"), "warn") if one.is_changed else display.badge(_("Unchanged"), "good")
    return display.joined(*badges, separator=" ") or milder
