from django.urls import path

from calibration.models import Certificate, ExcursionEvaluation, Request
from complaints.models import Complaint
from complaints.views import complaints, feedback, nonconformities
from complaints.views.actions import ActionPages, RiskPages
from complaints.views.cases import arising_from_record
from complaints.views.impact import ImpactPages
from complaints.views.letters import LetterPages
from instruments.models import Calibration, Instrument
from laboratory.models import Organisation
from proficiency.models import ExternalRound, Participant, Round
from ui.pages import extra_actions, extra_panels

for model in (Certificate, Round, Participant, Organisation):
    extra_panels[model].append(complaints.complaints_panel)
for source in (Certificate, Calibration, ExternalRound, ExcursionEvaluation):
    extra_panels[source].append(arising_from_record)
extra_panels[Instrument].insert(0, nonconformities.instrument_panel)
extra_actions[Certificate].append(complaints.complain_action)
extra_actions[Participant].append(complaints.complain_action)
for delivery in (Request, Certificate, Participant):
    extra_actions[delivery].append(feedback.feedback_action)
for rated in (Request, Certificate, Participant, Round, Organisation, Complaint):
    extra_panels[rated].append(feedback.feedback_panel)

_PAGES = (
    complaints.ComplaintPages,
    complaints.AnalysisPages,
    feedback.FeedbackPages,
    LetterPages,
    nonconformities.NonconformityPages,
    nonconformities.HoldPages,
    ImpactPages,
    ActionPages,
    RiskPages,
)

urlpatterns = [
    path("complaints/procedure/", complaints.procedure, name="complaint-procedure"),
    *(url for pages in _PAGES for url in pages().urls),
]
