"""The settings' part on the seal."""

from urllib.parse import urlsplit

from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from laboratory.forms import SealKeyForm
from laboratory.models import Laboratory, SealKey
from laboratory.services.seal import load_key, seal_obstacles, seal_warnings
from records.access import holds, require
from ui import display
from ui.pages import Pages, actor
from ui.views.files import download
from ui.views.submission import posted, submit


def load(request: HttpRequest, pages: Pages[Laboratory], pk: int) -> HttpResponse:
    user, laboratory = actor(request), pages.get(request, pk)
    require(user, SealKey.writers)
    form = SealKeyForm(*posted(request))

    def save() -> str:
        load_key(user, form.cleaned_data["file"].read(), form.cleaned_data["passphrase"])
        messages.success(request, _("New PDFs are sealed with this key."))
        return laboratory.get_absolute_url()

    context = {
        "title": _("Load your own key"),
        "explanation": _("The key is kept in the server's data folder. PDFs that are already issued keep their seal."),
        "back": laboratory.get_absolute_url(),
        "is_narrow": True,
    }
    return submit(request, form, save, context)


@require_safe
def public_half(request: HttpRequest, pk: int) -> HttpResponse:
    key = get_object_or_404(SealKey.visible_to(actor(request)), pk=pk)
    return download(f"seal-{key.fingerprint[:8]}.crt", key.chain.encode())


def seal_panel(request: HttpRequest) -> str:
    keys = list(SealKey.objects.all())
    notes = [*(obstacle.text for obstacle in seal_obstacles()), *seal_warnings()]
    if keys and keys[0].is_provisional:
        notes.append(
            _(
                "PDFs are sealed with a key that was made at set-up. The seal shows that a PDF has not been altered, "
                "but no authority vouches that the key is yours, so PDF readers call the signer unknown. "
                "Load a key from a trust service provider, or give your customers this key's certificate."
            )
        )
    rows = [
        (
            format_html('<a href="{}">{}</a>', reverse("sealkey-download", args=[key.pk]), key.subject),
            _("Made at set-up") if key.is_provisional else key.issuer,
            Laboratory.current().day_of(key.valid_until),
            format_html('<samp title="{}">{}…</samp>', key.fingerprint, key.fingerprint[:16]),
            display.badge(_("In use"), "good") if key == keys[0] else display.badge(_("Replaced"), "quiet"),
        )
        for key in keys
    ]
    table = display.table(
        [_("Issued to"), _("Issued by"), _("Valid until"), _("SHA-256 fingerprint"), _("Status")], rows
    )
    stamps = _("Seals have no time stamp. The server's setting LIMS_TIME_STAMP_URL adds one.")
    if settings.LIMS_TIME_STAMP_URL:
        stamps = _("Each seal gets a time stamp from %(host)s.") % {
            "host": urlsplit(settings.LIMS_TIME_STAMP_URL).hostname
        }
    warnings = (display.paragraph(note, "note note-warn") for note in notes)
    content = display.joined(*warnings, table, display.paragraph(stamps, "help"))
    action = (_("Load your own key"), Laboratory.current().url("key"))
    return display.panel(_("Seal"), content, "", *[action] * holds(actor(request), SealKey.writers))
