"""Model fields for figures kept as typed, and for small tables inside a record."""

import datetime as dt
import re
from collections.abc import Callable, Collection, Iterable, Mapping
from decimal import Decimal
from typing import Any, Literal, TypedDict, Unpack

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from metrology.measurands import TEMPERATURE, Measurand
from records.localisation import decimal_mark, figure, validating
from records.measured import as_measured
from records.model_fields import ModelField, field_of
from tabular.numbers import LONGEST, as_thousands, parse_number

_IN_A_SCALE = re.compile(r"(.*\d)\s*(?:[°º]\s*)?([CFK])\s*", re.IGNORECASE)


class FigureOptions(TypedDict, total=False):
    """What a helper passes on to a `DecimalText`."""

    blank: bool
    default: str
    help_text: StrOrPromise
    usual: tuple[str, str]
    positive: bool


class DecimalText(models.CharField):
    """A number kept as text with a point: SQLite would round a decimal column and pad its zeros.

    One that `converts` may be typed with °F or K after it. Beyond `usual`, no text is taken to mean thousands.
    """

    def __init__(
        self,
        *args: Any,
        least: str = "-1e9",
        most: str = "1e9",
        positive: bool = False,
        unit: str = "",
        converts: Literal["", "temperature", "difference"] = "",
        usual: tuple[str, str] | None = None,
        **kwargs: Any,
    ) -> None:
        self.least, self.most = Decimal(0 if positive else least), Decimal(most)
        self.positive, self.unit, self.converts = positive, unit, converts
        self.usual = (Decimal(usual[0]), Decimal(usual[1])) if usual else (self.least, self.most)
        kwargs["max_length"] = LONGEST + 1
        super().__init__(*args, **kwargs)

    def parse(self, text: str, mark: str = "") -> str:
        """With the writer's decimal `mark`, text that could as well mean thousands is queried."""
        scale = TEMPERATURE.own
        if self.converts and (found := _IN_A_SCALE.fullmatch(text)):
            text, scale = found[1], next(one for one in TEMPERATURE.scales if one.symbol[-1] == found[2].upper())
        with validating():
            number = parse_number(text)
        thousands = as_thousands(text, mark) if mark else None
        if thousands is not None and (self.usual[0] <= thousands <= self.usual[1] or not scale.is_own):
            raise ValidationError(
                _("“%(text)s” can be read in two ways. Write %(small)s or %(large)s.")
                % {"text": text, "small": number.replace(".", mark), "large": thousands}
            )
        if abs(Decimal(number).adjusted()) > LONGEST and abs(Decimal(number)) < 1:  # it would count as zero
            raise ValidationError(_("“%(text)s” has too many places.") % {"text": text})
        if not scale.is_own and abs(Decimal(number)) < 10**6:
            number = f"{scale.stored_figure(Decimal(number), self.converts == 'difference'):f}"
        if self.positive and Decimal(number) <= 0:
            raise ValidationError(_("Enter a number greater than zero."))
        if not self.least <= Decimal(number) <= self.most:
            raise ValidationError(
                _("Enter a number from %(least)s to %(most)s.")
                % {"least": figure(self.least), "most": f"{figure(self.most)} {self.unit}".strip()}
            )
        return number

    def parse_typed(self, text: str) -> str:
        return self.parse(text, decimal_mark())

    def clean(self, value: object, model_instance: models.Model | None) -> str:
        return super().clean(self.parse(str(value)) if value not in (None, "") else "", model_instance)


class FiguresText(models.CharField):
    """A few figures, with semicolons between them. They are kept rising."""

    def __init__(self, label: StrOrPromise, each: DecimalText, help_text: StrOrPromise = "") -> None:
        self.each, self.unit = each, each.unit
        super().__init__(label, max_length=200, blank=True, help_text=help_text)

    def clean(self, value: object, model_instance: models.Model | None) -> str:
        figures = [self.each.parse(text.strip()) for text in str(value).split(";") if text.strip()]
        return super().clean("; ".join(sorted({Decimal(one): one for one in figures}.values(), key=Decimal)), None)


class DayText(models.DateField):
    """A date as a column of a `RowsField`, which keeps it as ISO text."""

    def clean(self, value: object, model_instance: models.Model | None) -> str:
        return super().clean(value, model_instance).isoformat()


def celsius_field(label: StrOrPromise, **kwargs: Unpack[FigureOptions]) -> DecimalText:
    return DecimalText(label, least="-273.15", most="2000", unit="°C", converts="temperature", **kwargs)


def temperature_unit_field(label: StrOrPromise, help_text: StrOrPromise = "") -> ModelField:
    """Blank is °C."""
    choices = [(scale.unit.value if not scale.is_own else "", scale.symbol) for scale in TEMPERATURE.scales]
    return models.CharField(label, max_length=10, choices=choices, blank=True, help_text=help_text)


def check_ends(lower: str, upper: str, field: str) -> None:
    if lower and upper and Decimal(lower) > Decimal(upper):
        raise ValidationError({field: _("The upper end is below the lower end.")})


def check_once_each(temperatures: list[str], field: str, measurand: Measurand = TEMPERATURE) -> None:
    values = list(map(Decimal, temperatures))
    if twice := [value for value in values if values.count(value) > 1]:
        raise ValidationError(
            {field: measurand.worded(_("%(nominal)s °C is listed twice.")) % {"nominal": figure(twice[0])}}
        )


def check_period(first: dt.date | None, last: dt.date | None, field: str) -> None:
    if first and last and last < first:
        raise ValidationError({field: _("This is before the start.")})


def valid_on(day: dt.date) -> models.Q:
    """For records with `valid_from` and `valid_until`, either of which may be open."""
    begun = models.Q(valid_from=None) | models.Q(valid_from__lte=day)
    return begun & (models.Q(valid_until=None) | models.Q(valid_until__gte=day))


def require_fields(record: models.Model, *names: str) -> None:
    """For fields that only some kinds of a record need."""
    details = getattr(record, "details", None)
    given = details if isinstance(details, dict) else {}
    if missing := [name for name in names if not (given.get(name) or getattr(record, name, None))]:
        raise ValidationError(dict.fromkeys(missing, _("This field is required.")))


def clear_fields(record: models.Model, *names: str) -> None:
    for name in names:
        field = field_of(record, name)
        setattr(record, name, field.get_default())


class ChoicesField(models.JSONField):
    """Any number of the values in `labels`."""

    def __init__(self, *args: Any, labels: Mapping[str, StrOrPromise] | None = None, **kwargs: Any) -> None:
        self.labels = dict(labels or {})
        super().__init__(*args, **{"default": list, **kwargs})

    def clean(self, value: Any, model_instance: models.Model | None) -> Any:
        if unknown := [item for item in value if item not in self.labels]:
            raise ValidationError(self.error_messages["invalid_choice"], params={"value": unknown[0]})
        return super().clean([key for key in self.labels if key in value], model_instance)


class LinksField(ChoicesField):
    """The ids of any number of records, of a kind that has few. A many-to-many field would skip the history."""

    def __init__(self, *args: Any, among: Callable[[], Iterable[models.Model]] = tuple, **kwargs: Any) -> None:
        self.among = among
        models.JSONField.__init__(self, *args, **{"default": list, **kwargs})

    @property
    def labels(self) -> dict[Any, Any]:  # type: ignore[override]
        return {record.pk: str(record) for record in self.among()}


class RowsField(models.JSONField):
    """A list of rows whose columns are model fields. Pages show it as a grid, the API as objects."""

    def __init__(self, *args: Any, columns: Mapping[str, ModelField] | None = None, **kwargs: Any) -> None:
        self.columns = dict(columns or {})
        super().__init__(*args, **{"default": list, "blank": True, **kwargs})

    def clean(self, value: Any, model_instance: models.Model | None) -> Any:
        return clean_rows(self.columns, value)


class DetailsField(models.JSONField):
    """The fields that only some kinds of a record have, as text by name. Those that are blank are left out.

    Pages show each as a field like any other, and the API all of them as one object. An edit changes only those
    that it names.
    """

    def __init__(self, *args: Any, columns: Mapping[str, ModelField] | None = None, **kwargs: Any) -> None:
        self.columns = dict(columns or {})
        super().__init__(*args, **{"default": dict, "blank": True, **kwargs})

    def cleaned(self, given: Mapping[str, object], applying: Collection[str]) -> dict[str, str]:
        """Those that apply, with their defaults."""
        found, errors = {}, {name: [_("There is no such field.")] for name in given if name not in self.columns}
        for name, column in self.columns.items():
            if name in applying and (value := given.get(name) or column.get_default()):
                try:
                    found[name] = column.clean(value, None)
                except ValidationError as error:
                    errors[name] = error.messages
        if errors:
            raise ValidationError(errors)
        return found


def details_field(model: type[models.Model] | models.Model) -> DetailsField:
    field = model._meta.get_field("details")
    assert isinstance(field, DetailsField)
    return field


def columns_of(model: type[models.Model] | models.Model) -> dict[str, ModelField]:
    """Its fields by name, with its details."""
    details = (field.columns for field in model._meta.fields if isinstance(field, DetailsField))
    return {field.name: as_measured(model, field) for field in model._meta.fields} | next(details, {})


def cell_error(row: int, label: object, problem: str) -> str:
    return _("Row %(row)s, column “%(column)s”: %(problem)s") % {"row": row, "column": label, "problem": problem}


def raise_first(errors: list[str], most: int = 5) -> None:
    """A column in the wrong unit is one mistake, and should not fill the page."""
    if len(errors) > most + 1:
        errors = [*errors[:most], _("There are %(count)s more errors.") % {"count": len(errors) - most}]
    if errors:
        raise ValidationError(errors)


def clean_rows(columns: Mapping[str, ModelField], rows: list[dict[str, Any]]) -> list[dict[str, Any]]:
    cleaned, errors, known = [], [], dict[tuple[int, str], object]()  # a long log has few different figures
    for number, row in enumerate(rows, 1):
        cells = {}
        for name, column in columns.items():
            value = row.get(name)
            if type(value) is str and (id(column), value) in known:
                cells[name] = known[id(column), value]
                continue
            try:
                cells[name] = column.clean(column.get_default() if value in (None, "") else value, None)
                if type(value) is str:
                    known[id(column), value] = cells[name]
            except ValidationError as error:
                errors += [cell_error(number, column.verbose_name, problem) for problem in error.messages]
        cleaned.append(cells)
    raise_first(errors)
    return cleaned
