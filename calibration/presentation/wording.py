"""The statements that go with a result."""

from collections import defaultdict
from decimal import Decimal

from django.utils.translation import gettext

from calibration.content import Content, Specification
from instruments.models.instrument import class_text
from metrology.comparison.inputs import Conformity
from metrology.conformity import Rule
from metrology.coverage import CoverageCase
from metrology.editions import EDITIONS
from metrology.measurands import HUMIDITY, TEMPERATURE, Scale
from metrology.ranges import Range
from metrology.tolerances import RESISTOR_CLASSES, Tolerance, is_special
from records.localisation import figure, sentence


def _formula(tolerance: Tolerance, scale: Scale) -> str:
    """With |t| in it, it stays in °C."""
    scale = TEMPERATURE.own if tolerance.per_degree and not scale.is_own else scale
    formula = f"{figure(scale.shown_figure(tolerance.constant, is_difference=True))}\u00a0{scale.symbol}"
    if tolerance.per_degree:
        varying = f"{figure(tolerance.per_degree)}\u00a0{'RH' if scale is HUMIDITY.own else '|t|'}"
        formula = f"{formula} + {varying}" if tolerance.constant or not tolerance.floor else varying
    if tolerance.floor:
        return f"±max({figure(tolerance.floor)}\u00a0°C; {formula})"
    formula = f"({formula})" if tolerance.per_degree else formula
    return f"±{formula}" if tolerance.multiple == "1" else f"±{figure(tolerance.multiple)}\u00a0×\u00a0{formula}"


def _within(formula: str, validity: Range | None, scale: Scale) -> str:
    if validity is None:
        return formula
    lower, upper = (
        f"{figure(scale.shown_figure(end))}\u00a0{scale.symbol}" for end in (validity.lower, validity.upper)
    )
    values = {"formula": formula, "lower": lower, "upper": upper}
    if validity.lower == TEMPERATURE.limits[0]:
        return gettext("%(formula)s, up to %(upper)s") % values
    if validity.upper == TEMPERATURE.limits[1]:
        return gettext("%(formula)s, from %(lower)s up") % values
    return gettext("%(formula)s, from %(lower)s to %(upper)s") % values


def _by_range(tolerance: Tolerance, scale: Scale) -> str:
    def piece(one: Tolerance) -> str:
        # A share of a reading is in that reading's unit, and so must the constant be that is added to it.
        own = (
            next(s for s in TEMPERATURE.scales if s.stored_figure(Decimal(0)) == one.origin)
            if one.per_degree and scale is not HUMIDITY.own
            else scale
        )
        terms = [f"{figure(own.shown_figure(one.constant, is_difference=True))}\u00a0{own.symbol}"] * bool(one.constant)
        if one.per_degree:
            values = {"percent": figure((one.per_degree * 100).normalize() + 0), "unit": own.symbol}
            terms.append(gettext("%(percent)s %% of the reading in %(unit)s") % values)
        formula = " + ".join(terms)
        return _within(f"±({formula})" if one.per_degree else f"±{formula}", one.validity, scale)

    return "; ".join(map(piece, tolerance.pieces))


def specification_text(specification: Specification, tolerance: Tolerance, scale: Scale = TEMPERATURE.own) -> str:
    if specification.by_channel:
        alike = defaultdict[str, list[str]](list)
        for channel, own in sorted(specification.by_channel.items()):
            alike[_by_range(own, scale)].append(channel)
        return " ".join([f"{specification.name}.", *(f"{', '.join(names)}: {own}." for own, names in alike.items())])
    if tolerance.pieces:
        return f"{specification.name}: {_by_range(tolerance, scale)}."
    formula, name = _formula(tolerance, scale), specification.tolerance_class
    if specification.title:
        return f"{sentence(specification.title)}: {_within(formula, tolerance.validity, TEMPERATURE.own)}."
    if not name or tolerance.validity is None:
        return f"{specification.name}: {formula}."
    if name in RESISTOR_CLASSES:
        kind = gettext("class %(name)s for platinum resistors")
    else:
        kind = gettext("special class %(name)s") if is_special(name) else gettext("class %(name)s for thermometers")
    return gettext("%(edition)s, %(kind)s: %(formula)s, from %(lower)s °C to %(upper)s °C.") % {
        "edition": EDITIONS[specification.edition].title,
        "kind": kind % {"name": class_text(name)},
        "formula": formula,
        "lower": figure(tolerance.validity.lower),
        "upper": figure(tolerance.validity.upper),
    }


def with_temperature(text: str, tolerance: Tolerance | None) -> str:
    """A specification of humidity, with that of the item's temperature."""
    return f"{text} {sentence(TEMPERATURE.title)}: {_formula(tolerance, TEMPERATURE.own)}." if tolerance else text


def rule_text(conformity: Conformity) -> str:
    texts = {
        Rule.SIMPLE: gettext(
            "Simple acceptance (ILAC G8:09/2019, 4.2.1). A result passes if it is within the tolerance, "
            "whatever its uncertainty. At the limit, the risk of a false acceptance reaches one half."
        ),
        Rule.GUARD_BAND: gettext(
            "Binary statement with a guard band w = %(guard)s (ILAC G8:09/2019, 4.2.2). "
            "A result passes if it is within the tolerance reduced by w, and fails otherwise."
        ),
        Rule.FOUR_OUTCOMES: gettext(
            "Non-binary statement with a guard band w = %(guard)s (ILAC G8:09/2019, 4.2.3). Pass: within the "
            "tolerance reduced by w. Conditional pass: beyond that, but within the tolerance. Conditional fail: "
            "outside the tolerance by no more than w. Fail: outside it by more than w."
        ),
        Rule.SUPPLIER: gettext(
            "The supplier's rule (IEC 60751:2022, 6.2.1). A result passes only if it lies within the "
            "tolerance together with its whole uncertainty interval."
        ),
        Rule.USER: gettext(
            "The user's rule (IEC 60751:2022, 6.2.1). A result fails only if it lies outside the "
            "tolerance together with its whole uncertainty interval."
        ),
    }
    guard = "U" if conformity.guard_factor == 1 else f"{figure(conformity.guard_factor)}\u00a0U"
    return texts[conformity.rule] % {"guard": guard}


def coverage_text(case: CoverageCase) -> str:
    return {
        CoverageCase.NORMAL: gettext(
            "U is the combined standard uncertainty multiplied by the coverage factor k = 2, which for a "
            "normal distribution gives a coverage probability of about 95 per cent."
        ),
        CoverageCase.STUDENT: gettext(
            "U is the combined standard uncertainty multiplied by the coverage factor k in the table, which for "
            "a t-distribution with the effective degrees of freedom stated gives a coverage probability of "
            "about 95 per cent."
        ),
        CoverageCase.RECTANGULAR: gettext(
            "One rectangular contribution dominates. The coverage factor k in the table is that of a "
            "rectangular distribution, for a coverage probability of 95 per cent."
        ),
        CoverageCase.TRAPEZOIDAL: gettext(
            "Two rectangular contributions dominate. The coverage factor k in the table is that of a "
            "trapezoidal distribution, for a coverage probability of 95 per cent."
        ),
    }[case]


def statements(content: Content, language: str) -> dict[str, str]:
    """The standard ones, in the active language, unless the laboratory has its own."""
    accreditation = {"body": content.laboratory.accreditation_body, "number": content.laboratory.accreditation_number}
    standard = {
        "accredited": gettext(
            "The laboratory issues this certificate under its accreditation to ISO/IEC 17025 (%(body)s %(number)s)."
        )
        % accreditation,
        "not_accredited": gettext("This calibration is not covered by an accreditation."),
        "outside_scope": gettext("Results marked with an asterisk are not covered by the accreditation."),
        "general": gettext(
            "The results relate only to the item identified here, at the time and in the conditions of its "
            "calibration. The certificate may be reproduced only in full, unless the laboratory agrees otherwise "
            "in writing."
        ),
        "traceability": gettext(
            "Temperatures are on the International Temperature Scale of 1990 (ITS-90). The results are traceable to "
            "the International System of Units (SI) through the calibrations of these standards."
        ),
        "uncertainty": gettext("It was evaluated according to JCGM 100 and EA-4/02."),
    }
    return standard | content.wording.get(language, {})
