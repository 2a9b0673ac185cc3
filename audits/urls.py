from django.urls import path

from audits.views import readiness, vertical
from audits.views.audits import AuditPages, ChecklistPages, FindingPages
from audits.views.oversight import FailurePages, ReviewPages
from audits.views.retention import erasure_action, safekeeping_action
from calibration.models import Certificate
from laboratory.models import Laboratory, Organisation
from proficiency.models import Participant, Round
from ui.pages import extra_actions, extra_panels

for model in (Certificate, Round, Participant):
    extra_actions[model].append(vertical.audit_action)
    extra_panels[model].append(vertical.walks_panel)
extra_actions[Organisation].append(erasure_action)
extra_actions[Laboratory].append(safekeeping_action)

_PAGES = (
    AuditPages,
    FindingPages,
    ChecklistPages,
    vertical.VerticalAuditPages,
    vertical.SamplePages,
    ReviewPages,
    FailurePages,
)

urlpatterns = [
    *(url for pages in _PAGES for url in pages().urls),
    path("readiness/", readiness.dashboard, name="readiness"),
    path("readiness/verify/", readiness.verify, name="readiness-verify"),
    path("readiness/<slug:key>/", readiness.behind, name="readiness-list"),
]
