from typing import Any, Unpack

from django import forms
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from calibration.models import ItemTest, ItemTestReport
from calibration.models.item_tests import TESTED_KINDS
from metrology.type_tests import Method
from ui.form_types import FormOptions, Posted
from ui.forms import RecordForm

# What the two resistances of a change are.
_BEFORE_AND_AFTER = {
    "self_heating": (_("Resistance with a negligible current"), _("Resistance with the highest current")),
    "thermoelectric": (_("Resistance with the current one way"), _("Resistance with the current reversed")),
    "hysteresis": (_("Resistance, coming from the lower limit"), _("Resistance, coming from the upper limit")),
}
_AT_ZERO = (_("Resistance at 0 °C before"), _("Resistance at 0 °C after"))


class ReportForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = ItemTestReport
        fields = ["item", "edition", "tolerance_class", "tested_on", "language", "conditions", "equipment", "remarks"]

    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        super().__init__(*args, **kwargs)
        self.narrow("item", Q(kind__in=TESTED_KINDS), "owner")


class ItemTestForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = ItemTest
        fields = [*ItemTest.FIGURES, "satisfactory", "notes", "is_void"]

    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        super().__init__(*args, **kwargs)
        test = self.instance
        asked, fields = test.requirement, dict[str, Any](self.fields)
        fields["value"].unit = asked.unit
        fields["satisfactory"].widget = forms.Select(choices=[("", "—"), (True, _("Yes")), (False, _("No"))])
        if asked.method is Method.CHANGE:
            fields["ohms_before"].label, fields["ohms"].label = _BEFORE_AND_AFTER.get(test.test, _AT_ZERO)
        if asked.method is Method.INSULATION:
            fields["value"].help_text = _("If the tester is over its range, enter the top of that range.")
        if asked.method is Method.TOLERANCE and test.report.item.wires == 2:
            fields["ohms"].help_text = _("Subtract the resistance of the two leads first.")
        kept = [*asked.inputs, *(["satisfactory"] if asked.method is Method.OBSERVATION else [])]
        for name in (*ItemTest.FIGURES, "satisfactory"):
            if name in kept:
                fields[name].required = name != "satisfactory"
            else:
                del self.fields[name]
