"""The schedule of backups, and the record of each with its trial restore (ISO/IEC 17025, 7.11.3)."""

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils import formats, timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from audits.models.retention import OVERSEERS
from records.access import MANAGERS
from records.models import Record


class BackupSchedule(Record):
    """There is at most one. The folder and the passphrase are the server's settings, and no part of it."""

    readers = OVERSEERS
    writers = MANAGERS

    is_on = models.BooleanField(_("back up automatically"), default=True)
    every_days = models.PositiveSmallIntegerField(
        _("interval in days"), default=1, validators=[MinValueValidator(1), MaxValueValidator(31)]
    )
    hour = models.PositiveSmallIntegerField(
        _("hour of the day"),
        default=2,
        validators=[MaxValueValidator(23)],
        help_text=_("From 0 to 23. If the server is off then, the backup is made when it next starts."),
    )
    kept = models.PositiveSmallIntegerField(
        _("latest backups kept"), default=7, validators=[MinValueValidator(1), MaxValueValidator(365)]
    )
    kept_months = models.PositiveSmallIntegerField(
        _("monthly backups kept"),
        default=6,
        validators=[MaxValueValidator(120)],
        help_text=_("The first good one of each month, besides the latest."),
    )
    is_encrypted = models.BooleanField(
        _("encrypted"),
        default=False,
        help_text=_("With the server's passphrase. Keep a copy of it elsewhere: nothing opens without it."),
    )

    class Meta:
        verbose_name = _("backup schedule")
        verbose_name_plural = _("backup schedules")
        ordering = ["id"]

    def __str__(self) -> str:
        return gettext("Backup schedule")


class Backup(Record):
    readers = OVERSEERS
    writers = MANAGERS
    search_fields = ("name",)

    class Result(models.TextChoices):
        UNTRIED = "untried", _("Awaiting its trial restore")
        GOOD = "good", _("Restored and verified")
        WARNINGS = "warnings", _("Restored, with integrity warnings")
        UNUSABLE = "unusable", _("Trial restore failed")
        NOT_MADE = "not_made", _("Not made")
        LOST = "lost", _("File missing or altered")

    name = models.CharField(_("file"), max_length=100, blank=True)
    size = models.PositiveBigIntegerField(_("size"), default=0)
    sha256 = models.CharField("SHA-256", max_length=64, blank=True)
    is_encrypted = models.BooleanField(_("encrypted"), default=False)
    rows = models.PositiveBigIntegerField(_("rows"), default=0)
    files = models.PositiveIntegerField(_("files"), default=0)
    result = models.CharField(_("result"), max_length=10, choices=Result, default=Result.UNTRIED)
    tried_at = models.DateTimeField(_("trial restore"), null=True, blank=True)
    entries = models.PositiveBigIntegerField(_("trail entries verified"), null=True, blank=True)
    failure = models.TextField(_("cause"), blank=True)
    removed_at = models.DateTimeField(_("removed by rotation"), null=True, blank=True)

    class Meta:
        verbose_name = _("backup")
        verbose_name_plural = _("backups")
        ordering = ["-id"]

    def __str__(self) -> str:
        return formats.date_format(timezone.localtime(self.created_at), "DATETIME_FORMAT")

    @classmethod
    def on_disk(cls) -> models.QuerySet["Backup"]:
        return cls._default_manager.filter(removed_at=None).exclude(name="")

    @classmethod
    def last_good(cls) -> "Backup | None":
        return cls.on_disk().filter(result=cls.Result.GOOD).first()

    @classmethod
    def ever_good(cls) -> models.QuerySet["Backup"]:
        return cls._default_manager.filter(pk__in=cls.history.filter(result=cls.Result.GOOD).values("id"))
