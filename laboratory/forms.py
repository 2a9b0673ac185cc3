from typing import Any, Unpack

from django import forms
from django.core.exceptions import ValidationError
from django.db.models import Q
from django.utils.text import capfirst, format_lazy
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from laboratory.models import Authorisation, Document, Laboratory, Organisation, Rule, ScopeEntry, User, today
from laboratory.models.scope import lines_of
from laboratory.personnel_forms import procedure_field
from laboratory.services.authorisations import competence_matrix
from laboratory.services.laboratory import PICTURES
from laboratory.services.staff import NEWCOMER, TERMS, Grant
from metrology.measurands import DEW_POINT, HUMIDITY
from records.access import MEMBERS, Actor, Role, holds
from records.model_fields import field_of
from records.models import Record
from records.services.editing import Values
from records.services.steps import text_input
from ui.fields import form_field
from ui.form_types import FormOptions, Posted
from ui.forms import RecordForm, Section, reason_field, upload_of, version_field


def new_password_field(label: StrOrPromise, required: bool = True, help_text: StrOrPromise = "") -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": "new-password"}, render_value=True)
    return forms.CharField(label=label, required=required, strip=False, widget=widget, help_text=help_text)


def check_repeated(form: forms.BaseForm, name: str) -> None:
    if form.cleaned_data.get(name, "") != form.cleaned_data.get("repeated", ""):
        raise ValidationError({"repeated": gettext("The two passwords differ.")})


def propose_decision_rule(form: forms.BaseForm) -> None:
    """It counts only once a specification is chosen."""
    form.initial = {
        **form.initial,
        "decision_rule": form.initial.get("decision_rule") or Laboratory.current().decision_rule,
    }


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
                "decision_rule",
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
            "decision_rule",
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
        self.fields["procedure_code"] = procedure_field()


class StaffForm(forms.Form):
    """The acts of each member of the staff and of a few new ones, on the same terms."""

    MOST_NEW = 4

    def __init__(self, data: Posted, *, user: Actor) -> None:
        super().__init__(data, initial={"valid_from": today()})
        self.members = {f"person-{row.person.pk}": row for row in competence_matrix(today())}
        self.newcomers = [f"new-{number}" for number in range(1, self.MOST_NEW + 1) if holds(user, User.writers)]
        for key, row in self.members.items():
            held = [str(act.label) for act, own in row.acts.items() if any(one.holds_on(today()) for one in own)]
            help_text = gettext("Already authorised: %(acts)s.") % {"acts": ", ".join(held)} if held else ""
            self.fields[f"{key}-acts"] = self._optional(Authorisation, "acts")
            self.fields[f"{key}-acts"].label, self.fields[f"{key}-acts"].help_text = row.person.name, help_text
        note = _("A first certificate needs someone for each act but the last. Whoever does a job cannot approve it.")
        is_first = Laboratory.current().second_person_required and not Authorisation.objects.exists()
        self.sections = [Section(_("Staff"), tuple(self.fields), note if is_first else "")]
        for key in self.newcomers:
            self._add_newcomer(key)
        if len(self.members) == 1 and Laboratory.current().second_person_required:
            self.fields["reason"] = text_input(_("Reason for working without a second person"), required=False)
            note = _("With a reason here, you may approve your own jobs. Each such approval is marked.")
            self.sections.append(Section(_("One-person laboratory"), ("reason",), note, is_folded=True))
        self.fields.update({name: self._optional(Authorisation, name) for name in TERMS})
        self.fields["procedure_code"] = procedure_field()
        self.fields["valid_until"].help_text = ""
        self.fields["valid_from"].required = self.fields["evidence"].required = True
        self.sections.append(Section(_("For all of these authorisations"), TERMS))

    @staticmethod
    def _optional(model: type[Record], name: str) -> forms.Field:
        field: forms.Field = form_field(field_of(model, name))
        field.required = False
        return field

    def _add_newcomer(self, key: str) -> None:
        help_text: StrOrPromise = _("At least 10 characters.")
        if Laboratory.current().follows(Rule.OWN_PASSWORD):
            help_text = format_lazy("{} {}", help_text, _("They must change it before they can sign."))
        own = {name: self._optional(User, name) for name in NEWCOMER}
        own["password"] = new_password_field(_("Password"), False, help_text)
        own["roles"] = forms.MultipleChoiceField(
            label=_("Roles"),
            choices=[(role.value, role.label) for role in Role if role in MEMBERS],
            widget=forms.CheckboxSelectMultiple,
            required=False,
        )
        own["acts"] = self._optional(Authorisation, "acts")
        self.fields.update({f"{key}-{name}": field for name, field in own.items()})
        is_first = key == self.newcomers[0]
        title = _("A new colleague") if is_first else _("Another new colleague")
        names = [f"{key}-{name}" for name in own]
        self.sections.append(Section(title, names, is_folded=not (is_first and len(self.members) == 1)))

    def _begun(self) -> list[str]:
        return [key for key in self.newcomers if any(name.startswith(f"{key}-") for name in self.changed_data)]

    def clean(self) -> None:
        for key in self._begun():
            for name in (f"{key}-{name}" for name in ("name", "username", "password", "roles")):
                if name not in self.errors and not self.cleaned_data[name]:
                    self.add_error(name, _("This field is required."))

    def grants(self) -> dict[str, Grant]:
        given = self.cleaned_data
        people: dict[str, User | Values] = {
            key: row.person for key, row in self.members.items() if given[f"{key}-acts"]
        }
        people |= {key: {name: given[f"{key}-{name}"] for name in NEWCOMER} for key in self._begun()}
        return {key: Grant(person, given[f"{key}-acts"]) for key, person in people.items()}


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
