import datetime as dt
from functools import cached_property
from typing import Any, ClassVar

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from laboratory.models.laboratory import Laboratory, Language
from records.access import MANAGERS, OUTSIDERS, STAFF, Role, Roles, holds
from records.fields import ChoicesField, clear_fields, require_fields, temperature_unit_field
from records.models import Record, RecordQuerySet


class Organisation(Record):
    """A customer or a participating laboratory."""

    readers = STAFF
    writers = MANAGERS | {Role.TECHNICIAN, Role.COORDINATOR}
    search_fields = ("name", "contact_name", "email", "tax_number")

    name = models.CharField(_("name"), max_length=200, db_index=True)
    address = models.TextField(_("address"), max_length=500)
    tax_number = models.CharField(_("tax number"), max_length=50, blank=True)
    contact_name = models.CharField(_("contact"), max_length=200, blank=True)
    email = models.EmailField(_("e-mail"), blank=True)
    phone = models.CharField(_("telephone"), max_length=50, blank=True)
    language = models.CharField(_("language of documents"), max_length=5, choices=Language, default=Language.ENGLISH)
    is_bilingual = models.BooleanField(_("certificates in both languages"), default=False)
    temperature_unit = temperature_unit_field(
        _("unit on certificates"), _("An item whose display is in °F or K keeps that unit.")
    )

    class Meta:
        verbose_name = _("customer")
        verbose_name_plural = _("customers")
        ordering = ["name", "id"]

    def __str__(self) -> str:
        return self.name


class UserManager(BaseUserManager["User"]):
    def get_queryset(self) -> RecordQuerySet["User"]:
        return RecordQuerySet(self.model)

    def get_by_natural_key(self, username: str | None) -> "User":
        """A name that could be either of two people's is nobody's."""
        found = list(self.named("username", username or "")[:2])
        if len(found) != 1:
            raise User.DoesNotExist
        return found[0]

    def named(self, field: str, text: str) -> RecordQuerySet["User"]:
        return self.get_queryset().named(field, text)


class User(Record, AbstractBaseUser):
    readers = STAFF
    writers = frozenset({Role.ADMINISTRATOR})
    search_fields = ("name", "username", "email")
    secret_fields = ("password",)

    USERNAME_FIELD = "username"

    username = models.CharField(_("user name"), max_length=150, unique=True, validators=[UnicodeUsernameValidator()])
    name = models.CharField(_("full name"), max_length=200)
    job_title = models.CharField(
        _("job title"), max_length=100, blank=True, help_text=_("Printed under a signatory's name.")
    )
    email = models.EmailField(_("e-mail"), blank=True)
    roles = ChoicesField(_("roles"), labels=dict(Role.choices))
    organisation = models.ForeignKey(
        Organisation,
        models.PROTECT,
        "people",
        verbose_name=_("organisation"),
        null=True,
        blank=True,
        help_text=_("Only for customers and participants, who see nothing of other organisations."),
    )
    language = models.CharField(
        _("language"), max_length=5, choices=Language, blank=True, help_text=_("If blank, the browser's.")
    )
    is_active = models.BooleanField(_("may sign in"), default=True)
    access_until = models.DateField(
        _("last day of access"),
        null=True,
        blank=True,
        help_text=_("An outside assessor reads all, and changes nothing."),
    )
    has_provisional_password = models.BooleanField(_("password set by an administrator"), default=False, editable=False)
    last_login = None  # signing in is no change to the record

    objects: ClassVar[Any] = UserManager()

    class Meta:
        verbose_name = _("person")
        verbose_name_plural = _("people")
        ordering = ["name", "id"]

    def __str__(self) -> str:
        return self.name

    @property
    def preferred_language(self) -> str:
        """For what is written to them while no browser says."""
        return self.language or (self.organisation or Laboratory.current()).language

    @property
    def has_access(self) -> bool:
        return self.is_active and not (self.access_until and self.access_until < self._today)

    @cached_property
    def _today(self) -> dt.date:
        return Laboratory.current().today()

    @property
    def is_invited(self) -> bool:
        """And has not yet chosen a password."""
        return self.is_active and not self.has_usable_password()

    def clean(self) -> None:
        super().clean()
        is_outsider = not OUTSIDERS.isdisjoint(self.roles)
        if is_outsider and not STAFF.isdisjoint(self.roles):
            raise ValidationError({"roles": gettext("A customer or participant cannot also have a role of the staff.")})
        if Role.ASSESSOR in self.roles and len(self.roles) > 1:
            raise ValidationError({"roles": gettext("An outside assessor can have no other role.")})
        (require_fields if Role.ASSESSOR in self.roles else clear_fields)(self, "access_until")
        if is_outsider and not self.organisation_id:
            raise ValidationError({"organisation": gettext("A customer or participant belongs to an organisation.")})
        if self.organisation_id and not is_outsider:
            raise ValidationError({"organisation": gettext("The laboratory's staff belong to no other organisation.")})
        if User.objects.all().has_namesake(self, "username"):
            raise ValidationError({"username": gettext("Someone already has this user name.")})


def people_with(roles: Roles, organisation: Organisation | None = None) -> list[User]:
    """Of the staff, or of that organisation."""
    return [person for person in User.objects.filter(organisation=organisation) if holds(person, roles)]
