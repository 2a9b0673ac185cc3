"""The topics of a round's plan (ISO/IEC 17043, 7.2.1.3), and what each says unless the coordinator rewrites it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from metrology.measurands import HUMIDITY, TEMPERATURE, Measurand


@dataclass(frozen=True)
class Topic:
    letter: str  # in the clause; none for what 7.3 adds
    title: StrOrPromise
    default: StrOrPromise


TOPICS = {
    "staff": Topic(
        "a",
        _("Personnel of the round"),
        _("The coordinator runs the round. An authorised person approves its plan and its reports."),
    ),
    "providers": Topic(
        "b",
        _("Externally provided services"),
        _(
            "Carriers move the standard. A reference measurement by another laboratory is named in the report. "
            "Design, scoring and authorisation stay with us."
        ),
    ),
    "entry": Topic(
        "c",
        _("Eligibility"),
        _("Any laboratory that calibrates thermometers at some of the points and accepts this protocol."),
    ),
    "participants": Topic(
        "d",
        _("Expected participants"),
        _(
            "Calibration laboratories, accredited or preparing to be. With fewer than the minimum number stated above, "
            "the round is postponed."
        ),
    ),
    "tasks": Topic(
        "e",
        _("Task and results"),
        _(
            "Calibrate the travelling standard at the points stated. A point outside your range may be left out, and "
            "does not count against you."
        ),
    ),
    "range": Topic("f", _("Range of values"), _("The points stated above. Keep within 1 °C of each.")),
    "errors": Topic(
        "g",
        _("Main sources of error"),
        _(
            "Immersion, the uniformity and stability of the bath, the laboratory's own reference, and shocks to the "
            "standard on its way."
        ),
    ),
    "item": Topic(
        "h",
        _("The travelling standard"),
        _(
            "One thermometer, chosen and characterised against the criteria stated above. It travels in loops, each "
            "of which begins and ends at the reference laboratory."
        ),
    ),
    "collusion": Topic(
        "i",
        _("Collusion and falsification"),
        _(
            "Participants do not discuss results before the draft report, and no assigned value is disclosed until "
            "then. If results look copied, the coordinator asks for the raw records and may exclude them, giving the "
            "reason."
        ),
    ),
    "information": Topic(
        "j",
        _("Information and timetable"),
        _(
            "Each participant has this protocol, the instructions and its own dates in the portal, and is told of "
            "every change."
        ),
    ),
    "dates": Topic(
        "k",
        _("Dispatch and deadlines"),
        _(
            "Send the standard on by the last day of your stay, and confirm receipt and dispatch in the portal on the "
            "day. Tell the coordinator at once of any delay."
        ),
    ),
    "methods": Topic(
        "l",
        _("Methods"),
        _(
            "Use your routine procedure, equipment and staff, as for a customer. Work from the lowest point to the "
            "highest."
        ),
    ),
    "stability": Topic(
        "m",
        _("Stability and homogeneity"),
        _(
            "The reference measurements before and after each loop must agree within the limit stated above. The ice "
            "point is checked at every hand-over. With a single item, homogeneity does not arise."
        ),
    ),
    "forms": Topic(
        "n",
        _("How to report"),
        _(
            "Enter each value in the portal with its expanded uncertainty U, for a coverage probability of about "
            "0.95, and its coverage "
            "factor k. Attach the certificate that you would give a customer."
        ),
    ),
    "statistics": Topic(
        "o",
        _("Statistics"),
        _(
            "Each point is evaluated alone, with the figures as reported. No result is removed as an outlier. The "
            "coordinator may exclude an evident blunder, and the report then gives the reason."
        ),
    ),
    "traceability": Topic(
        "p",
        _("Origin and traceability of the assigned values"),
        _("The reference measurements are traceable to the SI through calibrations on the ITS-90."),
    ),
    "groups": Topic(
        "q",
        _("Different methods"),
        _(
            "All methods are scored alike. The report gives figures for each method that at least three participants "
            "used."
        ),
    ),
    "criteria": Topic(
        "r",
        _("Criteria of performance"),
        _(
            "A result is judged by En, which asks whether its difference from the assigned value is covered by the "
            "two uncertainties."
        ),
    ),
    "feedback": Topic(
        "s",
        _("Reports, comments and appeals"),
        _(
            "Participants receive a draft report, and may comment on it or appeal in the portal. Someone who had no "
            "part in the evaluation decides an appeal. The final report and a confidential report of their own "
            "follow."
        ),
    ),
    "publication": Topic(
        "t",
        _("Confidentiality and use of the reports"),
        _(
            "Participants appear only under a random code, known to them and to those who run the round. Reports go "
            "to the participants alone, who may pass them on whole, with their own code."
        ),
    ),
    "losses": Topic(
        "u",
        _("Loss, delay or damage"),
        _(
            "Damage or a failed ice-point check halts the circulation until the coordinator decides. A loop may be "
            "repeated, voided or continued with a replacement standard."
        ),
    ),
    "packing": Topic(
        "",
        _("Packing list"),
        _("The thermometer with its sensor, its power supply, the padded case and these instructions."),
    ),
    "handling": Topic(
        "",
        _("Handling and safety"),
        _(
            "Do not adjust, open or bend anything. Keep the sensor from knocks, and let it cool before packing. Let "
            "the standard reach room temperature before use. On arrival and before dispatch, read it in an ice bath "
            "and enter the reading. Send it in its own case, insured."
        ),
    ),
}


_FOR_A_HYGROMETER = {
    "entry": _("Any laboratory that calibrates hygrometers at some of the points and accepts this protocol."),
    "range": _(
        "The points stated above, as relative humidity over water. Keep within 2 per cent of each, and within 1 °C of "
        "the air's temperature."
    ),
    "errors": _(
        "Differences of temperature in the chamber, too short a settling time, hysteresis, the laboratory's own "
        "reference, and condensation or fumes on the standard's way."
    ),
    "item": _(
        "One hygrometer, chosen and characterised against the criteria stated above. It travels in loops, each "
        "of which begins and ends at the reference laboratory."
    ),
    "stability": _(
        "The reference measurements before and after each loop must agree within the limit stated above. Its reading "
        "over saturated sodium chloride is checked at every hand-over. With a single item, homogeneity does not arise."
    ),
    "losses": _(
        "Damage or a failed check over the salt halts the circulation until the coordinator decides. A loop may be "
        "repeated, voided or continued with a replacement standard."
    ),
    "packing": _(
        "The hygrometer with its probe, its power supply, the salt cell, the padded case and these instructions."
    ),
    "handling": _(
        "Do not adjust, open or clean anything. Keep the probe from liquid water and from solvents. Let the standard "
        "reach room temperature before use. On arrival and before dispatch, leave it in the salt cell for two hours "
        "and enter the reading. Send it in its own case, insured."
    ),
}


def texts(own: Iterable[Mapping[str, str]], measurand: Measurand = TEMPERATURE) -> dict[str, str]:
    """In the active language. Only what was rewritten is stored, so the rest follows each reader's language."""
    usual = {key: topic.default for key, topic in TOPICS.items()} | (_FOR_A_HYGROMETER if measurand is HUMIDITY else {})
    return {key: str(text) for key, text in usual.items()} | {row["topic"]: row["text"] for row in own}
