"""The fields of a job whose item is itself the source."""

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from records.fields import DecimalText, RowsField, celsius_field


def _limit(label: StrOrPromise) -> DecimalText:
    return DecimalText(label, least="0", most="20", unit="°C", converts="difference")


def characteristics_field() -> RowsField:
    return RowsField(
        _("characteristics"),
        columns={
            "celsius": celsius_field(_("temperature")),
            "axial": _limit(_("axial, ±")),
            "borings": _limit(_("between borings or positions, ±")),
            "loading": _limit(_("loading, ±")),
            "stability": _limit(_("stability, ±")),
        },
        help_text=_("At the lowest and the highest point at least. Leave it empty to take them from a study."),
    )


def share_field(label: StrOrPromise) -> DecimalText:
    return DecimalText(label, least="0", most="100", unit="%")
