"""Retention periods with what has passed them, and erasures."""

from django import forms
from django.apps import apps
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.template.loader import render_to_string
from django.urls import URLPattern, reverse
from django.utils.html import format_html
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from audits.models import Backup, Erasure, RetentionPeriod
from audits.services.contacts import Contact, contacts_of
from audits.services.erasures import erase_contact
from audits.services.retention import RECKONINGS, kept_until, past_period
from laboratory.models import Laboratory, Organisation
from records.access import Actor, holds, require
from records.errors import Obstacle, Refused
from records.services.steps import choice_input, password_input
from ui import display
from ui.forms import RecordForm
from ui.pages import Column, Pages, actor, query_id
from ui.views.submission import posted, submit

_MOST_LINKS = 30
_STAYS = (
    (
        _("Issued documents"),
        _(
            "Certificates, reports, offers and letters keep the contact that they print. "
            "They are sealed evidence of what was issued, which the laboratory must keep unaltered."
        ),
    ),
    (
        _("Free text and uploaded files"),
        _(
            "Messages, notes, remarks and attachments stay as they were written, since they are technical records "
            "and no program can tell which words are personal. Texts are searched for the data; files are not."
        ),
    ),
    (
        _("Earlier backups"),
        _(
            "They keep the data until they are removed, since a backup that was altered could not be trusted. "
            "After restoring one, erase again."
        ),
    ),
)


def safekeeping_tabs(current: str) -> list[tuple[str, str, bool]]:
    tabs = {
        "backup": gettext("Backups"),
        "retentionperiod": gettext("Retention periods"),
        "erasure": gettext("Erasures"),
    }
    return [(label, reverse(f"{name}-list"), name == current) for name, label in tabs.items()]


def _erasure_url(organisation: Organisation) -> str:
    return f"{reverse('erasure-add')}?organisation={organisation.pk}"


def erasure_action(request: HttpRequest, organisation: Organisation) -> list[tuple[StrOrPromise, str]]:
    return [(_("Erase personal data"), _erasure_url(organisation))] * holds(actor(request), Erasure.writers)


def safekeeping_action(request: HttpRequest, laboratory: Laboratory) -> list[tuple[StrOrPromise, str]]:
    return [(_("Backups and retention"), reverse("backup-list"))] * holds(actor(request), Backup.readers)


class RetentionPeriodForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = RetentionPeriod
        fields = ["kind", "years", "basis"]


class RetentionPeriodPages(Pages[RetentionPeriod]):
    model = RetentionPeriod
    path = "retention-periods"
    add_label = _("Set a period")
    how_to_start = _("Set a period for each kind of record. Its page then lists what has passed it.")
    columns = ("kind", "years", Column(_("Counted from"), lambda period: str(RECKONINGS[period.kind].starts)), "basis")
    form = RetentionPeriodForm
    template = "ui/composed.html"

    def list_tabs(self) -> list[tuple[str, str, bool]]:
        return safekeeping_tabs(self.name)

    def context(self, request: HttpRequest, record: RetentionPeriod) -> dict[str, object]:
        user, laboratory = actor(request), Laboratory.current()
        page = Paginator(past_period(record, user), 50).get_page(request.GET.get("page"))
        may_erase = record.kind == record.Kind.CONTACTS and holds(user, Erasure.writers)
        rows = [
            [display.link(one), kept_until(record, one, laboratory)]
            + ([display.button(_("Erase personal data"), _erasure_url(one), one)] if may_erase else [])
            for one in page
        ]
        table = display.table([_("Record"), _("To be kept until"), *[_("Action")] * may_erase], rows)
        paging = render_to_string("ui/parts/paging.html", {"page": page}, request)
        facts = display.pairs(
            *display.facts(record, ["years", "basis"]), (gettext("Counted from"), RECKONINGS[record.kind].starts)
        )
        note = gettext(
            "Nothing is removed automatically. Personal data can be erased; other records stay in the trail."
        )
        return {
            "panels": [
                display.section(display.joined(facts, display.paragraph(note, "help"))),
                display.panel(gettext("Past the period"), table and display.joined(table, paging), gettext("None.")),
            ]
        }


class ErasureForm(forms.Form):
    contact = choice_input(_("Contact"), ())
    grounds = choice_input(_("Grounds"), Erasure.Grounds.choices)
    reference = Erasure._meta.get_field("reference").formfield()
    password = password_input()


def _described(contact: Contact) -> str:
    return gettext("%(contact)s (with the portal account)") % {"contact": contact} if contact.account else str(contact)


def erase(request: HttpRequest, pages: Pages[Erasure]) -> HttpResponse:
    user = actor(request)
    require(user, Erasure.writers)
    organisation = get_object_or_404(Organisation.visible_to(user), pk=query_id(request, "organisation"))
    if not (contacts := contacts_of(organisation)):
        raise Refused(Obstacle(gettext("This customer's records name no contact."), organisation.get_absolute_url()))
    form = ErasureForm(*posted(request))
    form.fields["contact"] = choice_input(_("Contact"), [(one.key, _described(one)) for one in contacts])

    def act() -> str:
        erasure = erase_contact(user, organisation, **form.cleaned_data)
        messages.success(request, gettext("The personal data has been erased."))
        return erasure.get_absolute_url()

    context = {
        "title": gettext("Erase personal data"),
        "crumb": (str(organisation), organisation.get_absolute_url()),
        "back": organisation.get_absolute_url(),
        "explanation": gettext(
            "All that is shown beside the chosen contact is erased from the records, their history and the trail, "
            "and their portal account is closed. This cannot be undone."
        ),
        "summary": format_html("<h2>{}</h2>{}", gettext("What stays"), display.pairs(*_STAYS)),
        "button": gettext("Erase for good"),
    }
    return submit(request, form, act, context)


def _remaining(user: Actor, erasure: Erasure) -> str:
    """A round's records are only counted, since a link would tell which code is this customer's."""
    rows = []
    for label, ids in (erasure.remaining_data or {}).items():
        model = apps.get_model(label)
        shown = (
            [] if model._meta.app_label == "proficiency" else model.visible_to(user).filter(pk__in=ids[:_MOST_LINKS])
        )
        links = display.joined(*map(display.link, shown), "…" * (len(ids) > _MOST_LINKS), separator=" · ")
        rows.append((capfirst(model._meta.verbose_name_plural), len(ids), links))
    return display.table([_("Kind of record"), _("Count"), _("Records")], rows, (1,))


class ErasurePages(Pages[Erasure]):
    model = Erasure
    path = "erasures"
    can_add = False
    how_to_start = _("A contact's personal data is erased from the customer's page.")
    columns = ("number", "created_at", "organisation", "grounds", "erased_by")
    related = ("organisation", "erased_by")
    facts = ("organisation", "created_at", "erased_by", "grounds", "reference", "account", "records", "entries")

    def list_tabs(self) -> list[tuple[str, str, bool]]:
        return safekeeping_tabs(self.name)

    def context(self, request: HttpRequest, record: Erasure) -> dict[str, object]:
        is_searched = record.remaining_data is not None
        empty = (
            gettext("It was found in no text or document.") if is_searched else gettext("The search did not finish.")
        )
        earlier = Backup.on_disk().filter(created_at__lte=record.created_at).count()
        stays = display.pairs(*_STAYS, (gettext("Earlier scheduled backups still kept"), str(earlier)))
        return {
            "panels": [
                display.panel(gettext("Where the data still occurs"), _remaining(actor(request), record), empty),
                display.panel(gettext("What stays"), stays),
            ]
        }

    def more_urls(self) -> list[URLPattern]:
        return [self.route("new/", erase, "add")]
