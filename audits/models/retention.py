"""How long records are kept, and the erasure of a contact's personal data (ISO/IEC 17025, 8.4.2)."""

from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from laboratory.models import Organisation
from records.access import MANAGERS, Role
from records.models import Record

OVERSEERS = MANAGERS | {Role.AUDITOR, Role.ASSESSOR}


class RetentionPeriod(Record):
    readers = OVERSEERS
    writers = MANAGERS
    search_fields = ("kind", "basis")

    class Kind(models.TextChoices):
        CERTIFICATES = "certificates", _("Certificates, with their jobs")
        TEST_REPORTS = "test_reports", _("Test reports")
        REQUESTS = "requests", _("Requests and offers")
        EQUIPMENT = "equipment", _("Equipment")
        AUTHORISATIONS = "authorisations", _("Authorisations")
        PROCEDURES = "procedures", _("Procedures")
        DOCUMENTS = "documents", _("Documents")
        COMPLAINTS = "complaints", _("Complaints")
        NONCONFORMITIES = "nonconformities", _("Nonconforming work")
        ACTIONS = "actions", _("Actions")
        AUDITS = "audits", _("Audits")
        REVIEWS = "reviews", _("Management reviews")
        ROUNDS = "rounds", _("Intercomparison rounds")
        CONTACTS = "contacts", _("Contacts' personal data")

    kind = models.CharField(_("kind of record"), max_length=30, choices=Kind, unique=True)
    years = models.PositiveSmallIntegerField(_("years"), validators=[MinValueValidator(1), MaxValueValidator(100)])
    basis = models.CharField(
        _("basis"), max_length=300, blank=True, help_text=_("The law, contract or accreditation rule that sets it.")
    )

    class Meta:
        verbose_name = _("retention period")
        verbose_name_plural = _("retention periods")
        ordering = ["kind"]

    def __str__(self) -> str:
        return self.get_kind_display()

    def needs_reason(self) -> bool:
        return True


class Erasure(Record):
    """Its first entry in the trail seals the entries that it rewrote. It does not say whose data it was."""

    readers = OVERSEERS
    writers = MANAGERS
    search_fields = ("number", "reference", "organisation__name")
    redacts_trail = True

    class Grounds(models.TextChoices):
        REQUEST = "request", _("The person asked for it")
        PERIOD = "period", _("The retention period has passed")
        UNNEEDED = "unneeded", _("The data is no longer needed")

    number = models.CharField(_("number"), max_length=50, unique=True, editable=False)
    organisation = models.ForeignKey(Organisation, models.PROTECT, "+", verbose_name=_("customer"))
    grounds = models.CharField(_("grounds"), max_length=20, choices=Grounds)
    reference = models.CharField(
        _("reference"), max_length=100, blank=True, help_text=_("Of the request, in your own files. Name nobody.")
    )
    erased_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "+", verbose_name=_("erased by"))
    account = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, "+", verbose_name=_("portal account"), null=True, blank=True
    )
    records = models.PositiveIntegerField(_("records changed"), default=0)
    entries = models.PositiveIntegerField(_("trail entries rewritten"), default=0)
    # The ids of the records in which the data still occurs, by type. None until they have been searched.
    remaining_data = models.JSONField(null=True, blank=True, editable=False)

    class Meta:
        verbose_name = _("erasure")
        verbose_name_plural = _("erasures")
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.number
