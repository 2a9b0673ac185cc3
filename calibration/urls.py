from django.utils.translation import gettext_lazy as _

from calibration.views.certificates import CertificatePages
from calibration.views.item_history import item_requests_panel, results_panel
from calibration.views.item_tests import ItemTestPages, ReportPages, reports_panel
from calibration.views.jobs import JobPages, jobs_panel
from calibration.views.monte_carlo import MonteCarloPages
from calibration.views.offers import OfferPages
from calibration.views.procedures import ProcedurePages
from calibration.views.requests import RequestItemPages, RequestPages, requests_panel
from calibration.views.traceability import dependants_tab
from instruments.models import Instrument
from instruments.views.equipment import EquipmentPages
from laboratory.models import Organisation
from ui.pages import extra_panels, extra_tabs

extra_panels[Instrument] += [jobs_panel, results_panel, item_requests_panel, reports_panel]
extra_panels[Organisation].append(requests_panel)
extra_tabs["instrument"].append(("dependants", _("Certificates that lean on it")))

_PAGES = (
    RequestPages,
    RequestItemPages,
    OfferPages,
    JobPages,
    CertificatePages,
    ProcedurePages,
    ReportPages,
    ItemTestPages,
    MonteCarloPages,
)

urlpatterns = [
    EquipmentPages().route("<int:pk>/certificates/", dependants_tab, "dependants"),
    *(url for pages in _PAGES for url in pages().urls),
]
