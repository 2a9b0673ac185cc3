"""The page that creates the laboratory, for whoever can read the server's console."""

from collections.abc import Callable

from django import forms
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponseBase, HttpResponseRedirect
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.crypto import constant_time_compare, salted_hmac
from django.utils.translation import get_language, gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from laboratory.authentication import BACKEND
from laboratory.forms import check_repeated, new_password_field
from laboratory.models import Laboratory, Rule, ScopeEntry, User
from laboratory.models.scope import lines_of, scope_items
from laboratory.services.founding import found_laboratory
from lims.setting_up.currencies import currencies_by_zone
from metrology.conformity import Rule as DecisionRule
from metrology.measurands import TEMPERATURE
from records.model_fields import field_of
from records.models import Record
from ui.fields import form_field
from ui.forms import Section
from ui.views.submission import posted, submit


def first_run_token() -> str:
    """It works once, because the page is gone as soon as there is a laboratory."""
    return salted_hmac("first run", "token", algorithm="sha256").hexdigest()[:24]


class SignInOrFirstRunMiddleware(LoginRequiredMiddleware):
    def handle_no_permission(
        self, request: HttpRequest, view_func: Callable[..., HttpResponseBase]
    ) -> HttpResponseRedirect:
        if getattr(request, "laboratory", None) is None:
            return redirect("first-run")
        return super().handle_no_permission(request, view_func)


def _field(model: type[Record], name: str, **kwargs: object) -> forms.Field:
    return form_field(field_of(model, name), **kwargs)


def _temperature_lines() -> list[tuple[str, StrOrPromise]]:
    return [(key, scope_items[key].label) for key in lines_of(TEMPERATURE)]


_SETTINGS = (
    "address",
    "time_zone",
    "language",
    "currency",
    "accreditation_body",
    "accreditation_number",
    "decision_rule",
)
_SCOPE_FIGURES = ("lower_celsius", "upper_celsius", "cmc")


class FirstRunForm(forms.Form):
    sections = (
        Section("", ("token",)),
        Section(_("Laboratory"), ("laboratory", "address", "time_zone", "language", "currency", "decision_rule")),
        Section(
            _("Accreditation"),
            ("accreditation_body", "accreditation_number", "item_kind", *_SCOPE_FIGURES),
            _("With the first range of your scope; the others can follow later. Leave it blank if you have none."),
        ),
        Section(
            _("Administrator"),
            ("name", "username", "password", "repeated"),
            _("This account is also a technician, a signatory and a quality manager, until you change it."),
        ),
    )

    token = forms.CharField(label=_("Set-up token"), help_text=_("The console prints it when the server starts."))
    laboratory = _field(Laboratory, "name", label=_("Laboratory's name"))
    address = _field(Laboratory, "address")
    time_zone = _field(Laboratory, "time_zone", widget=forms.Select({"data-browser-time-zone": True}))
    language = _field(Laboratory, "language")
    currency = _field(Laboratory, "currency", required=False)
    decision_rule = _field(Laboratory, "decision_rule", initial=DecisionRule.GUARD_BAND.value)
    accreditation_body = _field(Laboratory, "accreditation_body")
    accreditation_number = _field(Laboratory, "accreditation_number")
    item_kind = forms.ChoiceField(label=_("Applies to"), choices=_temperature_lines, required=False)
    lower_celsius = _field(ScopeEntry, "lower_celsius")
    upper_celsius = _field(ScopeEntry, "upper_celsius")
    cmc = _field(ScopeEntry, "cmc")
    cmc.required = False
    name = _field(User, "name")
    username = _field(User, "username")
    password = new_password_field(_("Password"), help_text=_("At least 10 characters."))
    repeated = new_password_field(_("Password again"))

    def clean_token(self) -> None:
        if not constant_time_compare(self.cleaned_data["token"], first_run_token()):
            raise ValidationError(gettext("That is not the token that the console shows."))

    def clean(self) -> None:
        if any(self.cleaned_data.get(name) for name in _SCOPE_FIGURES):
            for name in _SCOPE_FIGURES:
                if self.cleaned_data.get(name) == "":
                    self.add_error(name, _("This field is required."))
        check_repeated(self, "password")


@login_not_required
def first_run(request: HttpRequest) -> HttpResponseBase:
    if Laboratory.objects.exists():
        return redirect("home")
    form = FirstRunForm(*posted(request), initial={"token": request.GET.get("token"), "language": get_language()})

    def found() -> str:
        given = form.cleaned_data
        laboratory = {"name": given["laboratory"], "rules_on": Rule.values} | {
            name: given[name] for name in _SETTINGS if given[name]
        }
        administrator = {name: given[name] for name in ("name", "username", "language")}
        line = {name: given[name] for name in ("item_kind", *_SCOPE_FIGURES) if given[name]}
        scope = [line] if given["cmc"] else []
        login(request, found_laboratory(laboratory, administrator, given["password"], scope), BACKEND)
        return reverse("home")

    context = {
        "title": _("Set up your laboratory"),
        "button": _("Create the laboratory"),
        "is_narrow": True,
        "currencies": currencies_by_zone(),
    }
    return submit(request, form, found, context, "laboratory/first_run.html")
