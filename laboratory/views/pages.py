from django.http import HttpRequest
from django.urls import URLPattern, reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from laboratory.forms import LaboratoryForm, OrganisationForm, PersonForm, ScopeEntryForm
from laboratory.models import Laboratory, Organisation, ScopeEntry, User
from laboratory.services.laboratory import PICTURES, picture, save_laboratory
from laboratory.services.people import save_person
from laboratory.services.signing_in import is_locked_out, reset_sign_in, second_factor_of
from laboratory.views import invitations, rules, seal
from laboratory.views.competence import authorisations_panel
from records.access import Actor
from ui import display
from ui.pages import Column, Pages, actor
from ui.pdf import data_url


class LaboratoryPages(Pages[Laboratory]):
    model = Laboratory
    path = "laboratory"
    has_list = can_add = False
    form = LaboratoryForm
    save = staticmethod(save_laboratory)
    facts = tuple(LaboratoryForm.Meta.fields)
    template = "laboratory/laboratory.html"
    form_template = "laboratory/laboratory_form.html"

    def context(self, request: HttpRequest, record: Laboratory) -> dict[str, object]:
        pictures = {name: data_url(*picture(sha256)) for name in PICTURES if (sha256 := getattr(record, name))}
        return pictures | {"panels": [rules.rules_panel(request, record), seal.seal_panel(request)]}

    def more_urls(self) -> list[URLPattern]:
        return [self.route("<int:pk>/key/", seal.load, "key"), self.route("<int:pk>/rules/", rules.choose, "rules")]


class ScopePages(Pages[ScopeEntry]):
    model = ScopeEntry
    path = "scope"
    add_label = _("Add a range or fixed point")
    how_to_start = _(
        "Add each line of your accredited scope, with its CMC. Until then, no result counts as accredited."
    )
    columns = (
        Column(_("Range or fixed point"), str),
        "item_kind",
        "cmc",
        "cmc_per_degree",
        "valid_from",
        "valid_until",
        "site",
    )
    filters = {"item_kind": ["exact"]}
    form = ScopeEntryForm
    facts = (
        "item_kind",
        "site",
        "fixed_point",
        "lower_celsius",
        "upper_celsius",
        "cmc",
        "cmc_per_degree",
        "air_lower",
        "air_upper",
        "valid_from",
        "valid_until",
    )

    def list_actions(self, user: Actor) -> list[tuple[StrOrPromise, str]]:
        return [(_("CMC evidence"), reverse("cmcevidence-scope"))]

    def after_adding(self, record: ScopeEntry) -> str:
        return self.list_url()


class OrganisationPages(Pages[Organisation]):
    model = Organisation
    path = "customers"
    add_label = _("Add a customer")
    how_to_start = _("Add the first customer. Its name and address go on its certificates.")
    columns = ("name", "contact_name", "email", "phone", "language")
    form = OrganisationForm
    facts = ("address", "tax_number", "contact_name", "email", "phone", "language", "is_bilingual", "temperature_unit")

    def initial(self, request: HttpRequest) -> dict[str, object]:
        return {"language": Laboratory.current().language}

    def context(self, request: HttpRequest, record: Organisation) -> dict[str, object]:
        return {"panels": [invitations.accounts_panel(request, record)]}

    def more_urls(self) -> list[URLPattern]:
        return [self.route("<int:pk>/invite/", invitations.invite, "invite")]


class PersonPages(Pages[User]):
    model = User
    path = "people"
    add_label = _("Add a person")
    columns = ("name", "username", "roles", "organisation", "is_active")
    filters = {"is_active": ["exact"]}
    related = ("organisation",)
    form = PersonForm
    save = staticmethod(save_person)
    steps = (reset_sign_in,)
    facts = ("username", "job_title", "email", "roles", "organisation", "language", "access_until", "is_active")

    def initial(self, request: HttpRequest) -> dict[str, object]:
        return {"roles": request.GET.getlist("roles"), "access_until": request.GET.get("access_until")}

    def context(self, request: HttpRequest, record: User) -> dict[str, object]:
        state = display.pairs(
            (_("Second factor"), display.text(bool(second_factor_of(record)))),
            (_("Password set by an administrator"), display.text(record.has_provisional_password)),
            (_("Locked out by wrong passwords"), display.text(is_locked_out(record))),
        )
        signing_in = display.panel(_("Signing in"), state) if self.may_write(actor(request)) else ""
        return {"panels": [signing_in, authorisations_panel(request, record)]}
