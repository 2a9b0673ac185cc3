"""Portal accounts: the invitation, and the page that its link opens."""

from collections.abc import Iterable

from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import translation
from django.utils.html import format_html
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from laboratory.authentication import BACKEND
from laboratory.forms import FirstPasswordForm, InvitationForm
from laboratory.models import Organisation, User
from laboratory.services import invitations
from records.access import holds, require
from records.errors import Obstacle
from ui import display
from ui.pages import Pages, actor
from ui.views.submission import posted, submit


def invite(request: HttpRequest, pages: Pages[Organisation], pk: int) -> HttpResponse:
    user, organisation = actor(request), pages.get(request, pk)
    require(user, Organisation.writers)
    form = InvitationForm(*posted(request), initial={"name": organisation.contact_name, "email": organisation.email})

    def save() -> str:
        person = invitations.invite(user, organisation, **form.cleaned_data)
        sent = (
            _("The invitation is being sent.")
            if invitations.is_invited_by_email(person)
            else _("Copy the link below, and send it to them.")
        )
        messages.success(request, sent)
        return organisation.get_absolute_url()

    context = {
        "title": _("Invite to the portal"),
        "explanation": _("They will see this customer's requests, offers, items and certificates, and nothing else."),
        "crumb": (str(organisation), organisation.get_absolute_url()),
        "back": organisation.get_absolute_url(),
        "button": _("Invite"),
        "is_narrow": True,
    }
    return submit(request, form, save, context)


def accounts_table(request: HttpRequest, people: Iterable[User]) -> str:
    may_invite = holds(actor(request), Organisation.writers)

    def standing(person: User) -> str:
        if not person.is_invited:
            return display.badge(_("Active"), "good") if person.is_active else display.badge(_("Disabled"), "quiet")
        work = invitations.INVITE.latest(person)
        if work and work.status != "failed":
            return display.badge(_("Invited by e-mail"), "busy")
        if not may_invite:
            return display.badge(_("Invited"), "busy")
        address = request.build_absolute_uri(invitations.invitation_path(person))
        refused = _("The e-mail was refused: %(answer)s") % {"answer": work.refusal} if work and work.refusal else ""
        return format_html(
            '{}<label class="help w-100">{}<input class="form-control" readonly value="{}"></label>',
            refused and display.paragraph(refused, "text-danger"),
            _("Invitation link, to copy and send"),
            address,
        )

    rows = [(display.link(person), person.username, standing(person)) for person in people]
    return display.table([_("Name"), _("User name"), _("Status")], rows)


def accounts_panel(request: HttpRequest, organisation: Organisation) -> str:
    return display.panel(
        _("Portal accounts"),
        accounts_table(request, User.visible_to(actor(request)).filter(organisation=organisation)),
        _("Nobody from this customer can sign in yet."),
        *[(_("Invite to the portal"), organisation.url("invite"))] * holds(actor(request), Organisation.writers),
    )


@login_not_required
@never_cache
def accept(request: HttpRequest, pk: int, token: str) -> HttpResponse:
    try:
        person = invitations.invited_person(pk, token)
    except Http404:
        text = _("This invitation has been used or has run out. Sign in, or ask the laboratory for a new one.")
        return render(request, "ui/refused.html", {"obstacles": [Obstacle(text, "/")]}, status=404)
    translation.activate(person.preferred_language)
    form = FirstPasswordForm(*posted(request))

    def save() -> str:
        login(request, invitations.accept_invitation(pk, token, form.cleaned_data["password"]), BACKEND)
        return "/"

    context = {
        "title": _("Choose your password"),
        "explanation": _("Your user name is %(username)s.") % {"username": person.username},
        "is_narrow": True,
    }
    return submit(request, form, save, context)
