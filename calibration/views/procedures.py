from django.http import HttpRequest
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from calibration.forms.procedures import ProcedureForm
from calibration.models import Procedure
from calibration.models.contributions import USUAL
from calibration.services import procedures
from laboratory.views.documents import CONTROL_FACTS, RevisionPages, revision_status
from ui.pages import Column


class ProcedurePages(RevisionPages[Procedure]):
    model = Procedure
    path = "procedures"
    add_label = _("Add a procedure")
    columns = (
        "code",
        "revision",
        Column(_("Title"), lambda p: (get_language() == "es" and p.title_es) or p.title),
        "review_due",
        Column(_("Status"), revision_status, "state"),
    )
    form = ProcedureForm
    steps = procedures.STEPS
    facts = " ".join([*ProcedureForm.Meta.fields, CONTROL_FACTS]).replace(" contributions", "")
    template = "calibration/procedure.html"

    def context(self, request: HttpRequest, record: Procedure) -> dict[str, object]:
        return super().context(request, record) | {
            "contributions": Procedure._meta.get_field("contributions"),
            "unusual": [row for row in record.contributions if row["treatment"] != USUAL],
        }
