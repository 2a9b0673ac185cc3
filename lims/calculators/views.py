"""The calculators' pages."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from itertools import islice
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import render
from django.urls import path, reverse
from django.utils.datastructures import MultiValueDict
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from calibration.models.procedure import COVERAGE_RULES
from calibration.presentation.fits import FitView
from calibration.services.monte_carlo import start_check
from lims.calculators import budgets, curves, moisture, readings, scores
from lims.calculators.answers import Answer, Cell
from lims.calculators.commands import CONSENSUS_METHODS
from metrology.fitting import Fit
from metrology.messages import InputError, Message
from metrology.monte_carlo import FEWEST_TRIALS, MOST_TRIALS
from metrology.sensors import CURVE_FORMS, CURVES_FROM_A_TABLE, GIVEN_CURVES
from proficiency.models.round import METHODS
from records.access import STAFF, require
from records.fields import DecimalText, celsius_field
from records.localisation import as_typed, sentence, sentences, validating
from records.services.files import Upload
from tabular.cells import decode, is_workbook
from ui.fields import form_field
from ui.forms import date_order_field, given_table, show_errors, table_fields
from ui.pages import actor
from ui.table_files import TableFileField
from ui.templatetags.ui import any_size
from ui.views.lists import csv_response
from ui.views.submission import posted

_ROWS_SHOWN = 300
_KEPT_IN_THE_BOX = 500_000  # bytes


class ReadForm(forms.Form):
    dates = date_order_field(required=False)


def _curves(names: list[str]) -> Callable[[], list[tuple[str, str]]]:
    standard = {"iec60751": "IEC 60751", "iec751-1983": "IEC 751:1983 (IPTS-68)"}
    return lambda: [(name, standard.get(name) or sentence(CURVE_FORMS[name].title)) for name in names]


class ConvertForm(forms.Form):
    shown_when = {"junction": ("curve", tuple(name for name in GIVEN_CURVES if name.startswith("thermocouple")))}

    curve = forms.ChoiceField(label=_("Curve"), choices=_curves(GIVEN_CURVES))
    junction = form_field(
        celsius_field(_("temperature of the reference junction"), blank=True, help_text=_("0 in ice."))
    )
    coefficients = forms.CharField(
        label=_("Coefficients"),
        required=False,
        max_length=500,
        widget=forms.Textarea({"rows": 1}),
        help_text=_(
            "R0=100 for a standard curve; R0, A, B and C for your own; Rtpw, a, b and so on for ITS-90; "
            "A, B and C for Steinhart–Hart."
        ),
    )


class FitForm(forms.Form):
    curve = forms.ChoiceField(label=_("Curve"), choices=_curves(CURVES_FROM_A_TABLE))


class HumidityForm(forms.Form):
    over = forms.ChoiceField(label=_("Relative humidity over"), choices=[("water", _("Water")), ("ice", _("Ice"))])


class BudgetForm(forms.Form):
    model = forms.CharField(
        label=_("Measurement model"),
        required=False,
        widget=forms.Textarea({"rows": 1}),
        help_text=_("A formula over the names, such as a * sqrt(b). If blank, the sum of sensitivity × value."),
    )
    correlation = forms.CharField(
        label=_("Correlations"),
        required=False,
        widget=forms.Textarea({"rows": 2}),
        help_text=_("One to a line: A,B,0.5"),
    )
    coverage = forms.ChoiceField(label=_("Coverage factor"), choices=COVERAGE_RULES)
    lower = form_field(DecimalText(_("lower limit"), blank=True))
    upper = form_field(DecimalText(_("upper limit"), blank=True))
    trials = forms.IntegerField(
        label=_("Monte Carlo trials"),
        required=False,
        min_value=FEWEST_TRIALS,
        max_value=MOST_TRIALS,
        help_text=_("A million is usual. If blank, there is no check."),
    )
    seed = forms.IntegerField(label=_("Seed"), initial=1, min_value=0, max_value=2**31 - 1)

    def clean_correlation(self) -> list[str]:
        return [line for line in self.cleaned_data["correlation"].splitlines() if line.strip()]


def with_reference(options: dict[str, Any]) -> dict[str, object]:
    """The second table of `score`, uploaded or pasted, as its bytes."""
    given = {"file": options.pop("reference", None), "text": options.pop("reference_text", "")}
    given["sheet"] = options.pop("reference_sheet", "")
    if given["file"] and given["text"].strip():
        raise ValidationError({"reference": _("Either choose a file or paste a table.")})
    table = given_table(given, required=False)
    return options | {"reference": table.content if table else None}


class ScoreForm(forms.Form):
    shown_when = dict.fromkeys(["reference", "reference_text"], ("assigned", ("",)))

    assigned = forms.ChoiceField(
        label=_("Assigned value"),
        required=False,
        choices=[("", _("Reference values")), *((name, METHODS[name]) for name in CONSENSUS_METHODS)],
    )
    sigma_pt = form_field(DecimalText(_("standard deviation for z"), positive=True, blank=True))
    dates = date_order_field(required=False)
    reference = TableFileField(label=_("File of reference values"), paste="reference_text")
    reference_text = forms.CharField(
        label=_("Or paste the reference values"), required=False, strip=False, widget=table_fields()["text"].widget
    )

    def clean(self) -> dict[str, Any]:
        return with_reference(self.cleaned_data)


@dataclass(frozen=True)
class Calculator:
    title: StrOrPromise
    explanation: StrOrPromise
    form: type[forms.Form]
    calculate: Callable[..., Answer]


CALCULATORS = {
    "convert": Calculator(
        _("Convert"),
        _("Give a column “celsius” to get the signal, or a column “ohms” or “microvolts” to get temperatures."),
        ConvertForm,
        curves.convert,
    ),
    "fit": Calculator(
        _("Fit coefficients"),
        _(
            "Give the columns “celsius” and “ohms”, and optionally “U” (in kelvin, k = 2) to weight the points. "
            "For ITS-90, one row is at 0.01 °C."
        ),
        FitForm,
        curves.fit,
    ),
    "humidity": Calculator(
        _("Humidity"),
        _(
            "Give the air's temperature as “celsius”, and one of “rh”, “dew_point” and “frost_point”. "
            "Without “hPa”, the pressure is 1013.25 hPa."
        ),
        HumidityForm,
        moisture.humidity,
    ),
    "budget": Calculator(
        _("Uncertainty budget"),
        _(
            "Give the columns “name”, “value”, “distribution” (normal, rectangular, triangular or arcsine) and “size”: "
            "the half-width, or for a normal distribution the uncertainty at the factor “k”. "
            "“k”, “dof” and “sensitivity” are optional."
        ),
        BudgetForm,
        budgets.budget,
    ),
    "score": Calculator(
        _("Score a comparison"),
        _(
            "Give the columns “lab” and “value”, and optionally “U”, “k”, “point” and “date”. "
            "Reference values have “value” and “U”, and are interpolated if they have several dates."
        ),
        ScoreForm,
        scores.score,
    ),
    "read": Calculator(
        _("Read a file"), _("Shows the times and channels that the importer finds in a file."), ReadForm, readings.read
    ),
}


def _text(cell: Cell, number: Callable[[Decimal], str] = any_size) -> str:
    if isinstance(cell, Decimal):
        return number(cell)
    return sentence(cell) if isinstance(cell, Message) else cell or ""


def _shown(answer: Answer) -> dict[str, object]:
    rows = list(islice(answer.rows, _ROWS_SHOWN + 1))
    return {
        "answer": answer,
        "warnings": sentences(answer.warnings),
        "headings": [
            (_text(heading), any(isinstance(row[at], Decimal) for row in rows))
            for at, heading in enumerate(answer.headings)
        ],
        "rows": [[(_text(cell), isinstance(cell, Decimal)) for cell in row] for row in rows[:_ROWS_SHOWN]],
        "is_cut": len(rows) > _ROWS_SHOWN,
        "facts": [(_text(label), _text(value)) for label, value in answer.facts],
        "fit": isinstance(answer.source, Fit) and FitView(answer.source),
    }


def _keep_in_the_box(form: forms.Form, table: Upload) -> None:
    """So that the options can be changed without choosing the file again."""
    if table.field == "file" and len(table.content) < _KEPT_IN_THE_BOX and not is_workbook(table.content):
        with suppress(InputError):
            data = form.data.copy()  # type: ignore[attr-defined]
            data["text"] = decode(table.content)
            form.data, form.files = (
                data,
                MultiValueDict({"reference": files} if (files := form.files.getlist("reference")) else {}),
            )


def page(request: HttpRequest, name: str) -> HttpResponseBase:
    user, calculator, context = actor(request), CALCULATORS[name], dict[str, object]()
    require(user, STAFF)
    form = calculator.form(*posted(request))
    form.fields = table_fields() | form.fields
    try:
        if form.is_valid():
            options = dict(form.cleaned_data)
            table = given_table(options)
            assert table
            trials = options.pop("trials", None)  # they run in the background
            _keep_in_the_box(form, table)
            with validating():
                answer = calculator.calculate(table.content, **options)
            if "download" in request.POST:
                rows = [
                    [_text(cell, lambda x: as_typed(f"{x:f}")) for cell in row]
                    for row in (answer.headings, *answer.rows, *answer.facts)
                ]
                return csv_response(f"{name}.csv", rows)
            context = _shown(answer)
            if trials:
                context["check"] = start_check(
                    user, options["model"] or table.name, answer.source, trials, options["seed"]
                )
    except ValidationError as error:
        show_errors(form, error)
    tabs = [(other.title, reverse(f"calculator-{key}"), key == name) for key, other in CALCULATORS.items()]
    context |= {"title": _("Calculators"), "tabs": tabs, "form": form, "explanation": calculator.explanation}
    return render(request, "lims/calculator.html", context)


urlpatterns = [path(f"calculators/{name}/", page, {"name": name}, name=f"calculator-{name}") for name in CALCULATORS]
