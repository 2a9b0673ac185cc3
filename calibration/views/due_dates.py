"""Items' due dates: setting one, and requesting those that are due."""

import datetime as dt
from typing import Unpack

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext as _

from calibration.models import Request
from calibration.services import due_dates
from calibration.services.due_dates import DueItem
from instruments.models import Instrument
from instruments.views.equipment import ItemPages
from instruments.views.plan import STANDINGS
from laboratory.models import today
from records.access import holds, require
from ui import display
from ui.form_types import FormOptions, Posted
from ui.forms import RecordForm
from ui.pages import Pages, actor, is_staff
from ui.views.submission import posted, submit

_MOST_SHOWN = 300


class DueDateForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Instrument
        fields = due_dates.FIELDS

    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        super().__init__(*args, **kwargs)
        del self.fields["reason"]
        due = due_dates.due_date_of(self.instance)
        if not due or due.due_on != self.instance.next_due:  # a certificate has moved it on
            self.initial["next_due"] = None
        self.fields["interval_months"].help_text = _("Each new certificate moves the date on by this. Usually 12.")


class ChosenItemsForm(forms.Form):
    items = forms.Field(required=False, widget=forms.MultipleHiddenInput)

    def clean_items(self) -> list[int]:
        return [int(text) for text in self.cleaned_data["items"] if text.isdecimal() and len(text) < 19]


def _standing(due: DueItem, day: dt.date) -> str:
    if due.is_requested:
        return display.badge(_("Already requested"), "busy")
    return display.badge(*STANDINGS["overdue" if due.due_on < day else "soon" if due.is_waiting(day) else "planned"])


def due_date_panel(request: HttpRequest, item: Instrument) -> str:
    user, due = actor(request), due_dates.due_date_of(item)
    actions = [(_("Set the due date"), item.url("due-date"))] * holds(user, due_dates.SETTERS)
    content = display.pairs(
        (_("Next due"), due and display.joined(display.text(due.due_on), _standing(due, today()), separator=" ")),
        (_("Interval, in months"), item.interval_months),
        (_("Reminder"), due and (_("Sent") if due.is_reminded else not item.has_reminders and _("None is wanted"))),
    )
    return display.panel(_("Due date"), content if due or item.interval_months else "", _("It has none."), *actions)


def set_due_date(request: HttpRequest, pages: Pages[Instrument], pk: int) -> HttpResponse:
    user, item = actor(request), pages.get(request, pk)
    require(user, due_dates.SETTERS)
    form = DueDateForm(*posted(request), user=user, instance=item)

    def save() -> str:
        due_dates.set_due_date(user, item, form.values(), version=form.cleaned_data["version"])
        messages.success(request, _("Saved."))
        return item.get_absolute_url()

    context = {
        "record": item,
        "title": _("Due date of %(code)s") % {"code": item.code},
        "explanation": _(
            "A reminder goes out 30 days before it. It is not printed on certificates. "
            "For no due date, leave both the date and the interval blank."
        ),
        "back": item.get_absolute_url(),
        "is_narrow": True,
    }
    return submit(request, form, save, context)


def _choice(due: DueItem, is_ticked: bool) -> str:
    item = due.item
    if due.is_requested:
        return ""
    if not due.can_repeat:
        address = f"{reverse('request-add')}?customer={item.owner_id}&item={item.pk}"
        return display.button(_("Give its points"), address, item.code)
    box = '<input type="checkbox" class="form-check-input" name="items" value="{}" aria-label="{}"{}>'
    return format_html(box, item.pk, item.code, " checked" * is_ticked)


def due_list(request: HttpRequest, pages: Pages[Instrument]) -> HttpResponse:
    """For a customer, what is due comes ticked."""
    user, day, for_staff = actor(request), today(), is_staff(request)
    require(user, Request.writers if request.method == "POST" else pages.readers)
    form, may_request = ChosenItemsForm(*posted(request)), holds(user, Request.writers)

    def send() -> str:
        made = due_dates.request_again(user, form.cleaned_data["items"])
        messages.success(request, _("Requested, with the same points and terms as last time."))
        return made[0].get_absolute_url() if len(made) == 1 else reverse("request-list")

    def is_ticked(one: DueItem) -> bool:
        if form.is_bound:
            return str(one.item.pk) in request.POST.getlist("items")
        return one.is_waiting(day) and not for_staff

    due = due_dates.due_items(pages.records(user) & Instrument.objects.all().search(request.GET.get("q", "")))
    rows = [
        (
            *[_choice(one, is_ticked(one))] * may_request,
            display.link(one.item, one.item.code),
            one.due_on,
            _standing(one, day),
            one.item.owner if for_staff else one.item.description or one.item.get_kind_display(),
            *[_("Sent") * one.is_reminded] * for_staff,
        )
        for one in due[:_MOST_SHOWN]
    ]
    headings = [*[_("Choose")] * may_request, _("Item"), _("Next due"), _("Status")]
    headings += [_("Customer"), _("Reminder")] if for_staff else [_("Description")]
    context = {
        "title": _("Due dates"),
        "crumb": (pages.title_for(user), pages.list_url()),
        "table": display.table(headings, rows),
        "can_search": for_staff or len(due) > _MOST_SHOWN or "q" in request.GET,
        "left_off": max(len(due) - _MOST_SHOWN, 0),
        "may_request": may_request and any(one.can_repeat and not one.is_requested for one in due),
    }
    return submit(request, form, send, context, "instruments/due_dates.html")


urlpatterns = [
    ItemPages().route("due/", due_list, "due"),
    ItemPages().route("<int:pk>/due-date/", set_due_date, "due-date"),
]
