from typing import Any, Unpack

from django import forms
from django.core.exceptions import ValidationError
from django.db.models import Q
from django.utils.text import capfirst, format_lazy
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from laboratory.models import Authorisation, Document, Laboratory, Organisation, Rule, ScopeEntry, User
from laboratory.models.scope import lines_of
from laboratory.services.authorisations import procedure_codes
from laboratory.services.laboratory import PICTURES
from metrology.measurands import DEW_POINT, HUMIDITY
from ui.fields import form_field
from ui.form_types import FormOptions, Posted
from ui.forms import RecordForm, Section, reason_field, upload_of, version_field


def new_password_field(label: StrOrPromise, required: bool = True, help_text: StrOrPromise = "") -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": "new-password"}, render_value=True)
    return forms.CharField(label=label, required=required, strip=False, widget=widget, help_text=help_text)


def check_repeated(form: forms.BaseForm, name: str) -> None:
    if form.cleaned_data.get(name, "") != form.cleaned_data.get("repeated", ""):
        raise ValidationError({"repeated": gettext("The two passwords differ.")})


class LaboratoryForm(RecordForm):
    sections = (
        Section(_("Laboratory"), ("name", "phone", "email", "address", "country", "time_zone", "language")),
        Section(
            _("Accreditation"),
            (
                "accreditation_body",
                "accreditation_number",
                "suspended_from",
                "suspended_until",
                "participation_years",
                "audit_cycle_months",
            ),
        ),
        Section(
            _("Certificates"),
            (
                "number_pattern",
                "rounding",
                "uncertainty_factor",
                "second_person_required",
                "logo",
                "remove_logo",
                "accreditation_mark",
                "remove_accreditation_mark",
                "wording",
            ),
        ),
        Section(_("Offers"), ("currency", "offer_days", "offer_terms", "offer_terms_es")),
        Section(_("Access"), ("idle_minutes", "second_factor_required")),
        Section(_("Complaints"), ("acknowledge_days", "reply_days", "complaints_terms", "complaints_terms_es")),
    )

    class Meta(RecordForm.Meta):
        model = Laboratory
        fields = [
            "name",
            "address",
            "country",
            "phone",
            "email",
            "time_zone",
            "language",
            "accreditation_body",
            "accreditation_number",
            "suspended_from",
            "suspended_until",
            "participation_years",
            "audit_cycle_months",
            "number_pattern",
            "wording",
            "second_person_required",
            "rounding",
            "uncertainty_factor",
            "currency",
            "offer_days",
            "offer_terms",
            "offer_terms_es",
            "idle_minutes",
            "second_factor_required",
            "acknowledge_days",
            "reply_days",
            "complaints_terms",
            "complaints_terms_es",
        ]

    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        super().__init__(*args, **kwargs)
        for name in PICTURES:
            label = capfirst(self.instance._meta.get_field(name).verbose_name)
            self.fields[name] = forms.FileField(label=label, required=False, help_text=_("PNG or JPEG."))
            if getattr(self.instance, name):
                self.fields[f"remove_{name}"] = forms.BooleanField(label=_("Remove the present one"), required=False)

    def values(self) -> dict[str, object]:
        values = super().values()
        for name in PICTURES:
            if values.pop(f"remove_{name}", False) and not values[name]:
                values[name] = False
        return values


class RulesForm(forms.Form):
    def __init__(self, *args: Any, laboratory: Laboratory, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for rule in Rule:
            self.fields[rule.value] = forms.ChoiceField(
                label=rule.label,
                help_text=rule.explanation,
                choices=[("on", _("Turned on")), ("off", _("Turned off"))],
                initial=None if rule in laboratory.undecided_rules else "on" if laboratory.follows(rule) else "off",
                required=False,
                widget=forms.RadioSelect,
            )
        self.fields.update(version=version_field(laboratory), reason=reason_field(required=False))

    def choices(self) -> dict[Rule, bool]:
        return {rule: given == "on" for rule in Rule if (given := self.cleaned_data[rule.value])}


class ScopeEntryForm(RecordForm):
    shown_when = dict.fromkeys(["lower_celsius", "upper_celsius", "cmc_per_degree"], ("fixed_point", ("",)))
    sections = (
        Section(
            "",
            (
                "item_kind",
                "fixed_point",
                "lower_celsius",
                "upper_celsius",
                "cmc",
                "cmc_per_degree",
                "air_lower",
                "air_upper",
                "valid_from",
                "valid_until",
            ),
        ),
        Section(_("Work on the customer's site"), ("site",), is_folded=True),
    )

    class Meta(RecordForm.Meta):
        model = ScopeEntry
        fields = [
            "item_kind",
            "fixed_point",
            "lower_celsius",
            "upper_celsius",
            "cmc",
            "cmc_per_degree",
            "valid_from",
            "valid_until",
            "site",
            "air_lower",
            "air_upper",
        ]

    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        self.humid_when = {"item_kind": lines_of(HUMIDITY)}
        super().__init__(*args, **kwargs)
        self.shown_when = {  # type: ignore[misc]
            **self.shown_when,
            **dict.fromkeys(("air_lower", "air_upper"), ("item_kind", tuple(lines_of(HUMIDITY, DEW_POINT)))),
        }


_ORGANISATION = ("name", "tax_number", "language", "is_bilingual", "address", "contact_name", "email", "phone")


class OrganisationForm(RecordForm):
    sections = (Section("", _ORGANISATION), Section(_("°F or K"), ("temperature_unit",), is_folded=True))

    class Meta(RecordForm.Meta):
        model = Organisation
        fields = [*_ORGANISATION, "temperature_unit"]


class PersonForm(RecordForm):
    sections = (
        Section(_("Person"), ("name", "job_title", "email", "language")),
        Section(_("Access"), ("username", "password", "organisation", "roles", "access_until", "is_active")),
    )

    class Meta(RecordForm.Meta):
        model = User
        fields = [
            "name",
            "job_title",
            "email",
            "language",
            "username",
            "roles",
            "organisation",
            "access_until",
            "is_active",
        ]

    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        super().__init__(*args, **kwargs)
        is_new = self.instance.pk is None
        help_text = (
            _("At least 10 characters.")
            if is_new
            else _("Leave blank to keep the present one. A new one ends their API tokens.")
        )
        if self.instance.pk != self.user.pk and Laboratory.current().follows(Rule.OWN_PASSWORD):
            help_text = format_lazy("{} {}", help_text, _("They must change it before they can sign."))
        self.fields["password"] = new_password_field(_("Password"), is_new, help_text)


class AccountForm(forms.Form):
    sections = (
        Section(_("Preferences"), ("language",)),
        Section(
            _("Change password"),
            ("old_password", "new_password", "repeated"),
            _("A new password ends your API tokens."),
        ),
    )

    language = form_field(User._meta.get_field("language"))
    old_password = forms.CharField(label=_("Present password"), required=False, strip=False, widget=forms.PasswordInput)
    new_password = new_password_field(_("New password"), False, _("At least 10 characters."))
    repeated = new_password_field(_("Password again"), False)

    def clean(self) -> None:
        check_repeated(self, "new_password")


class AuthorisationForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Authorisation
        fields = ["person", "procedure_code", "valid_from", "valid_until", "acts", "evidence"]

    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        super().__init__(*args, **kwargs)
        self.narrow("person", Q(organisation=None))
        choices = [("", _("Every procedure")), *((code, code) for code in procedure_codes())]
        self.fields["procedure_code"] = forms.ChoiceField(label=_("Procedure"), choices=choices, required=False)


class DocumentForm(RecordForm):
    file = forms.FileField(label=_("File"), required=False, help_text=_("A new one takes the place of the last."))

    class Meta(RecordForm.Meta):
        model = Document
        fields = ["code", "title", "category", "review_due", "location", "changes"]

    def values(self) -> dict[str, object]:
        return super().values() | {"file": upload_of(self.cleaned_data["file"])}


class InvitationForm(forms.Form):
    name = form_field(User._meta.get_field("name"))
    email = forms.EmailField(label=_("E-mail"), max_length=150, help_text=_("It is also their user name."))


class FirstPasswordForm(forms.Form):
    password = new_password_field(_("Password"), help_text=_("At least 10 characters."))
    repeated = new_password_field(_("Password again"))

    def clean(self) -> None:
        check_repeated(self, "password")


class SealKeyForm(forms.Form):
    file = forms.FileField(label=_("PKCS#12 file"), help_text=_("It ends in .p12 or .pfx."))
    passphrase = forms.CharField(label=_("Its passphrase"), required=False, strip=False, widget=forms.PasswordInput)
