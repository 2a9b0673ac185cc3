"""A round's rules in words: the same in the protocol, the reports and on its pages."""

from collections.abc import Iterable, Sequence
from decimal import Decimal

from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calibration.content import Thing
from instruments.kinds import ITEM_KINDS
from instruments.kinds.kind import Particulars
from proficiency.content import Design, Note
from proficiency.models import Round
from proficiency.models.round import METHODS
from records.fields import columns_of
from records.localisation import figure
from records.measured import said_of
from ui import display

_CHANGE = _(
    "Its expanded uncertainty is 2·√(u² + Δ²/12), where u is the larger standard uncertainty of the two "
    "and Δ is their difference."
)
_INCLUDED = _("A result that is part of the mean is correlated with it, and its scores allow for that.")
_METHODS = {
    "interpolated": (
        _(
            "The assigned value lies on the straight line between the reference measurements before and after a "
            "result, at its date."
        ),
        _CHANGE,
    ),
    "loop-mean": (
        _("The assigned value is the mean of the reference measurements before and after a result."),
        _CHANGE,
    ),
    "weighted-mean": (
        _("The assigned value is the mean of the results, weighted by 1/u². χ² tests their consistency."),
        _INCLUDED,
    ),
    "largest-subset": (
        _(
            "The assigned value is the weighted mean of the largest subset of results that passes the χ² test with p "
            "≥ 0.05. Of several, the one with the lowest χ² is taken."
        ),
        _INCLUDED,
    ),
    "algorithm-a": (
        _(
            "The assigned value is the robust mean of Algorithm A (ISO 13528), and its standard uncertainty is "
            "1.25·s*/√p. Unless the plan gives another, s* is the standard deviation for z."
        ),
    ),
    "dersimonian-laird": (
        _(
            "The assigned value is the mean weighted by 1/(u² + τ²), with the spread τ between laboratories by "
            "DerSimonian and Laird."
        ),
        _INCLUDED,
    ),
    "mandel-paule": (
        _(
            "The assigned value is the mean weighted by 1/(u² + τ²), with the spread τ between laboratories by Mandel "
            "and Paule."
        ),
        _INCLUDED,
    ),
}
_NOTES = {
    "excluded": _("Scored, but left out of the statistics."),
    "unscored": _("Not scored."),
    "changed": _("Changed after the draft report."),
    "late": _("Submitted late, after the draft report."),
    "void": _("Not scored: the travelling standard could not be relied on."),
    "absent": _("Not scored."),
    "missing": _("No results were submitted."),
}
# In a report, the fields' own names would read as what was found.
_LIMITS = {
    "resolution_limit": _("Required resolution"),
    "repeatability_limit": _("Spread allowed at the ice point"),
    "ice_limit": _("Change allowed at a hand-over"),
    "stability_limit": _("Change allowed over a loop"),
}
_IN_THE_PROTOCOL = (
    "quantity",
    "method",
    "consensus_reason",
    "sigma_pt",
    "fewest_participants",
    "resolution_limit",
    "repeatability_limit",
    "ice_limit",
    "stability_limit",
    "starts_on",
    "stay_days",
    "reference_days",
    "loop_size",
    "report_days",
    "comment_days",
)


def points_text(points: Iterable[str | Decimal], unit: str = "°C") -> str:
    return "; ".join(map(figure, points)) + f" {unit}"


def standard_text(thing: Thing) -> str:
    serial = thing.serial_number and f"{gettext('serial number')} {thing.serial_number}"
    parts = [thing.code, thing.description, f"{thing.manufacturer} {thing.model}".strip(), serial]
    if details := getattr(thing, "details", None):
        parts.append(ITEM_KINDS[thing.kind].in_a_round(Particulars(details)))
    return " · ".join(filter(None, parts))


def design_facts(design: Design, names: Sequence[str] = _IN_THE_PROTOCOL) -> list[tuple[str, str]]:
    columns, own = columns_of(Round(air_celsius=design.air_celsius)), design.measurand
    fields = [columns[name] for name in ("air_celsius", *display.field_names(names))]
    labels = [said_of(own, _LIMITS.get(field.name, "")) or capfirst(field.verbose_name) for field in fields]
    found = [
        (str(label), display.field_text(field, getattr(design, field.name)))
        for label, field in zip(labels, fields, strict=True)
    ]
    return [(gettext("Points"), points_text(design.points, own.symbol)), *(pair for pair in found if pair[1])]


def assigned_text(design: Design) -> str:
    return " ".join(map(str, [f"{METHODS[design.method]}.", *_METHODS[design.method], design.consensus_reason])).strip()


def scoring_texts(design: Design) -> list[str]:
    texts = [
        gettext(
            "D is the result less the assigned value. En = D / √(U² + U(X)²), with the participant's U as reported "
            "and the assigned value's U(X). It is computed from unrounded figures and rounded to two decimals, and "
            "the result is satisfactory if "
            "|En| ≤ 1.00. Above that, the laboratory should look for the cause."
        ),
        gettext("ζ is the same with standard uncertainties, U/k. Up to 2 is usual, and 3 or more calls for action."),
    ]
    if design.brings_to_k2:
        texts[:1] = [
            gettext(
                "D is the result less the assigned value. En = D / √(U² + U(X)²), with the participant's U and the "
                "assigned value's U(X). It is computed from unrounded figures and rounded to two decimals, and the "
                "result is satisfactory if |En| ≤ 1.00. Above that, the laboratory should look for the cause."
            ),
            gettext(
                "U is taken as reported if its k can give a coverage probability of about 0.95. Otherwise, as with "
                "k = 1 or k = 3, En takes 2·U/k. U(X) has k = 2, unless a single reference measurement gives it with "
                "another factor for that probability."
            ),
        ]
    if design.sigma_pt or design.method == "algorithm-a":
        texts.append(
            gettext(
                "z is D over the standard deviation for proficiency assessment, and is read like ζ. Where u(X) is "
                "over 0.3 of that, z′ includes u(X) and is marked ′. Neither changes the verdict."
            )
        )
    return texts


def note_text(note: Note, unit: str = "°C") -> str:
    place = f"{note.lab}, {figure(note.point)} {unit}" if note.point else note.lab
    return f"{place}: {_NOTES[note.kind]} {note.text}".strip()
