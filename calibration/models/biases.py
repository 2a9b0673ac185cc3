"""Errors found in standards after they were used, for which a replacement certificate corrects."""

import math
from collections.abc import Iterable
from typing import Any, Unpack

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from metrology.comparison.inputs import Bias
from records.fields import DecimalText, FigureOptions, RowsField, celsius_field

SIGN = _("Error = the standard's value − the true value. Without a temperature, it holds at all.")


def error_columns(required: bool) -> dict[str, Any]:
    return {
        "celsius": celsius_field(_("temperature"), blank=True),
        "error": DecimalText(_("error"), least="-4", most="4", unit="°C", blank=not required),
    }


def relative_error_field(**kwargs: Unpack[FigureOptions]) -> DecimalText:
    return DecimalText(_("relative error"), least="-0.001", most="0.001", unit="Ω/Ω", blank=True, **kwargs)


def biases_field() -> RowsField:
    return RowsField(
        _("errors found in the standards"),
        columns={
            "code": models.CharField(_("instrument"), max_length=50),
            **error_columns(required=False),
            "relative": relative_error_field(),
            "reason": models.CharField(_("reason"), max_length=200),
            "U": DecimalText(_("U of that error (k = 2)"), least="0", most="10", blank=True),
        },
        help_text=SIGN,
    )


def check_errors(rows: list[dict[str, str]], field: str) -> None:
    """Of one standard."""
    temperatures = [float(row["celsius"]) for row in rows if row["celsius"]]
    if len(rows) > 1 and len(set(temperatures)) < len(rows):
        raise ValidationError({field: gettext("With several errors, each needs a temperature of its own.")})


def _grouped(rows: Iterable[dict[str, str]]) -> dict[tuple[str, str], list[dict[str, str]]]:
    found: dict[tuple[str, str], list[dict[str, str]]] = {}
    for row in rows:
        found.setdefault((row["code"], row["reason"]), []).append(row)
    return found


def check_biases(rows: list[dict[str, str]]) -> None:
    for number, row in enumerate(rows, 1):
        if bool(row["error"]) == bool(row["relative"]):
            text = gettext("Row %(row)s needs either an error or a relative error.")
            raise ValidationError({"biases": text % {"row": number}})
    for own in _grouped(rows).values():
        check_errors([row for row in own if row["error"]], "biases")


def biases(rows: Iterable[dict[str, str]]) -> tuple[Bias, ...]:
    return tuple(
        Bias(
            code,
            tuple(sorted((float(row["celsius"] or 0), float(row["error"])) for row in own if row["error"])),
            sum(float(row["relative"] or 0) for row in own),
            reason,
            tuple(
                sorted((float(row["celsius"] or 0), float(row["U"])) for row in own if row["error"] and row.get("U"))
            ),
            math.hypot(*(float(row.get("U") or 0) for row in own if row["relative"])),
        )
        for (code, reason), own in _grouped(rows).items()
    )
