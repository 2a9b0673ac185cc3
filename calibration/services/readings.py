"""A job's readings, however they arrive."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import zip_longest
from typing import Any

from django.core.exceptions import ValidationError
from django.urls import reverse
from django.utils.translation import gettext as _

from calibration.models import Job, JobPoint, JobPosition, Series
from calibration.models.readings import AS_FOUND, AS_LEFT, HUMIDITY_ROLE, READING, channel_role, position_role
from calibration.services.bench import Bench
from calibration.services.calculation import calculate_if_ready
from calibration.services.supervision import answerable_for, works_supervised
from instruments.kinds.kind import Particulars
from instruments.models import Channel as ItemChannel
from instruments.models import Instrument
from laboratory.models import Act, Laboratory, Rule, today
from laboratory.services.authorisations import is_authorised, lacking
from metrology.comparison.evaluation import further_steps
from metrology.comparison.inputs import Step, Unit
from metrology.fixed_points import FIXED_POINTS
from metrology.measurands import TEMPERATURE, Scale
from metrology.sensors.sensor import Method
from records.access import Actor
from records.errors import Obstacle, Stale, labelled, refuse
from records.fields import clean_rows, details_field
from records.localisation import figure
from records.models import Attachment
from records.services.editing import Values, editing, require_reason, store

MOST_READINGS = 2000  # in one series
MOST_LOGGED = 20_000  # in a chamber's: a fortnight at one a minute, nearly
_AT_ONE_POINT = (Step.ZERO_INITIAL, Step.POINT, Step.SELF_HEATING, Step.WATER)
_NEAR_ZERO = Decimal("0.01")


@dataclass(frozen=True)
class Slot:
    """A series that the job has, or is expected to have."""

    point: JobPoint
    phase: str
    step: Step
    series: Series | None
    is_required: bool
    scale: Scale = TEMPERATURE.own  # of the job's certificate
    water: JobPoint | None = None  # where it is measured, if not at its point

    def __str__(self) -> str:
        own, scale = (
            str(Series(job=self.point.job, phase=self.phase, step=self.step.value, nominal=self.point.nominal)),
            self.scale,
        )
        return own if scale.is_own else f"{figure(scale.shown_figure(self.point.celsius))} {scale.symbol} = {own}"

    @property
    def source(self) -> Instrument:
        return self.water.medium if self.water else self.point.medium

    @property
    def url(self) -> str:
        return reverse("job-series", args=[self.point.job_id, self.phase, self.point.pk, self.step.value])


def _phase_slots(bench: Bench, phase: str) -> list[Slot]:
    points = {point.celsius: point for point in bench.points}
    present = {
        (Step(series.step), series.celsius): series
        for series in bench.series
        if series.phase == phase and series.step != Step.AIR
    }
    zero, keys, is_source = min(points, key=abs), set(present), bench.job.method is Method.AS_A_SOURCE
    is_repeated = bench.job.kind.sensor.is_repeated and not is_source
    for nominal in points:
        if not keys & {(Step.POINT, nominal), (Step.ZERO_INITIAL, nominal)}:
            keys.add(
                (
                    Step.ZERO_INITIAL if nominal == zero and abs(zero) <= _NEAR_ZERO and is_repeated else Step.POINT,
                    nominal,
                )
            )
    sensor, needed = bench.job.kind.sensor, {Step.POINT, Step.ZERO_INITIAL}
    optional = {} if sensor.is_ratioed or not is_repeated else {Step.ZERO_FINAL: zero}
    if sensor.is_self_heated:
        optional[Step.SELF_HEATING] = zero
    if is_both_ways := sensor.is_read_both_ways or sensor.is_averaged:
        keys |= {(Step.HYSTERESIS, nominal) for nominal in sorted(points)[:-1]}
    elif sensor.is_ratioed:
        keys |= {(step, nominal) for nominal in points for step in further_steps(sensor, nominal)}
        needed |= {Step.SELF_HEATING, Step.WATER}
    elif len(points) > 2 and bench.job.method is Method.COMPARISON:
        middle = (min(points) + max(points)) / 2
        optional[Step.HYSTERESIS] = min(sorted(points)[1:-1], key=lambda nominal: abs(nominal - middle))
    keys |= {key for key in optional.items() if all(key[0] is not step for step, _nominal in present)}

    def order(key: tuple[Step, Decimal]) -> tuple[Decimal | int, ...]:
        step, nominal = key
        if sensor.is_ratioed:  # the water point first, and then from the hottest down
            return nominal != zero, -nominal, [*_AT_ONE_POINT, step].index(step)
        return list(Step).index(step), -nominal if is_both_ways and step is Step.HYSTERESIS else nominal

    scale, water = sensor.measurand.scale(bench.job.shown_in), points.get(FIXED_POINTS["TPW"])
    return [
        Slot(
            points[t],
            phase,
            step,
            present.get((step, t)),
            phase == bench.final_phase and step in needed,
            scale,
            water if step is Step.WATER else None,
        )
        for step, t in sorted(keys, key=order)
    ]


def _air_slots(bench: Bench, phase: str) -> Iterator[Slot]:
    """A further temperature is no record, so its place in the job's list stands for one."""
    present = {one.celsius: one for one in bench.series if (one.phase, one.step) == (phase, Step.AIR)}
    for number, t in enumerate(sorted({*bench.further_temperatures, *present}), 1):
        point = JobPoint(pk=number, job=bench.job, nominal=f"{t:f}", medium=bench.points[0].medium)
        yield Slot(point, phase, Step.AIR, present.get(t), phase == bench.final_phase)


def nominals_of(job: Job, step: str) -> dict[Decimal, str]:
    """At which it can have a series of that step, each as it was typed."""
    if step == Step.AIR:
        return {
            t: f"{t:f}" for t in [*job.further_temperatures, *(one.celsius for one in job.series.filter(step=step))]
        }
    return {point.celsius: point.nominal for point in job.points.all()}


def not_a_point(job: Job, step: str, nominal: str) -> str:
    text = _("%(nominal)s °C is not one of the job's points (%(points)s).")
    values = {"nominal": figure(nominal), "points": "; ".join(map(figure, sorted(nominals_of(job, step))))}
    return (text if step == Step.AIR else job.measurand.worded(text)) % values


def slots(bench: Bench) -> list[Slot]:
    """In the order of COOMET R/T/33: zero point, self-heating, the points rising, and the zero point again."""
    phases = dict.fromkeys([AS_FOUND, bench.final_phase]) if bench.points else {}
    return [slot for phase in phases for slot in (*_phase_slots(bench, phase), *_air_slots(bench, phase))]


@dataclass(frozen=True)
class Channel:
    instrument: Instrument
    unit: Unit
    mate: Job | None = None
    probe: ItemChannel | JobPosition | None = None  # if the item has several

    @property
    def name(self) -> str:
        is_named = self.probe and not (isinstance(self.probe, ItemChannel) and self.instrument.item_kind.own_channels)
        return self.probe.name if self.probe and is_named else self.instrument.code


def channels(job: Job) -> dict[str, Channel]:
    """The job's columns of readings: by their role in a series, or by the number of another job of its run."""
    found = {f"reference_{n}": Channel(one, Unit(job.reference_unit)) for n, one in enumerate(job.references, 1)}
    if reference := job.humidity_reference:
        found = {HUMIDITY_ROLE: Channel(reference, reference.item_kind.sensor.units[0])} | found
    probes, further_unit = job.item_channels(), Unit.CELSIUS if job.kind.own_channels else Unit(job.item_unit)
    found["item"] = Channel(job.item, Unit(job.item_unit), probe=next(iter(probes), None))
    found |= {channel_role(one.pk): Channel(job.item, further_unit, probe=one) for one in probes[1:]}
    found |= {position_role(one.number): Channel(one.probe, Unit.CELSIUS, probe=one) for one in job.listed_positions()}
    mates = (mate for mate in job.run_mates() if not mate.channels)  # one with several has a table of its own
    return found | {mate.number: Channel(mate.item, Unit(mate.item_unit), mate) for mate in mates}


def _by_role(job: Job, given: Values) -> Values:
    """With the readings that `channels` has by name, each under its role."""
    if not (named := given.get("channels")):
        return given
    roles = {channel.probe.name: role for role, channel in channels(job).items() if channel.probe}
    if strangers := named.keys() - roles.keys():
        raise ValidationError(_("The job has no channel “%(name)s”.") % {"name": min(strangers)})
    return {**given, **{roles[name]: readings for name, readings in named.items()}}


def _columns(job: Job, given: Values, place: str) -> dict[str, Any]:
    """Lists of one length, or empty where a column has nothing. A row with nothing to keep is dropped."""
    series, further = {"series": place}, {str(pk): channel_role(pk) for pk in job.channels[1:]}
    further |= {f"p{one.number}": position_role(one.number) for one in job.listed_positions()[1:]}
    unused = [*Series.CHANNELS[len(job.references) : 2], *[HUMIDITY_ROLE] * (not job.humidity_reference)]
    if any(any(given.get(name, ())) for name in unused):
        raise ValidationError(_("%(series)s has readings of a reference that the job does not use.") % series)
    figures = [*Series.COLUMNS, *further.values()]
    names = [*figures, "times", "excluded"]
    rows = [dict(zip(names, row, strict=True)) for row in zip_longest(*(given.get(name, ()) for name in names))]
    if len(rows) > (most := MOST_LOGGED if job.kind.takes_positions else MOST_READINGS):
        raise ValidationError(_("%(series)s has more than %(most)s readings.") % (series | {"most": most}))
    try:
        readings = clean_rows(dict.fromkeys(figures, READING), rows)
    except ValidationError as error:
        raise ValidationError([f"{place}. {problem}" for problem in error.messages]) from None
    kept = [row | cells for row, cells in zip(rows, readings, strict=True) if any(cells.values()) or row["excluded"]]
    needed = next(iter(further.values()), "item") if given.get("step") == Step.AIR else "item"
    if kept and not any(row[needed] and not row["excluded"] for row in kept):
        raise ValidationError(_("%(series)s has no reading of the item.") % series)
    every = {name: [row[name] or None for row in kept] for name in names}
    columns = {name: column if any(column) else [] for name, column in every.items()}
    of_channels = {pk: own for pk, role in further.items() if (own := columns.pop(role))}
    return {**columns, "channels": of_channels}


def _details(job: Job, given: Values, place: str) -> dict[str, str]:
    item, own = job.item.particulars, {name: text for name, text in given.get("details", {}).items() if text}
    asked = job.kind.series_fields(item, job.particulars)
    try:
        if unasked := own.keys() & details_field(Series).columns.keys() - set(asked):
            label = details_field(Series).columns[min(unasked)].verbose_name
            raise ValidationError(_("This job does not take “%(name)s” for a series.") % {"name": label})
        details = details_field(Series).cleaned(own, asked)
        job.kind.check_series(item, Particulars(details))
    except ValidationError as error:
        raise ValidationError([f"{place}. {problem}" for problem in labelled(error, Series)]) from None
    return details


def _identify(job: Job, given: Values) -> Series:
    """An unsaved series that says which one is meant."""
    phase = given.get("phase") or (AS_LEFT if job.adjustment else AS_FOUND)
    new = Series(job=job, phase=phase, step=given.get("step", Step.POINT.value), nominal=given["nominal"])
    new.current_mA = given.get("current_mA") or ""
    new.clean_fields()
    if new.step == Step.WATER and Step.WATER not in further_steps(job.kind.sensor, new.celsius):
        raise ValidationError(_("%(series)s is not a step of this job.") % {"series": new})
    if job.kind.takes_positions and new.step not in (Step.POINT, Step.AIR):
        raise ValidationError(_("%(series)s is not a step of this job.") % {"series": new})
    if phase == AS_LEFT and not job.adjustment:
        raise ValidationError(_("As-left readings need the job to say what adjustment or repair was made."))
    return new


def series_of_run(job: Job, step: str, celsius: Decimal) -> Series | None:
    """That of another job of its run, whose readings of the references hold for this one too."""
    found = Series.objects.filter(job__in=job.run_mates(), step=step).exclude(reference_1=[])
    return next((series for series in reversed(found) if series.celsius == celsius), None)


def _with_references_of_run(job: Job, new: Series, given: Values) -> Values:
    """For an item's readings that come alone, row for row with those that the run already has."""
    if any(given.get("reference_1", ())) or not any(given.get("item", ())):
        return given
    shared = series_of_run(job, new.step, new.celsius)
    if shared is None or len(shared.reference_1) != len(given["item"]):
        return given
    excluded = [own or theirs for own, theirs in zip_longest(given.get("excluded", ()), shared.excluded)]
    return {**given, **{name: shared.column(name) for name in Series.COLUMNS if name != "item"}, "excluded": excluded}


def _put(user: Actor, job: Job, given: Values, source: Attachment | None, reason: str) -> Any:
    """Adds, replaces or removes one series, and returns its key."""
    new = _identify(job, given)
    if new.celsius not in (points := nominals_of(job, new.step)):
        raise ValidationError(not_a_point(job, new.step, new.nominal))
    new.nominal = points[new.celsius]
    old = next((series for series in job.series.filter(step=new.step) if series.key == new.key), None)
    if given.get("version") not in (None, version := old.version if old else 0):
        raise Stale(version)
    values = _columns(job, _with_references_of_run(job, new, _by_role(job, given)), str(new))
    is_filled = bool(values["item"] or values["channels"])
    values |= {"current_mA": new.current_mA, "details": _details(job, given, str(new)) if is_filled else {}}
    changed = {name for name, value in values.items() if old is None or getattr(old, name) != value}
    # An exclusion carries its own reason, and leaves the readings and their file as they were.
    only_excludes = old and changed == {"excluded"} and sum(map(bool, values["excluded"])) > old.excluded_count
    if old and changed and not only_excludes:
        require_reason(reason)
    if is_filled and changed:
        series = old or new
        origin = {} if changed == {"excluded"} else {"source": source, "entered_by_id": user.pk}
        for name, value in (values | origin).items():
            setattr(series, name, value)
        store(series)
    elif old and changed:
        old.delete()
    return new.key


def _share_with_run(user: Actor, job: Job, series: Sequence[Values], source: Attachment | None, reason: str) -> None:
    if not any(given.get("others") for given in series):
        return
    mates = {mate.number: mate for mate in job.run_mates()}
    if strangers := {number for given in series for number in given.get("others", ())} - mates.keys():
        raise ValidationError(_("%(number)s is not at the bench in this job's run.") % {"number": min(strangers)})
    for number, mate in mates.items():
        points = {point.celsius for point in mate.points.all()}
        alone: Values = {"others": {}, "channels": {}, "version": None, "phase": None}
        own = [
            {**given, **alone, "item": readings, "details": given.get("details", {}) if mate.humidity_reference else {}}
            for given in series
            if any(readings := given.get("others", {}).get(number, ()))
            and Decimal(given["nominal"]) in points
            and given.get("step") != Step.AIR
        ]
        try:
            if own:
                save_readings(user, mate, own, source=source, reason=reason)
        except ValidationError as error:
            raise (
                error if hasattr(error, "error_dict") else ValidationError([f"{number}. {m}" for m in error.messages])
            ) from None


def entry_obstacles(user: Actor, job: Job) -> list[Obstacle]:
    """An authorisation of the day of the work will do, and so will today's."""
    code = job.procedure.code
    if not Laboratory.current().follows(Rule.AUTHORISED_READINGS) or is_authorised(user, Act.CALIBRATE, today(), code):
        return []
    covering = answerable_for(job) if works_supervised(user, job) else user
    return list(lacking(covering, Act.CALIBRATE, min(job.performed_on, today()), code))


def save_readings(
    user: Actor,
    record: Job,
    series: Sequence[Values],
    *,
    source: Attachment | None = None,
    version: int | None = None,
    reason: str = "",
) -> Job:
    """Each series takes the place of the one with its phase, step and nominal; an empty one removes it.

    `channels` holds the readings of the item's channels, by name, and `others` those of the run's other items, by
    job number. Replacing readings needs a reason, and the old ones stay in the history. All are saved, or none.
    """
    with editing(user, record, version, reason) as job:
        refuse(entry_obstacles(user, job))
        keys = [_put(user, job, given, source, reason) for given in series]
        if len(set(keys)) < len(keys):
            raise ValidationError(_("Two series have the same step and nominal temperature."))
        _share_with_run(user, job, series, source, reason)
        job.save()  # a new version, so that a page showing the old readings is stale
        calculate_if_ready(user, job)
        return job
