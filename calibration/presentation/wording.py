"""The statements that go with a result."""

from django.utils.translation import gettext

from calibration.content import Content, Specification
from instruments.models.instrument import class_text
from metrology.comparison.inputs import Conformity
from metrology.conformity import Rule
from metrology.coverage import CoverageCase
from metrology.editions import EDITIONS
from metrology.tolerances import RESISTOR_CLASSES, Tolerance, is_special
from records.localisation import figure


def specification_text(specification: Specification, tolerance: Tolerance) -> str:
    formula = f"{figure(tolerance.constant)}\u00a0°C"
    if tolerance.per_degree:
        formula = f"({formula} + {figure(tolerance.per_degree)}\u00a0|t|)"
    formula = f"±{formula}" if tolerance.multiple == "1" else f"±{figure(tolerance.multiple)}\u00a0×\u00a0{formula}"
    name = specification.tolerance_class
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
            "Four outcomes with a guard band w = %(guard)s (ILAC G8:09/2019, 4.2.3). Pass: within the "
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
