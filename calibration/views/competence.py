"""Supervised jobs, monitoring, the matrix of people and procedures, and how each person stands."""

import datetime as dt
from collections.abc import Iterable, Iterator
from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.html import format_html_join
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe
from django_stubs_ext import StrOrPromise

from calibration.forms.competence import MonitoringForm, SupervisionForm
from calibration.models import Job, Monitoring, Supervision
from calibration.services import supervision as supervising
from calibration.services.monitoring import save_monitoring
from calibration.services.practice import Practice, practice_matrix
from calibration.services.requirements import CompetenceRecords, Fulfilment, Proof
from calibration.services.results import job_view
from laboratory.models import Act, Authorisation, Requirement, Training, User, people_with, today
from laboratory.services.authorisations import is_authorised
from laboratory.views.competence import authorisation_standing, competence_tabs
from laboratory.views.training import CompetenceTabPages, TrainingPages, outcome_badge, training_status
from records.access import MEMBERS, Actor, holds, require
from records.localisation import sentence
from records.services.steps import Step
from ui import display
from ui.pages import Column, Pages, actor, query_id
from ui.views.selections import step_on_rows

_SOON = dt.timedelta(days=60)


def supervision_status(supervision: Supervision) -> str:
    job = supervision.job
    if supervision.is_void:
        return outcome_badge("", True)
    if job.state == Job.State.CANCELLED:
        return display.badge(job.get_state_display(), "quiet")
    if job.operator_id != supervision.trainee_id:
        return display.badge(gettext("The job has another operator"), "quiet")
    if job.state == Job.State.OPEN:
        return display.badge(job.get_state_display(), "busy")
    if not supervision.outcome:
        return display.badge(gettext("To be countersigned"), "warn")
    return outcome_badge(supervision.outcome, False)


def _monitoring_status(monitoring: Monitoring) -> str:
    return outcome_badge(monitoring.outcome, monitoring.is_void)


def _what_is_signed(supervision: Supervision) -> str:
    job, view = supervision.job, job_view(supervision.job)
    return display.joined(display.link(job), job.item.code, supervision.trainee, view and view.badge, separator=" · ")


def _on_its_own_line(supervision: Supervision) -> str:
    return display.section(_what_is_signed(supervision))


class SupervisionPages(CompetenceTabPages[Supervision]):
    model = Supervision
    path = "supervised-jobs"
    add_label = _("Name a supervisor")
    how_to_start = _(
        "A trainee can be a job's operator under a supervisor who is authorised for its procedure. "
        "This covers the trainee's other jobs in the same run too."
    )
    columns = (
        "job",
        "trainee",
        "supervisor",
        Column(_("Procedure"), lambda one: one.job.procedure.code, "job__procedure__code"),
        Column(_("Date"), lambda one: display.text(one.job.performed_on), "job__performed_on"),
        Column(_("Status"), supervision_status, "outcome"),
    )
    filters = {"trainee": ["exact"], "supervisor": ["exact"]}
    related = ("job__procedure", "trainee", "supervisor")
    form = SupervisionForm
    save = staticmethod(supervising.save_supervision)
    steps = (supervising.countersign,)
    row_actions = (
        step_on_rows(
            supervising.countersign, _("Jobs countersigned"), _on_its_own_line, supervising.countersign.explanation
        ),
    )
    facts = ("job", "trainee", "supervisor", "outcome", "comment")

    def initial(self, request: HttpRequest) -> dict[str, object]:
        return {"job": query_id(request, "job")}

    def form_explanation(self, record: Supervision) -> str:
        return "" if record.pk else str(self.how_to_start)

    def after_adding(self, record: Supervision) -> str:
        return record.job.get_absolute_url()

    def after_step(self, record: Supervision, step: Step[Supervision]) -> str:
        return record.job.get_absolute_url()

    def summary(self, record: Supervision, step: Step[Supervision]) -> str:
        return _what_is_signed(record)

    def status(self, record: Supervision) -> str:
        return supervision_status(record)


class MonitoringPages(CompetenceTabPages[Monitoring]):
    model = Monitoring
    path = "competence-monitoring"
    add_label = _("Record monitoring")
    how_to_start = _(
        "Record what you saw of a colleague's work. After an unsatisfactory outcome their jobs carry a caution, "
        "until a later one is satisfactory."
    )
    columns = (
        "person",
        "done_on",
        "act",
        "procedure_code",
        "method",
        Column(_("Result"), _monitoring_status, "outcome"),
    )
    filters = {"person": ["exact"], "outcome": ["exact"]}
    related = ("person",)
    form = MonitoringForm
    save = staticmethod(save_monitoring)
    facts = ("person", "act", "job", "procedure_code", "method", "done_on", "findings", "observer")

    def initial(self, request: HttpRequest) -> dict[str, object]:
        meets = Requirement.objects.filter(pk=query_id(request, "requirement")).first()
        own = {"act": meets.acts[0], "procedure_code": meets.procedure_code} if meets else {}
        return {"person": query_id(request, "person"), "done_on": today(), **own}

    def status(self, record: Monitoring) -> str:
        return _monitoring_status(record)


def _fulfilment_status(one: Fulfilment) -> str:
    if not one.is_met:
        return display.badge(gettext("Not met"), "bad")
    if one.until:
        label = gettext("Until %(day)s") % {"day": display.text(one.until)}
        return display.badge(label, "warn" if one.until < today() + _SOON else "good" if one.proofs else "quiet")
    return display.badge(gettext("Met"), "good")


def _practice_lines(one: Practice, day: dt.date) -> Iterator[str]:
    if one.authorisation:
        yield display.link(one.authorisation, authorisation_standing(one.authorisation, day))
    else:
        yield display.badge(gettext("In training"), "busy")
    if not one.is_authorised:
        yield gettext("Supervised jobs: %(count)s") % {"count": one.supervised_jobs}
    if one.last_job_on:
        yield gettext("Last job: %(day)s") % {"day": display.text(one.last_job_on)}
    if one.is_out_of_practice:
        yield display.badge(gettext("No job for a year"), "warn")
    elif not one.last_job_on:
        yield gettext("No job yet")
    for own in one.fulfilments:
        if not own.is_met or (own.until and own.until < day + _SOON):
            yield display.joined(_fulfilment_status(own), own.requirement.title, separator=" ")
    if one.failed_monitoring:
        yield display.link(one.failed_monitoring, display.badge(gettext("Unsatisfactory monitoring"), "bad"))


@require_safe
def practice(request: HttpRequest, pages: Pages[Authorisation]) -> HttpResponse:
    require(actor(request), pages.readers)
    day = today()
    found = practice_matrix(day)
    cells = {
        (one.procedure, one.person): format_html_join("", "<div>{}</div>", zip(_practice_lines(one, day)))
        for one in found
    }
    people = sorted({one.person for one in found}, key=str)
    rows = [
        (
            display.joined(display.link(procedure, procedure.code), display.paragraph(procedure.title, "help")),
            *(cells.get((procedure, person), "—") for person in people),
        )
        for procedure in dict.fromkeys(one.procedure for one in found)
    ]
    table = display.table([gettext("Procedure"), *map(display.link, people)], rows)
    context = {
        "title": pages.title,
        "tabs": competence_tabs("authorisation-practice"),
        "panels": [
            display.panel(Act.CALIBRATE.label, table, gettext("Nobody is authorised for a procedure in force."))
        ],
    }
    return render(request, "ui/page.html", context)


def _remedy(user: Actor, person: User, one: Fulfilment) -> str:
    kind = one.requirement.kind
    pages = MonitoringPages() if kind == Requirement.Kind.MONITORING else TrainingPages()
    if kind == Requirement.Kind.SUPERVISED or not pages.may_write(user) or (one.is_met and not one.until):
        return ""
    query = urlencode({"person": person.pk, "requirement": one.requirement.pk})
    return display.button(pages.add_label, f"{pages.url('add')}?{query}", one.requirement)


def _fulfilments_table(
    user: Actor, heading: StrOrPromise, found: Iterable[tuple[User | Requirement, User, Fulfilment]]
) -> str:
    rows = [
        (
            display.link(first),
            sentence(one.text),
            display.joined(_fulfilment_status(one), _remedy(user, person, one), separator=" "),
        )
        for first, person, one in found
    ]
    return display.table([heading, _("Evidence"), _("Status")], rows)


def _proofs_table(proofs: Iterable[Proof]) -> str:
    def described(one: Proof) -> tuple[object, dt.date, str]:
        if isinstance(one, Training):
            return one.title, one.completed_on, training_status(one)
        if isinstance(one, Supervision):
            return one.job, one.job.last_day, supervision_status(one)
        return one.get_method_display(), one.done_on, _monitoring_status(one)

    found = sorted(((one, *described(one)) for one in proofs), key=lambda row: row[2], reverse=True)
    rows = [
        (display.link(one, name), capfirst(one._meta.verbose_name), day, status) for one, name, day, status in found
    ]
    return display.table([_("Name"), _("Kind"), _("Date"), _("Status")], rows)


def authorisation_panels(request: HttpRequest, authorisation: Authorisation) -> str:
    person = authorisation.person
    day = min(max(today(), authorisation.valid_from), authorisation.valid_until or dt.date.max)
    found = CompetenceRecords(person.pk).fulfilments(person.pk, authorisation.acts, authorisation.procedure_code, day)
    cited = authorisation.citations.select_related("training", "supervision__job", "monitoring")
    return display.joined(
        display.panel(_("Records cited when it was granted"), _proofs_table(one.cited for one in cited)),
        display.panel(
            gettext("Requirements on %(day)s") % {"day": display.text(day)},
            _fulfilments_table(actor(request), _("Requirement"), ((one.requirement, person, one) for one in found)),
        ),
    )


def requirement_panel(request: HttpRequest, requirement: Requirement) -> str:
    """Those who are authorised for one of its acts, and anyone else who has something towards it."""
    records, day = CompetenceRecords(requirements=[requirement]), today()
    bound = {authorisation.person_id: one for authorisation, one in records.of_the_authorised(day)}
    found = [
        (person, person, bound.get(person.pk, one))
        for person in people_with(MEMBERS)
        for one in records.fulfilments(person.pk, requirement.acts, "", day)
        if person.pk in bound or one.proofs
    ]
    return display.panel(_("People"), _fulfilments_table(actor(request), _("Person"), found))


def person_panel(request: HttpRequest, person: User) -> str:
    if person.organisation_id:
        return ""
    user, records = actor(request), CompetenceRecords(person.pk)
    found = [(one.requirement, person, one) for _authorisation, one in records.of_the_authorised(today())]
    supervised = Supervision.objects.filter(trainee=person, is_void=False).select_related("job")
    proofs: list[Proof] = [*person.trainings.filter(is_void=False), *supervised, *records.monitorings]
    actions = [
        (pages.add_label, f"{pages.url('add')}?person={person.pk}")
        for pages in (TrainingPages(), MonitoringPages())
        if pages.may_write(user)
    ]
    return display.joined(
        display.panel(_("Requirements"), _fulfilments_table(user, _("Requirement"), found)),
        display.panel(_("Training and monitoring"), _proofs_table(proofs), "", *actions),
    )


def supervision_panel(request: HttpRequest, job: Job) -> str:
    if not (found := supervising.supervision_of(job)):
        return ""
    facts = display.facts(found, ["trainee", "supervisor", "comment"])
    status = (_("Status"), display.link(found, supervision_status(found)))
    return display.panel(_("Supervised job"), display.pairs(*facts, status))


def supervision_action(request: HttpRequest, job: Job) -> list[tuple[StrOrPromise, str]]:
    """Naming a supervisor is offered only where the operator needs one."""
    user = actor(request)
    if found := supervising.supervision_of(job):
        is_mine = found.supervisor_id == user.pk and supervising.awaits_countersignature(found)
        return [(supervising.countersign.label, found.url("countersign"))] * is_mine
    if job.state != Job.State.OPEN or not holds(user, Supervision.writers):
        return []
    if all(is_authorised(job.operator, Act.CALIBRATE, day, job.procedure.code) for day in supervising.days_of(job)):
        return []
    return [(SupervisionPages.add_label, f"{reverse('supervision-add')}?job={job.pk}")]
