"""Choosing the travelling standard, and its reference measurements."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calibration.models import Certificate
from instruments.models import Instrument
from laboratory.models import Laboratory, today
from proficiency.models import Reference, Round, Standard
from proficiency.models.round import COORDINATORS
from proficiency.services.documents import name_the_standard
from proficiency.services.notices import tell_all
from proficiency.services.schedule import plan_stays
from proficiency.services.submissions import table_rows
from records.access import Actor
from records.errors import Obstacle, Refused
from records.fields import require_fields
from records.localisation import figure
from records.measured import said_of
from records.services.editing import Values, assign, editing, require_reason, store
from records.services.files import keep_file
from records.services.steps import Step, text_input

FEWEST_READINGS = 3
_SAME_POINT_K = Decimal("0.05")  # so that the triple point of water stands for 0 °C
_CAN_CHANGE = (*Round.PREPARING, *Round.COLLECTING, Round.State.STABILITY)


@dataclass(frozen=True)
class Criterion:
    what: str
    wanted: str
    found: str
    is_met: bool


def criteria(standard: Standard) -> Iterator[Criterion]:
    round, instrument = standard.round, standard.instrument

    def amount(value: str | Decimal, sign: str = "") -> str:
        return f"{sign} {figure(value)} {round.measurand.symbol}".strip()

    first, last = round.point_names[0], round.point_names[-1]
    ends = instrument.lower_celsius, instrument.upper_celsius
    yield Criterion(
        gettext("Range"),
        f"{amount(first)} … {amount(last)}",
        " … ".join(map(amount, ends)) if all(ends) else gettext("Not recorded"),
        all(ends) and instrument.works_at(Decimal(first)) and instrument.works_at(Decimal(last)),
    )
    if instrument.resolution:
        is_fine = Decimal(instrument.resolution) <= Decimal(round.resolution_limit)
        yield Criterion(
            gettext("Resolution"), amount(round.resolution_limit, "≤"), amount(instrument.resolution), is_fine
        )
    readings = [Decimal(row["reading"]) for row in standard.characterisation]
    yield Criterion(
        said_of(round.measurand, _("Readings at the ice point")),
        f"≥ {FEWEST_READINGS}",
        str(len(readings)),
        len(readings) >= FEWEST_READINGS,
    )
    if readings:
        spread, limit = max(readings) - min(readings), round.repeatability_limit
        yield Criterion(gettext("Range of the readings"), amount(limit, "≤"), amount(spread), spread <= Decimal(limit))
    in_service = Instrument.State.IN_SERVICE
    yield Criterion(
        gettext("Status"), str(in_service.label), instrument.get_state_display(), instrument.state == in_service
    )


def unmet(standard: Standard) -> Iterator[Obstacle]:
    for criterion in criteria(standard):
        if not criterion.is_met:
            text = gettext("%(code)s does not meet the criterion “%(what)s”.") % {
                "code": standard,
                "what": criterion.what,
            }
            yield Obstacle(text, standard.get_absolute_url())


def known_to(standard: Standard) -> list[Round]:
    """The published rounds in which the same thermometer travelled, and whose participants know its corrections."""
    used = Round.objects.filter(state__in=Round.PUBLISHED, loops__standard__instrument=standard.instrument)
    return list(used.exclude(pk=standard.round_id).distinct())


def save_standard(
    user: Actor, record: Standard, values: Values, *, version: int | None = None, reason: str = ""
) -> Standard:
    with editing(user, record, version, reason) as standard:
        assign(standard, values)
        if not standard.round.is_in(Round.State.DESIGN, *_CAN_CHANGE):
            raise Refused(Obstacle(gettext("The round no longer needs a travelling standard.")))
        return store(standard)


def _accept(user: Actor, standard: Standard) -> None:
    standard.accepted_on = today()
    standard.save()
    if not standard.round.standard_id:
        standard.round.standard = standard
        standard.round.save()


def _replace(user: Actor, standard: Standard, reason: str) -> None:
    round = standard.round
    round.standard = standard
    round.save()
    if round.loops.exists():
        plan_stays(round)
    if not round.is_in(Round.State.DESIGN, Round.State.STANDARD) and name_the_standard(user, round):
        tell_all(round, lambda: (gettext("the protocol names another travelling standard"), ""), True)


accept = Step[Standard](
    name="accept",
    label=_("Accept as fit to travel"),
    done=_("The standard is accepted."),
    roles=COORDINATORS,
    offered=lambda standard: not standard.accepted_on and standard.round.is_in(*_CAN_CHANGE),
    obstacles=lambda user, standard: unmet(standard),
    effect=_accept,
)
replace = Step[Standard](
    name="use",
    label=_("Continue with this standard"),
    done=_("It replaces the other from now on."),
    explanation=_(
        "The loop in progress ends. Those who are still waiting get new loops, which start from the reference "
        "laboratory. Results already measured stay with the old standard."
    ),
    roles=COORDINATORS,
    offered=lambda own: (
        bool(own.accepted_on)
        and own.round.standard_id != own.pk
        and not own.handovers.exists()
        and own.round.is_in(*_CAN_CHANGE)
    ),
    obstacles=lambda user, standard: unmet(standard),
    inputs={"reason": text_input(_("Reason"))},
    effect=_replace,
)


def _take_over(reference: Reference, certificate: Certificate) -> None:
    content, round = certificate.content, reference.round
    problem = ""
    if certificate.item_id != reference.standard.instrument_id:
        problem = gettext("This certificate is of another instrument.")
    elif certificate.state != Certificate.State.VALID:
        problem = gettext("This certificate is no longer valid.")
    elif content.channels:
        problem = gettext("This certificate is of several channels.")
    elif round.air_celsius and any(
        abs(one.of_the_air.nominal - Decimal(round.air_celsius)) > 1 for one in content.inputs.points
    ):
        problem = gettext("This certificate is for another temperature of the air.")
    elif content.result.before_adjustment:
        problem = gettext("The standard was adjusted during this calibration.")
    elif round.participants.filter(staff_member=certificate.job.operator_id).exists():
        problem = gettext("Its operator takes part in this round.")
    if problem:
        raise ValidationError({"certificate": problem})
    reference.laboratory, reference.certificate_number = Laboratory.current().name, certificate.number
    reference.measured_on, reference.results = content.performed_on, []
    for name in round.point_names:
        nearest = min(content.result.points, key=lambda point: abs(point.nominal - Decimal(name)))
        if abs(nearest.nominal - Decimal(name)) <= _SAME_POINT_K:
            own = nearest.reported
            reference.results.append(
                {"nominal": name, "value": f"{getattr(own, round.quantity):f}", "U": f"{own.U:f}", "k": f"{own.k:f}"}
            )
    if not reference.results:
        raise ValidationError({"certificate": gettext("This certificate has none of the round's points.")})


def save_reference(
    user: Actor, record: Reference, values: Values, *, version: int | None = None, reason: str = ""
) -> Reference:
    """`values` may have a `table` in place of `results`."""
    values = dict(values)
    table = values.pop("table", None)
    with editing(user, record, version, reason) as reference:
        if not reference._state.adding:
            require_reason(reason)
        assign(reference, values)
        require_fields(reference, "standard")
        if reference.round_id not in (None, reference.standard.round_id):
            raise ValidationError({"standard": gettext("This belongs to another round.")})
        reference.round = reference.standard.round
        if table:
            reference.results = table_rows(table, reference.round, reference.measured_on)
        if reference.certificate and not reference.is_void:
            _take_over(reference, reference.certificate)
        store(reference)
        if table:
            keep_file(user, reference.round, table.name, table.content, "reference")
        return reference
