"""My work: what waits for this person, the earliest promise first, and then the oldest."""

import datetime as dt
from collections.abc import Iterable, Iterator
from itertools import islice, starmap
from typing import Any

from django.db.models import Exists, F, OuterRef, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.html import format_html
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from calibration.models import Certificate, ItemTestReport, Job, Procedure, Request, RequestItem, Subcontract
from calibration.models.request import REVIEWERS
from calibration.presentation.progress import certificate_status, promised_date
from calibration.services import review
from calibration.services.issuing import SIGNATORIES
from calibration.services.requests.promises import by_promise
from calibration.services.requests.subcontract_review import UNFINISHED
from calibration.services.supervision import to_countersign
from calibration.views.requests import RequestPages, requests_table
from calibration.views.subcontracts import subcontracts_table
from complaints.models import Action, Complaint, Nonconformity
from complaints.presentation.cases import cases_table
from complaints.services.handling import approvers
from complaints.views.feedback import invitation_panel
from instruments.models import Calibration, Instrument, Study
from instruments.services.confirmation import CONFIRMERS
from laboratory.models import Act, Document, Laboratory
from laboratory.services.authorisations import is_authorised
from laboratory.services.documents import APPROVERS
from laboratory.services.passwords import provisional_password_obstacles
from laboratory.services.seal import seal_obstacles, seal_warnings
from lims import reminders
from lims.checklist import checklist
from lims.personnel_reminders import to_read_and_sign
from proficiency.models import Participant, Round
from proficiency.services.rounds import AUTHORISERS
from proficiency.views.portal import participant_status
from proficiency.views.rounds import round_status
from records.access import MANAGERS, MEMBERS, STAFF, Actor, holds
from records.errors import Obstacle
from records.models import Notice, Record, Signature
from records.services.work import reasons_to_wait
from ui import display
from ui.pages import actor

_MOST = 25


def _jobs_table(jobs: Iterable[Job]) -> str:
    jobs = list(jobs)
    is_dated = any(getattr(job, "promised_on", None) for job in jobs)
    returned = display.badge(_("Returned"), "warn")
    rows = [
        (
            format_html("{} {}", display.link(job), returned if getattr(job, "was_returned", False) else ""),
            job.item.code,
            job.customer,
            job.received_on,
            *[promised_date(job)] * is_dated,
        )
        for job in jobs
    ]
    return display.table(
        [_("Job"), _("Item"), _("Customer"), _("Date of receipt"), *[_("Promised date")] * is_dated], rows
    )


def _jobs(user: Actor, laboratory: Laboratory) -> Iterator[tuple[str, str]]:
    jobs = by_promise(Job.visible_to(user).select_related("item", "customer"), "received_on", "pk")
    if holds(user, MEMBERS):
        yield _("Awaiting your countersignature"), _jobs_table(one.job for one in to_countersign(user))
    if holds(user, SIGNATORIES):
        in_review = jobs.filter(state=Job.State.IN_REVIEW)[:_MOST]
        own = [job for job in in_review if not (laboratory.second_person_required and review.took_part(user, job))]
        yield _("Awaiting your approval"), _jobs_table(own)
    if holds(user, Job.writers):
        signed = Signature.objects.filter(subject_type=Job._meta.label_lower, subject_id=OuterRef("pk"))
        at_bench = jobs.filter(Q(operator=user.pk) | ~Q(amends=None), state=Job.State.OPEN).annotate(
            was_returned=Exists(signed)
        )
        yield _("On your bench"), _jobs_table(at_bench[:_MOST])


def _requests(user: Actor) -> Iterator[tuple[str, str]]:
    requests, state = Request.visible_to(user).order_by(F("promised_on").asc(nulls_last=True), "pk"), Request.State
    if not holds(user, STAFF):
        yield _("Offers that await your answer"), requests_table(requests.filter(state=state.OFFERED))
        under_way = requests.filter(state__in=[state.IN_REVIEW, state.ACCEPTED, state.IN_PROGRESS])
        yield _("Requests under way"), requests_table(under_way)
    if holds(user, REVIEWERS):
        yield _("Requests to review"), requests_table(requests.filter(state=state.IN_REVIEW), with_customer=True)
    if holds(user, Job.writers):
        agreed = requests.filter(state__in=[state.ACCEPTED, state.IN_PROGRESS])
        items = RequestItem.objects.filter(request=OuterRef("pk"), dispatched_on=None)
        busy = Job.objects.filter(request_item=OuterRef("pk"), state__in=[Job.State.OPEN, Job.State.IN_REVIEW])
        elsewhere = Subcontract.objects.filter(UNFINISHED)
        awaited, ready = (
            items.filter(received_on=None, is_withdrawn=False),
            items.exclude(received_on=None).filter(
                ~Exists(busy), ~Exists(elsewhere.filter(request_item=OuterRef("pk")))
            ),
        )
        yield _("Items on their way"), requests_table(agreed.filter(Exists(awaited)), with_customer=True)
        yield _("Subcontracted items"), subcontracts_table(elsewhere.exclude(request_item__received_on=None))
        yield _("Items to dispatch"), requests_table(agreed.filter(Exists(ready)), with_customer=True)


def _rounds(user: Actor) -> Iterator[tuple[str, str]]:
    live = Round.objects.filter(cancelled_on=None).exclude(state=Round.State.CLOSED)
    own = Participant.objects.filter(Participant.own(user), round__in=live).exclude(state=Participant.State.LEFT)
    taking_part = [(display.link(one, one.round), one.round.title, participant_status(one)) for one in own]
    yield _("Your intercomparisons"), display.table([_("Round"), _("Title"), _("Status")], taking_part)
    if holds(user, AUTHORISERS):
        mine = Q(coordinator=user.pk)
        lists = {_("Rounds under way"): mine}
        if is_authorised(user, Act.ROUNDS, Laboratory.current().today()):
            to_sign = Q(state__in=[Round.State.DESIGN, Round.State.SCORING, Round.State.DRAFT])
            lists[_("Rounds with a plan or a report to sign")] = to_sign & ~mine
        for title, wanted in lists.items():
            found = Round.visible_to(user).filter(wanted, pk__in=live)
            rows = [(display.link(one), one.title, round_status(one)) for one in found]
            yield title, display.table([_("Round"), _("Title"), _("Phase")], rows)


def _cases(user: Actor) -> Iterator[tuple[str, str]]:
    if not holds(user, STAFF):
        yield _("Complaints and appeals"), cases_table(Complaint.visible_to(user).filter(closed_on=None), False)
        return
    proposed = Complaint.visible_to(user).filter(state=Complaint.State.DECISION)
    yield _("Outcomes to approve"), cases_table(one for one in proposed if user in approvers(one))
    own = (model.visible_to(user).filter(owner=user.pk, closed_on=None) for model in (Complaint, Nonconformity, Action))
    yield _("In your charge"), cases_table(case for cases in own for case in cases.order_by("pk")[:_MOST])


def _to_approve(user: Actor, laboratory: Laboratory) -> str:
    found: list[Record] = []
    if holds(user, APPROVERS):
        drafts: list[Any] = [Procedure.objects, Document.objects, Study.objects.select_related("instrument")]
        found += [record for records in drafts for record in records.filter(state="draft")]
    if holds(user, SIGNATORIES):
        found += ItemTestReport.objects.filter(state="open", tests__is_void=False).distinct()
    if holds(user, CONFIRMERS) and is_authorised(user, Act.EQUIPMENT, laboratory.today()):
        calibrations = Calibration.objects.filter(is_void=False).exclude(instrument__state=Instrument.State.RETIRED)
        later = calibrations.filter(instrument=OuterRef("instrument"), calibrated_on__gt=OuterRef("calibrated_on"))
        found += calibrations.filter(~Exists(later), state=Calibration.State.ENTERED).select_related("instrument")
    rows = [(display.link(one), capfirst(one._meta.verbose_name)) for one in sorted(found, key=lambda r: r.created_at)]
    return display.table([_("Name"), _("Kind")], rows[:_MOST])


def _due(tasks: Iterable[reminders.Due], today: dt.date) -> str:
    rows = [
        (
            format_html('<a href="{}">{}</a>', due.url, due.what),
            due.day,
            display.badge(_("Overdue"), "bad") if due.day < today else display.badge(_("Due soon"), "warn"),
        )
        for due in islice(tasks, _MOST)
    ]
    return display.table([_("Task"), _("Date"), _("Status")], rows)


def _certificates(user: Actor) -> str:
    latest = Certificate.visible_to(user).select_related("customer").defer("content_data")[:8]
    with_customer = holds(user, STAFF)
    rows = [
        (display.link(c), c.item_code, *[c.customer] * with_customer, c.issued_on, certificate_status(c))
        for c in latest
    ]
    return display.table(
        [_("Certificate"), _("Item"), *[_("Customer")] * with_customer, _("Date of issue"), _("Status")], rows
    )


def _obstacles(user: Actor, laboratory: Laboratory) -> Iterator[Obstacle]:
    """What is in the way of this person's signature and, for those who can mend it, of everybody's PDFs."""
    if holds(user, MEMBERS):
        yield from provisional_password_obstacles(user)
    if holds(user, MANAGERS):
        yield from seal_obstacles()
        yield from (Obstacle(text, laboratory.url("key")) for text in seal_warnings())
        for reason, count in reasons_to_wait().items():
            yield Obstacle(_("Tasks that wait: %(count)s. %(reason)s") % {"count": count, "reason": reason})


def home(request: HttpRequest) -> HttpResponse:
    user, laboratory = actor(request), Laboratory.current()
    is_staff, is_starting = holds(user, STAFF), holds(user, MANAGERS) and not Certificate.objects.exists()
    waiting = [*_jobs(user, laboratory), *_requests(user)]
    if is_staff:
        waiting.append((_("Other records to approve"), _to_approve(user, laboratory)))
    today = laboratory.today()
    waiting += [
        *_rounds(user),
        *_cases(user),
        (_("To read and sign"), _due(starmap(reminders.Due, to_read_and_sign(user, today)), today)),
        (_("Falling due"), _due(reminders.due_for(user, today), today)),
    ]
    undecided = laboratory.undecided_rules if holds(user, Laboratory.writers) else []
    actions = [(_("Walk-in job"), reverse("request-walk-in")), (_("Open a job"), reverse("job-add"))]
    context = {
        "title": _("My work") if is_staff else _("Overview"),
        "actions": actions if holds(user, Job.writers) else [],
        "main_action": not is_staff
        and holds(user, Request.writers)
        and (RequestPages.add_label, reverse("request-add")),
        # What is falling due has its own panel.
        "notices": list(Notice.visible_to(user).filter(is_read=False).exclude(topic=reminders.TOPIC)[:5]),
        "is_idle": not is_starting and not undecided and not any(content for _title, content in waiting),
        "obstacles": list(_obstacles(user, laboratory)),
        "undecided_rules": undecided,
        "checklist": is_starting and checklist(laboratory),
        "panels": [
            *(display.panel(*one) for one in [*waiting, (_("Latest certificates"), _certificates(user))]),
            invitation_panel(request),
        ],
    }
    return render(request, "lims/home.html", context)
