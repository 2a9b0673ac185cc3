"""Making and changing a request. A change to what was offered or agreed reopens the review (7.1.6)."""

import datetime as dt
from collections.abc import Callable, Iterable

from django.core.exceptions import PermissionDenied, ValidationError
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from calibration.models import Job, Request, RequestItem
from calibration.models.request import REVIEWERS
from calibration.models.terms import Terms
from instruments.models import Instrument
from laboratory.models import Act, Organisation, people_with, today
from laboratory.services.authorisations import authorised
from records.access import STAFF, Actor, Role, holds
from records.errors import labelled
from records.services.editing import Values, assign, editing, store
from records.services.notices import notify, settle
from records.services.numbers import next_number

MOST_ITEMS = 100
NEW_ITEM_FIELDS = (
    "code",
    "kind",
    "description",
    "manufacturer",
    "model",
    "serial_number",
    "resolution",
    "nominal_ohms",
    "wires",
    "details",
)


def tell_other_side(user: Actor, request: Request, compose: Callable[[], tuple[str, str]], topic: str = "") -> None:
    """A walk-in customer is at the counter, and needs no notice until the item is there."""
    if topic:
        settle(topic)
    if not holds(user, STAFF):
        people = authorised(REVIEWERS, Act.CONTRACTS, today()) or people_with(REVIEWERS)
    elif request.origin != Request.Origin.WALK_IN or request.items.exclude(received_on=None).exists():
        people = people_with(frozenset({Role.CUSTOMER}), request.customer)
    else:
        return
    notify(people, compose, request.get_absolute_url(), topic)


def end_offers(request: Request) -> None:
    for offer in request.offers.filter(is_superseded=False):
        offer.is_superseded = True
        offer.save()


def back_to_review(request: Request) -> None:
    """The offer ends, and whoever is working on an item is told."""
    request.reopen()
    request.save()
    end_offers(request)
    for job in Job.objects.filter(request_item__request=request, state__in=[Job.State.OPEN, Job.State.IN_REVIEW]):

        def compose(job: Job = job) -> tuple[str, str]:
            text = _("Its certificate waits until the customer accepts a new offer.")
            return _("The request behind %(job)s has changed") % {"job": job}, text

        notify([job.operator], compose, job.get_absolute_url(), f"{request.topic}-job-{job.pk}")


def request_changed(user: Actor, request: Request) -> None:
    if request.state == Request.State.IN_REVIEW:
        request.save()  # a new version, so that an offer is made only for what the reviewer has read
    else:
        back_to_review(request)
        tell_other_side(
            user,
            request,
            lambda: (_("Request %(number)s has changed, and is in review again") % {"number": request}, ""),
            request.topic,
        )


def _code_for(customer: Organisation, given: Values) -> str:
    """Of an item that is named by its serial number alone. A new one takes that as its code."""
    serial_number: str = given["serial_number"]
    known = list(Instrument.objects.filter(owner=customer).named("serial_number", serial_number))

    def is_alike(item: Instrument) -> bool:
        said = ((getattr(item, name), given.get(name)) for name in ("kind", "manufacturer", "model"))
        return all(old.casefold() == new.casefold() for old, new in said if old and new)

    alike = list(filter(is_alike, known))
    if known and len(alike) != 1:
        text = _(
            "The customer has this serial number on %(codes)s, of another model or more than once. Give the code too."
        )
        raise ValidationError({"serial_number": text % {"codes": ", ".join(one.code for one in known)}})
    return alike[0].code if alike else serial_number


def _named_item(customer: Organisation, values: Values) -> Instrument:
    """The customer's item of that code or serial number, or else a new one."""
    given = {name: values[name] for name in NEW_ITEM_FIELDS if values.get(name) not in (None, "", {})}
    if "code" not in given and "serial_number" in given:
        given["code"] = _code_for(customer, given)
    known: Instrument | None = Instrument.objects.filter(owner=customer).named("code", given.get("code", "")).first()
    if known is None:
        return store(Instrument(owner=customer, **given))
    if (
        given.get("serial_number", known.serial_number).casefold() != known.serial_number.casefold()
        and known.serial_number
    ):
        raise ValidationError({"code": _("Another instrument of the same owner has this code.")})
    return known


def _last_terms(wanted: RequestItem) -> dict[str, object]:
    """As the item was last done for this customer, or else at the points of its last result."""
    item, customer = wanted.item, wanted.request.customer
    earlier = RequestItem.objects.filter(item=item, request__customer=customer, is_withdrawn=False)
    if last := earlier.exclude(request__state=Request.State.CANCELLED).last():
        return last.terms() | {"points": last.points, "fits": last.fits}
    if job := item.jobs.filter(customer=customer).exclude(state=Job.State.CANCELLED).first():
        return job.terms() | {"points": [{"nominal": point.nominal} for point in job.points.all()], "fits": job.fits}
    if past := item.past_results.filter(customer=customer, is_void=False).first():
        return {"points": [{"nominal": row["nominal"]} for row in past.points]}
    raise ValidationError({"points": _("List the points: this item has none from an earlier calibration.")})


def _check_may_set(user: Actor, values: Values) -> None:
    allowed = {*RequestItem.WANTED, *(RequestItem.PROPOSED if holds(user, STAFF) else ())}
    if set(values) - allowed:
        raise PermissionDenied


def _add_item(user: Actor, request: Request, values: Values) -> RequestItem:
    given = dict(values)
    item, new_item = given.pop("item", None), given.pop("new_item", None)
    _check_may_set(user, given)
    if bool(item) == bool(new_item):
        raise ValidationError({"item": _("Either choose an item or describe a new one.")})
    item = item or _named_item(request.customer, new_item)
    if item.owner_id != request.customer_id:
        raise ValidationError({"item": _("This item is not the customer's.")})
    if request.items.filter(item=item).exists():
        raise ValidationError({"item": _("The request already has this item.")})
    if request.items.count() >= MOST_ITEMS:
        raise ValidationError({"item": _("A request has from 1 to %(most)s items.") % {"most": MOST_ITEMS}})
    wanted = RequestItem(request=request, item=item, item_code=item.code)
    if not given.get("points"):
        last = _last_terms(wanted)
        own = (*Terms.NAMES, "fits") if given.get("specification") else ("fits",) if given.get("fits") else ()
        given |= {name: value for name, value in last.items() if name not in own}
    assign(wanted, given)
    return store(wanted)


def once_each(said: Iterable[tuple[str, str]]) -> list[str]:
    """From pairs of an item's code and a sentence: each sentence once, after the codes that it is about."""
    codes: dict[str, list[str]] = {}
    for code, text in said:
        codes.setdefault(text, []).append(code)
    return [f"{', '.join(filter(None, own))}. {text}".lstrip(". ") for text, own in codes.items()]


def _check_promise(user: Actor, request: Request) -> None:
    if not holds(user, STAFF):
        raise PermissionDenied
    if request.promised_on and request.promised_on < request.requested_on:
        raise ValidationError({"promised_on": _("This is before the request was made.")})


def _tell_of_promise(user: Actor, request: Request, day: dt.date) -> None:
    def compose() -> tuple[str, str]:
        return _("The promised date of %(number)s is now %(day)s") % {"number": request, "day": date_format(day)}, ""

    tell_other_side(user, request, compose, f"{request.topic}-promise")


def _add_items(user: Actor, request: Request, items: list[Values]) -> None:
    if not items:
        raise ValidationError({"items": _("A request has from 1 to %(most)s items.") % {"most": MOST_ITEMS}})
    problems: list[tuple[str, str]] = []
    for values in items:
        try:
            _add_item(user, request, values)
        except ValidationError as error:
            new = values.get("new_item") or {}
            code = getattr(values.get("item"), "code", "") or new.get("code") or new.get("serial_number", "")
            problems += [(code, text) for text in labelled(error, RequestItem, Instrument)]
    if problems:
        raise ValidationError({"items": once_each(problems)})


def save_request(
    user: Actor, record: Request, values: Values, *, version: int | None = None, reason: str = ""
) -> Request:
    """`items` are added: each has `item` or `new_item`, and what is wanted. Without points, it is done as last time."""
    with editing(user, record, version, reason) as request:
        is_new, is_staff = request._state.adding, holds(user, STAFF)
        before, promised = (request.wanted_by, request.notes), request.promised_on
        customer = request.customer_id if not is_new else None if is_staff else user.organisation_id
        assign(request, {name: value for name, value in values.items() if name != "items"})
        request.customer_id = request.customer_id or customer  # type: ignore[assignment]
        if customer and request.customer_id != customer:
            raise ValidationError({"customer": _("A request cannot pass to another customer.")})
        if is_new:
            request.requested_on, request.number = today(), next_number("request", "R", today())
            request.origin = request.origin or (Request.Origin.STAFF if is_staff else Request.Origin.CUSTOMER)
        if request.wanted_by and request.wanted_by != before[0] and request.wanted_by < today():
            raise ValidationError({"wanted_by": _("This date has passed.")})
        if request.promised_on != promised:
            _check_promise(user, request)
        store(request)
        if promised and request.promised_on and request.promised_on != promised:
            _tell_of_promise(user, request, request.promised_on)
        if is_new or "items" in values:
            _add_items(user, request, values.get("items", []))
        if is_new and not is_staff:
            tell_other_side(
                user,
                request,
                lambda: (_("New request %(number)s") % {"number": request}, request.customer.name),
                request.topic,
            )
        elif not is_new and ("items" in values or before != (request.wanted_by, request.notes)):
            request_changed(user, request)
        return request


def save_request_item(
    user: Actor, record: RequestItem, values: Values, *, version: int | None = None, reason: str = ""
) -> RequestItem:
    given = dict(values)
    with editing(user, record, version, reason) as wanted:
        if wanted._state.adding:
            request = given.pop("request", None) or getattr(wanted, "request", None)
            if request is None:
                raise ValidationError({"request": _("This field is required.")})
            with editing(user, request) as request:
                added = _add_item(user, request, given)
                request_changed(user, request)
                return added
        for name in ("request", "item"):
            if given.pop(name, getattr(wanted, name)) != getattr(wanted, name):
                raise ValidationError({name: _("This cannot change. Add another item instead.")})
        _check_may_set(user, given)

        def stated() -> list[object]:
            return [wanted.serializable_value(name) for name in (*RequestItem.WANTED, *RequestItem.PROPOSED)]

        before = stated()
        assign(wanted, given)
        store(wanted)
        if stated() != before:
            request_changed(user, wanted.request)
        return wanted
