"""New equipment with its calibration, in one form."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from instruments.models import MEDIA, REFERENCES, Calibration, Instrument
from instruments.models.instrument import kind_choices
from laboratory.models import Act, today
from laboratory.services.authorisations import is_authorised
from lims.setting_up.forms import CalibratedEquipmentForm
from lims.setting_up.services import add_calibrated_equipment
from records.access import require
from ui.requests import actor
from ui.views.editing import search_options
from ui.views.submission import posted, submit


def _grouped(kinds: dict[str, str]) -> list[tuple[str, dict[str, str]]]:
    groups = {
        _("Reference standards"): REFERENCES,
        _("Electrical equipment"): set(kinds) - {*REFERENCES, *MEDIA},
        _("Baths and other sources"): MEDIA,
    }
    return [(title, {key: label for key, label in kinds.items() if key in own}) for title, own in groups.items()]


def calibrated_equipment(request: HttpRequest) -> HttpResponse:
    user, kind = actor(request), request.GET.get("kind", "")
    require(user, Instrument.writers)
    kinds = {str(key): str(label) for key, label in kind_choices() if key in Calibration.FIGURES}
    title = _("Add equipment with its calibration")
    if kind not in kinds:
        context = {"title": title, "crumb": (_("Equipment"), reverse("instrument-list")), "groups": _grouped(kinds)}
        return render(request, "laboratory/kinds_of_equipment.html", context)
    may_confirm = is_authorised(user, Act.EQUIPMENT, today())
    form = CalibratedEquipmentForm(*posted(request), user=user, kind=kind, may_confirm=may_confirm)
    if options := search_options(request, form):
        return options

    def save() -> str:
        confirm = form.cleaned_data.get("confirm", False)
        instrument = {**form.equipment.values(), "kind": kind}
        saved = add_calibrated_equipment(user, instrument, form.calibration.values(), confirm)
        if saved.state == Calibration.State.CONFIRMED:
            messages.success(request, _("The calibration is confirmed."))
        else:
            messages.warning(request, _("Saved. No job can use it until its calibration is confirmed."))
        return saved.get_absolute_url()

    warning = _("You have no authorisation to confirm equipment, so the calibration will await confirmation.")
    page = {"title": kinds[kind], "crumb": (title, request.path), "back": request.path}
    return submit(request, form, save, page | {"warning": "" if may_confirm else warning})
