"""Feedback from customers, participants and personnel (ISO/IEC 17025, 8.9.2 i)."""

from audits.services.review_figures.period import Period, Said
from complaints.models import Action, Feedback, Nonconformity, Risk
from complaints.models.feedback import RATINGS
from complaints.services.satisfaction import counted, satisfaction
from metrology.messages import Message
from metrology.messages import message as _


def _of_group(who: Message, now: list[Feedback], before: list[Feedback]) -> Said:
    own, earlier = satisfaction(now), satisfaction(before)
    if now:
        text = _(
            "%(who)s: answers, %(count)s; poor, %(poor)s. Means out of 5: overall, %(overall)s; timeliness, "
            "%(timeliness)s; clarity, %(clarity)s; communication, %(communication)s.",
            who=who,
            count=own.count,
            poor=own.poor,
            **{name: getattr(own, name) or "—" for name in RATINGS},
        )
        yield text, "feedback-trends"
    else:
        yield _("%(who)s: no answers.", who=who), "feedback-list"
    if before:
        text = _(
            "%(who)s, in the period before: answers, %(count)s; poor, %(poor)s; overall mean, %(overall)s.",
            who=who,
            count=earlier.count,
            poor=earlier.poor,
            overall=earlier.overall,
        )
        yield text, "feedback-trends"


def from_outside(period: Period) -> Said:
    now, before = (counted(Feedback.objects.all(), *one.days) for one in (period, period.before))
    for who, is_of_work in ((_("Customers"), True), (_("Participants"), False)):
        own, earlier = ([one for one in given if is_of_work == (not one.round_id)] for given in (now, before))
        if own or earlier or is_of_work:
            yield from _of_group(who, own, earlier)
    if now:
        text = _(
            "Noted down by the staff: %(noted)s. Became complaints: %(complaints)s. "
            "Awaiting follow-up now: %(waiting)s.",
            noted=sum(not one.is_from_portal for one in now),
            complaints=sum(bool(one.complaint_id) for one in now),
            waiting=sum(one.state == Feedback.State.WAITING for one in now),
        )
        yield text, "feedback-list"


def from_the_staff(period: Period) -> Said:
    """What people raised unprompted: a case that arose from another record does not count."""
    text = _(
        "Raised by the staff of their own accord: improvements, %(improvements)s; risks and opportunities, %(risks)s; "
        "nonconforming work, %(cases)s.",
        improvements=period.made(Action).filter(kind=Action.Kind.IMPROVEMENT, source_type="").count(),
        risks=period.made(Risk).filter(source_type="").count(),
        cases=period.made(Nonconformity).filter(source_type="").count(),
    )
    yield text, "action-list"
