"""A room's page with its log, and the evaluations of its excursions."""

import datetime as dt
from collections.abc import Sequence
from urllib.parse import urlencode

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.template.loader import render_to_string
from django.urls import URLPattern, reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe
from django_stubs_ext import StrOrPromise

from calibration.forms.rooms import ExcursionEvaluationForm, LogFileForm, PeriodForm, RoomForm, StrikeOutForm
from calibration.models import ExcursionEvaluation, Job, Room
from calibration.models.rooms import FEEDERS, MONITORING
from calibration.services.rooms import feeding
from calibration.services.rooms.days import QUANTITIES
from calibration.services.rooms.excursions import day_url, save_evaluation, unevaluated, with_jobs
from calibration.services.rooms.logs import Excursion, RoomLog, evaluated, last_reading, local, monitored_since, period
from calibration.views.room_logs import MOST_ROWS, gaps_table, left_out, log_plots, notes
from laboratory.models import today
from records.access import Actor, holds, require
from records.localisation import as_typed, figure, sentence, sentences
from ui import display
from ui.forms import given_table
from ui.pages import Column, Pages, actor, query_id
from ui.views.lists import csv_response
from ui.views.submission import posted, submit


def period_form(room: Room, asked: object) -> PeriodForm:
    at = last_reading(room)
    return PeriodForm(asked, latest=min(local(at).date(), today()) if at else today())


def _evaluation(user: Actor, room: Room, excursion: Excursion) -> str:
    if excursion.evaluation:
        return display.link(excursion.evaluation, excursion.evaluation.get_effect_display())
    if not holds(user, ExcursionEvaluation.writers):
        return display.badge(gettext("Not evaluated"), "warn")
    asked = urlencode({"room": room.pk, "first_day": excursion.first_day, "last_day": excursion.last_day})
    return display.button(
        gettext("Evaluate"), f"{reverse('excursionevaluation-add')}?{asked}", sentence(excursion.when)
    )


def _job(job: Job) -> str:
    is_issued = job.state == Job.State.ISSUED
    return display.joined(
        display.link(job), is_issued and display.badge(job.get_state_display(), "warn"), separator=" "
    )


def excursions_table(user: Actor, room: Room, excursions: Sequence[Excursion]) -> str:
    rows = [
        (
            sentence(one.when),
            sentence(one.quantity.amount(one.whole.extreme)),
            sentence(one.quantity.amount(one.whole.limit)),
            display.joined(*map(_job, jobs), separator=", ") or gettext("None"),
            _evaluation(user, room, one),
        )
        for one, jobs in with_jobs(room, excursions[::-1][:MOST_ROWS])
    ]
    headings = [_("Period"), _("Extreme"), _("Limit"), _("Jobs inside it"), _("Evaluation")]
    return display.joined(display.table(headings, rows, (1, 2)), left_out(len(excursions)))


def _page(room: Room, title: StrOrPromise, explanation: str) -> dict[str, object]:
    back = room.get_absolute_url()
    return {"crumb": (room, back), "title": title, "explanation": explanation, "button": title, "back": back}


def upload(request: HttpRequest, pages: Pages[Room], pk: int) -> HttpResponse:
    user, room, form = actor(request), pages.get(request, pk), LogFileForm(*posted(request))
    require(user, FEEDERS)

    def add() -> str:
        values = dict(form.cleaned_data)
        table = given_table(values)
        assert table
        received = feeding.import_log(user, room, table, **values)
        messages.success(request, gettext("Readings added: %(added)s. Already in the log: %(known)s.") % vars(received))
        for note in sentences(received.notes):
            messages.warning(request, note)
        return day_url(room, max(received.first_day, received.last_day - dt.timedelta(365)), received.last_day)

    text = gettext("The logger's own export, with dates and times. Readings that the log already has are passed over.")
    return submit(request, form, add, _page(room, _("Upload readings"), text))


def strike_out(request: HttpRequest, pages: Pages[Room], pk: int) -> HttpResponse:
    user, room, form = actor(request), pages.get(request, pk), StrikeOutForm(*posted(request))
    require(user, Room.writers)

    def strike() -> str:
        given = form.cleaned_data
        count = feeding.strike_out(user, room, given["since"], given["until"].replace(second=59), given["reason"])
        messages.success(request, gettext("Readings struck out: %(count)s.") % {"count": count})
        return room.get_absolute_url()

    text = gettext("For readings that are not this room's. Their time becomes a gap, and the history says why.")
    return submit(request, form, strike, _page(room, _("Strike out readings"), text) | {"is_narrow": True})


@require_safe
def download(request: HttpRequest, pages: Pages[Room], pk: int) -> HttpResponseBase:
    room = pages.get(request, pk)
    log = RoomLog(room, *period_form(room, request.GET).days())
    logged = [f"{one.label} ({one.symbol})" for one in QUANTITIES.values()]
    headings = [gettext("Time"), *logged, *(gettext("Corrected: %(name)s") % {"name": name} for name in logged)]
    rows = (
        [
            at.isoformat(" "),
            *map(as_typed, reading),
            *("" if one is None else as_typed(f"{one:f}") for one in corrected),
        ]
        for at, reading, corrected in log.rows()
    )
    return csv_response(f"room-{room.pk}-{log.first}-{log.last}.csv", [headings, *rows])


def _limits(key: str) -> Column:
    quantity = QUANTITIES[key]
    return Column(quantity.label, lambda room: f"{' … '.join(map(figure, quantity.limits(room)))} {quantity.symbol}")


class RoomPages(Pages[Room]):
    model = Room
    path = "rooms"
    add_label = _("Add a room")
    how_to_start = _("Enter the room's logger as equipment, with its calibration. Then add the room with its limits.")
    columns = ("name", *map(_limits, QUANTITIES), "thermometer", "hygrometer")
    related = ("thermometer", "hygrometer")
    form = RoomForm
    save = staticmethod(feeding.save_room)
    template = "ui/panels.html"

    def initial(self, request: HttpRequest) -> dict[str, object]:
        return {"is_default": not Room.objects.exists()}

    def list_actions(self, user: Actor) -> list[tuple[StrOrPromise, str]]:
        return [(ExcursionEvaluationPages().title, ExcursionEvaluationPages().list_url())]

    def status(self, record: Room) -> str:
        return display.badge(gettext("Retired"), "quiet") if record.is_retired else ""

    def _log_panels(self, request: HttpRequest, room: Room) -> list[str]:
        user, form = actor(request), period_form(room, request.GET)
        log = RoomLog(room, *form.days())
        links = [
            (label, day_url(room, today() - dt.timedelta(days - 1), today()))
            for label, days in ((_("Today"), 1), (_("Last 30 days"), 30), (_("Last year"), 365))
        ]
        links.append((_("Download as CSV"), f"{room.url('csv')}?first={log.first}&last={log.last}"))
        context = {"form": form, "first": log.first, "last": log.last, "links": links}
        plots = log_plots(log) or display.paragraph(gettext("The log has no readings in that time."))
        at, since = last_reading(room), int(log.laboratory.start_of(monitored_since(room)).timestamp())
        latest = display.pairs((_("Last reading"), at and local(at)))
        others = [one for one in unevaluated(room) if one.last_day < log.first or log.last < one.first_day]
        none = _("None in the readings of this period.") if plots and log.days else ""
        return [
            display.panel(
                _("The room's log"),
                display.joined(
                    render_to_string("calibration/parts/room_period.html", context), plots, notes(log), latest
                ),
            ),
            display.panel(_("Excursions"), excursions_table(user, room, log.excursions), none),
            display.panel(_("Other excursions to be evaluated"), excursions_table(user, room, others)),
            display.panel(_("Gaps in the log"), gaps_table(log, (max(log.span[0], since), log.span[1]))),
        ]

    def context(self, request: HttpRequest, record: Room) -> dict[str, object]:
        user, has_log = actor(request), record.thermometer_id or record.days.exists()
        hours = f"{record.work_starts:%H:%M} – {record.work_ends:%H:%M}"
        facts = display.pairs(*display.facts(record, [*MONITORING, "is_default"]), (_("Working hours"), hours))
        actions = [(_("Upload readings"), record.url("import"))] * bool(record.thermometer_id and holds(user, FEEDERS))
        actions += [(_("Strike out readings"), record.url("strike-out"))] * bool(has_log and self.may_write(user))
        panels = self._log_panels(request, record) if has_log else []
        return {"extra_actions": actions, "panels": [*panels, display.panel(_("Limits and logger"), facts)]}

    def more_urls(self) -> list[URLPattern]:
        return [
            self.route("<int:pk>/import/", upload, "import"),
            self.route("<int:pk>/strike-out/", strike_out, "strike-out"),
            self.route("<int:pk>/log.csv", download, "csv"),
        ]


class ExcursionEvaluationPages(Pages[ExcursionEvaluation]):
    model = ExcursionEvaluation
    path = "excursion-evaluations"
    add_label = _("Evaluate excursions")
    how_to_start = _("A room's page lists its excursions, each with the jobs inside it.")
    columns = (
        Column(_("Room"), lambda one: str(one.room), "room__name"),
        "first_day",
        "last_day",
        "effect",
        "evaluated_by",
    )
    related = ("room", "evaluated_by")
    facts = ("room", "effect", "description", "evaluated_by", "created_at")
    form = ExcursionEvaluationForm
    save = staticmethod(save_evaluation)

    def initial(self, request: HttpRequest) -> dict[str, object]:
        return {"room": query_id(request, "room")} | {name: request.GET.get(name) for name in ("first_day", "last_day")}

    def form_explanation(self, record: ExcursionEvaluation) -> str:
        return gettext(
            "It covers the excursions that the log now shows on these days. "
            "If results may be affected, open nonconforming work from it."
        )

    def context(self, request: HttpRequest, record: ExcursionEvaluation) -> dict[str, object]:
        log = RoomLog(record.room, record.first_day, record.last_day)
        rows = [
            (
                sentence(period((one.began, one.ended))),
                *(sentence(QUANTITIES[one.quantity].amount(x)) for x in (one.extreme, one.limit)),
            )
            for one in evaluated(record)
        ]
        is_same = [one.whole for one in log.excursions] == evaluated(record)
        then = "" if is_same else display.table([_("Period"), _("Extreme"), _("Limit")], rows, (1, 2))
        now = display.joined(excursions_table(actor(request), record.room, log.excursions), log_plots(log))
        return {
            "panels": [display.panel(_("Excursions as they were evaluated"), then), display.panel(_("Excursions"), now)]
        }
