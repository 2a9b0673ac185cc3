"""Suppliers, their evaluations and orders."""

from urllib.parse import urlencode

from django.db.models import QuerySet
from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from instruments.models import Supplier, SupplierEvaluation, SupplierOrder
from instruments.services import suppliers
from instruments.services.supplier_competence import OutsideWork
from instruments.supplier_forms import SupplierEvaluationForm, SupplierForm, SupplierOrderForm, VoidEvaluationForm
from instruments.views.parts import void_badge
from laboratory.models import today
from records.access import Actor, holds
from records.localisation import sentence
from records.model_fields import field_of
from ui import display
from ui.forms import RecordForm
from ui.pages import Column, FormPages, Pages, actor, query_id

STANDINGS = {
    "approved": (_("Approved"), "good"),
    "lapsed": (_("Review overdue"), "bad"),
    "not_approved": (_("Not approved"), "bad"),
    "unevaluated": (_("Not evaluated"), "warn"),
    "unused": (_("No longer used"), "quiet"),
}
_MOST_DELIVERIES = 50


def supplier_status(supplier: Supplier) -> str:
    return display.badge(*STANDINGS[suppliers.standing(supplier, today())])


def _review_due(supplier: Supplier) -> str:
    last = supplier.evaluation_on(today())
    return display.text(last and last.review_due)


def performance_text(shown: suppliers.Performance) -> str:
    if not shown.deliveries:
        return gettext("No delivery is on record since the last evaluation.")
    text = gettext(
        "Deliveries since the last evaluation: %(deliveries)s. Rejected: %(rejected)s. "
        "Late: %(late)s of the %(with_promise)s that had a promised date."
    )
    longest = " " + gettext("Longest delay, in days: %(longest_delay)s.")
    return (text + longest * bool(shown.late)) % vars(shown)


def competence_panel(request: HttpRequest, work: OutsideWork | None) -> str:
    """For the page of some outside work. A laboratory that keeps no register is shown nothing."""
    if work is None or not Supplier.register():
        return ""
    found = [display.paragraph(sentence(one.message), "note note-warn") for one in work.shortfalls()]
    if work.supplier is None:
        add = (SupplierPages.add_label, f"{reverse('supplier-add')}?{urlencode({'name': work.name})}")
        return display.panel(
            gettext("Supplier"), display.joined(*found), "", *[add] * holds(actor(request), Supplier.writers)
        )
    sound = gettext("Approved, and accredited for this work, on %(day)s.") % {"day": display.text(work.day)}
    head = display.joined(display.link(work.supplier), work.supplier.accreditation, separator=" · ")
    return display.panel(
        gettext("Supplier"), display.joined(format_html("<p>{}</p>", head), *found or [display.paragraph(sound)])
    )


def _evaluations(supplier: Supplier, may_write: bool) -> str:
    rows = [
        (
            one.evaluated_on,
            void_badge(one) or display.badge(*STANDINGS[one.decision]),
            one.review_due,
            one.deliveries,
            one.late,
            one.rejected,
            display.joined(display.paragraph(one.grounds), one.evaluated_by),
            *[display.button(gettext("Correct"), one.url("edit"), display.text(one.evaluated_on))] * may_write,
        )
        for one in supplier.evaluations.select_related("evaluated_by")
    ]
    names = ("evaluated_on", "decision", "review_due", "deliveries", "late", "rejected", "grounds")
    headings = [display.heading(field_of(SupplierEvaluation, name)) for name in names]
    return display.table(headings + [gettext("Action")] * may_write, rows, figures=(3, 4, 5))


def _deliveries(supplier: Supplier, may_write: bool) -> str:
    day, every = today(), suppliers.deliveries_of(supplier)

    def cells(one: suppliers.Delivery) -> list[object]:
        badges = [display.badge(gettext("Rejected"), "bad")] * one.is_rejected
        badges += [display.badge(gettext("Awaited"), "busy")] * (not one.delivered_on)
        label = gettext("Change") if one.delivered_on else gettext("Record the delivery")
        return [
            display.link(one.calibration, one.what) if one.calibration else one.what,
            one.promised_on,
            one.delivered_on,
            one.days_late(day) or "",
            display.joined(*badges, one.order and one.order.rejection, separator=" "),
            *[display.button(label, one.order.url("edit"), one.what) if one.order else ""] * may_write,
        ]

    headings = [gettext("Product or service"), gettext("Promised date"), gettext("Delivered on"), gettext("Days late")]
    headings += [gettext("Status"), *[gettext("Action")] * may_write]
    table = display.table(headings, map(cells, every[:_MOST_DELIVERIES]), figures=(3,))
    more = gettext("There are %(count)s earlier ones.") % {"count": len(every) - _MOST_DELIVERIES}
    summary = display.paragraph(performance_text(suppliers.performance_to_evaluate(supplier, day)))
    return table and display.joined(summary, table, display.paragraph(more * (len(every) > _MOST_DELIVERIES), "help"))


class SupplierPages(Pages[Supplier]):
    model = Supplier
    path = "suppliers"
    add_label = _("Add a supplier")
    how_to_start = _(
        "Enter the outside laboratories, providers and subcontractors. "
        "Their work is then checked against their approval and scope."
    )
    columns = (
        "name",
        "services",
        Column(_("Accreditation"), lambda one: one.accreditation),
        Column(_("Review due"), _review_due),
        Column(_("Status"), supplier_status),
    )
    form = SupplierForm
    facts = (
        "services",
        "accreditation_body",
        "accreditation_number",
        "scope",
        "other_names",
        "contact",
        "requirements",
    )

    def records(self, user: Actor) -> QuerySet[Supplier]:
        return super().records(user).prefetch_related("evaluations")

    def initial(self, request: HttpRequest) -> dict[str, object]:
        return {"name": request.GET.get("name", "")}

    def status(self, record: Supplier) -> str:
        return supplier_status(record)

    def context(self, request: HttpRequest, record: Supplier) -> dict[str, object]:
        may_evaluate, may_order = self.may_write(actor(request)), holds(actor(request), SupplierOrder.writers)
        evaluate, order = (
            (pages.add_label, f"{pages().url('add')}?supplier={record.pk}")
            for pages in (SupplierEvaluationPages, SupplierOrderPages)
        )
        none = gettext("It is not approved until it has been evaluated.")
        return {
            "panels": [
                display.panel(
                    gettext("Evaluations"), _evaluations(record, may_evaluate), none, *[evaluate] * may_evaluate
                ),
                display.panel(
                    gettext("Orders and deliveries"),
                    _deliveries(record, may_order),
                    gettext("There are none yet."),
                    *[order] * may_order,
                ),
            ]
        }


def _asked_for(request: HttpRequest) -> Supplier:
    return get_object_or_404(Supplier.visible_to(actor(request)), pk=query_id(request, "supplier"))


class SupplierEvaluationPages(FormPages[SupplierEvaluation]):
    model = SupplierEvaluation
    path = "supplier-evaluations"
    add_label = _("Evaluate the supplier")
    form = SupplierEvaluationForm
    save = staticmethod(suppliers.save_evaluation)

    def new(self, request: HttpRequest) -> SupplierEvaluation:
        return SupplierEvaluation(supplier=_asked_for(request))

    def initial(self, request: HttpRequest) -> dict[str, object]:
        return {"evaluated_on": today()}

    def parent(self, record: SupplierEvaluation) -> Supplier:
        return record.supplier

    def form_for(self, user: Actor, record: SupplierEvaluation) -> type[RecordForm]:
        return VoidEvaluationForm if record.pk else SupplierEvaluationForm

    def form_explanation(self, record: SupplierEvaluation) -> str:
        if record.pk:
            return gettext("An evaluation does not change. Mark it as entered by mistake, and make another.")
        shown = performance_text(suppliers.performance_to_evaluate(record.supplier, today()))
        return f"{shown} {record.supplier.requirements}".strip()


class SupplierOrderPages(FormPages[SupplierOrder]):
    model = SupplierOrder
    path = "supplier-orders"
    add_label = _("Add an order")
    form = SupplierOrderForm

    def new(self, request: HttpRequest) -> SupplierOrder:
        return SupplierOrder(supplier=_asked_for(request))

    def initial(self, request: HttpRequest) -> dict[str, object]:
        return {"ordered_on": today()}

    def parent(self, record: SupplierOrder) -> Supplier:
        return record.supplier

    def form_warning(self, user: Actor, record: SupplierOrder) -> str:
        if record.pk or suppliers.standing(record.supplier, today()) == "approved":
            return ""
        return gettext("%(name)s is not an approved supplier now.") % {"name": record.supplier}
