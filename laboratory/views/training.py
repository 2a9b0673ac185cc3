"""Competence requirements, and training records."""

from django.http import HttpRequest
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from laboratory.models import Requirement, Training, today
from laboratory.models.training import Outcome
from laboratory.personnel_forms import RequirementForm, TrainingForm
from laboratory.services.authorisations import save_requirement
from laboratory.views.competence import competence_tabs
from records.services.editing import R
from ui import display
from ui.pages import Column, Pages, query_id


class CompetenceTabPages(Pages[R]):
    def list_tabs(self) -> list[tuple[str, str, bool]]:
        return competence_tabs(f"{self.name}-list")


def outcome_badge(outcome: str, is_void: bool) -> str:
    if is_void:
        return display.badge(gettext("Entered by mistake"), "quiet")
    return display.badge(Outcome(outcome).label, "good" if outcome == Outcome.SATISFACTORY else "bad")


def training_status(training: Training) -> str:
    is_good = not training.is_void and training.outcome == Outcome.SATISFACTORY
    if is_good and training.valid_until and training.valid_until < today():
        return display.badge(gettext("Lapsed"), "warn")
    return outcome_badge(training.outcome, training.is_void)


def _demand(requirement: Requirement) -> str:
    if requirement.jobs:
        return gettext("Supervised jobs: %(count)s") % {"count": requirement.jobs}
    if requirement.months:
        return gettext("Months between monitorings: %(count)s") % {"count": requirement.months}
    return requirement.get_kind_display()


def _requirement_status(requirement: Requirement) -> str:
    if requirement.is_void:
        return display.badge(gettext("No longer required"), "quiet")
    return display.badge(gettext("In force"), "good")


class RequirementPages(CompetenceTabPages[Requirement]):
    model = Requirement
    path = "competence-requirements"
    add_label = _("Add a requirement")
    how_to_start = _(
        "Say what each act requires: training, a number of supervised jobs, or monitoring at an interval. "
        "Each authorisation is then held against it."
    )
    columns = (
        "title",
        Column(_("Kind"), _demand, "kind"),
        "acts",
        Column(_("Procedure"), lambda one: one.procedure_code or gettext("Every procedure"), "procedure_code"),
        Column(_("Status"), _requirement_status, "is_void"),
    )
    form = RequirementForm
    save = staticmethod(save_requirement)
    facts = ("kind", "jobs", "months", "acts", "procedure_code")

    def status(self, record: Requirement) -> str:
        return _requirement_status(record)


class TrainingPages(CompetenceTabPages[Training]):
    model = Training
    path = "trainings"
    add_label = _("Record training")
    how_to_start = _("Record courses and qualifications here. An authorisation cites them, and shows when they lapse.")
    columns = ("title", "person", "completed_on", "valid_until", Column(_("Status"), training_status, "outcome"))
    filters = {"person": ["exact"]}
    related = ("person",)
    form = TrainingForm
    facts = ("person", "provider", "completed_on", "valid_until", "requirements", "acts", "evaluation")

    def initial(self, request: HttpRequest) -> dict[str, object]:
        meets = Requirement.objects.filter(pk=query_id(request, "requirement")).first()
        own = {"requirements": [meets.pk], "title": meets.title} if meets else {}
        return {"person": query_id(request, "person"), "completed_on": today(), **own}

    def status(self, record: Training) -> str:
        return training_status(record)
