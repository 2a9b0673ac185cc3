"""The laboratory's look: a preview of its certificates, and labels."""

from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.utils.html import format_html
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from calibration.labels import instrument_label
from calibration.models.job import BOTH
from calibration.preview import preview_pdf
from instruments.models import Instrument
from laboratory.forms import LaboratoryForm
from laboratory.models import Laboratory, Language
from records.access import STAFF, require
from records.addresses import public_url
from records.errors import Obstacle, Refused, labelled
from ui import display
from ui.labels import labels_pdf
from ui.pages import Pages, actor, is_staff
from ui.views.files import own_pdf


def preview(request: HttpRequest, pages: Pages[Laboratory], pk: int) -> HttpResponse:
    """Of the saved settings or, from their form, of what it holds."""
    laboratory, values = pages.get(request, pk), {}
    try:
        if request.method == "POST":
            require(actor(request), Laboratory.writers)
            form = LaboratoryForm(request.POST, request.FILES, user=actor(request), instance=laboratory)
            if not form.is_valid():
                raise ValidationError(form.errors.as_data())
            values = form.values()
        return own_pdf("preview.pdf", preview_pdf(request.GET.get("language", ""), values), inline=True)
    except ValidationError as error:
        raise Refused(*map(Obstacle, labelled(error, Laboratory))) from None


def preview_panel(request: HttpRequest, laboratory: Laboratory) -> str:
    text = _("QR codes lead to %(address)s.") % {"address": public_url("")}
    if not public_url():
        warning = _(
            "There is no public address, so certificates have no link and no QR code. To give them one, start the "
            "server with LIMS_URL set to the address at which customers reach it, such as https://lims.example.org. "
            "A certificate keeps it for good."
        )
        text = format_html('<p class="note note-warn" id="public-address">{}</p>', warning)
    languages = [*Language.choices, (BOTH, _("Both, side by side"))]
    return display.panel(
        _("Preview a certificate"),
        text,
        "",
        *((label, f"{laboratory.url('preview')}?language={code}") for code, label in languages),
    )


@require_safe
def label(request: HttpRequest, pages: Pages[Instrument], pk: int) -> HttpResponse:
    instrument = pages.get(request, pk)
    require(actor(request), STAFF)
    return own_pdf(f"{instrument.code}.pdf", labels_pdf([instrument_label(instrument)]), inline=True)


def label_action(request: HttpRequest, instrument: Instrument) -> list[tuple[str, str]]:
    return [(_("Label"), instrument.url("label"))] * is_staff(request)
