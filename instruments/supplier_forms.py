from typing import Unpack

from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from instruments.models import Instrument, Supplier, SupplierEvaluation, SupplierOrder
from ui.form_types import FormOptions, Posted
from ui.forms import RecordForm, Section


def offer_suppliers(form: RecordForm) -> None:
    """For the form of a record that `NamesSupplier`. A laboratory without any is not asked."""
    if not Supplier.register():
        del form.fields["supplier"]
        return
    form.narrow("supplier", Q(is_active=True) | Q(pk=form.instance.supplier_id))
    who = form.fields[form.instance.WHO]
    who.required, who.help_text = False, _("If blank, the supplier's name.")


class SupplierForm(RecordForm):
    sections = (
        Section("", ("name", "services")),
        Section(_("Accreditation"), ("accreditation_body", "accreditation_number", "scope")),
        Section(_("Other names, contact and requirements"), ("other_names", "contact", "requirements"), is_folded=True),
    )

    class Meta(RecordForm.Meta):
        model = Supplier
        fields = [
            "name",
            "services",
            "accreditation_body",
            "accreditation_number",
            "scope",
            "other_names",
            "contact",
            "requirements",
            "is_active",
        ]

    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        super().__init__(*args, **kwargs)
        if not self.instance.pk:
            del self.fields["is_active"]


class SupplierEvaluationForm(RecordForm):
    shown_when = {"review_due": ("decision", (SupplierEvaluation.Decision.APPROVED,))}

    class Meta(RecordForm.Meta):
        model = SupplierEvaluation
        fields = ["evaluated_on", "decision", "review_due", "grounds"]


class VoidEvaluationForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = SupplierEvaluation
        fields = ["is_void"]


class SupplierOrderForm(RecordForm):
    sections = (
        Section("", ("description", "instrument", "ordered_on", "promised_on")),
        Section(_("Delivery"), ("delivered_on", "rejection")),
    )

    class Meta(RecordForm.Meta):
        model = SupplierOrder
        fields = ["description", "instrument", "ordered_on", "promised_on", "delivered_on", "rejection", "is_void"]

    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        super().__init__(*args, **kwargs)
        in_use = Q(owner=None) & ~Q(state=Instrument.State.RETIRED)
        self.narrow("instrument", in_use | Q(pk=self.instance.instrument_id))
