import datetime as dt
from typing import Any

from django import forms
from django.db.models import Q
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calibration.models import ExcursionEvaluation, Room
from calibration.models.rooms import LIMITS, LOGGER_KINDS, MONITORING
from calibration.services.rooms.logs import EARLIEST
from instruments.models import Instrument
from laboratory.models import today
from records.fields import DecimalText, check_period
from records.services.steps import date_input
from ui.fields import form_field
from ui.forms import RecordForm, Section, date_order_field, reason_field, table_fields

UTC_OFFSET = DecimalText(
    _("logger's offset from UTC"),
    least="-12",
    most="14",
    unit="h",
    blank=True,
    help_text=_("Only if its clock does not keep the laboratory's time, or ignores summer time."),
)
_HOURS = ("work_starts", "work_ends")
_MOST_DAYS = 366


class RoomForm(RecordForm):
    sections = (
        Section(_("Room"), ("name", "is_default", "is_retired")),
        Section(_("Limits"), LIMITS),
        Section(_("Logger"), (*LOGGER_KINDS, "longest_gap_minutes")),
        Section(_("Working hours"), _HOURS, _("They stand for a job's hours where its readings have no times.")),
    )

    class Meta(RecordForm.Meta):
        model = Room
        fields = ["name", "is_default", "is_retired", *MONITORING, *_HOURS]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, kind in LOGGER_KINDS.items():
            usable = ~Q(state=Instrument.State.RETIRED) | Q(pk=self.instance.serializable_value(name))
            self.narrow(name, Q(owner=None, kind=kind) & usable)
        for name in _HOURS:
            self.fields[name].widget = forms.TimeInput({"type": "time"}, "%H:%M")
        if self.instance.pk:
            self.fields["applies_from"] = field = date_input(_("Limits and logger apply from"), required=False)
            field.help_text = _("If blank, today. Earlier days of the log keep those that they had.")
            self.fields["reason"] = self.fields.pop("reason")
        else:
            del self.fields["is_retired"]


class LogFileForm(forms.Form):
    sections = (
        Section("", ("file", "text")),
        Section(_("How to read it"), ("dates", "utc_offset", "celsius_column", "percent_column"), is_folded=True),
    )

    file, text = table_fields().values()
    dates = date_order_field(required=False)
    utc_offset = form_field(UTC_OFFSET)
    celsius_column = forms.CharField(label=_("Column of the temperature"), required=False, max_length=200)
    percent_column = forms.CharField(label=_("Column of the humidity"), required=False, max_length=200)


def _moment(label: object) -> forms.DateTimeField:
    return forms.DateTimeField(label=str(label), widget=forms.DateTimeInput({"type": "datetime-local"}))


class StrikeOutForm(forms.Form):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields.update(since=_moment(_("From")), until=_moment(_("To")), reason=reason_field(required=True))


class PeriodForm(forms.Form):
    """Left blank, it is the week up to `latest`."""

    first = date_input(_("First day"), required=False)
    last = date_input(_("Last day"), required=False)

    def __init__(self, *args: Any, latest: dt.date, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.week = latest - dt.timedelta(6), latest

    def clean(self) -> dict[str, dt.date]:
        first, last = (self.cleaned_data.get(name) for name in ("first", "last"))
        last = max(min(last or (today() if first else self.week[1]), today()), EARLIEST)
        first = first or last - dt.timedelta(6)
        check_period(first, last, "last")
        if (last - first).days >= _MOST_DAYS:
            raise forms.ValidationError({"last": gettext("Choose a year at most.")})
        return {"first": first, "last": last}

    def days(self) -> tuple[dt.date, dt.date]:
        return (self.cleaned_data["first"], self.cleaned_data["last"]) if self.is_valid() else self.week


class ExcursionEvaluationForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = ExcursionEvaluation
        fields = ["room", "first_day", "last_day", "effect", "description"]
