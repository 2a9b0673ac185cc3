"""A made-up certificate, to show the laboratory's settings."""

import datetime as dt
from decimal import Decimal

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext as _

from calibration import content
from calibration.documents import certificate_html
from calibration.models.job import BOTH
from calibration.services.issuing import letterhead, own_wording
from laboratory.models import Laboratory, Language
from laboratory.services.laboratory import PICTURES
from metrology.comparison import inputs
from metrology.comparison.evaluation import evaluate
from metrology.conformity import Rule
from metrology.rounding import Rounding
from metrology.scope import Capability
from metrology.tolerances import Tolerance
from records.addresses import public_url
from records.services.editing import Values, assign
from records.services.files import check_picture, picture_type
from records.services.numbers import formatted
from ui.pdf import data_url, render_pdf


def _comparison(laboratory: Laboratory) -> inputs.Comparison:
    """Its last point is outside the scope, so that the legend shows."""
    ends, readings = (Decimal(0), Decimal(300)), {"20": "20.02", "100": "100.04", "200": "200.07"}
    bath = inputs.Bath("BATH", (inputs.MediumRange(*ends, 0.003, 0.01),))
    return inputs.Comparison(
        item=inputs.Item("ITEM", inputs.Unit.CELSIUS, resolution=0.01),
        points=tuple(inputs.Point(Decimal(t), bath) for t in readings),
        series=tuple(inputs.Series(inputs.Step.POINT, Decimal(t), (own,), ((t,),)) for t, own in readings.items()),
        references=(inputs.Reference("REF", None, (inputs.UncertaintyRange(*ends, 0.01, 2),), 0.002, 0),),
        reference_unit=inputs.Unit.CELSIUS,
        scope=(Capability(Decimal(0), Decimal(100), Decimal("0.02")),),
        conformity=inputs.Conformity(Tolerance(Decimal("0.1")), Rule.GUARD_BAND),
        rounding=Rounding(laboratory.rounding),
        revision=inputs.REVISION,
    )


def _content(laboratory: Laboratory, language: str) -> content.Content:
    day, comparison, sample = laboratory.today(), _comparison(laboratory), _("Sample")
    head = letterhead(None, "" if language == BOTH else language, laboratory)
    head |= {"is_demo": True, "customer": content.Party(sample, sample, "", "", "")}
    number = formatted(laboratory.number_pattern, day, 0)
    standard = content.Standard(
        "REF", "direct_reading", "", "", "", "", day - dt.timedelta(days=90), day, sample, "0000"
    )
    return content.Content(
        **head,
        software_version=settings.LIMS_VERSION,
        customer_reference="",
        job_number="",
        item=content.Item(
            "ITEM", "direct_reading", "", sample, "", "0000", "", None, "", "", "0.01", "", "", "", "sound"
        ),
        received_on=day,
        performed_on=day,
        finished_on=day,
        place="",
        operator=sample,
        method=content.Method("PC-00", 1, sample, "", ""),
        standards=(standard,),
        conditions=content.Conditions("23", "1", "45", "10", "200", ""),
        specification=content.Specification("2022", "", sample),
        adjustment="",
        table_step="",
        remarks="",
        inputs=comparison,
        result=evaluate(comparison),
        approval=content.Approval(number, day, sample, "", True, public_url("/verify/sample/")),
        second_language=next(one for one in Language.values if one != head["language"]) if language == BOTH else "",
        format=content.CERTIFICATE_FORMAT,
        wording=own_wording(laboratory),
        is_suspended=laboratory.is_suspended(day, day),
    )


def preview_pdf(language: str = "", values: Values | None = None) -> bytes:
    """`values` are settings as `save_laboratory` takes them. Nothing is saved."""
    laboratory, given, pictures = Laboratory.current(), dict(values or {}), {}
    for field, name in zip(PICTURES, ("logo", "mark"), strict=True):
        if upload := given.pop(field, None):
            check_picture(field, picture := upload.read())
            pictures[name] = data_url(picture, picture_type(picture))
        elif upload is False:
            pictures[name] = ""
    assign(laboratory, given)
    laboratory.full_clean()
    with translation.override(language if language in Language.values else laboratory.language):
        made_up = _content(laboratory, language if language in (*Language.values, BOTH) else "")
    return render_pdf(certificate_html(made_up, pictures | {"is_sample": "yes"}))
