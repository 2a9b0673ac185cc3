from django.http import HttpRequest
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from instruments.forms import StudyForm
from instruments.models import BATHS, CHARACTERISED, Calibration, Study
from instruments.services import studies
from instruments.views.parts import PartPages
from metrology.media import Survey
from records.models import Signature
from ui import display
from ui.plots import Line, Mark, plot

SURVEYS = {
    Survey.INSTABILITY: _("Instability"),
    Survey.SPATIAL: _("Spatial inhomogeneity"),
    Survey.LOCAL: _("Local inhomogeneity"),
    Survey.RADIAL: _("Radial inhomogeneity"),
    Survey.AXIAL: _("Axial inhomogeneity"),
    Survey.LOADING: _("Loading"),
}


def _plot(study: Study) -> str:
    lines, marks = [], []
    for name, tone, label in (
        ("uniformity", "plain", gettext("Uniformity")),
        ("stability", "warn", gettext("Stability")),
    ):
        points = [(float(point.nominal), float(getattr(point, name))) for point in study.result.points]
        lines.append(Line(points, tone=tone))
        marks += [Mark(*point, tone=tone, legend=label) for point in points]
    return plot(gettext("Temperature (°C)"), gettext("Half-width (°C)"), lines=lines, marks=marks)


class StudyPages(PartPages[Study]):
    model = Study
    path = "studies"
    add_label = _("Add a study")
    of_instruments = {"kind__in": (*BATHS, *CHARACTERISED)}
    form = StudyForm
    save = staticmethod(studies.save_study)
    steps = (studies.approve,)
    queries = studies.QUERIES
    facts = " ".join(StudyForm.Meta.fields)
    template = "instruments/study.html"

    def heading(self, record: Study) -> str:
        return gettext("Study of %(day)s") % {"day": display.text(record.studied_on)}

    def context(self, request: HttpRequest, record: Study) -> dict[str, object]:
        points = record.result.points
        surveys = [survey for survey in Survey if any(survey in point.figures for point in points)]
        return {
            "headings": [SURVEYS[survey] for survey in surveys],
            "rows": [(point, [point.figures.get(survey) for survey in surveys]) for point in points],
            "tracks": [
                (track, SURVEYS[track.survey]) for track in sorted(record.tracks, key=lambda t: (t.nominal, t.survey))
            ],
            "positions": list(dict.fromkeys(track.position for track in record.tracks)),
            "plot": _plot(record),
            "calibration": Calibration.objects.filter(study=record, state=Calibration.State.ENTERED).first(),
            "signatures": Signature.of(record),
        }
