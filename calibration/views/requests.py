"""Requests, for the laboratory and for the customer."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import QuerySet
from django.forms import BaseForm, ModelChoiceField
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import URLPattern, reverse
from django.utils.html import format_html_join
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from calibration.forms.requests import HEAD, NewRequestForm, ReceiptForm, RequestForm, RequestItemForm, WalkInForm
from calibration.models import Certificate, Job, Request, RequestItem
from calibration.presentation.offers import terms_in_words
from calibration.presentation.progress import PROGRESS, progress_of
from calibration.services.certificates import specification_of
from calibration.services.jobs import save_job
from calibration.services.requests import handling, offers
from calibration.services.requests.contract_review import review_request
from calibration.services.requests.offers import STEPS
from calibration.services.requests.terms import save_request, save_request_item
from calibration.services.requests.walk_in import walk_in
from calibration.services.second_person import ONLY_SIGNATORY, is_only_signatory
from calibration.views.offers import offer_status
from laboratory.models import Laboratory, Organisation, User, people_with
from records.access import Actor, holds, require
from records.localisation import figure, sentence
from records.models import Attachment
from records.services.files import PHOTOGRAPH
from records.services.steps import Step
from ui import display
from ui.fields import form_field
from ui.forms import RecordForm
from ui.pages import Column, FormPages, Pages, actor, is_staff, query_id
from ui.views import editing
from ui.views.files import photograph
from ui.views.submission import posted, submit

_REOPENS = _("A change sends the request back to review, and needs a new offer.")
_FOR_THE_CUSTOMER = {
    Request.State.IN_REVIEW: _("The laboratory is reviewing your request, and will make you an offer."),
    Request.State.OFFERED: _("Please read the offer, and accept or decline it."),
    Request.State.ACCEPTED: _("Please send the items to the laboratory, with the request's number."),
}


def request_status(request: Request) -> str:
    tone = {"in_review": "warn", "dispatched": "good", "cancelled": "quiet"}.get(request.state, "busy")
    return display.badge(request.get_state_display(), tone)


def item_codes(request: Request) -> str:
    codes = [wanted.item_code for wanted in request.items.all() if not wanted.is_withdrawn]
    return ", ".join(codes[:4]) + "…" * (len(codes) > 4)


def _points_table(wanted: RequestItem, offered: Any) -> str:
    headings = [
        f"{name} ({wanted.measurand.symbol})"
        for name in (gettext("Point"), gettext("U required"), gettext("U offered"))
    ]
    if offered:
        rows = [(point.nominal, point.required_U, point.offered_U) for point in offered.points]
    else:
        rows = [(row["nominal"], row["required_U"]) for row in wanted.points]
    cells = [[figure(cell) if cell not in (None, "") else "—" for cell in row] for row in rows]
    return display.table(headings[: len(cells[0])], cells, figures=(0, 1, 2), is_full=False)


def _ask_for_operator(user: Actor, form: BaseForm) -> None:
    """Whoever receives an item becomes its operator, unless that would leave nobody to approve the job."""
    technicians = [one.pk for one in people_with(Job.writers)] if is_only_signatory(user) else []
    if colleagues := [pk for pk in technicians if pk != user.pk]:
        form.fields["operator"] = ModelChoiceField(
            User.objects.filter(pk__in=technicians),
            label=gettext("Operator"),
            help_text=ONLY_SIGNATORY,
            initial=colleagues[0] if len(colleagues) == 1 else None,
        )


def _hand_over(user: Actor, jobs: Sequence[Job], form: BaseForm) -> None:
    for job in jobs if form.cleaned_data.get("operator", user) != user else ():
        save_job(user, job, {"operator": form.cleaned_data["operator"]})


def receive(request: HttpRequest, pages: Pages[Request], pk: int) -> HttpResponse:
    user, record = actor(request), pages.get(request, pk)
    require(user, Job.writers)
    form = ReceiptForm(*posted(request), request=record)
    _ask_for_operator(user, form)
    if not form.awaited and not form.is_bound:
        return redirect(record)

    def save() -> str:
        given = form.cleaned_data
        jobs = handling.receive(user, record, form.receipts(), given["received_on"], version=given["version"])
        _hand_over(user, jobs, form)
        messages.success(request, gettext("Each item that has arrived has its job."))
        return (jobs[0] if len(jobs) == 1 else record).get_absolute_url()

    context = {
        "record": record,
        "title": gettext("Receive items"),
        "explanation": record.notes,
        "button": gettext("Receive items"),
        "crumb": (str(record), record.get_absolute_url()),
        "back": record.get_absolute_url(),
    }
    return submit(request, form, save, context)


def at_the_counter(request: HttpRequest, pages: Pages[Request]) -> HttpResponse:
    user = actor(request)
    require(user, Job.writers)
    form = WalkInForm(*posted(request), user=user, initial={"item": query_id(request, "item") or None})
    _ask_for_operator(user, form)

    def save() -> str:
        job = walk_in(user, **form.values())
        _hand_over(user, [job], form)
        return job.get_absolute_url()

    context = {
        "title": gettext("Walk-in job"),
        "explanation": gettext(
            "This records the request, its review, the offer, the acceptance and the receipt, and opens the job."
        ),
        "button": gettext("Open the job"),
        "back": pages.list_url(),
    }
    return editing.search_options(request, form) or submit(request, form, save, context)


class RequestPages(Pages[Request]):
    model = Request
    path = "requests"
    add_label = _("Request a calibration")
    add_button = _("Send the request")
    how_to_start = _("A request says which items are to be calibrated, and how. The laboratory answers with an offer.")
    columns = (
        "number",
        "requested_on",
        "customer",
        Column(_("Items"), item_codes),
        "customer_reference",
        Column(_("Status"), request_status, "state"),
    )
    filters = {"state": ["exact"]}
    related = ("customer",)
    form = RequestForm
    save = staticmethod(save_request)
    steps = STEPS
    template = "calibration/requests/request.html"

    def records(self, user: Actor) -> QuerySet[Request]:
        return super().records(user).prefetch_related("items")

    def list_actions(self, user: Actor) -> list[tuple[StrOrPromise, str]]:
        return [(_("Walk-in job"), self.url("walk-in"))] if holds(user, Job.writers) else []

    def new(self, request: HttpRequest) -> Request:
        user = actor(request)
        named = Organisation.visible_to(user).filter(pk=query_id(request, "customer"))
        return Request(customer_id=user.organisation_id or named.values_list("pk", flat=True).first())

    def initial(self, request: HttpRequest) -> dict[str, object]:
        return {"items": [query_id(request, "item")]}

    def add_title(self, record: Request) -> str:
        return f"{self.add_label}: {record.customer}" if record.customer_id else str(self.add_label)

    def form_for(self, user: Actor, record: Request) -> type[RecordForm]:
        return RequestForm if record.pk else NewRequestForm

    def form_explanation(self, record: Request) -> str:
        is_past_review = record.state != Request.State.IN_REVIEW
        return gettext("Only the reference can change without a new review and a new offer.") if is_past_review else ""

    def status(self, record: Request) -> str:
        return request_status(record)

    def summary(self, record: Request, step: Step[Request]) -> str:
        if step is handling.dispatch:
            return ", ".join(wanted.item_code for wanted in handling.ready_to_leave(record))
        if step is offers.offer:
            found = [(one.code, sentence(m)) for one in review_request(record) for m in one.flags + one.concerns]
            return format_html_join("", "<div>{}. {}</div>", found) or gettext("The review flags nothing.")
        return item_codes(record)

    def shape_step_form(self, form: forms.Form, record: Request, step: Step[Request]) -> None:
        if step is offers.offer:
            prices, currency = {}, Laboratory.current().currency
            for wanted in record.wanted_items():
                last = (
                    RequestItem.objects.filter(item=wanted.item, request__customer=record.customer)
                    .exclude(price="")
                    .last()
                )
                field = prices[f"price_{wanted.pk}"] = form_field(RequestItem._meta.get_field("price"))
                field.label, field.unit = f"{field.label}: {wanted.item_code}", currency
                field.initial, field.disabled = wanted.price or (last and last.price), bool(wanted.frozen())
            form.fields = prices | form.fields

    def take(self, user: Actor, record: Request, step: Step[Request], given: dict[str, Any]) -> None:
        if step is not offers.offer:
            return super().take(user, record, step, given)
        prices = {one.pk: given[f"price_{one.pk}"] for one in record.wanted_items() if not one.frozen()}
        offers.offer_at(user, record, prices, **{name: given[name] for name in ("version", *step.inputs)})

    def context(self, request: HttpRequest, record: Request) -> dict[str, object]:
        user, made, staff = actor(request), list(record.offers.all()), is_staff(request)
        offer = next((one for one in made if not one.is_superseded), None)
        offered = {one.request_item: one for one in offer.content.items} if offer else {}
        is_reviewed = staff and record.state == Request.State.IN_REVIEW
        reviewed = {one.request_item: one for one in review_request(record)} if is_reviewed else {}
        rows = [
            {
                "wanted": wanted,
                "item_url": (staff or wanted.item.owner_id == user.organisation_id) and wanted.item.get_absolute_url(),
                "progress": display.badge(*PROGRESS[progress_of(wanted)]),
                "terms": terms_in_words(specification_of(wanted), wanted.conformity(), wanted),
                "reviewed": reviewed.get(wanted.pk),
                "offered": offered.get(wanted.pk),
                "points": _points_table(wanted, offered.get(wanted.pk)),
                "job": wanted.job,
                "certificate": wanted.job and (wanted.job.certificates.all() & Certificate.visible_to(user)).first(),
                "photographs": Attachment.of(wanted).filter(purpose=PHOTOGRAPH),
                "may_edit": self.may_write(user) and not wanted.frozen(),
            }
            for wanted in record.items.select_related("item").prefetch_related("jobs")
        ]
        return {
            "steps": [step for step in self.steps if step not in (offers.accept, offers.decline) or not staff],
            "rows": rows,
            "offer": offer,
            "offer_status": offer and offer_status(offer),
            "earlier_offers": [one for one in made if one.is_superseded],
            "work": offer and offers.PRINTER.work(offer),
            "exchanges": record.exchanges.select_related("author"),
            "may_receive": holds(user, Job.writers) and handling.awaited(record),
            "next_step": not staff and _FOR_THE_CUSTOMER.get(record.state),
            "names": " ".join(["customer origin"] * staff + ["requested_on", *HEAD]),
        }

    def more_urls(self) -> list[URLPattern]:
        return [self.route("walk-in/", at_the_counter, "walk-in"), self.route("<int:pk>/receive/", receive, "receive")]


class RequestItemPages(FormPages[RequestItem]):
    model = RequestItem
    path = "requested-items"
    add_label = _("Add an item")
    related = ("request", "item")
    form = RequestItemForm
    save = staticmethod(save_request_item)

    def new(self, request: HttpRequest) -> RequestItem:
        return RequestItem(
            request=get_object_or_404(Request.visible_to(actor(request)), pk=query_id(request, "request"))
        )

    def parent(self, record: RequestItem) -> Request:
        return record.request

    def form_explanation(self, record: RequestItem) -> str:
        return "" if record.request.state == Request.State.IN_REVIEW else str(_REOPENS)

    def more_urls(self) -> list[URLPattern]:
        return [self.route("<int:pk>/photographs/<int:file>/", photograph, "photograph")]


def requests_table(requests: QuerySet[Request], with_customer: bool = False) -> str:
    rows = [
        (display.link(one), one.requested_on, *[one.customer] * with_customer, item_codes(one), request_status(one))
        for one in requests.select_related("customer").prefetch_related("items")[:25]
    ]
    headings = [
        gettext("Request"),
        gettext("Date"),
        *[gettext("Customer")] * with_customer,
        gettext("Items"),
        gettext("Status"),
    ]
    return display.table(headings, rows)


def requests_panel(request: HttpRequest, customer: Organisation) -> str:
    user = actor(request)
    add = (RequestPages.add_label, f"{reverse('request-add')}?customer={customer.pk}")
    table = requests_table(Request.visible_to(user).filter(customer=customer))
    return display.panel(
        gettext("Requests"), table, gettext("There are none yet."), *[add] * holds(user, Request.writers)
    )
