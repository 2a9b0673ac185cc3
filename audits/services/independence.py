"""Nobody audits their own work (ISO/IEC 17025, 8.8)."""

import datetime as dt
from collections.abc import Iterator

from django.apps import apps
from django.utils.translation import gettext as _

from audits.clauses import CLAUSES, LABELS
from audits.models import AUDITORS, Audit
from calibration.models import Certificate
from calibration.services.technical_records import worked_on
from complaints.services.involvement import worked_on_round
from laboratory.models import Laboratory, User
from proficiency.models import Round
from records.access import Actor, holds
from records.errors import Obstacle

_LOOKING_BACK = dt.timedelta(365)


def is_own_work(user: Actor, subject: Certificate | Round) -> bool:
    return user.pk in (worked_on(subject.job) if isinstance(subject, Certificate) else worked_on_round(subject))


def conflicts(audit: Audit) -> Iterator[str]:
    """By the records of the year before it."""
    since = Laboratory.current().start_of(audit.day - _LOOKING_BACK)
    for person in User.objects.filter(pk__in=audit.auditors):
        own = {"history_user": person, "history_date__gte": since}
        theirs = {label for key in audit.clauses for label in CLAUSES[key].records.split()}
        theirs = {label for label in theirs if apps.get_model(label).history.filter(**own).exists()}
        clauses = "; ".join(str(LABELS[key]) for key in audit.clauses if theirs & set(CLAUSES[key].records.split()))
        names = {"name": person, "clauses": clauses}
        if not holds(person, AUDITORS):
            yield _("%(name)s has neither the auditor's role nor the quality manager's.") % names
        elif person.pk == audit.auditee_id:
            yield _("%(name)s answers for the area, and so cannot audit it.") % names
        elif audit.witnessed_job and person.pk in worked_on(audit.witnessed_job):
            yield _("%(name)s has a part in the job that is witnessed.") % names
        elif clauses:
            yield _("%(name)s would audit their own work under: %(clauses)s.") % names


def not_its_auditor(user: Actor, audit: Audit) -> Iterator[Obstacle]:
    """What auditors from outside have found, any of ours may write down."""
    if audit.outside_auditors:
        yield from not_its_auditee(user, audit)
    elif user.pk not in audit.auditors:
        yield Obstacle(_("Only an auditor of %(number)s can do this.") % {"number": audit}, audit.get_absolute_url())


def not_its_auditee(user: Actor, audit: Audit | None) -> Iterator[Obstacle]:
    """Unless only people from outside audited, in which case there may be nobody else."""
    if audit and audit.auditors and user.pk == audit.auditee_id:
        yield Obstacle(_("You answer for the area, so this is for an auditor."), audit.get_absolute_url())


def not_open_to(user: Actor, audit: Audit | None) -> Iterator[Obstacle]:
    if audit and not (audit := Audit.objects.get(pk=audit.pk)).is_running:
        yield Obstacle(_("%(number)s is not under way.") % {"number": audit}, audit.get_absolute_url())
    elif audit:
        yield from not_its_auditor(user, audit)
