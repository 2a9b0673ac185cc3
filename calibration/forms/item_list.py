"""A pasted list of items of one model."""

from collections.abc import Mapping

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calibration.services.requests.terms import MOST_ITEMS
from records.localisation import in_every_language

LIST_FIELDS = ("listed", "first_column")
_COLUMNS = {"serial_number": _("Serial number"), "code": _("Code")}


class ItemListField(forms.CharField):
    """Gives each line's one or two cells."""

    def clean(self, value: object) -> list[list[str]]:
        headings = {text.casefold() for label in _COLUMNS.values() for text in in_every_language(label)}
        rows = []
        for number, line in enumerate(super().clean(value).splitlines(), 1):
            cells = [cell.strip() for cell in line.rstrip().split("\t")]
            if len(cells) > len(_COLUMNS) or "," in line or ";" in line:
                text = gettext("Line %(line)s seems to hold several items. Put one on each line.")
                raise ValidationError(text % {"line": number})
            if any(cells) and cells[0].casefold() not in headings:
                rows.append(cells)
        if len(rows) > MOST_ITEMS:
            raise ValidationError(gettext("A request has from 1 to %(most)s items.") % {"most": MOST_ITEMS})
        return rows


def list_fields() -> dict[str, forms.Field]:
    return {
        "listed": ItemListField(
            label=_("List of items"),
            required=False,
            strip=False,
            max_length=20_000,
            widget=forms.Textarea({"rows": 3, "spellcheck": "false"}),
            help_text=_("One serial number or code on each line. A second column may hold the other."),
        ),
        "first_column": forms.ChoiceField(
            label=_("First column"),
            choices=[("", _COLUMNS["serial_number"]), ("code", _COLUMNS["code"])],
            required=False,
        ),
    }


def listed_items(rows: list[list[str]], first_column: str, shared: Mapping[str, object]) -> list[dict[str, object]]:
    """Each as a request's `new_item`."""
    names = sorted(_COLUMNS, key=lambda name: name != (first_column or "serial_number"))
    return [{**shared, **dict(zip(names, cells, strict=False))} for cells in rows]
