import datetime as dt

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField, transition

from instruments.models import Instrument
from laboratory.models import today
from records.access import STAFF
from records.errors import Obstacle
from records.fields import LinksField
from records.models import Record


class Trip(Record):
    """Equipment that is signed out for work on site, and checked on its return (ISO/IEC 17025, 6.4.3 and 6.4.4)."""

    readers = STAFF
    writers = Instrument.writers
    search_fields = ("destination",)

    class State(models.TextChoices):
        AWAY = "away", _("Signed out")
        RETURNED = "returned", _("Back, to be checked")
        CLOSED = "closed", _("Closed")

    destination = models.CharField(_("destination"), max_length=300)
    left_on = models.DateField(_("signed out on"))
    equipment = LinksField(
        _("equipment"), among=lambda: Instrument.objects.filter(calibrations__isnull=False).distinct()
    )
    returned_on = models.DateField(_("back on"), null=True, blank=True, editable=False)
    inspection = models.TextField(_("how the rest was checked"), max_length=2000, blank=True, editable=False)
    state = FSMField(_("state"), choices=State, default=State.AWAY)

    class Meta:
        verbose_name = _("trip")
        verbose_name_plural = _("trips")
        ordering = ["-left_on", "-id"]

    def __str__(self) -> str:
        return f"{self.destination} · {self.left_on.isoformat()}"

    @property
    def last_day(self) -> dt.date:
        return self.returned_on or max(today(), self.left_on)

    def instruments(self) -> list[Instrument]:
        return list(Instrument.objects.filter(pk__in=self.equipment))

    def frozen(self) -> Obstacle | None:
        if self.state != self.State.CLOSED:
            return None
        return Obstacle(gettext("A closed trip no longer changes."), self.get_absolute_url())

    def clean(self) -> None:
        if self.returned_on and self.returned_on < self.left_on:
            raise ValidationError({"left_on": gettext("It cannot be back before it has left.")})
        others = Trip.objects.filter(state=self.State.AWAY).exclude(pk=self.pk) if self.state == self.State.AWAY else ()
        for other in others:
            if twice := Instrument.objects.filter(pk__in=set(self.equipment) & set(other.equipment)).first():
                text = gettext("%(code)s is still signed out, to %(trip)s.")
                raise ValidationError({"equipment": text % {"code": twice.code, "trip": other}})

    def needs_reason(self) -> bool:
        return self.state != self.State.AWAY

    @transition(state, State.AWAY, State.RETURNED)
    def sign_in(self) -> None:
        pass

    @transition(state, State.RETURNED, State.CLOSED)
    def close(self) -> None:
        pass
