"""Subcontracted items: their handling, and another laboratory's certificate in the portal."""

from typing import Unpack

from django import forms
from django.contrib import messages
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import URLPattern
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calibration.models import RequestItem, Subcontract
from calibration.services.requests import subcontracting
from calibration.services.requests.subcontract_review import work_of
from instruments.models import Instrument, Supplier
from instruments.models.supplier import Service
from instruments.views.suppliers import competence_panel
from laboratory.models import Laboratory, today
from records.access import Actor, holds, require
from records.errors import refuse
from records.localisation import figure
from records.models import Record, Signature
from records.services.files import Upload
from records.services.steps import Step, date_input
from ui import display
from ui.form_types import FormOptions, Posted
from ui.forms import RecordForm, version_field
from ui.pages import Column, Pages, actor, is_staff, query_id
from ui.views.files import download
from ui.views.submission import posted, submit

State = Subcontract.State
_RELATED = ("request_item__request", "supplier")


def subcontractors() -> list[Supplier]:
    return [one for one in Supplier.register() if one.is_active and Service.SUBCONTRACTING in one.services]


def subcontract_status(subcontract: Subcontract) -> str:
    tone = {"planned": "warn", "returned": "warn", "released": "good", "cancelled": "quiet"}.get(
        subcontract.state, "busy"
    )
    return display.badge(subcontract.get_state_display(), tone)


class SubcontractForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Subcontract
        fields = ["supplier", "offered_U", "grounds"]

    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        super().__init__(*args, **kwargs)
        usable = [one.pk for one in subcontractors()]
        self.narrow("supplier", Q(pk__in=usable) | Q(pk=self.instance.supplier_id))
        if len(usable) == 1 and not self.instance.pk:
            self.initial["supplier"] = usable[0]


class OutsideCertificateForm(forms.Form):
    file = forms.FileField(label=_("The certificate, as a PDF"), widget=forms.FileInput({"accept": ".pdf"}))
    certificate_number = forms.CharField(label=_("Certificate number"), max_length=100)
    calibrated_on = date_input(_("Calibrated on"))
    returned_on = date_input(_("Returned on"))


def _enter_certificate(request: HttpRequest, pages: Pages[Subcontract], pk: int) -> HttpResponse:
    user, record = actor(request), pages.get(request, pk)
    require(user, Subcontract.writers)
    if request.method != "POST" and not record.is_under_way:
        return redirect(record)
    initial = {name: getattr(record, name) for name in ("certificate_number", "calibrated_on")}
    initial["returned_on"] = (record.order and record.order.delivered_on) or today()
    form = OutsideCertificateForm(*posted(request), initial=initial)
    form.fields["version"] = version_field(record)

    def save() -> str:
        given = dict(form.cleaned_data)
        file = given.pop("file")
        subcontracting.enter_certificate(user, record, Upload(file.name, file.read()), **given)
        messages.success(request, gettext("Saved."))
        return record.get_absolute_url()

    context = {
        "record": record,
        "title": f"{gettext('Enter the certificate')}: {record}",
        "summary": display.pairs(*_particulars(record)),
        "crumb": (str(record), record.get_absolute_url()),
        "back": record.get_absolute_url(),
        "is_narrow": True,
    }
    return submit(request, form, save, context)


def certificate_download(subcontract: Subcontract) -> HttpResponse:
    return download(*subcontracting.certificate_file(subcontract))


def _file(request: HttpRequest, pages: Pages[Subcontract], pk: int) -> HttpResponse:
    return certificate_download(pages.get(request, pk))


def origin_of(subcontract: Subcontract) -> str:
    """Whose certificate it is, for the customer."""
    names = {"name": subcontract.issuer, "us": Laboratory.current().name, "number": subcontract.accreditation}
    if subcontract.state != State.RELEASED:
        return ""
    whose = gettext("%(name)s made this calibration and issued its certificate. It is not a certificate of %(us)s.")
    if subcontract.accreditation:
        accredited = gettext("The accreditation is that of %(name)s, %(number)s, and not ours.")
    else:
        accredited = gettext("Our records do not show all of its points as accredited.")
    return f"{whose % names} {accredited % names}"


def _particulars(subcontract: Subcontract) -> list[tuple[str, object]]:
    wanted = subcontract.request_item
    return [
        (gettext("Customer"), wanted.request.customer),
        (gettext("Item"), wanted.item_code),
        (gettext("Serial number"), wanted.item.serial_number),
        (gettext("Points"), f"{'; '.join(map(figure, wanted.nominals))}\u00a0{wanted.measurand.symbol}"),
        (gettext("Subcontractor"), subcontract.supplier),
        *display.facts(subcontract, ("offered_U", "grounds")),
    ]


class SubcontractPages(Pages[Subcontract]):
    """Reached from the request, the item and the supplier."""

    model = Subcontract
    path = "subcontracts"
    add_label = _("Subcontract an item")
    columns = (
        Column(_("Item"), str, "id"),
        Column(_("Subcontractor"), lambda one: one.issuer or one.supplier.name),
        "certificate_number",
        "calibrated_on",
        Column(_("Status"), subcontract_status, "state"),
    )
    related = _RELATED
    form = SubcontractForm
    save = staticmethod(subcontracting.save_subcontract)
    steps = subcontracting.STEPS
    queries = subcontracting.QUERIES
    template = "calibration/requests/subcontract.html"
    has_list = False

    def new(self, request: HttpRequest) -> Subcontract:
        wanted = get_object_or_404(RequestItem.visible_to(actor(request)), pk=query_id(request, "item"))
        if request.method != "POST":
            refuse(subcontracting.obstacles_to_subcontracting(wanted))
        return Subcontract(request_item=wanted)

    def add_title(self, record: Subcontract) -> str:
        return f"{self.add_label}: {record.request_item.item_code}"

    def parent(self, record: Subcontract) -> Record:
        return record.request_item.request

    def after_adding(self, record: Subcontract) -> str:
        return record.request_item.get_absolute_url()

    def heading(self, record: Subcontract) -> str:
        names = {"code": record.request_item.item_code, "name": record.issuer or record.supplier}
        return gettext("Calibration of %(code)s by %(name)s") % names

    def status(self, record: Subcontract) -> str:
        return subcontract_status(record)

    def form_explanation(self, record: Subcontract) -> str:
        return gettext(
            "The next offer names the subcontractor. The item is sent only once the customer has accepted it."
        )

    def summary(self, record: Subcontract, step: Step[Subcontract]) -> str:
        return display.pairs(*_particulars(record))

    def context(self, request: HttpRequest, record: Subcontract) -> dict[str, object]:
        shown: dict[str, object] = {
            "origin": origin_of(record),
            "names": "issuer accreditation certificate_number calibrated_on released_on",
        }
        if not is_staff(request):
            return shown | {"diagram": ""}
        offer, order = record.consent_offer, record.order
        handling = display.pairs(
            *_particulars(record),
            (
                gettext("Customer's consent"),
                display.joined(offer.accepted_by, display.text(offer.accepted_on), display.link(offer), separator=" · ")
                if offer
                else gettext("Not given"),
            ),
            (gettext("Sent on"), record.sent_on),
            (gettext("Return promised for"), order and order.promised_on),
            (gettext("Returned on"), order and order.delivered_on),
        )
        return shown | {
            "handling": handling,
            "may_enter": record.is_under_way and self.may_write(actor(request)),
            "signatures": Signature.of(record),
            "panels": [competence_panel(request, work_of(record, record.calibrated_on or today()))],
        }

    def more_urls(self) -> list[URLPattern]:
        return [
            self.route("<int:pk>/certificate/", _enter_certificate, "certificate"),
            self.route("<int:pk>/file/", _file, "file"),
        ]


def subcontracts_table(subcontracts: QuerySet[Subcontract]) -> str:
    rows = [
        (
            display.link(one),
            one.issuer or one.supplier,
            one.certificate_number,
            one.calibrated_on,
            subcontract_status(one),
        )
        for one in subcontracts.select_related(*_RELATED)[:25]
    ]
    headings = [
        gettext("Item"),
        gettext("Subcontractor"),
        gettext("Certificate"),
        gettext("Calibrated on"),
        gettext("Status"),
    ]
    return display.table(headings, rows)


def subcontracts_panel(request: HttpRequest, record: Instrument | Supplier) -> str:
    """On the page of an item, or of a supplier."""
    if isinstance(record, Instrument) and not record.owner_id:
        return ""
    own = Q(supplier=record) if isinstance(record, Supplier) else Q(request_item__item=record)
    return display.panel(
        gettext("Calibrations by other laboratories"),
        subcontracts_table(Subcontract.visible_to(actor(request)).filter(own)),
    )


def may_subcontract(user: Actor) -> bool:
    return holds(user, Subcontract.writers) and bool(subcontractors())
