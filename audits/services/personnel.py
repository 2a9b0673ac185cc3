"""What readiness and the management review say of competence, reading and impartiality."""

import datetime as dt
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property

from django.urls import reverse
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from calibration.models import Job, Monitoring
from calibration.services.practice import practice_matrix
from calibration.services.requirements import CompetenceRecords
from calibration.services.supervision import standing_supervisions
from laboratory.models import Acknowledgement, Laboratory, Requirement, Training
from laboratory.models.training import Outcome
from laboratory.services.acknowledgements import Readership
from laboratory.services.impartiality import current_conflicts, staff_signers
from metrology.messages import Message
from metrology.messages import message as _
from records.localisation import sentence

Listed = tuple[str, str, str, dt.date | None]  # label, address, detail and day
Said = Iterator[tuple[Message, str]]
Days = tuple[dt.date, dt.date]


class Personnel:
    def __init__(self) -> None:
        self.today = Laboratory.current().today()

    @cached_property
    def _records(self) -> CompetenceRecords:
        return CompetenceRecords()

    def unmet(self) -> Iterator[Listed]:
        for authorisation, one in self._records.of_the_authorised(self.today):
            if not one.is_met:
                yield authorisation.person.name, authorisation.get_absolute_url(), sentence(one.described), one.until

    def failed_monitoring(self) -> Iterator[Listed]:
        """Of those who are still authorised for that act."""
        records = self._records
        for one in records.monitorings:
            if one == records.failed_monitoring(one.person_id, one.act, one.procedure_code, self.today):
                own = (held for held in records.in_force(self.today) if held.person_id == one.person_id)
                if any(held.covers(one.act, one.procedure_code) for held in own):
                    yield one.person.name, one.get_absolute_url(), one.get_act_display(), one.done_on

    def out_of_practice(self) -> Iterator[Listed]:
        for one in practice_matrix(self.today):
            if one.is_out_of_practice:
                yield one.person.name, reverse("authorisation-practice"), one.procedure.code, one.last_job_on

    def unread(self) -> Iterator[Listed]:
        for one in Readership().unread():
            if one.due_on and one.due_on < self.today:
                yield str(one.revision), one.revision.get_absolute_url(), one.person.name, one.due_on

    def unsigned(self) -> Iterator[Listed]:
        for one in staff_signers():
            if not one.is_current:
                yield one.person.name, reverse("undertaking-staff"), "", one.due_on

    def unguarded(self) -> Iterator[Listed]:
        for one in current_conflicts().filter(safeguards=""):
            yield str(one), one.get_absolute_url(), "", one.valid_from

    def figures(self) -> dict[str, tuple[StrOrPromise, Callable[[], Iterable[Listed]], bool]]:
        """Label, rows, and whether any row is a gap. Undertakings may be kept on paper until one is signed here."""
        are_asked = any(one.due_on for one in staff_signers())
        return {
            "requirements": (gettext_lazy("Competence requirements not met"), self.unmet, True),
            "monitoring": (gettext_lazy("Unsatisfactory monitoring"), self.failed_monitoring, True),
            "unread": (gettext_lazy("Revisions not read in time"), self.unread, True),
            "conflicts": (gettext_lazy("Conflicts without safeguards"), self.unguarded, True),
            "undertakings": (gettext_lazy("Staff without a current undertaking"), self.unsigned, are_asked),
            "out-of-practice": (gettext_lazy("Authorised, with no job for a year"), self.out_of_practice, False),
        }


def _count(rows: Iterable[object]) -> int:
    return sum(1 for _row in rows)


def competence_inputs(days: Days) -> Said:
    now, monitored = Personnel(), Monitoring.objects.filter(is_void=False, done_on__range=days)
    yield (
        _(
            "Training records: %(trainings)s. Supervised jobs: %(supervised)s. Monitoring records: %(monitored)s, "
            "of which unsatisfactory: %(failed)s.",
            trainings=Training.objects.filter(is_void=False, completed_on__range=days).count(),
            supervised=standing_supervisions()
            .filter(job__state=Job.State.ISSUED, job__performed_on__range=days)
            .count(),
            monitored=monitored.count(),
            failed=monitored.filter(outcome=Outcome.UNSATISFACTORY).count(),
        ),
        "training-list",
    )
    yield (
        _(
            "Competence requirements now: %(count)s. Cases in which one is not met: %(unmet)s. "
            "Cases of no job by a procedure for a year: %(idle)s.",
            count=Requirement.objects.filter(is_void=False).count(),
            unmet=_count(now.unmet()),
            idle=_count(now.out_of_practice()),
        ),
        "authorisation-practice",
    )


def reading_inputs(days: Days) -> Said:
    counts = {
        "count": Acknowledgement.objects.filter(read_on__range=days).count(),
        "late": _count(Personnel().unread()),
    }
    yield _("Confirmations of reading: %(count)s. Overdue now: %(late)s.", **counts), "document-list"


def impartiality_inputs() -> Said:
    now = Personnel()
    yield (
        _(
            "Staff without a current undertaking: %(unsigned)s. Conflicts of interest now: %(conflicts)s, "
            "of which without safeguards: %(unguarded)s.",
            unsigned=_count(now.unsigned()),
            conflicts=current_conflicts().count(),
            unguarded=_count(now.unguarded()),
        ),
        "undertaking-staff",
    )
