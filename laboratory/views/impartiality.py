"""Undertakings, and conflicts of interest."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import URLPattern, reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from laboratory.models import Conflict, Organisation, Undertaking, User, today
from laboratory.personnel_forms import ConflictForm, UndertakingForm
from laboratory.services import impartiality
from laboratory.services.impartiality import Signer
from laboratory.views.competence import competence_tabs
from records.access import MANAGERS, MEMBERS, Actor, holds, require
from records.services.steps import Step
from ui import display
from ui.forms import RecordForm
from ui.pages import Column, Pages, actor, is_staff, query_id
from ui.views.submission import posted, submit

SIGN = _("Sign my undertaking")


def signer_status(signer: Signer) -> str:
    if signer.is_current:
        return display.badge(gettext("Until %(day)s") % {"day": display.text(signer.due_on)}, "good")
    if signer.last:
        return display.badge(gettext("To be signed again"), "bad")
    return display.badge(gettext("Not signed"), "bad" if signer.due_on else "quiet")


def conflict_status(conflict: Conflict) -> str:
    if conflict.is_void:
        return display.badge(gettext("Entered by mistake"), "quiet")
    if conflict.valid_until and conflict.valid_until < today():
        return display.badge(gettext("Ended"), "quiet")
    if conflict.safeguards:
        return display.badge(gettext("With safeguards"), "busy")
    return display.badge(gettext("No safeguards yet"), "warn")


def _conflicts_table(conflicts: list[Conflict]) -> str:
    rows = [(display.link(one), one.valid_from, one.safeguards, conflict_status(one)) for one in conflicts]
    return display.table([_("Conflict of interest"), _("Since"), _("Safeguards"), _("Status")], rows)


@require_safe
def staff(request: HttpRequest, pages: Pages[Undertaking]) -> HttpResponse:
    user = actor(request)
    require(user, pages.readers)
    rows = [
        (
            display.link(one.person),
            display.link(one.last, display.text(one.last.signed_on)) if one.last else "—",
            signer_status(one),
        )
        for one in impartiality.staff_signers()
    ]
    is_member, everything = holds(user, MEMBERS), gettext("Show all")
    context = {
        "title": gettext("Impartiality and confidentiality"),
        "tabs": competence_tabs("undertaking-staff"),
        "actions": [(ConflictPages.add_label, reverse("conflict-add"))] * is_member,
        "main_action": is_member and (SIGN, pages.url("sign")),
        "panels": [
            display.panel(
                pages.title,
                display.table([_("Person"), _("Signed on"), _("Status")], rows),
                "",
                (everything, pages.list_url()),
            ),
            display.panel(
                _("Conflicts of interest"),
                _conflicts_table(list(impartiality.current_conflicts())),
                _("Nobody has a declared conflict now."),
                (everything, reverse("conflict-list")),
            ),
        ],
    }
    return render(request, "ui/page.html", context)


def sign(request: HttpRequest, pages: Pages[Undertaking]) -> HttpResponse:
    user, terms = actor(request), impartiality.terms_in_force()
    require(user, Undertaking.writers)
    shown = " ".join(str(one.pk) for one in terms)
    form = UndertakingForm(posted(request)[0], initial={"documents": shown})

    def save() -> str:
        form.data = {"documents": shown}  # if they have changed, the page that comes back shows the new ones
        undertaking = impartiality.sign_undertaking(user, **form.cleaned_data)
        messages.success(request, gettext("Your undertaking is signed."))
        return undertaking.get_absolute_url()

    declared = impartiality.current_conflicts().filter(person=user.pk)
    context = {
        "crumb": (gettext("Impartiality and confidentiality"), pages.menu_url()),
        "title": gettext("Undertaking of impartiality and confidentiality"),
        "summary": display.joined(
            *map(display.paragraph, impartiality.wording(terms).split("\n\n")),
            display.pairs(
                (_("Documents"), display.joined(*map(display.link, terms), separator=", ")),
                (
                    _("Your declared conflicts"),
                    ", ".join(one.customer.name for one in declared) or gettext("None declared"),
                ),
            ),
            display.button(ConflictPages.add_label, reverse("conflict-add")),
        ),
        "explanation": gettext("Your password is your signature. It holds for a year."),
        "obstacles": [] if form.is_bound else impartiality.obstacles_to_signing(user),
        "button": SIGN,
        "back": pages.menu_url(),
        "is_narrow": True,
    }
    return submit(request, form, save, context)


class UndertakingPages(Pages[Undertaking]):
    model = Undertaking
    path = "undertakings"
    can_add = False
    how_to_start = _("Each person signs their own undertaking of impartiality and confidentiality.")
    columns = ("person", "signed_on")
    filters = {"person": ["exact"]}
    related = ("person",)
    facts = ("person", "signed_on", "wording", "documents")

    def menu_url(self) -> str:
        return self.url("staff")

    def list_tabs(self) -> list[tuple[str, str, bool]]:
        return competence_tabs("undertaking-staff")

    def more_urls(self) -> list[URLPattern]:
        return [self.route("staff/", staff, "staff"), self.route("sign/", sign, "sign")]


class ConflictPages(Pages[Conflict]):
    model = Conflict
    path = "conflicts-of-interest"
    add_label = _("Declare a conflict")
    how_to_start = _("A declared conflict with a customer shows on that customer's jobs and complaints.")
    columns = ("person", "customer", "valid_from", "valid_until", Column(_("Status"), conflict_status))
    filters = {"person": ["exact"]}
    related = ("person", "customer")
    form = ConflictForm
    save = staticmethod(impartiality.save_conflict)
    steps = (impartiality.safeguard,)
    facts = ("person", "customer", "description", "valid_from", "valid_until", "safeguards")

    def initial(self, request: HttpRequest) -> dict[str, object]:
        return {"person": actor(request).pk, "customer": query_id(request, "customer"), "valid_from": today()}

    def form_for(self, user: Actor, record: Conflict) -> type[RecordForm] | None:
        require(user, MANAGERS if record.pk else MEMBERS)
        return self.form

    def form_explanation(self, record: Conflict) -> str:
        return str(self.how_to_start)

    def shape_step_form(self, form: forms.Form, record: Conflict, step: Step[Conflict]) -> None:
        form.initial = {"safeguards": record.safeguards, **form.initial}

    def summary(self, record: Conflict, step: Step[Conflict]) -> str:
        return display.pairs(*display.facts(record, ["description", "valid_from"]))

    def context(self, request: HttpRequest, record: Conflict) -> dict[str, object]:
        return {} if holds(actor(request), MANAGERS) else {"edit_url": ""}

    def status(self, record: Conflict) -> str:
        return conflict_status(record)

    def list_tabs(self) -> list[tuple[str, str, bool]]:
        return competence_tabs("undertaking-staff")


def conflicts_panel(request: HttpRequest, record: Organisation | User) -> str:
    own = record.conflicts.filter(is_void=False).select_related("person", "customer") if is_staff(request) else []
    return display.panel(_("Conflicts of interest"), _conflicts_table(list(own)))
