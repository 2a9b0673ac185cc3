from django.urls import path
from django.utils.translation import gettext_lazy as _

from calibration import competence_urls
from calibration.models import Certificate, Job, Request
from calibration.views import dcc, due_dates, look, room_conditions, verification
from calibration.views.accounts import AccountsExportPages
from calibration.views.certificates import CertificatePages, WithdrawalPages
from calibration.views.item_history import item_requests_panel, results_panel
from calibration.views.item_tests import ItemTestPages, ReportPages, reports_panel
from calibration.views.jobs import JobPages, jobs_panel
from calibration.views.monte_carlo import MonteCarloPages
from calibration.views.offers import OfferPages
from calibration.views.prices import PricePages
from calibration.views.procedures import ProcedurePages
from calibration.views.requests import RequestItemPages, RequestPages, requests_panel
from calibration.views.rooms import ExcursionEvaluationPages, RoomPages
from calibration.views.runs import RunPages, run_actions
from calibration.views.subcontracts import SubcontractPages, subcontracts_panel
from calibration.views.traceability import dependants_tab
from calibration.views.trips import TripPages, sign_out_action
from instruments.models import Instrument, Supplier
from instruments.views.equipment import EquipmentPages, ItemPages
from laboratory.models import Laboratory, Organisation
from laboratory.views.pages import LaboratoryPages
from ui.pages import extra_actions, extra_panels, extra_tabs

extra_panels[Instrument] += [jobs_panel, results_panel, item_requests_panel, reports_panel]
extra_panels[Instrument].append(subcontracts_panel)
extra_panels[Supplier].append(subcontracts_panel)
extra_panels[Organisation].append(requests_panel)
extra_panels[Laboratory].append(look.preview_panel)
extra_actions[Instrument] += [look.label_action, dcc.dcc_action]
extra_actions[Request].append(run_actions)
extra_actions[Job].append(sign_out_action)
extra_actions[Job].append(room_conditions.take_action)
extra_panels[Certificate].append(room_conditions.certificate_panel)
extra_tabs["instrument"].append(("dependants", _("Certificates traceable to it")))

_PAGES = (
    RequestPages,
    RequestItemPages,
    SubcontractPages,
    OfferPages,
    PricePages,
    AccountsExportPages,
    JobPages,
    RunPages,
    TripPages,
    RoomPages,
    ExcursionEvaluationPages,
    CertificatePages,
    WithdrawalPages,
    ProcedurePages,
    ReportPages,
    ItemTestPages,
    MonteCarloPages,
)

urlpatterns = [
    path("verify/<slug:token>/", verification.page, name="verify"),
    LaboratoryPages().route("<int:pk>/preview.pdf", look.preview, "preview"),
    *(pages().route("<int:pk>/label.pdf", look.label, "label") for pages in (EquipmentPages, ItemPages)),
    EquipmentPages().route("<int:pk>/dcc/", dcc.upload, "dcc"),
    EquipmentPages().route("<int:pk>/dcc/<int:file>/", dcc.figures, "dcc-figures"),
    EquipmentPages().route("<int:pk>/certificates/", dependants_tab, "dependants"),
    *due_dates.urlpatterns,
    *competence_urls.urlpatterns,
    *(url for pages in _PAGES for url in pages().urls),
]
