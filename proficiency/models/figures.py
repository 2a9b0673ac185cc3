"""The table in which a participant or the reference laboratory gives its figures."""

import datetime as dt
from collections.abc import Iterable, Mapping
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from metrology.proficiency.results import Measured, point_name
from proficiency.models.round import Round
from records.fields import DecimalText, RowsField, celsius_field, check_once_each
from records.localisation import figure
from tabular.measured import MOST_K

Rows = Iterable[Mapping[str, str]]


def figure_columns() -> dict[str, DecimalText]:
    return {
        "nominal": celsius_field(_("point")),
        "value": DecimalText(_("value"), least="-10000", most="10000", unit="°C"),
        "U": DecimalText("U", least="0.000001", most="10000", unit="°C"),
        "k": DecimalText("k", least="1", most=str(MOST_K), default="2"),
    }


def figures_field() -> RowsField:
    return RowsField(_("results"), columns=figure_columns())


def check_points(rows: Rows, round: Round, field: str) -> None:
    nominals = [row["nominal"] for row in rows]
    check_once_each(nominals, field, round.measurand)
    if strange := [figure(nominal) for nominal in nominals if point_name(nominal) not in round.point_names]:
        raise ValidationError(
            {
                field: round.measurand.worded(gettext("%(points)s °C is not a point of this round."))
                % {"points": "; ".join(strange)}
            }
        )


def measured(rows: Rows, lab: str, day: dt.date | None, standard: str) -> list[Measured]:
    return [
        Measured(
            lab, point_name(row["nominal"]), Decimal(row["value"]), Decimal(row["U"]), Decimal(row["k"]), day, standard
        )
        for row in sorted(rows, key=lambda row: Decimal(row["nominal"]))
    ]
