"""A calibration with its confirmation, and past results."""

from django.http import HttpRequest
from django.utils.html import format_html
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from instruments.forms import CalibrationForm, PastResultForm
from instruments.models import ITEMS, Calibration, PastResult
from instruments.services import confirmation
from instruments.services.certificate_table import misses, untested
from instruments.services.findings import findings
from instruments.services.supplier_competence import work_behind
from instruments.views.parts import PartPages, void_badge
from instruments.views.suppliers import competence_panel
from instruments.views.water_point import updates_panel
from metrology.rounding import round_uncertainty
from records.localisation import figure, sentence
from records.models import Signature
from ui import display
from ui.templatetags.ui import signed


def calibration_facts(calibration: Calibration) -> str:
    figures = Calibration.figures_of(calibration.instrument.kind)
    return " ".join(
        [
            "calibrated_on due_on extended_from issuer certificate_number",
            *figures,
            *dict.fromkeys(Calibration.TABLES.values()),
            "study notes",
        ]
    )


def calibration_status(calibration: Calibration) -> str:
    if calibration.state == Calibration.State.CONFIRMED and not all(one.holds for one in findings(calibration)):
        return void_badge(calibration) or display.badge(gettext("Accepted by concession"), "warn")
    tone = {"entered": "warn", "confirmed": "good", "rejected": "bad"}[calibration.state]
    return void_badge(calibration) or display.badge(calibration.get_state_display(), tone)


def _findings_panel(calibration: Calibration) -> str:
    rows = [
        (
            sentence(one.what),
            gettext("Not given") if one.found is None else f"{figure(one.found)} {one.unit}",
            f"{figure(one.limit)} {one.unit}",
            display.badge(gettext("Met"), "good") if one.holds else display.badge(gettext("Not met"), "bad"),
        )
        for one in findings(calibration)
    ]
    return display.panel(
        gettext("Metrological confirmation"),
        display.table(["", gettext("Found"), gettext("Limit"), gettext("Result")], rows, figures=(1, 2)),
        gettext("No acceptance criterion or line of the scope applies to it."),
    )


def _propagated_panel(calibration: Calibration) -> str:
    rows = [(figure(t), figure(round_uncertainty(U))) for t, U in calibration.between_points().items()]
    note = gettext("Propagated from the certificate's points, for k = 2. No job can go beyond the first or the last.")
    table = display.table([gettext("Temperature (°C)"), "U (°C)"], rows, figures=(0, 1), is_full=False)
    return display.panel(gettext("U between the points"), table and display.joined(table, _help(note)))


def _table_panel(calibration: Calibration) -> str:
    rows = [
        (
            figure(miss.celsius),
            signed(miss.size),
            figure(miss.limit),
            display.badge(gettext("Agrees"), "good") if miss.holds else display.badge(gettext("Differs"), "bad"),
        )
        for miss in misses(calibration)
    ]
    own = calibration.instrument.measurand
    headings = [
        f"{sentence(own.title)} ({own.symbol})",
        *map(own.worded, (gettext("Difference (K)"), gettext("Limit (K)"))),
    ]
    headings.append(gettext("Result"))
    notes = (format_html('<p class="note note-warn">{}</p>', sentence(one)) for one in untested(calibration))
    content = display.joined(display.table(headings, rows, figures=(0, 1, 2)), *notes)
    return display.panel(gettext("Test against the certificate"), content)


def _help(text: str) -> str:
    return format_html('<p class="help">{}</p>', text)


class CalibrationPages(PartPages[Calibration]):
    model = Calibration
    path = "calibrations"
    add_label = _("Add a calibration")
    of_instruments = {"owner": None, "kind__in": list(Calibration.FIGURES)}
    form = CalibrationForm
    save = staticmethod(confirmation.save_calibration)
    steps = confirmation.STEPS
    queries = confirmation.QUERIES
    template = "instruments/calibration.html"

    def heading(self, record: Calibration) -> str:
        return gettext("Calibration of %(day)s") % {"day": display.text(record.calibrated_on)}

    def status(self, record: Calibration) -> str:
        return calibration_status(record)

    def context(self, request: HttpRequest, record: Calibration) -> dict[str, object]:
        return {
            "names": calibration_facts(record),
            "findings": display.joined(
                _table_panel(record), _findings_panel(record), competence_panel(request, work_behind(record))
            ),
            "propagated": _propagated_panel(record),
            "updates": updates_panel(record),
            "signatures": Signature.of(record),
        }


class PastResultPages(PartPages[PastResult]):
    model = PastResult
    path = "past-results"
    add_label = _("Add a past result")
    of_instruments = {"kind__in": ITEMS}
    form = PastResultForm
    facts = "calibrated_on issuer certificate_number points"

    def after_adding(self, record: PastResult) -> str:
        return record.instrument.get_absolute_url()
