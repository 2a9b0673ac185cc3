"""Are we ready for the assessor? Each figure is the length of a list that can be shown."""

import datetime as dt
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import starmap
from statistics import median
from typing import Any

from dateutil.relativedelta import relativedelta
from django.db.models import Count
from django.urls import reverse
from django.utils.text import capfirst, format_lazy
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from assurance.services import oversight as assurance
from assurance.services.cmc import Capabilities, Standing, Support
from audits.models import Failure, Finding, Review
from audits.services import safekeeping
from audits.services.personnel import Personnel
from audits.services.programme import programme
from audits.services.rooms import doubtful_logs, open_excursions
from audits.services.suppliers import evaluations_due, unproven_work
from calibration.models import Certificate, Job, Procedure, Request
from complaints.models import Action, Complaint, Hold, Nonconformity, Risk
from complaints.services import feedback
from instruments.models import Instrument
from instruments.services.plan import CALIBRATION, Entry, plan
from laboratory.models import Authorisation, Document, Laboratory, Revision
from laboratory.services.seal import seal_obstacles, seal_warnings
from metrology.proficiency.results import Score
from proficiency.models import ExternalRound
from proficiency.models.round import ORGANISERS
from proficiency.services import collusion
from proficiency.services.coverage import coverage
from records.access import Actor
from records.fields import valid_on
from records.models import Record, Verification

READERS = ORGANISERS
AGES = {
    "new": (0, 30, _("Up to 30 days")),
    "older": (31, 90, _("31 to 90 days")),
    "oldest": (91, 10**5, _("Over 90 days")),
}
CASES: dict[str, type[Complaint | Nonconformity | Action | Finding]] = {
    "complaints": Complaint,
    "nonconformities": Nonconformity,
    "actions": Action,
    "findings": Finding,
}
TRAIL_STALE_AFTER = dt.timedelta(31)


@dataclass(frozen=True)
class Row:
    label: str
    url: str
    detail: str = ""
    day: dt.date | None = None


@dataclass(frozen=True)
class Figure:
    label: StrOrPromise
    rows: Callable[[], Iterable[Row]]
    is_gap: bool = True  # anything in it is something that an assessor would raise

    @cached_property
    def listed(self) -> list[Row]:
        return list(self.rows())


@dataclass(frozen=True)
class Month:
    first: dt.date
    last: dt.date
    issued: int
    median_days: float | None  # from the item's receipt to the certificate


def _row(record: Record, day: dt.date | None = None) -> Row:
    return Row(str(record), record.get_absolute_url(), getattr(record, "title", ""), day)


class Readiness:
    def __init__(self, user: Actor) -> None:
        self.user, self.laboratory = user, Laboratory.current()
        self.today = self.laboratory.today()

    @cached_property
    def _plan(self) -> list[Entry]:
        return [one for one in plan(self.user, self.today) if one.instrument.state == Instrument.State.IN_SERVICE]

    def _overdue(self, task: str) -> Iterator[Row]:
        late = (one for one in self._plan if one.task == task and one.standing == "overdue")
        return (Row(one.instrument.code, one.url, one.title, one.due_on) for one in late)

    def _authorisations(self) -> Iterator[Row]:
        """Those that ran out within the last year, and that nothing has renewed."""
        own = list(Authorisation.objects.filter(person__is_active=True).select_related("person"))
        for one in own:
            if one.valid_until and self.today - dt.timedelta(365) <= one.valid_until < self.today:
                others = [new for new in own if new.person_id == one.person_id and new.holds_on(self.today)]
                if not all(any(new.covers(act, one.procedure_code) for new in others) for act in one.acts):
                    yield _row(one, one.valid_until)

    def _self_granted(self) -> Iterator[Row]:
        """Those in force that nothing granted by a colleague covers."""
        own = list(Authorisation.objects.filter(valid_on(self.today), person__is_active=True).select_related("person"))
        for one in own:
            others = [new for new in own if new.person_id == one.person_id and not new.is_self_granted]
            if not all(any(new.covers(act, one.procedure_code) for new in others) for act in one.acts):
                yield _row(one, one.valid_from)

    def _documents(self) -> Iterator[Row]:
        for model in (Procedure, Document):
            late = model.objects.filter(state=Revision.State.APPROVED, review_due__lt=self.today)
            yield from (_row(one, one.review_due) for one in late)

    @cached_property
    def _open(self) -> dict[str, list[Any]]:
        return {
            key: list(model.visible_to(self.user).filter(closed_on=None))
            for key, model in (CASES | {"risks": Risk}).items()
        }

    def _opened_on(self, case: Record) -> dt.date:
        return getattr(case, "received_on", None) or self.laboratory.day_of(case.created_at)

    def _aged(self, kind: str, age: str) -> Iterator[Row]:
        least, most, _label = AGES[age]
        dated = ((case, self._opened_on(case)) for case in self._open[kind])
        return (_row(case, day) for case, day in dated if least <= (self.today - day).days <= most)

    def _late_cases(self) -> Iterator[Row]:
        for case in (case for cases in self._open.values() for case in cases):
            day = case.check_on if case.state == Action.State.DONE else getattr(case, "due_on", None)
            if day and day < self.today:
                yield _row(case, day)

    def _major_findings(self) -> Iterator[Row]:
        return (_row(one, self._opened_on(one)) for one in self._open["findings"] if one.grade == Finding.Grade.MAJOR)

    def _audit_gaps(self) -> Iterator[Row]:
        gaps = (one for one in programme(self.today) if one.standing == "gap")
        return (Row(one.label, reverse("audit-programme"), day=one.due_on) for one in gaps)

    def _participation_gaps(self) -> Iterator[Row]:
        gaps = (one for one in coverage(self.today) if one.standing != "covered")
        return (Row(str(one.entry), reverse("externalround-plan"), day=one.due_on) for one in gaps)

    def _review(self) -> Iterator[Row]:
        last = Review.objects.filter(state=Review.State.APPROVED).first()
        due_on = last.held_on + relativedelta(months=self.laboratory.audit_cycle_months) if last else None
        if not due_on or due_on < self.today:
            yield Row(gettext("No management review within the cycle"), reverse("review-list"), day=due_on)

    @cached_property
    def verification(self) -> Verification | None:
        return Verification.objects.first()

    def _trail(self) -> Iterator[Row]:
        last, url = self.verification, reverse("readiness")
        day = self.laboratory.day_of(last.at) if last else None
        yield from (Row(text, url, day=day) for text in (last.first_findings.splitlines() if last else ()))
        if not day or day < self.today - TRAIL_STALE_AFTER:
            yield Row(gettext("The trail has not been verified in the last month"), url, day=day)

    def _seal(self) -> Iterator[Row]:
        for text in (*(obstacle.text for obstacle in seal_obstacles()), *seal_warnings()):
            yield Row(text, self.laboratory.get_absolute_url())

    def _failures(self) -> Iterator[Row]:
        seen = set(Failure.visible_to(self.user).values_list("pk", flat=True))
        for one in Failure.objects.filter(action_taken=""):
            yield (
                Row(one.title, one.get_absolute_url(), day=one.day)
                if one.pk in seen
                else Row(gettext("A system failure"), "", day=one.day)
            )

    def _late_requests(self) -> Iterator[Row]:
        agreed = Request.visible_to(self.user).filter(state__in=[Request.State.ACCEPTED, Request.State.IN_PROGRESS])
        return (_row(one, one.wanted_by) for one in agreed.filter(wanted_by__lt=self.today))

    @cached_property
    def _cmcs(self) -> list[Standing]:
        return Capabilities().standings()

    def _assurance(self) -> dict[str, Figure]:
        def of(label: StrOrPromise, gaps: Callable[[], Iterable[assurance.Gap]], is_gap: bool = True) -> Figure:
            return Figure(label, lambda: (Row(*gap) for gap in gaps()), is_gap)

        def cmcs(*wanted: Support) -> Callable[[], Iterable[assurance.Gap]]:
            return lambda: assurance.cmc_gaps(self._cmcs, *wanted)

        return {
            "unvalidated": of(_("Procedures not verified or validated"), assurance.unvalidated_procedures, False),
            "invalid": of(_("Procedures that failed validation"), partial(assurance.unvalidated_procedures, True)),
            "cmc-unsupported": of(_("CMCs not supported"), cmcs(Support.FAILS)),
            "cmc-budgets": of(_("CMC budgets missing or outdated"), cmcs(Support.MISSING, Support.CHANGED), False),
            "replicates": of(_("Replicates overdue"), partial(assurance.late_replicates, self.today)),
        }

    @cached_property
    def figures(self) -> dict[str, Figure]:
        holds = Hold.visible_to(self.user).filter(lifted_on=None)
        found = {
            "calibrations": Figure(_("Calibrations overdue"), partial(self._overdue, CALIBRATION)),
            "checks": Figure(_("Checks overdue"), partial(self._overdue, "check")),
            "maintenance": Figure(_("Maintenance overdue"), partial(self._overdue, "maintenance")),
            "excursions": Figure(_("Room excursions still open"), lambda: (Row(*one) for one in open_excursions())),
            "room-logs": Figure(_("Room logs in doubt"), lambda: (Row(*one) for one in doubtful_logs(self.today))),
            "authorisations": Figure(_("Expired authorisations"), self._authorisations),
            "documents": Figure(_("Documents overdue for review"), self._documents),
            "suppliers": Figure(_("Suppliers awaiting evaluation"), lambda: starmap(Row, evaluations_due(self.today))),
            "outside-work": Figure(
                _("Outside work without approval or accreditation"),
                lambda: starmap(Row, unproven_work(self.user, self.today, True)),
            ),
            "unregistered-suppliers": Figure(
                _("Outside work by a supplier that is not in the register"),
                lambda: starmap(Row, unproven_work(self.user, self.today, False)),
                is_gap=False,
            ),
            "late-cases": Figure(_("Cases past their deadline"), self._late_cases),
            "major-findings": Figure(_("Major nonconformities still open"), self._major_findings),
            "audit-gaps": Figure(_("Gaps in the audit programme"), self._audit_gaps),
            "participation-gaps": Figure(_("Gaps in our intercomparisons"), self._participation_gaps),
            "review": Figure(_("Management review overdue"), self._review),
            "failures": Figure(_("System failures without an action"), self._failures),
            "feedback": Figure(
                _("Feedback awaiting follow-up"), lambda: (_row(one, one.due_on) for one in feedback.waiting(self.user))
            ),
            "collusion": Figure(
                _("Participants without an undertaking"),
                lambda: map(_row, collusion.without_undertaking(self.user)),
                is_gap=collusion.is_required(),
            ),
            "trail": Figure(_("Integrity warnings"), self._trail),
            "backups": Figure(
                format_lazy("{} ({})", _("Backup warnings"), safekeeping.backup_age(self.laboratory)),
                lambda: (Row(*one) for one in safekeeping.backup_warnings(self.laboratory)),
                is_gap=safekeeping.is_scheduled(),
            ),
            "retention": Figure(
                _("Retention warnings"), lambda: (Row(*one) for one in safekeeping.retention_warnings(self.user)), False
            ),
            "seal": Figure(_("Warnings about the seal"), self._seal, is_gap=False),
            "holds": Figure(_("Holds in force"), lambda: map(_row, holds), is_gap=False),
            "self-authorised": Figure(_("Self-granted authorisations"), self._self_granted, is_gap=False),
            "late-requests": Figure(_("Requests past the date wanted"), self._late_requests, is_gap=False),
        }
        for key, (label, rows, is_gap) in Personnel().figures().items():
            found[key] = Figure(label, partial(starmap, Row, rows()), is_gap)
        found |= self._assurance()
        for kind, model in CASES.items():
            for age, (_least, _most, label) in AGES.items():
                title = format_lazy("{}: {}", capfirst(model._meta.verbose_name_plural), label)
                found[f"{kind}-{age}"] = Figure(title, partial(self._aged, kind, age), is_gap=False)
        return found

    @property
    def gaps(self) -> list[Figure]:
        return [figure for figure in self.figures.values() if figure.is_gap and figure.listed]

    def workload(self) -> list[Any]:
        """Unfinished jobs, by operator and state."""
        live = Job.visible_to(self.user).filter(state__in=[Job.State.OPEN, Job.State.IN_REVIEW])
        return list(
            live.values("operator", "operator__name", "state")
            .annotate(count=Count("pk"))
            .order_by("operator__name", "state")
        )

    def months(self) -> list[Month]:
        """The last twelve. A replacement counts as issued, and has no turnaround."""
        firsts = [self.today.replace(day=1) - relativedelta(months=ago) for ago in range(11, -1, -1)]
        issued = Certificate.visible_to(self.user).filter(issued_on__gte=firsts[0])
        spans, counts = defaultdict[dt.date, list[int]](list), dict.fromkeys(firsts, 0)
        for day, received_on, amends in issued.values_list("issued_on", "job__received_on", "job__amends").order_by():
            counts[day.replace(day=1)] = counts.get(day.replace(day=1), 0) + 1
            spans[day.replace(day=1)] += [(day - received_on).days] * (not amends)
        return [
            Month(one, one + relativedelta(day=31), counts[one], median(spans[one]) if spans[one] else None)
            for one in firsts
        ]

    def scores(self) -> list[tuple[ExternalRound, Score]]:
        """Our own, oldest first."""
        rounds = ExternalRound.objects.filter(is_void=False).reverse()
        return [(one, score) for one in rounds for score in one.scores if score.En is not None]
