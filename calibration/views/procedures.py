from typing import Any

from django.http import HttpRequest
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from calibration.forms.procedures import ProcedureForm
from calibration.models import Procedure
from calibration.models.contributions import USUAL
from calibration.services import procedures
from records.models import Signature
from ui.display import badge
from ui.pages import Column, Pages


def _status(procedure: Procedure) -> str:
    tone = {"draft": "warn", "approved": "good", "withdrawn": "quiet"}[procedure.state]
    return badge(procedure.get_state_display(), tone)


class ProcedurePages(Pages[Procedure]):
    model = Procedure
    path = "procedures"
    add_label = _("Add a procedure")
    columns = (
        "code",
        "revision",
        Column(_("Title"), lambda p: (get_language() == "es" and p.title_es) or p.title),
        Column(_("Status"), _status, "state"),
    )
    filters = {"state": ["exact"]}
    form = ProcedureForm
    steps = procedures.STEPS
    facts = " ".join([*ProcedureForm.Meta.fields, "previous", "withdrawn_on"]).replace(" contributions", "")
    template = "calibration/procedure.html"

    def status(self, record: Procedure) -> str:
        return _status(record)

    def context(self, request: HttpRequest, record: Procedure) -> dict[str, Any]:
        return {
            "signatures": Signature.of(record),
            "successor": record.successors.first(),
            "contributions": Procedure._meta.get_field("contributions"),
            "unusual": [row for row in record.contributions if row["treatment"] != USUAL],
        }
