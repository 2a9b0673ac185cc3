from django.utils.translation import gettext_lazy as _

from calibration.models import Procedure
from ui.forms import RecordForm, Section


class ProcedureForm(RecordForm):
    sections = (
        Section(_("Wording"), "code title method title_es method_es"),
        Section(_("Rules"), "ambient_lowest ambient_highest humidity_highest coverage"),
    )

    class Meta(RecordForm.Meta):
        model = Procedure
        fields = [
            "code",
            "title",
            "method",
            "title_es",
            "method_es",
            "ambient_lowest",
            "ambient_highest",
            "humidity_highest",
            "coverage",
        ]
