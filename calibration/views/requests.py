"""Requests, for the laboratory and for the customer."""

from collections.abc import Sequence
from decimal import Decimal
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
from calibration.models import Certificate, ExportedJob, Job, Request, RequestItem, Subcontract
from calibration.presentation.offers import price_rows, terms_in_words
from calibration.presentation.progress import PROGRESS, progress_of, promised_date
from calibration.services.certificates import specification_of
from calibration.services.jobs import save_job
from calibration.services.requests import handling, offers
from calibration.services.requests.archive import certificates_zip, released_subcontracts, valid_certificates
from calibration.services.requests.contract_review import review_request
from calibration.services.requests.offers import STEPS
from calibration.services.requests.pricing import PriceList
from calibration.services.requests.promises import with_work_owed
from calibration.services.requests.subcontract_review import consent_clause, subcontract_of
from calibration.services.requests.subcontracting import obstacles_to_subcontracting
from calibration.services.requests.terms import save_request, save_request_item
from calibration.services.requests.walk_in import walk_in_items
from calibration.services.second_person import ONLY_SIGNATORY, is_only_signatory
from calibration.views.offers import offer_status
from calibration.views.subcontracts import may_subcontract
from laboratory.models import Laboratory, Organisation, User, people_with
from records.access import Actor, holds, require
from records.localisation import figure, sentence
from records.models import Attachment
from records.services.editing import Values
from records.services.files import PHOTOGRAPH
from records.services.steps import Step
from ui import display
from ui.fields import form_field
from ui.forms import RecordForm, Section
from ui.pages import Column, FormPages, Pages, actor, is_staff, query_id
from ui.views import editing
from ui.views.files import download, photograph
from ui.views.submission import posted, submit

_MOST_UNFOLDED = 3  # items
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
        for name in (gettext("Point"), gettext("Target uncertainty"), gettext("Offered uncertainty"))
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
        receipts = form.receipts()
        jobs = handling.receive(user, record, receipts, given["received_on"], version=given["version"])
        _hand_over(user, jobs, form)
        is_all_ours = len(jobs) == len(receipts)
        messages.success(
            request,
            gettext("Each item that has arrived has its job.")
            if is_all_ours
            else gettext("The receipt is recorded. A subcontracted item has no job here."),
        )
        return (jobs[0] if len(jobs) == 1 and is_all_ours else record).get_absolute_url()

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
        jobs = walk_in_items(user, **form.values())
        _hand_over(user, jobs, form)
        return (jobs[0] if len(jobs) == 1 else Request.objects.get(items__jobs=jobs[0])).get_absolute_url()

    context = {
        "title": gettext("Walk-in job"),
        "explanation": gettext(
            "This records the request, its review, the offer, the acceptance and the receipt, and opens the job."
        ),
        "button": gettext("Open the job"),
        "back": pages.list_url(),
    }
    return editing.search_options(request, form) or submit(request, form, save, context)


def certificates_download(user: Actor, record: Request) -> HttpResponse:
    return download(f"{record}.zip", certificates_zip(user, record))


def _certificates(request: HttpRequest, pages: Pages[Request], pk: int) -> HttpResponse:
    return certificates_download(actor(request), pages.get(request, pk))


def _ask_for_prices(form: forms.Form, record: Request) -> None:
    """Filled from the price list, or else as the item was last priced."""
    known, currency, items = offers.prices_of(record), Laboratory.current().currency, record.wanted_items()
    earlier = RequestItem.objects.filter(item__in=[one.item_id for one in items], request__customer=record.customer)
    last = dict(earlier.exclude(price="").values_list("item", "price"))
    for wanted in items:
        field = form.fields[f"price_{wanted.pk}"] = form_field(RequestItem._meta.get_field("price"))
        field.label, field.unit = f"{field.label}: {wanted.item_code}", currency
        field.initial = last.get(wanted.item_id) if known[wanted.pk] is None else f"{known[wanted.pk]:f}"
        field.disabled = bool(wanted.frozen())
    rates = PriceList().vat_rates(items)
    form.fields["vat_percent"].initial = next(iter(rates)) if len(rates) == 1 else None
    if before := record.offers.first():
        for name in ("discount_percent", "vat_percent"):
            if (rate := getattr(before.content, name)) is not None:
                form.fields[name].initial = rate
    names = ["discount_percent", "vat_percent", *(f"price_{wanted.pk}" for wanted in items)]
    form.sections = [Section("", "lead_days remarks comment"), Section(gettext("Prices"), names)]  # type: ignore[attr-defined]


def _typed_prices(record: Request, given: Values) -> dict[int, str]:
    """An item that is left at the list's price gets none of its own, so it follows a change of its points."""
    listed, prices = PriceList(), {}
    for wanted in record.wanted_items():
        if not wanted.frozen():
            typed = given[f"price_{wanted.pk}"]
            prices[wanted.pk] = "" if typed and Decimal(typed) == listed.price(wanted) else typed
    return prices


def _items_table(rows: list[dict[str, Any]], is_for_staff: bool) -> str:
    def cells(row: dict[str, Any]) -> list[object]:
        wanted: RequestItem = row["wanted"]
        links = [display.link(one) if one else "" for one in (*[row["job"]] * is_for_staff, row["certificate"])]
        if row["subcontract"] and not row["certificate"]:
            links[-1] = display.link(row["subcontract"], row["subcontract_label"])
        return [
            display.link(wanted.item, wanted.item_code) if row["item_url"] else wanted.item_code,
            wanted.item.serial_number if row["item_url"] else "",
            f"{'; '.join(map(figure, wanted.nominals))}\u00a0{wanted.measurand.symbol}",
            row["progress"],
            *links,
            display.button(gettext("Change"), wanted.url("edit"), wanted.item_code) if row["may_edit"] else "",
        ]

    headings = [gettext("Item"), gettext("Serial number"), gettext("Points"), gettext("Status")]
    headings += [*[gettext("Job")] * is_for_staff, gettext("Certificate"), gettext("Action")]
    return display.table(headings, map(cells, rows))


def _subcontract_link(subcontract: Subcontract | None) -> dict[str, object]:
    if subcontract is None:
        label = ""
    elif subcontract.state == Subcontract.State.RELEASED:
        label = gettext("Certificate of another laboratory: %(name)s") % {"name": subcontract.issuer}
    elif subcontract.state == Subcontract.State.CANCELLED:
        label = gettext("Cancelled subcontract")
    else:
        label = gettext("Subcontracted to %(name)s") % {"name": subcontract.supplier}
    return {"subcontract": subcontract, "subcontract_label": label}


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
        Column(_("Promised date"), promised_date, "promised_on"),
        Column(_("Status"), request_status, "state"),
    )
    filters = {"state": ["exact"]}
    related = ("customer",)
    form = RequestForm
    save = staticmethod(save_request)
    steps = STEPS
    template = "calibration/requests/request.html"

    def records(self, user: Actor) -> QuerySet[Request]:
        return with_work_owed(super().records(user)).prefetch_related("items")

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
        return (
            gettext("A change to the requested date or the requirements needs a new review and a new offer.")
            if is_past_review
            else ""
        )

    def status(self, record: Request) -> str:
        return request_status(record)

    def summary(self, record: Request, step: Step[Request]) -> str:
        if step is handling.dispatch:
            return ", ".join(wanted.item_code for wanted in handling.ready_to_leave(record))
        if step is offers.offer:
            found = ((text,) for text in offers.findings(review_request(record)))
            return format_html_join("", "<div>{}</div>", found) or gettext("The review flags nothing.")
        if step in (offers.accept, offers.record_acceptance):
            own = filter(None, map(subcontract_of, record.wanted_items()))
            clauses = (
                f"{one.request_item.item_code}. {sentence(consent_clause(one))}" for one in own if not one.frozen()
            )
            return display.joined(
                item_codes(record), *(display.paragraph(text, "note note-warn mt-2") for text in clauses)
            )
        return item_codes(record)

    def shape_step_form(self, form: forms.Form, record: Request, step: Step[Request]) -> None:
        if step is offers.offer:
            _ask_for_prices(form, record)

    def take(self, user: Actor, record: Request, step: Step[Request], given: dict[str, Any]) -> None:
        if step is not offers.offer:
            return super().take(user, record, step, given)
        prices = _typed_prices(record, given)
        offers.offer_at(user, record, prices, **{name: given[name] for name in ("version", *step.inputs)})

    def context(self, request: HttpRequest, record: Request) -> dict[str, object]:
        user, made, staff = actor(request), list(record.offers.all()), is_staff(request)
        offer = next((one for one in made if not one.is_superseded), None)
        offered = {one.request_item: one for one in offer.content.items} if offer else {}
        is_reviewed = staff and record.state == Request.State.IN_REVIEW
        reviewed = {one.request_item: one for one in review_request(record)} if is_reviewed else {}
        own = {"job__request_item__request": record}
        certificates = Certificate.visible_to(user).filter(**own).defer("content_data")
        issued = {one.job_id: one for one in certificates.order_by("pk")}
        exported = ExportedJob.visible_to(user).filter(**own).select_related("export", "job")
        exports = {one.job.request_item_id: one.export for one in exported}
        subcontracts = Subcontract.visible_to(user).filter(request_item__request=record).order_by("pk")
        elsewhere, has_subcontractors = {one.request_item_id: one for one in subcontracts}, may_subcontract(user)
        rows: list[dict[str, Any]] = [
            {
                "wanted": wanted,
                "item_url": (staff or wanted.item.owner_id == user.organisation_id) and wanted.item.get_absolute_url(),
                "progress": display.badge(*PROGRESS[progress_of(wanted)]),
                "terms": terms_in_words(specification_of(wanted), wanted.conformity(), wanted),
                "reviewed": reviewed.get(wanted.pk),
                "offered": offered.get(wanted.pk),
                "points": _points_table(wanted, offered.get(wanted.pk)),
                "job": wanted.job,
                "certificate": wanted.job and issued.get(wanted.job.pk),
                "export": exports.get(wanted.pk),
                "photographs": Attachment.of(wanted).filter(purpose=PHOTOGRAPH),
                "may_edit": self.may_write(user) and not wanted.frozen(),
                "may_subcontract": has_subcontractors and not any(obstacles_to_subcontracting(wanted)),
                **_subcontract_link(elsewhere.get(wanted.pk)),
            }
            for wanted in record.items.select_related("item").prefetch_related("jobs", "subcontracts")
        ]
        is_long = len(rows) > _MOST_UNFOLDED
        return {
            "items_table": is_long and _items_table(rows, staff),
            "findings": is_long and offers.findings(reviewed.values()),
            "promised": promised_date(record),
            "price_rows": offer and price_rows(offer.content),
            "has_certificates": valid_certificates(user, record).exists()
            or (elsewhere and released_subcontracts(user, record).exists()),
            "steps": [step for step in self.steps if step not in (offers.accept, offers.decline) or not staff],
            "rows": rows,
            "offer": offer,
            "offer_status": offer and offer_status(offer),
            "earlier_offers": [one for one in made if one.is_superseded],
            "work": offer and offers.PRINTER.work(offer),
            "exchanges": record.exchanges.select_related("author"),
            "may_receive": holds(user, Job.writers) and handling.awaited(record),
            "next_step": not staff and _FOR_THE_CUSTOMER.get(record.state),
            "names": " ".join(["customer origin"] * staff + ["requested_on", *HEAD] + ["promised_on"] * (not offer)),
        }

    def more_urls(self) -> list[URLPattern]:
        return [
            self.route("walk-in/", at_the_counter, "walk-in"),
            self.route("<int:pk>/receive/", receive, "receive"),
            self.route("<int:pk>/certificates.zip", _certificates, "certificates"),
        ]


def _save_items(
    user: Actor, record: RequestItem, values: Values, *, version: int | None = None, reason: str = ""
) -> RequestItem:
    """The form gives `items` for a pasted list."""
    if "items" in values:
        return save_request(user, record.request, values).items.latest("pk")
    return save_request_item(user, record, values, version=version, reason=reason)


class RequestItemPages(FormPages[RequestItem]):
    model = RequestItem
    path = "requested-items"
    add_label = _("Add an item")
    related = ("request", "item")
    form = RequestItemForm
    save = staticmethod(_save_items)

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
    shown = with_work_owed(requests).select_related("customer").prefetch_related("items")[:25]
    is_dated = any(one.promised_on for one in shown)
    rows = [
        (
            display.link(one),
            one.requested_on,
            *[one.customer] * with_customer,
            item_codes(one),
            *[promised_date(one)] * is_dated,
            request_status(one),
        )
        for one in shown
    ]
    headings = [
        gettext("Request"),
        gettext("Date"),
        *[gettext("Customer")] * with_customer,
        gettext("Items"),
        *[gettext("Promised date")] * is_dated,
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
