"""What every kind of item answers. The rest of the product asks a kind, and never tests which it is."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import ClassVar, Literal, NamedTuple, Self

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from instruments.kinds.names import Kind
from laboratory.models.scope import Covered
from metrology.comparison.inputs import Comparison, Item, Moisture, Point, Reference, Unit
from metrology.comparison.results import Result
from metrology.coverage import CoverageRule
from metrology.enclosures import Characteristics
from metrology.measurands import Measurand
from metrology.messages import Message
from metrology.sensors import AnySensor
from metrology.sensors.sensor import Method, Sensor
from metrology.sources import Setting
from metrology.tolerances import Tolerance
from records.model_fields import ModelField

ITEM = "ITEM"  # the item's name in budgets and in files of readings
HUMIDITY_CHANNEL, AIR_CHANNEL = "RH", "T"  # of an item that shows both

Details = Mapping[str, ModelField]
Fact = tuple[StrOrPromise, str]


class Particulars(dict[str, str]):
    """A record's fields and details by name, as text. One that it lacks is blank."""

    @classmethod
    def of(cls, *records: object) -> Self:
        """A later one's values take the place of an earlier one's."""
        found = cls()
        for record in records:
            own = vars(record) | getattr(record, "details", {})
            found.update({name: str(value) for name, value in own.items() if value and isinstance(value, str | int)})
        return found

    def __missing__(self, name: str) -> str:
        return ""

    def number(self, name: str) -> float:
        return float(self[name] or 0)

    def among(self, *details: Details) -> dict[str, str]:
        return {name: self[name] for own in details for name in own if self[name]}


class Column(NamedTuple):
    """Of a table of results."""

    key: str  # a field of `Reported`, or one of its `own`
    label: StrOrPromise
    unit: str | None = None  # None: the certificate's
    style: Literal["minor", "key", ""] = "minor"  # a narrow page leaves the minor ones out
    is_signed: bool = False


REFERENCE = Column("reference_celsius", _("Reference temperature"))
INDICATION = Column("item_celsius", _("Indication"))
CORRECTION = Column("correction", _("Correction"), style="key", is_signed=True)
DEVIATION = Column("error", _("Deviation"), style="key", is_signed=True)
EXPANDED = Column("U", "U", style="key")


class Table(NamedTuple):
    """Beside the results, with its figures as they are printed."""

    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    notes: Sequence[str] = ()
    sketch: str = ""


class ScopeLine(NamedTuple):
    covered: Covered
    best: Mapping[str, str]  # the particulars of the best item that there is, and of its job


class ItemKind:
    """A name in its `…_fields` and `…_needs` is a field of that record or one of its details."""

    key: ClassVar[Kind]
    sensor: ClassVar[type[Sensor]]
    scope_lines: ClassVar[dict[str, ScopeLine]]
    procedure: ClassVar[tuple[StrOrPromise, StrOrPromise] | None] = None  # a draft's title and method

    item_details: ClassVar[Details] = {}
    item_fields: ClassVar[tuple[str, ...]] = ()  # beside its details
    item_needs: ClassVar[tuple[str, ...]] = ()
    channel_fields: ClassVar[tuple[str, ...] | None] = ()  # in which its channels may differ. None: it has only one.
    own_channels: ClassVar[tuple[str, ...]] = ()  # that every item of the kind has, one for each measurand

    job_details: ClassVar[Details] = {}
    series_details: ClassVar[Details] = {}
    classes: ClassVar[dict[str, StrOrPromise]] = {}  # of tolerance, if it has its own
    takes_platinum_classes: ClassVar[bool] = False
    usual_fits: ClassVar[tuple[str, ...]] = ()
    takes_characteristics: ClassVar[bool] = False  # entered in the job, or from a study
    coverage: ClassVar[CoverageRule] = CoverageRule.AUTO  # in its draft procedure
    takes_positions: ClassVar[bool] = False
    is_usually_on_site: ClassVar[bool] = False

    # As a reference. Without figures, it cannot be one.
    figures: ClassVar[tuple[str, ...]] = ()  # that its calibration must have
    other_figures: ClassVar[tuple[str, ...]] = ()
    calibration_details: ClassVar[Details] = {}
    coefficients: ClassVar[dict[str, str]] = {}  # the detail that holds each coefficient of a fit
    table: ClassVar[str] = "table_signals"  # the field with points from its certificate's table
    usual_U: ClassVar[tuple[float, float]] = (0.0005, 5)  # in kelvin
    reference_details: ClassVar[Details] = {}  # of the job that uses it

    @property
    def label(self) -> StrOrPromise:
        return self.key.label

    @property
    def measurand(self) -> Measurand:
        """Of its points."""
        return self.sensor.measurand

    def check_item(self, item: Particulars) -> None:
        """Raises what is wrong in an item that has all of its `item_needs`."""

    def scope_line(self, item: Particulars) -> str:
        return self.key.value

    def item(self, item: Particulars, job: Particulars) -> Item:
        """As the mathematics takes it."""
        raise NotImplementedError

    def _item(
        self, item: Particulars, job: Particulars, own: AnySensor, fed: AnySensor | None = None, resolution: float = 0
    ) -> Item:
        unit = Unit(item["display_unit"] or job["item_unit"] or own.unit)
        details = item.among(self.item_details) | job.among(self.job_details)
        return Item(ITEM, unit, resolution=resolution, own=own, fed=fed, kind=self.key.value, details=details)

    def own_point(self, nominal: Decimal, job: Particulars, studied: Sequence[Characteristics]) -> Point:
        """Where the item is its own source."""
        return Point(nominal, setting=Setting())

    def moisture(self, reference: Reference, job: Particulars) -> Moisture:
        """Of a job in moist air, with its humidity reference."""
        raise NotImplementedError

    def further_temperatures(self, job: Particulars) -> list[Decimal]:
        """At which only the item's temperature is calibrated."""
        return []

    def method(self, item: Particulars) -> Method:
        return self.sensor.method

    def units(self, item: Particulars) -> tuple[Unit, ...]:
        """In which it can be read, the usual one first."""
        return (Unit(item["display_unit"] or self.sensor.units[0]),) if self.sensor.is_displayed else self.sensor.units

    def job_fields(self, item: Particulars) -> tuple[str, ...]:
        return ("immersion_mm", *self.job_details)

    def job_needs(self, item: Particulars) -> tuple[str, ...]:
        """The conditions that its certificate must state."""
        return tuple(name for name in ("immersion_mm", "current_mA") if name in self.job_fields(item))

    def set_up_problems(self, item: Particulars, job: Particulars) -> Iterator[tuple[StrOrPromise, str]]:
        """What stops the calculation, each with the job's field that mends it."""
        return iter(())

    def series_fields(self, item: Particulars, job: Particulars) -> tuple[str, ...]:
        return tuple(self.series_details)

    def check_series(self, item: Particulars, series: Particulars) -> None:
        """Raises what is wrong in its details."""

    def conditions(self, item: Particulars, series: Particulars) -> dict[str, float]:
        """A series' details, as its sensor takes them."""
        return {name: float(text) for name, text in series.among(self.series_details).items()}

    def declared_class(self, item: Particulars) -> str:
        """One of its `classes`."""
        return ""

    def tolerance(self, name: str, item: Particulars) -> tuple[Tolerance, Message]:
        """Of one of its `classes`, with the words that name it."""
        raise NotImplementedError

    def span(self, item: Particulars) -> tuple[str, str]:
        """Of which a tolerance may be a share. The ends are blank if they are not known."""
        return item["lower_celsius"], item["upper_celsius"]

    def nominal(self, instrument: Particulars) -> Sensor:
        """What its errors are counted from."""
        return self.item(instrument, Particulars()).sensor

    def reference(self, instrument: Particulars, calibration: Particulars, job: Particulars) -> AnySensor | None:
        """None if the calibration's curve or corrections say it all."""
        return None

    def facts(self, item: Particulars) -> Iterator[Fact]:
        """What a document says of its build."""
        return iter(())

    def columns(self, item: Item) -> tuple[Column, ...]:
        """The first after the reference is what was measured."""
        raise NotImplementedError

    def legend(self, item: Item, edition: str) -> str:
        """`edition` is the title of the standard for platinum that the job names."""
        raise NotImplementedError

    def remarks(self, item: Item, result: Result) -> Iterator[str]:
        return iter(())

    def tables(self, inputs: Comparison, result: Result) -> Iterator[Table]:
        return iter(())

    def set_up_tables(self, inputs: Comparison) -> Iterator[Table]:
        """Those that hold both as found and as left."""
        return iter(())

    def plots(self, inputs: Comparison, result: Result) -> Iterator[str]:
        return iter(())

    def in_a_round(self, item: Particulars) -> str:
        """What a participant needs in order to turn its signal into an indication. Only its details are known."""
        return ""
