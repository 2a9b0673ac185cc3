from typing import Unpack

from django import forms
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from calibration.models import Job, Trip
from calibration.services import trips
from calibration.services.bench import Bench
from calibration.views.jobs import jobs_table
from instruments.models import Instrument
from instruments.models.upkeep import OUTCOMES
from laboratory.models import today
from records.access import holds
from ui import display
from ui.form_types import FormOptions, Posted, field_as
from ui.forms import RecordForm
from ui.pages import Pages, actor, query_id


class TripForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Trip
        fields = ["destination", "left_on", "equipment"]

    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        super().__init__(*args, **kwargs)
        visible = Instrument.visible_to(self.user).filter(calibrations__isnull=False).distinct()
        field_as(self, "equipment", forms.ChoiceField).choices = [(one.pk, str(one)) for one in visible]


class TripPages(Pages[Trip]):
    """In the menu once there is one."""

    model = Trip
    path = "trips"
    add_label = _("Sign equipment out")
    how_to_start = _("Sign equipment out when it leaves for a customer's site, and check it on its return.")
    columns = ("destination", "left_on", "returned_on", "state")
    filters = {"state": ["exact"]}
    form = TripForm
    steps = trips.STEPS
    facts = ("destination", "left_on", "returned_on", "inspection")
    template = "calibration/trip.html"

    def initial(self, request: HttpRequest) -> dict[str, object]:
        job = Job.visible_to(actor(request)).filter(pk=query_id(request, "job")).first()
        if job is None:
            return {"left_on": today()}
        used = [one.pk for one in Bench(job).calibrations]
        return {"left_on": min(job.performed_on, today()), "destination": job.place, "equipment": used}

    def _check(self, request: HttpRequest, trip: Trip, instrument: Instrument) -> str:
        if check := trips.check_on_return(trip, instrument):
            return display.link(check.routine, f"{display.text(check.done_on)} · {OUTCOMES[check.outcome.value]}")
        if not (routine := trips.planned_checks(instrument).first()):
            return gettext("It has no planned check.")
        may_check = trip.returned_on and self.may_write(actor(request))
        return (
            display.button(gettext("Record the check"), f"{reverse('check-add')}?routine={routine.pk}", instrument.code)
            if may_check
            else "—"
        )

    def context(self, request: HttpRequest, record: Trip) -> dict[str, object]:
        rows = [
            (display.link(one), self._check(request, record, one))
            for one in Instrument.visible_to(actor(request)).filter(pk__in=record.equipment)
        ]
        return {
            "panels": [
                display.panel(
                    gettext("Equipment"), display.table([gettext("Instrument"), gettext("Check on its return")], rows)
                ),
                display.panel(gettext("Jobs"), jobs_table(trips.jobs_of(record)), gettext("There are none yet.")),
            ]
        }


def sign_out_action(request: HttpRequest, job: Job) -> list[tuple[StrOrPromise, str]]:
    """On a job on site, until its equipment is on a trip."""
    if not (job.place and job.state == Job.State.OPEN and holds(actor(request), Trip.writers)):
        return []
    if any(
        trips.jobs_of(trip).filter(pk=job.pk).exists() for trip in Trip.objects.filter(left_on__lte=job.last_day)[:5]
    ):
        return []
    return [(TripPages.add_label, f"{reverse('trip-add')}?job={job.pk}")]
