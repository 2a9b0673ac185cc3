"""Equipment on the customer's site: its return, its checks, and the jobs that leaned on it meanwhile."""

import datetime as dt
from collections.abc import Iterator

from django.core.exceptions import ValidationError
from django.db.models import Q, QuerySet
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calibration.models import Job, Trip
from instruments.models import Check, Instrument, Routine
from laboratory.models import today
from records.access import Actor
from records.errors import Obstacle
from records.services.steps import Step, date_input, text_input


def jobs_of(trip: Trip, instrument: Instrument | None = None) -> QuerySet[Job]:
    """Those on site in its days that used its equipment, or that instrument."""
    used = [instrument.pk] if instrument else trip.equipment
    ways = (*Job.EQUIPMENT_KINDS, "points__medium", "positions__probe")
    leaning = Job.objects.filter(Q(*((f"{way}__in", used) for way in ways), _connector=Q.OR))
    began, ended = (
        Q(performed_on__lte=trip.last_day),
        Q(performed_on__gte=trip.left_on) | Q(finished_on__gte=trip.left_on),
    )
    on_site = leaning.filter(began, ended).exclude(place="").exclude(state=Job.State.CANCELLED)
    return Job.objects.filter(pk__in=on_site.values("pk")).order_by("pk")


def planned_checks(instrument: Instrument) -> QuerySet[Routine]:
    return instrument.routines.filter(task=Routine.Task.CHECK, is_active=True)


def check_on_return(trip: Trip, instrument: Instrument) -> Check | None:
    """The first since it came back. After a trip of one day, a check that was entered before it left is none."""
    if not trip.returned_on:
        return None
    checks = Check.objects.filter(routine__instrument=instrument, is_void=False, done_on__gte=trip.returned_on)
    return checks.exclude(done_on=trip.left_on, created_at__lt=trip.created_at).first()


def ended_by(check: Check) -> Trip | None:
    """The trip since which no other check of that routine has passed judgement on the instrument."""
    instrument, earlier = check.routine.instrument, check.routine.checks.filter(is_void=False).exclude(pk=check.pk)
    for trip in Trip.objects.filter(left_on__lte=check.done_on):
        if instrument.pk in trip.equipment:
            since = earlier.filter(done_on__gt=trip.last_day, done_on__lte=check.done_on)
            return None if since.exists() else trip
    return None


def _sign_in(user: Actor, trip: Trip, returned_on: dt.date) -> None:
    if not trip.left_on <= returned_on <= today():
        raise ValidationError({"returned_on": gettext("Give a day from its leaving until today.")})
    trip.returned_on = returned_on
    trip.save()


def _unchecked(user: Actor, trip: Trip) -> Iterator[Obstacle]:
    for instrument in trip.instruments():
        if (routine := planned_checks(instrument).first()) and not check_on_return(trip, instrument):
            text = gettext("%(code)s has not been checked since it came back.") % {"code": instrument.code}
            yield Obstacle(text, routine.get_absolute_url())


def _close(user: Actor, trip: Trip, inspection: str = "") -> None:
    if (rest := [one.code for one in trip.instruments() if not check_on_return(trip, one)]) and not inspection.strip():
        text = gettext("These have no planned check. Say how they were found fit: %(codes)s.")
        raise ValidationError({"inspection": text % {"codes": ", ".join(rest)}})
    trip.inspection = inspection
    trip.save()


sign_in = Step[Trip](
    name="sign-in",
    label=_("Record the return"),
    done=_("The equipment is back. Check it, and then close the trip."),
    roles=Trip.writers,
    transition="sign_in",
    inputs={"returned_on": date_input(_("Back on"), today)},
    effect=_sign_in,
    is_main=True,
)
close = Step[Trip](
    name="close",
    label=_("Close the trip"),
    done=_("It is closed."),
    roles=Trip.writers,
    transition="close",
    obstacles=_unchecked,
    inputs={"inspection": text_input(_("How equipment without a planned check was found fit"), required=False)},
    effect=_close,
    is_main=True,
)
STEPS = (sign_in, close)
