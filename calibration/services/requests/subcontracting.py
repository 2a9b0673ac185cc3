"""From the choice of a subcontractor to the release of its certificate."""

import datetime as dt
import hashlib
import io
import re
from collections.abc import Iterator
from dataclasses import replace

from django import forms
from django.core.exceptions import ValidationError
from django.utils.formats import date_format
from django.utils.translation import gettext, gettext_lazy

from calibration.models import Certificate, Job, RequestItem, Subcontract
from calibration.services.issuing import tell_customer
from calibration.services.requests.contract_review import Reviewer
from calibration.services.requests.handling import open_job
from calibration.services.requests.subcontract_review import work_of
from calibration.services.requests.terms import request_changed
from instruments.models import SupplierOrder
from instruments.models.supplier import Service
from instruments.services.supplier_competence import OutsideWork
from laboratory.models import Laboratory, Rule, check_not_future, people_with, today
from metrology.messages import message as _
from metrology.strengths import Strength
from records.access import Actor, Role, require
from records.errors import Obstacle, Refused, refuse
from records.fields import require_fields
from records.localisation import figure, sentence
from records.models import Signature
from records.queries import Queries, Query
from records.services.editing import Values, acting_on, assign, editing, store
from records.services.files import Upload, keep_file, read_file
from records.services.notices import notify, settle
from records.services.signatures import sign
from records.services.steps import Step, date_input, password_input, text_input

State = Subcontract.State
RELEASERS = frozenset({Role.SIGNATORY, Role.QUALITY})
_PAGES_READ = 3


def _has_live_job(wanted: RequestItem) -> bool:
    return wanted.jobs.exclude(state=Job.State.CANCELLED).exists()


def obstacles_to_subcontracting(wanted: RequestItem) -> Iterator[Obstacle]:
    if obstacle := wanted.frozen():
        yield obstacle
    elif wanted.subcontract_state or wanted.is_withdrawn:
        yield Obstacle(gettext("The item is already subcontracted, or no longer wanted."), wanted.get_absolute_url())
    elif _has_live_job(wanted):
        yield Obstacle(
            gettext("The item has a job here. Cancel that first."), (wanted.job or wanted).get_absolute_url()
        )


def save_subcontract(
    user: Actor, record: Subcontract, values: Values, *, version: int | None = None, reason: str = ""
) -> Subcontract:
    """Another subcontractor or U needs a new offer, and so a new consent."""
    with editing(user, record, version, reason) as subcontract:
        item, before = subcontract.request_item_id, (subcontract.supplier_id, subcontract.offered_U)
        is_new = subcontract._state.adding
        assign(subcontract, values)
        require_fields(subcontract, "request_item", "supplier")
        wanted = subcontract.request_item = RequestItem.objects.get(pk=subcontract.request_item_id)
        if is_new:
            refuse(obstacles_to_subcontracting(wanted))
        elif wanted.pk != item:
            raise ValidationError({"request_item": gettext("This cannot change. Add another item instead.")})
        supplier = subcontract.supplier
        if supplier.pk != before[0] and not (supplier.is_active and Service.SUBCONTRACTING in supplier.services):
            raise ValidationError(
                {"supplier": gettext("Choose a supplier that is used for subcontracted calibration.")}
            )
        store(subcontract)
        if before != (supplier.pk, subcontract.offered_U):
            if subcontract.consent_offer_id:
                subcontract.consent_offer = None
                subcontract.save()
            request_changed(user, wanted.request)
        return subcontract


def _as_offered(subcontract: Subcontract, day: dt.date) -> OutsideWork:
    """With only the points that were offered as accredited."""
    items, work = (
        subcontract.consent_offer.content.items if subcontract.consent_offer else (),
        work_of(subcontract, day),
    )
    own = (one.points for one in items if one.request_item == subcontract.request_item_id)
    promised = {point.nominal for points in own for point in points if point.is_accredited}
    return replace(work, extents=[one for one in work.extents if one.range.lower in promised])


def _sending_obstacles(user: Actor, subcontract: Subcontract) -> Iterator[Obstacle]:
    wanted, offer, work = subcontract.request_item, subcontract.consent_offer, _as_offered(subcontract, today())
    address, register = wanted.get_absolute_url(), subcontract.supplier.get_absolute_url()
    if wanted.is_withdrawn:
        yield Obstacle(gettext("The item is no longer wanted."), address)
    elif not (offer and wanted.request.is_agreed):
        yield Obstacle(
            gettext(
                "The customer's consent is missing. They give it by accepting an offer that names the subcontractor."
            ),
            address,
        )
    elif any(work.accreditation()):
        text = gettext("The work was offered as accredited, and the subcontractor's scope no longer covers it.")
        yield Obstacle(text, register)
    if not wanted.is_here:
        yield Obstacle(gettext("The item has not been received."), address)
    if (unapproved := work.approval()) and Laboratory.current().follows(Rule.APPROVED_SUPPLIERS):
        yield Obstacle(sentence(unapproved.message), register)


def _not_before(field: str, day: dt.date, earliest: dt.date | None) -> None:
    if earliest and day < earliest:
        raise ValidationError({field: gettext("This cannot be before %(day)s.") % {"day": date_format(earliest)}})


def _send(user: Actor, subcontract: Subcontract, sent_on: dt.date | None, promised_on: dt.date) -> None:
    wanted, day = subcontract.request_item, sent_on or today()
    check_not_future(day, "sent_on")
    assert subcontract.consent_offer
    for earliest in (wanted.received_on, subcontract.consent_offer.accepted_on):
        _not_before("sent_on", day, earliest)
    what = f"{wanted}: {'; '.join(map(figure, wanted.nominals))} {wanted.measurand.symbol}"
    order = SupplierOrder(supplier=subcontract.supplier, description=what, ordered_on=day, promised_on=promised_on)
    subcontract.order = store(order)
    subcontract.save()


def _came_back(subcontract: Subcontract, day: dt.date, rejection: str = "") -> None:
    assert subcontract.order
    check_not_future(day, "returned_on")
    _not_before("returned_on", day, subcontract.sent_on)
    subcontract.order.delivered_on, subcontract.order.rejection = day, rejection
    subcontract.order.save()


def _text_of(upload: Upload) -> str:
    from pypdf import PdfReader

    try:
        pages = PdfReader(io.BytesIO(upload.content)).pages
        return " ".join(pages[at].extract_text() for at in range(max(min(len(pages), _PAGES_READ), 1)))
    except Exception:  # a damaged PDF can fail in any way
        raise ValidationError({"file": gettext("The PDF cannot be read. It may be damaged or encrypted.")}) from None


def _names(text: str, name: str) -> bool:
    """As a whole, whatever its spaces and punctuation."""
    letters = r"[\W_]*".join(re.findall(r"[^\W_]", name))
    return bool(letters and re.search(rf"(?<![^\W_]){letters}(?![^\W_])", text, re.IGNORECASE))


def _check_is_theirs(subcontract: Subcontract, content: bytes, number: str) -> None:
    checksum = hashlib.sha256(content).hexdigest()
    if own := Certificate.objects.filter(pdf__sha256=checksum).defer("content_data").first():
        raise ValidationError({"file": gettext("This is our own certificate %(number)s.") % {"number": own}})
    others = Subcontract.objects.exclude(request_item__request__customer=subcontract.request_item.request.customer_id)
    for field, same in (
        ("file", others.filter(file__sha256=checksum)),
        ("certificate_number", others.filter(supplier=subcontract.supplier, certificate_number__iexact=number)),
    ):
        if other := same.first():
            text = gettext("This is the certificate of %(item)s, which is another customer's.")
            raise ValidationError({field: text % {"item": other}})


def _topic(subcontract: Subcontract) -> str:
    return f"subcontract-{subcontract.pk}"


def enter_certificate(
    user: Actor,
    record: Subcontract,
    file: Upload,
    certificate_number: str,
    calibrated_on: dt.date,
    returned_on: dt.date | None = None,
    *,
    version: int | None = None,
) -> Subcontract:
    """The file is kept as it came, so its signature holds. Until the release, another can take its place."""
    require(user, Subcontract.writers)
    text = _text_of(file)  # before the lock
    with acting_on(user, record, Subcontract.writers, version) as subcontract:
        if not subcontract.is_under_way:
            raise Refused(Obstacle(gettext("A certificate is entered after the item is sent, and before its release.")))
        _check_is_theirs(subcontract, file.content, certificate_number)
        check_not_future(calibrated_on, "calibrated_on")
        _not_before("calibrated_on", calibrated_on, subcontract.sent_on)
        day = returned_on or (subcontract.order and subcontract.order.delivered_on) or today()
        _not_before("returned_on", day, calibrated_on)
        _came_back(subcontract, day)
        item = subcontract.request_item.item
        sought = (item.serial_number or item.code, certificate_number)
        subcontract.unfound = [name for name in sought if not _names(text, name)]
        subcontract.file = keep_file(user, subcontract, file.name, file.content, "certificate")
        subcontract.certificate_number, subcontract.calibrated_on = certificate_number, calibrated_on
        subcontract.issuer = subcontract.supplier.name
        subcontract.take_back()
        require_fields(subcontract, "certificate_number")
        store(subcontract)
        settle(_topic(subcontract))
        notify(
            [one for one in people_with(RELEASERS) if one.pk != user.pk],
            lambda: (gettext("The subcontractor's certificate for %(item)s awaits review") % {"item": subcontract}, ""),
            subcontract.get_absolute_url(),
            _topic(subcontract),
        )
        return subcontract


def certificate_file(subcontract: Subcontract) -> tuple[str, bytes]:
    """Its name begins with its issuer's."""
    if subcontract.file is None:
        raise Refused(Obstacle(gettext("The subcontractor's certificate has not been entered.")))
    name = f"{subcontract.issuer}_{subcontract.certificate_number}_{subcontract.request_item.item_code}"
    return re.sub(r"[^\w.-]+", "-", name).lstrip(".") + ".pdf", read_file(subcontract.file)


def _queries(subcontract: Subcontract) -> Iterator[Query]:
    if not (subcontract.file and subcontract.calibrated_on):
        return
    for name in subcontract.unfound:
        text = _("“%(name)s” was not found in the file's text. Is this the right certificate?", name=name)
        yield Query("not-named", Strength.QUERIED, text, subcontract.url("certificate"), subcontract.file.sha256)
    for one in _as_offered(subcontract, subcontract.calibrated_on).shortfalls():
        yield one.query(subcontract.supplier.get_absolute_url())


QUERIES = Queries[Subcontract](find=_queries, roles=RELEASERS, takes_answers=lambda one: one.state == State.RETURNED)


def _release(user: Actor, subcontract: Subcontract) -> None:
    assert subcontract.calibrated_on
    is_accredited = not any(work_of(subcontract, subcontract.calibrated_on).accreditation())
    subcontract.accreditation, subcontract.released_on = subcontract.supplier.accreditation * is_accredited, today()
    subcontract.save()
    sign(user, subcontract, Signature.Meaning.REVIEWED)
    settle(_topic(subcontract))
    names = {"name": subcontract.issuer, "code": subcontract.request_item.item_code}

    def compose() -> tuple[str, str]:
        return gettext("The certificate of another laboratory for %(code)s is ready") % names, subcontract.issuer

    tell_customer(subcontract.request_item.request.customer, compose, subcontract.request_item.request)


def _withdraw(user: Actor, subcontract: Subcontract, reason: str) -> None:
    subcontract.accreditation, subcontract.released_on = "", None
    subcontract.save()
    sign(user, subcontract, Signature.Meaning.RETURNED, reason)
    request, names = (
        subcontract.request_item.request,
        {"number": subcontract.certificate_number, "name": subcontract.issuer},
    )
    tell_customer(
        request.customer, lambda: (gettext("Do not use certificate %(number)s of %(name)s") % names, reason), request
    )


def _reject(user: Actor, subcontract: Subcontract, returned_on: dt.date | None, reason: str) -> None:
    _came_back(subcontract, returned_on or (subcontract.order and subcontract.order.delivered_on) or today(), reason)
    subcontract.order = subcontract.file = subcontract.calibrated_on = None
    subcontract.issuer, subcontract.certificate_number, subcontract.unfound = "", "", []
    subcontract.save()
    sign(user, subcontract, Signature.Meaning.REJECTED, reason)
    settle(_topic(subcontract))


def _cancel(user: Actor, subcontract: Subcontract, reason: str) -> None:
    wanted = RequestItem.objects.get(pk=subcontract.request_item_id)
    if not (wanted.frozen() or wanted.is_withdrawn):
        request_changed(user, wanted.request)


def _can_be_done_here(subcontract: Subcontract) -> bool:
    wanted = subcontract.request_item
    is_left = wanted.is_here and not (wanted.is_withdrawn or wanted.subcontract_state or _has_live_job(wanted))
    return subcontract.state == State.CANCELLED and wanted.request.is_agreed and is_left


send = Step[Subcontract](
    name="send",
    label=gettext_lazy("Send to the subcontractor"),
    done=gettext_lazy("The item is with the subcontractor."),
    roles=Subcontract.writers,
    transition="send",
    obstacles=_sending_obstacles,
    inputs={
        "sent_on": date_input(gettext_lazy("Sent on"), today, required=False),
        "promised_on": date_input(gettext_lazy("Return promised for")),
    },
    effect=_send,
    is_main=True,
)
release = Step[Subcontract](
    name="release",
    label=gettext_lazy("Release to the customer"),
    done=gettext_lazy("The customer has the subcontractor's certificate."),
    explanation=gettext_lazy("The customer gets the file unchanged, marked as another laboratory's."),
    roles=RELEASERS,
    transition="release",
    obstacles=lambda user, subcontract: QUERIES.obstacles(subcontract),
    inputs={
        "is_checked": forms.BooleanField(
            label=gettext_lazy("I have read it: it is as agreed, and has nothing of another customer's")
        ),
        "password": password_input(),
    },
    effect=lambda user, subcontract, is_checked: _release(user, subcontract),
    is_main=True,
)
reject = Step[Subcontract](
    name="reject",
    label=gettext_lazy("Reject the work"),
    done=gettext_lazy("The work is rejected."),
    explanation=gettext_lazy(
        "This counts in the supplier's evaluation. Then send the item again, or cancel the subcontract."
    ),
    roles=Subcontract.writers,
    transition="reject",
    offered=lambda subcontract: subcontract.request_item.is_here,
    inputs={
        "returned_on": date_input(gettext_lazy("Returned on"), required=False),
        "reason": text_input(gettext_lazy("Reason")),
    },
    effect=_reject,
)
withdraw = Step[Subcontract](
    name="withdraw",
    label=gettext_lazy("Withdraw from the portal"),
    done=gettext_lazy("The certificate is no longer in the portal."),
    explanation=gettext_lazy("The customer is told, with the reason. A corrected certificate can then be entered."),
    roles=RELEASERS,
    transition="withdraw",
    inputs={"reason": text_input(gettext_lazy("Reason"))},
    effect=_withdraw,
)
cancel = Step[Subcontract](
    name="cancel",
    label=gettext_lazy("Cancel the subcontract"),
    done=gettext_lazy("The subcontract is cancelled."),
    explanation=gettext_lazy("A change sends the request back to review, and needs a new offer."),
    roles=Subcontract.writers,
    transition="cancel",
    inputs={"reason": text_input(gettext_lazy("Reason"))},
    effect=_cancel,
)
do_it_here = Step[Subcontract](
    name="open-job",
    label=gettext_lazy("Open a new job for the item"),
    done=gettext_lazy("The request has a new job for the item."),
    roles=Job.writers,
    offered=_can_be_done_here,
    effect=lambda user, subcontract: open_job(user, subcontract.request_item, Reviewer()),
    is_main=True,
)
STEPS = (cancel, reject, withdraw, do_it_here, send, release)
