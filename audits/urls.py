from django.urls import path

from audits.views import readiness, vertical
from audits.views.audits import AuditPages, ChecklistPages, FindingPages
from audits.views.oversight import FailurePages, ReviewPages
from calibration.models import Certificate
from proficiency.models import Participant, Round
from ui.pages import extra_actions, extra_panels

for model in (Certificate, Round, Participant):
    extra_actions[model].append(vertical.audit_action)
    extra_panels[model].append(vertical.walks_panel)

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
