"""From another laboratory's DCC to the form for an instrument's calibration."""

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.html import format_html_join
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calibration.services.dcc_import import PURPOSE, keep_dcc, proposed, save_from_dcc, takes_a_dcc
from instruments.forms import CalibrationForm
from instruments.models import Calibration, Instrument
from records.access import holds, require
from records.localisation import sentence
from records.models import Attachment
from records.services.files import read_file
from ui.pages import Pages, actor
from ui.views.submission import posted, submit


class DccForm(forms.Form):
    file = forms.FileField(label=_("File"), help_text=_("A DCC in XML, or a PDF with one inside."))


def _start(request: HttpRequest, pages: Pages[Instrument], pk: int) -> tuple[Instrument, dict[str, object]]:
    instrument = pages.get(request, pk)
    require(actor(request), Calibration.writers)
    if not takes_a_dcc(instrument):
        raise Http404
    address = instrument.get_absolute_url()
    return instrument, {
        "title": gettext("Read a digital certificate"),
        "crumb": (str(instrument), address),
        "back": address,
    }


def upload(request: HttpRequest, pages: Pages[Instrument], pk: int) -> HttpResponse:
    instrument, context = _start(request, pages, pk)
    form = DccForm(*posted(request))

    def keep() -> str:
        file = form.cleaned_data["file"]
        return pages.url("dcc-figures", pk, keep_dcc(actor(request), instrument, file.name, file.read()).pk)

    return submit(request, form, keep, context | {"button": gettext("Continue"), "is_narrow": True})


def figures(request: HttpRequest, pages: Pages[Instrument], pk: int, file: int) -> HttpResponse:
    user, (instrument, context) = actor(request), _start(request, pages, pk)
    kept = get_object_or_404(Attachment.of(instrument), pk=file, purpose=PURPOSE)
    values, notes = proposed(instrument, read_file(kept))
    form = CalibrationForm(*posted(request), user=user, instance=Calibration(instrument=instrument), initial=values)

    def save() -> str:
        calibration = save_from_dcc(user, instrument, kept, form.values())
        messages.success(request, gettext("Saved."))
        return calibration.get_absolute_url()

    context |= {
        "summary": format_html_join("", '<p class="note note-warn mb-1">{}</p>', ((sentence(note),) for note in notes)),
        "explanation": gettext("Check these figures against the certificate. The drift is not from it."),
    }
    return submit(request, form, save, context)


def dcc_action(request: HttpRequest, instrument: Instrument) -> list[tuple[str, str]]:
    is_possible = takes_a_dcc(instrument) and holds(actor(request), Calibration.writers)
    return [(gettext("Read a digital certificate"), instrument.url("dcc"))] if is_possible else []
