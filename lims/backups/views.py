"""Backups and their schedule, on pages and in the API. No route takes a path, and none gives a backup's file."""

from django.http import HttpRequest
from django.template.defaultfilters import filesizeformat
from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from audits.models import Backup, BackupSchedule
from audits.services.safekeeping import backup_age
from audits.views.retention import safekeeping_tabs
from laboratory.models import Laboratory
from lims.backups import schedule
from lims.backups.folder import backup_folder, shares_disk_with_data
from records.access import Actor
from ui import display
from ui.api.serializers import RecordSerializer
from ui.api.views import RecordViewSet, WritableViewSet
from ui.forms import RecordForm, Section
from ui.pages import Column, Pages

_SETTINGS = ("is_on", "every_days", "hour", "kept", "kept_months", "is_encrypted")
_TONES: dict[str, str] = {Backup.Result.GOOD: "good", Backup.Result.UNTRIED: "busy", Backup.Result.WARNINGS: "warn"}


def _result(backup: Backup) -> str:
    return display.badge(backup.get_result_display(), _TONES.get(backup.result, "bad"))


def _size(backup: Backup) -> str:
    return filesizeformat(backup.size) if backup.size else ""


class BackupPages(Pages[Backup]):
    model = Backup
    path = "backups"
    how_to_start = _("Set a schedule. Each backup is then restored on trial, verified and recorded here.")
    columns = (
        Column(_("Date"), str, "created_at"),
        Column(_("Result"), _result, "result"),
        Column(_("Size"), _size, "size"),
        "is_encrypted",
        "removed_at",
    )
    filters = {"result": ["exact"]}
    template = "ui/composed.html"
    steps = (schedule.try_again,)

    def list_tabs(self) -> list[tuple[str, str, bool]]:
        return safekeeping_tabs(self.name)

    def list_actions(self, user: Actor) -> list[tuple[StrOrPromise, str]]:
        if own := BackupSchedule.objects.first():
            return [(_("Backup schedule"), own.get_absolute_url())]
        return [(BackupSchedulePages.add_label, reverse("backupschedule-add"))] * self.may_write(user)

    def heading(self, record: Backup) -> str:
        return gettext("Backup of %(moment)s") % {"moment": record}

    def status(self, record: Backup) -> str:
        return _result(record)

    def context(self, request: HttpRequest, record: Backup) -> dict[str, object]:
        names = ["name", "is_encrypted", "rows", "files", "sha256", "tried_at", "entries", "removed_at"]
        facts = display.pairs(*display.facts(record, names), (gettext("Size"), _size(record)))
        work = schedule.TRY.latest(record)
        return {
            "works": [(work, gettext("Restoring on trial"))] * bool(work and work.is_pending),
            "notes": [("bad", line) for line in record.failure.splitlines()],
            "panels": [display.section(facts)] * bool(record.name),
        }


class ScheduleForm(RecordForm):
    sections = (Section(_("Schedule"), _SETTINGS[:3]), Section(_("Rotation and encryption"), _SETTINGS[3:]))

    class Meta(RecordForm.Meta):
        model = BackupSchedule
        fields = _SETTINGS


class BackupSchedulePages(Pages[BackupSchedule]):
    model = BackupSchedule
    path = "backup-schedule"
    add_label = _("Schedule backups")
    has_list = False
    form = ScheduleForm
    save = staticmethod(schedule.save_schedule)
    template = "ui/composed.html"
    steps = (schedule.back_up_now,)

    def way_back(self, user: Actor, record: BackupSchedule) -> tuple[str, str]:
        return gettext("Backups"), reverse("backup-list")

    def form_explanation(self, record: BackupSchedule) -> str:
        text = gettext("Backups go to %(path)s. Whoever runs the server chooses another folder with LIMS_BACKUP_DIR.")
        return text % {"path": backup_folder()}

    def context(self, request: HttpRequest, record: BackupSchedule) -> dict[str, object]:
        latest = list(Backup.objects.all()[:10])
        works = [(schedule.BACK_UP.latest(record), gettext("Backing up"))]
        works += [(schedule.TRY.latest(one), gettext("Restoring on trial")) for one in latest[:1]]
        same_disk = gettext(
            "The backups are on the same disk as the records, and would be lost with it. "
            "Copy them elsewhere, or set LIMS_BACKUP_DIR to a folder on another disk."
        )
        facts = display.pairs(
            (gettext("Status"), capfirst(backup_age(Laboratory.current()))),
            (gettext("Folder"), backup_folder()),
            *display.facts(record, _SETTINGS),
        )
        rows = [(display.link(one), _result(one), _size(one), one.failure.partition("\n")[0]) for one in latest]
        return {
            "works": [(work, doing) for work, doing in works if work and work.is_pending],
            "notes": [("warn", same_disk)] * shares_disk_with_data(),
            "panels": [
                display.section(facts),
                display.panel(gettext("Backups"), display.table([_("Date"), _("Result"), _("Size"), _("Cause")], rows)),
            ],
        }


class BackupSerializer(RecordSerializer):
    class Meta:
        model = Backup
        fields = [
            *("name", "size", "sha256", "is_encrypted", "rows", "files"),
            *("result", "tried_at", "entries", "failure", "removed_at"),
        ]


class BackupViewSet(RecordViewSet):
    """Each scheduled backup, with the result of its trial restore."""

    model = Backup
    serializer_class = BackupSerializer
    filterset_fields = ["result"]
    steps = (schedule.try_again,)


class BackupScheduleSerializer(RecordSerializer):
    class Meta:
        model = BackupSchedule
        fields = list(_SETTINGS)


class BackupScheduleViewSet(WritableViewSet):
    """There is at most one."""

    model = BackupSchedule
    serializer_class = BackupScheduleSerializer
    save = staticmethod(schedule.save_schedule)
    steps = (schedule.back_up_now,)
