from django.utils.translation import gettext_lazy as _

from calibration.models import Procedure
from ui.forms import RecordForm, Section

WORDING = "code title review_due method title_es method_es changes"
LIMITS = (
    "ambient_lowest ambient_highest humidity_highest least_readings drift_limit reference_difference_limit "
    "zero_change_limit inspection_required"
)
UNCERTAINTY = "coverage contributions extras"


class ProcedureForm(RecordForm):
    sections = (
        Section(_("Wording"), WORDING),
        Section(
            _("Limits"),
            LIMITS,
            _("Work that misses a limit is a deviation from the method, which the certificate prints with its reason."),
        ),
        Section(_("Uncertainty"), UNCERTAINTY),
        Section(_("Other kinds of item"), ("item_kinds",), is_folded=True),
    )

    class Meta(RecordForm.Meta):
        model = Procedure
        fields = f"{WORDING} {LIMITS} {UNCERTAINTY} item_kinds".split()
