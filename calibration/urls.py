from calibration.views.certificates import CertificatePages
from calibration.views.jobs import JobPages, jobs_panel
from calibration.views.procedures import ProcedurePages
from instruments.models import Instrument
from ui.pages import extra_panels

extra_panels[Instrument].append(jobs_panel)

urlpatterns = [*JobPages().urls, *CertificatePages().urls, *ProcedurePages().urls]
