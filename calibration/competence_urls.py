from calibration.models import Job
from calibration.views import competence
from laboratory.models import Authorisation, Requirement, User
from laboratory.views.competence import AuthorisationPages
from ui.pages import extra_actions, extra_panels

extra_panels[Authorisation].append(competence.authorisation_panels)
extra_panels[Requirement].append(competence.requirement_panel)
extra_panels[User].append(competence.person_panel)
extra_panels[Job].append(competence.supervision_panel)
extra_actions[Job].append(competence.supervision_action)

urlpatterns = [
    AuthorisationPages().route("by-procedure/", competence.practice, "practice"),
    *competence.SupervisionPages().urls,
    *competence.MonitoringPages().urls,
]
