"""The items at the laboratory: receipt, their jobs and dispatch (ISO/IEC 17025, 7.4)."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calibration.models import Job, Request, RequestItem, Subcontract
from calibration.models.request import REVIEWERS
from calibration.services.certificates import specification_of
from calibration.services.issuing import tell_customer
from calibration.services.jobs import save_job
from calibration.services.positions import TYPED
from calibration.services.requests.contract_review import Reviewer, procedure_for
from calibration.services.requests.promises import promise
from calibration.services.requests.subcontract_review import UNFINISHED
from laboratory.models import check_not_future, today
from records.access import Actor
from records.errors import Obstacle, Refused, labelled, refuse
from records.fields import require_fields
from records.localisation import sentence
from records.services.editing import acting_on, store
from records.services.files import Upload, check_photographs, keep_photographs
from records.services.notices import settle
from records.services.steps import Step, date_input

_CARRIED_OVER = ("lead_ohms", "lead_limit_ohms", "immersion_mm", "current_mA", "language", "with_budget")


@dataclass(frozen=True)
class Receipt:
    wanted: RequestItem
    inspection: str
    condition: str = ""
    photographs: Sequence[Upload] = ()


def awaited(request: Request) -> list[RequestItem]:
    return [wanted for wanted in request.wanted_items() if not wanted.received_on] if request.is_agreed else []


def ready_to_leave(request: Request) -> list[RequestItem]:
    busy = (Job.State.OPEN, Job.State.IN_REVIEW)
    items = request.items.exclude(pk__in=Subcontract.objects.filter(UNFINISHED).values("request_item"))
    return [one for one in items if one.is_here and not one.jobs.filter(state__in=busy).exists()]


def move_on(request: Request) -> None:
    """An agreed request's state follows from where its items are."""
    items = [wanted for wanted in request.items.all() if wanted.received_on or not wanted.is_withdrawn]
    if request.state == Request.State.ACCEPTED and any(wanted.received_on for wanted in items):
        request.start()
    if request.state == Request.State.IN_PROGRESS and all(wanted.dispatched_on for wanted in items):
        request.finish()
        settle(f"{request.topic}-promise")
    request.save()


def open_job(user: Actor, wanted: RequestItem, reviewer: Reviewer) -> Job:
    """With the agreed terms, and the equipment that the review would choose today."""
    reviewed = reviewer.review(wanted)
    refuse(Obstacle(f"{reviewed.code}. {sentence(gap)}", wanted.url("edit")) for gap in reviewed.gaps)
    equipment = {code: calibration.instrument for code, calibration in reviewer.inventory.calibrations.items()}
    codes = dict(zip(("reference_1", "reference_2"), reviewed.references, strict=False))
    codes |= {"readout": reviewed.readout, "item_readout": reviewed.item_readout, "resistor": reviewed.resistor}
    codes["humidity_reference"] = reviewed.humidity_reference
    last = wanted.item.jobs.filter(customer=wanted.request.customer).first()
    values = {
        **({name: getattr(last, name) for name in _CARRIED_OVER} if last else {}),
        **{name: equipment[code] for name, code in codes.items() if code},
        **wanted.terms(),
        "item": wanted.item,
        "details": last.lasting_details if last else {},
        "positions": [
            {"probe": one.probe} | {name: getattr(one, name) for name in TYPED} for one in last.listed_positions()
        ]
        if last
        else [],
        "customer_reference": wanted.request.customer_reference,
        "received_on": wanted.received_on,
        "inspection": wanted.inspection,
        "item_condition": wanted.condition,
        "procedure": procedure_for(wanted),
        "reference_unit": reviewed.reference_unit,
        "item_unit": reviewed.item_unit,
        "fits": wanted.fits,
        "table_step": last.table_step if last and wanted.fits else "",
        "points": [{"nominal": f"{p.offered.nominal:f}", "medium": equipment.get(p.medium)} for p in reviewed.points],
    }
    try:
        return save_job(user, Job(request_item=wanted), values)
    except ValidationError as error:
        raise Refused(
            *(Obstacle(f"{reviewed.code}. {text}", wanted.url("edit")) for text in labelled(error, Job))
        ) from None


def _receive(user: Actor, wanted: RequestItem, receipt: Receipt, day: dt.date, reviewer: Reviewer) -> list[Job]:
    wanted.received_on, wanted.inspection, wanted.condition = day, receipt.inspection, receipt.condition
    require_fields(wanted, "inspection", *["condition"] * (wanted.inspection == Job.Inspection.DEFECTS))
    store(wanted)
    keep_photographs(user, wanted, receipt.photographs)
    if wanted.inspection == Job.Inspection.DEFECTS:  # 7.4.3

        def compose() -> tuple[str, str]:
            return gettext("%(code)s arrived with defects") % {"code": wanted.item_code}, wanted.condition

        tell_customer(wanted.request.customer, compose, wanted.request)
    return [] if wanted.subcontract_state else [open_job(user, wanted, reviewer)]


def receive(
    user: Actor,
    record: Request,
    receipts: Sequence[Receipt],
    received_on: dt.date | None = None,
    *,
    version: int | None = None,
) -> list[Job]:
    """Opens a job for each item that has arrived, unless it is subcontracted."""
    check_photographs(one for receipt in receipts for one in receipt.photographs)
    with acting_on(user, record, Job.writers, version) as request:
        if not request.is_agreed:
            raise Refused(Obstacle(gettext("The customer has not accepted an offer for the request as it stands.")))
        if not receipts:
            raise ValidationError(gettext("Record the inspection of each item that has arrived."))
        day, waiting, reviewer = received_on or today(), {one.pk: one for one in awaited(request)}, Reviewer()
        check_not_future(day, "received_on")
        promise(request, day)
        settle(request.topic)
        jobs: list[Job] = []
        for receipt in receipts:
            if (wanted := waiting.pop(receipt.wanted.pk, None)) is None:
                raise Refused(
                    Obstacle(
                        gettext("%(code)s is not awaited under this request.") % {"code": receipt.wanted.item_code}
                    )
                )
            try:
                jobs += _receive(user, wanted, receipt, day, reviewer)
            except ValidationError as error:
                raise ValidationError(
                    [f"{wanted.item_code}. {text}" for text in labelled(error, RequestItem)]
                ) from None
        move_on(request)
        return jobs


def receipts_for_all(
    request: Request, inspection: str, condition: str = "", exceptions: Sequence[Receipt] = ()
) -> list[Receipt]:
    """One inspection for every awaited item. An exception without an inspection has not arrived."""
    own = {one.wanted.pk: one for one in exceptions}
    every = [own.pop(wanted.pk, Receipt(wanted, inspection, condition)) for wanted in awaited(request)]
    # One that is not awaited stays, so that `receive` refuses it by name.
    return [one for one in every if one.inspection] + list(own.values())


def send_off(request: Request, leaving: Sequence[RequestItem], day: dt.date, carrier: str) -> None:
    """Inside the caller's change."""
    check_not_future(day, "dispatched_on")
    for wanted in leaving:
        if wanted.received_on and day < wanted.received_on:
            raise ValidationError({"dispatched_on": gettext("This is before the item was received.")})
        wanted.dispatched_on, wanted.carrier = day, carrier
        wanted.save()
    move_on(request)
    codes = ", ".join(wanted.item_code for wanted in leaving)
    tell_customer(request.customer, lambda: (gettext("Dispatched: %(codes)s") % {"codes": codes}, carrier), request)


def _dispatch(user: Actor, request: Request, dispatched_on: dt.date | None, carrier: str) -> None:
    send_off(request, ready_to_leave(request), dispatched_on or today(), carrier)


def dispatch_items(user: Actor, record: Request, items: Sequence[RequestItem], day: dt.date, carrier: str) -> Request:
    """Only these of the request's items."""
    with acting_on(user, record, dispatch.roles) as request:
        if len(leaving := [one for one in ready_to_leave(request) if one in items]) < len(items):
            raise Refused(dispatch.inapplicable())
        send_off(request, leaving, day, carrier)
        return request


dispatch = Step[Request](
    name="dispatch",
    label=_("Dispatch"),
    done=_("The dispatch is recorded."),
    explanation=_("Every item whose job is finished leaves."),
    roles=REVIEWERS,
    offered=lambda request: bool(ready_to_leave(request)),
    inputs={
        "dispatched_on": date_input(_("Dispatched on"), today, required=False),
        "carrier": forms.CharField(label=_("Carrier and tracking number, or who collected it"), max_length=300),
    },
    effect=_dispatch,
    is_main=True,
)


def agreed_item(job: Job) -> RequestItem | None:
    wanted = job.request_item
    return wanted if wanted and wanted.request.is_agreed and not wanted.is_withdrawn else None


def differs_from_agreed(job: Job) -> bool:
    if (wanted := agreed_item(job)) is None:
        return False
    same_points = wanted.nominals == sorted(point.celsius for point in job.points.all())
    if wanted.misfit() or job.misfit():
        return wanted.terms() != job.terms()
    stated = [(one.conformity(), specification_of(one), one.recalibration_months) for one in (wanted, job)]
    if job.kind.own_channels and len(job.channels) == 1:  # the temperature was agreed too
        return True
    stated = [(rule, replace(specification, name=""), months) for rule, specification, months in stated]
    return not (same_points and stated[0] == stated[1] and set(wanted.fits) <= set(job.fits))


def _take_terms(user: Actor, job: Job) -> None:
    wanted, reviewer = job.request_item, Reviewer()
    assert wanted
    media: dict[Any, Any] = {
        point.offered.nominal: reviewer.inventory.calibrations[point.medium].instrument
        for point in reviewer.review(wanted).points
        if point.medium
    }
    media |= {point.celsius: point.medium for point in job.points.all()}
    points = [{"nominal": f"{t:f}", "medium": media.get(t)} for t in wanted.nominals]
    save_job(user, job, wanted.terms() | {"points": points, "fits": [*job.fits, *wanted.fits]})


take_terms = Step[Job](
    name="take-terms",
    label=_("Take the agreed terms"),
    done=_("The job has the agreed points and specification."),
    roles=Job.writers,
    offered=lambda job: job.state == Job.State.OPEN and differs_from_agreed(job),
    effect=_take_terms,
)


def _can_start_again(job: Job) -> bool:
    wanted = agreed_item(job) if job.state == Job.State.CANCELLED else None
    return bool(wanted and wanted.is_here and wanted.job == job and not wanted.subcontract_state)


def _start_again(user: Actor, job: Job) -> None:
    assert job.request_item
    open_job(user, job.request_item, Reviewer())


start_again = Step[Job](
    name="start-again",
    label=_("Open a new job for the item"),
    done=_("The request has a new job for the item."),
    roles=Job.writers,
    offered=_can_start_again,
    effect=_start_again,
)
