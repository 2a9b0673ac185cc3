"""What falls due among the cases, for the daily reminder."""

import datetime as dt
from collections.abc import Iterator

from django.db.models import Q
from django.utils.translation import gettext as _

from complaints.models import Action, Complaint, Nonconformity, Risk
from complaints.services.handling import still_open
from records.access import STAFF, Actor, Role, holds

_AHEAD = dt.timedelta(7)


def due_in_cases(user: Actor, today: dt.date) -> Iterator[tuple[dt.date, str, str]]:
    """Day, what and address. An owner is warned ahead; the quality manager has everyone's once it is late."""
    if not holds(user, STAFF):
        return
    is_quality = holds(user, frozenset({Role.QUALITY}))
    wanted = Q(owner=user.pk, due_on__lte=today + _AHEAD) | (Q(due_on__lt=today) if is_quality else Q(pk=None))
    for model in (Complaint, Nonconformity, Action, Risk):
        for case in model.visible_to(user).filter(wanted, closed_on=None).exclude(state=Action.State.DONE):
            task = {
                Complaint: _("Acknowledge") if case.state == Complaint.State.RECEIVED else _("Send the outcome"),
                Risk: _("Record a review"),
            }.get(model)
            yield (
                case.due_on or today,
                " · ".join(filter(None, [f"{case}: {case.title}", task])),
                case.get_absolute_url(),
            )
    for action in Action.visible_to(user).filter(state=Action.State.DONE, check_on__lte=today) if is_quality else ():
        yield action.check_on or today, f"{action}: {_check()}", action.get_absolute_url()
    answered = Complaint.visible_to(user).filter(owner=user.pk, closed_on=None, due_on=None)
    for complaint in answered:
        if not any(still_open(user, complaint)):
            yield today, f"{complaint}: {_check()}", complaint.get_absolute_url()


def _check() -> str:
    return _("Check the effectiveness")
