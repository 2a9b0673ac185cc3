from calibration.views.certificates import CertificatePages
from calibration.views.item_tests import ItemTestPages, ReportPages, reports_panel
from calibration.views.jobs import JobPages, jobs_panel
from calibration.views.monte_carlo import MonteCarloPages
from calibration.views.procedures import ProcedurePages
from instruments.models import Instrument
from ui.pages import extra_panels

extra_panels[Instrument] += [jobs_panel, reports_panel]

urlpatterns = [
    url
    for pages in (JobPages, CertificatePages, ProcedurePages, ReportPages, ItemTestPages, MonteCarloPages)
    for url in pages().urls
]
