"""Which column of a table holds what."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from calibration.models import ImportLayout, Job, Series
from calibration.models.readings import HUMIDITY_ROLE, STEPS
from calibration.services.bench import Bench
from calibration.services.inputs import ITEM
from calibration.services.readings import channels, slots
from instruments.kinds.moist_air import CONDENSATE
from instruments.models import THERMOMETERS, Instrument
from metrology.measurands import TEMPERATURE, Scale
from metrology.signals import Unit
from records.fields import details_field
from records.localisation import as_typed, in_every_language, sentences, validating
from records.model_fields import ModelField
from records.trail import checksum
from tabular.headings import name_and_unit
from tabular.logs import Channel, Log, read_log
from tabular.table import NOMINAL_HEADINGS, Table, column_of, plain, read_table
from tabular.times import AmbiguousDates
from tabular.units import check_unit, known_unit
from ui.display import field_label, heading

WORDS = ("step", "phase")  # the columns that hold words; the rest hold numbers
_HEADINGS: dict[str, Sequence[str]] = {
    "nominal": NOMINAL_HEADINGS,
    "step": ["step", "stage", "paso", "etapa"],
    "phase": ["phase", "fase"],
    "current_mA": ["current_mA", "current", "corriente", "corriente_mA", "intensidad"],
    "reference_1": [
        "reference 1",
        "reference",
        "ref 1",
        "ref",
        "standard",
        "patrón 1",
        "patrón",
        "referencia 1",
        "referencia",
    ],
    "reference_2": ["reference 2", "ref 2", "patrón 2", "referencia 2"],
    HUMIDITY_ROLE: [
        "dew point",
        "frost point",
        "mirror",
        "punto de rocío",
        "espejo",
        "humidity reference",
        "saturator",
    ],
    CONDENSATE: ["mirror", "espejo", "condensado", "over", "sobre"],
    "item": [ITEM, "DUT", "UUT", "EUT", "indication", "indicación", "objeto", "mensurando"],
}
OF_A_QUANTITY = {
    Unit.PERCENT_RH: ["RH", "HR", "humidity", "relative humidity", "humedad", "humedad relativa"],
    Unit.CELSIUS: ["T", "temp", "temperature", "temperatura"],
}


class Question(ValidationError):
    """The table can be read, but a person must say something about it."""


@dataclass(frozen=True)
class Mapped:
    log: Log
    dates: str
    names: dict[str, str]  # the column's name, by what it holds

    def channel(self, role: str) -> Channel | None:
        return next((channel for channel in self.log.channels if channel.name == self.names.get(role)), None)

    @property
    def scale_of_points(self) -> Scale:
        """By the heading of their column."""
        unit = known_unit(column.unit) if (column := self.channel("nominal")) else ""
        return next((scale for scale in TEMPERATURE.scales if scale.symbol == unit), TEMPERATURE.own)

    def cells(self, role: str) -> Sequence[Any]:
        channel = self.channel(role)
        return channel.values if channel else self.log.labels.get(self.names.get(role, ""), [None] * len(self.log.rows))


def details_of(job: Job) -> dict[str, ModelField]:
    """Those that its series take."""
    columns = details_field(Series).columns
    return {name: columns[name] for name in job.kind.series_fields(job.item.particulars, job.particulars)}


def word_roles(job: Job) -> list[str]:
    return [*WORDS, *(name for name, field in details_of(job).items() if field.choices)]


def _nominal_label(job: Job) -> str:
    return _("Nominal value") if job.measurand.is_of_moist_air else _("Nominal temperature")


def column_labels(job: Job) -> dict[str, str]:
    is_humid = job.measurand.is_of_moist_air
    of_readings = {role: one.name + f" ({one.unit.symbol})" * is_humid for role, one in channels(job).items()}
    others = {"nominal": _nominal_label(job), "step": _("Step")} | (
        {} if is_humid else {"current_mA": _("Measuring current")}
    )
    others |= {name: str(field_label(field)) for name, field in details_of(job).items()}
    return of_readings | others | ({"phase": _("As found or as left")} if job.adjustment else {})


def column_names(log: Log) -> list[str]:
    return [*(channel.name for channel in log.channels), *log.labels]


def open_log(content: bytes, dates: str = "") -> Log:
    with validating():
        return log_of(read_table(content), dates)


def log_of(table: Table, dates: str = "") -> Log:
    with validating():
        try:
            return read_log(table, dates or None, is_lenient=True)
        except AmbiguousDates as doubt:
            raise Question({"dates": sentences(doubt.messages)}) from None


def _memory_keys(job: Job) -> dict[str, str]:
    own = {role: role for role in column_labels(job)}
    own |= {role: f"channel:{one.probe.name}" for role, one in channels(job).items() if one.probe}
    return own | {f"reference_{n}": f"instrument:{reference.pk}" for n, reference in enumerate(job.references, 1)}


def remembered(job: Job, log: Log) -> tuple[dict[str, str], str]:
    """The columns and the order of dates last given for a table with the same columns."""
    layout = ImportLayout.objects.filter(columns_checksum=checksum(column_names(log))).first()
    if layout is None:
        return {}, ""
    return {role: layout.columns[key] for role, key in _memory_keys(job).items() if key in layout.columns}, layout.dates


def remember(job: Job, mapped: Mapped) -> None:
    key, keys = checksum(column_names(mapped.log)), _memory_keys(job)
    layout = ImportLayout.objects.filter(columns_checksum=key).first() or ImportLayout(columns_checksum=key)
    columns = {keys[role]: name for role, name in mapped.names.items()}
    if (layout.columns, layout.dates) != (columns, mapped.dates):
        layout.columns, layout.dates = columns, mapped.dates
        layout.save()


def recognise(job: Job, log: Log) -> dict[str, str]:
    """An instrument's own code or serial number counts before a general heading. A doubtful column is left out."""

    def matching(*words: str) -> list[str]:
        wanted = set(map(plain, words)) - {""}
        return [
            name
            for name in column_names(log)
            if wanted & {plain(name.removesuffix(" #2")), plain(name_and_unit(name)[0])}
        ]

    own = {role: matching(c.name, (c.probe or c.instrument).serial_number) for role, c in channels(job).items()}
    own |= {
        role: own[role] or matching(c.instrument.code) for role, c in channels(job).items() if c.instrument != job.item
    }
    if job.kind.own_channels:  # its two columns have one name, and differ in their units
        units = {one.name: known_unit(one.unit) for one in log.channels}
        for role, one in ((role, one) for role, one in channels(job).items() if one.instrument == job.item):
            named = matching(job.item.code, job.item.serial_number, *_HEADINGS["item"])
            own[role] = [name for name in named if units.get(name) == known_unit(one.unit.symbol)]
            own[role] = own[role] or matching(*OF_A_QUANTITY[one.unit])
    own |= {name: matching(name, *in_every_language(one.verbose_name)) for name, one in details_of(job).items()}
    taken = {name for names in own.values() for name in names}
    roles = dict.fromkeys([*column_labels(job), "phase"])
    words = word_roles(job)

    def usual(role: str) -> list[str]:
        """“Mirror” may head its readings, or what it held."""
        names = [name for name in matching(*_HEADINGS.get(role, ())) if name not in taken]
        return [n for n in names if role not in (HUMIDITY_ROLE, CONDENSATE) or (n in log.labels) == (role in words)]

    found = {role: own.get(role) or usual(role) for role in roles}
    return {role: names[0] for role, names in found.items() if len(names) == 1}


def unused_thermometers(job: Job, log: Log) -> list[str]:
    """The codes of our own that have a column, and no part in the job."""
    headings, used = set(map(plain, column_names(log))), {one.instrument.pk for one in channels(job).values()}
    ours = Instrument.objects.filter(owner=None, kind__in=THERMOMETERS).exclude(pk__in=used)
    return [code for code in ours.values_list("code", flat=True) if plain(code) in headings]


def unused_columns(job: Job, mapped: Mapped) -> list[str]:
    """A warning of the columns of figures that fill nothing, and another of the run's jobs that get none."""
    used = set(mapped.names.values())
    names = [one.name for one in mapped.log.channels if one.name not in used and (one.fault or any(one.values))]
    found = [_("These columns are not used: %(names)s.") % {"names": ", ".join(names)}] if names else []
    if names and (mates := [mate.number for mate in job.run_mates() if mate.number not in mapped.names]):
        found.append(_("These jobs of the run got no readings: %(numbers)s.") % {"numbers": ", ".join(mates)})
    return found


def map_columns(job: Job, content: bytes, chosen: Mapping[str, str] | None, dates: str) -> Mapped:
    log, labels = open_log(content, dates), column_labels(job)
    if chosen:  # a column may be named with its unit
        own = column_names(log)
        bare = {name: column_of(0, name).name for name in chosen.values() if name not in own}
        chosen = {role: bare[name] if bare.get(name) in own else name for role, name in chosen.items()}
    names = recognise(job, log) if chosen is None else dict(chosen)
    mapped = Mapped(log, dates, names)
    for role, name in (chosen or {}).items():
        if role not in labels or name not in column_names(log):
            raise Question(_("The job or the table has no column “%(name)s”.") % {"name": name})
    needs_all = chosen is None and Bench(job).compared_points
    wanted = [role for role, one in channels(job).items() if needs_all or role == "item" or (one.probe and not chosen)]
    if job.kind.takes_positions and "nominal" not in names:  # its display is then given with each stretch
        wanted = [role for role, one in channels(job).items() if one.instrument != job.item]
    if missing := [labels[role] for role in wanted if role not in names]:
        text = _("No column was recognised for: %(names)s. The table's columns are: %(headings)s.")
        raise Question(text % {"names": ", ".join(missing), "headings": ", ".join(column_names(log)[:20])})
    return checked(job, mapped)


def checked(job: Job, mapped: Mapped) -> Mapped:
    """Each column holds figures where the job wants them, in the job's unit."""
    names = mapped.names
    if len(set(names.values())) < len(names):
        raise Question(_("One column cannot stand for two things."))
    expected = {role: channel.unit.symbol for role, channel in channels(job).items()} | {
        "nominal": (job.measurand if job.measurand.is_of_moist_air else mapped.scale_of_points).symbol,
        "current_mA": "mA",
        **{name: unit for name, field in details_of(job).items() if (unit := getattr(field, "unit", ""))},
    }
    for role in names.keys() & expected.keys():
        if (channel := mapped.channel(role)) is None and role in details_of(job) and not any(mapped.cells(role)):
            continue
        if channel is None:
            raise Question(_("The column “%(column)s” holds words, so it is no channel.") % {"column": names[role]})
        with validating():
            if channel.fault:
                raise channel.fault
            check_unit(channel.name, channel.unit, known_unit(expected[role]) or expected[role])
    return mapped


def template_rows(job: Job) -> Iterator[list[str]]:
    """A table to fill in at the bench, with the procedure's number of rows for each series."""
    own, details, scale = channels(job), details_of(job), job.measurand.scale(job.shown_in)
    yield [
        _("Step"),
        f"{_nominal_label(job)} ({scale.symbol})",
        *(f"{c.name} ({c.unit.symbol})" for c in own.values()),
        *map(heading, details.values()),
    ]
    bench = Bench(job)
    for slot in slots(bench):
        if slot.phase == bench.final_phase:
            nominal = slot.point.nominal if scale.is_own else f"{scale.shown_figure(slot.point.celsius):f}"
            row = [str(STEPS[slot.step]), as_typed(nominal), *[""] * (len(own) + len(details))]
            yield from [row] * job.procedure.least_readings
