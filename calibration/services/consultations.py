"""A result that is not what the customer expects is not issued until they have been consulted (7.1.5)."""

import datetime as dt
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

import msgspec
from django.core.exceptions import ValidationError
from django.utils.translation import gettext, gettext_lazy

from calibration.models import Consultation, Job
from calibration.models.request import REVIEWERS
from calibration.services.bench import Bench
from calibration.services.item_history import history_by_channel, usual_uncertainty
from calibration.services.requests.handling import agreed_item, differs_from_agreed
from laboratory.models import Laboratory, check_not_future, today
from metrology.comparison.results import Result
from metrology.messages import Message
from metrology.messages import message as _
from records.access import Actor
from records.errors import Obstacle
from records.localisation import sentence
from records.services.editing import store
from records.services.steps import Step
from records.trail import checksum
from ui.fields import form_field


def _offered(job: Job) -> dict[Decimal, Decimal | None]:
    wanted = agreed_item(job)
    items = wanted.request.offers.all()[0].content.items if wanted else ()
    return {p.nominal: p.offered_U for one in items if one.request_item == job.request_item_id for p in one.points}


def _terms_in_short(job: Job) -> Message:
    """With a mark of the terms, so that a further change needs a further consultation."""
    points = sorted(point.celsius for point in job.points.all())
    # As they were before there were rows, and a second tolerance.
    terms = {
        name: value for name, value in job.terms().items() if value != [] and (value or name != "temperature_tolerance")
    }
    mark = checksum([terms, job.fits, points])[:12]
    return _("The job's points, specification, decision rule or coefficients are not those agreed.", mark=mark)


def reservations(bench: Bench) -> Iterator[Message]:
    job, result = bench.job, bench.calculation and bench.calculation.result
    if job.state not in (Job.State.OPEN, Job.State.IN_REVIEW) or not result:
        return
    if differs_from_agreed(job):
        yield _terms_in_short(job)
    yield from map(job.measurand.about, _larger_than_expected(job, result.of_its_points()))


def _larger_than_expected(job: Job, result: Result) -> Iterator[Message]:
    offered, factor = _offered(job), Decimal(Laboratory.current().uncertainty_factor)
    every = [earlier for earlier in history_by_channel(job.item) if earlier.day <= job.performed_on]
    largest = {point.nominal: point for point in sorted(result.points, key=lambda point: point.reported.U)}
    for point in (largest[t] for t in sorted(largest)):  # of an item's channels
        history = [earlier for earlier in every if earlier.channel in (point.channel, "")]
        t, expanded = point.nominal, point.reported.U
        required = job.request_item.required_U(t) if job.request_item else job.item.criterion("U", t)
        if (limit := offered.get(t)) and expanded > limit:
            yield _("At %(nominal)s °C U is %(U)s °C; we offered %(limit)s °C.", nominal=t, U=expanded, limit=limit)
        if required and expanded > required:
            yield _(
                "At %(nominal)s °C U is %(U)s °C; the customer needs %(limit)s °C.",
                nominal=t,
                U=expanded,
                limit=required,
            )
        if (usual := usual_uncertainty(history, t)) and expanded > factor * usual:
            yield _(
                "At %(nominal)s °C U is %(U)s °C; the item's earlier certificates gave %(limit)s °C.",
                nominal=t,
                U=expanded,
                limit=usual,
            )


def unsettled(bench: Bench) -> list[Message]:
    """The latest consultation counts, and only for the very figures that it was about."""
    job = bench.job
    last = job.consultations.last() or (job.amends and job.amends.job.consultations.last())
    settled = last.reservations if last and last.decision == Consultation.Decision.ISSUE else []
    return [reservation for reservation in reservations(bench) if reservation not in settled]


def contract_obstacles(bench: Bench) -> Iterator[Obstacle]:
    job, wanted = bench.job, bench.job.request_item
    if wanted and not agreed_item(job):
        text = gettext("The customer has not accepted an offer for the request as it stands.")
        yield Obstacle(
            gettext("The item is no longer wanted.") if wanted.is_withdrawn else text, wanted.get_absolute_url()
        )
    if found := unsettled(bench):
        yield from (Obstacle(sentence(reservation)) for reservation in found)
        yield Obstacle(gettext("Consult the customer, and record what was decided."), job.url("consult"))


def _consult(user: Actor, job: Job, contacted_on: dt.date, **given: str) -> None:
    check_not_future(contacted_on, "contacted_on")
    if contacted_on < job.received_on:
        raise ValidationError({"contacted_on": gettext("This is before the item was received.")})
    put = msgspec.to_builtins(list(reservations(Bench(job))))
    store(Consultation(job=job, reservations_data=put, contacted_on=contacted_on, recorded_by_id=user.pk, **given))


def _input(name: str, **kwargs: Any) -> Any:
    return form_field(Consultation._meta.get_field(name), **kwargs)


consult = Step[Job](
    name="consult",
    label=gettext_lazy("Record the consultation"),
    done=gettext_lazy("The consultation is on record."),
    explanation=gettext_lazy("It holds only for these figures. If they change, the customer must be consulted again."),
    roles=REVIEWERS,
    offered=lambda job: any(reservations(Bench(job))),
    inputs={
        "contact": _input("contact"),
        "contacted_on": _input("contacted_on", initial=today),
        "summary": _input("summary"),
        "decision": _input("decision"),
    },
    effect=_consult,
)
