"""A run's readings: one table for all of its items, or a file from each logger beside the references' log."""

import datetime as dt
from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from functools import cached_property
from hashlib import sha256
from itertools import zip_longest
from math import ceil
from statistics import fmean
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from calibration.models import Job, Run, Series
from calibration.models.readings import STEPS
from calibration.services.bench import Bench
from calibration.services.importing import PURPOSE
from calibration.services.importing.columns import Mapped, checked, details_of
from calibration.services.importing.matching import Matcher, Source, read_sources
from calibration.services.importing.plateaus import Survey, survey, usual_steadiness
from calibration.services.importing.rows import labelled_series, series_at, spaced, windowed_series
from calibration.services.readings import Slot, channels, nominals_of, save_readings, slots
from calibration.services.run_planning import nominals, open_jobs
from metrology.comparison.inputs import Step
from metrology.signals import Unit
from records.access import Actor, require
from records.errors import Obstacle, Refused
from records.localisation import as_typed, figure, sentences, validating
from records.models import Attachment
from records.services.batches import Outcome, for_each
from records.services.editing import Values, editing, require_reason
from records.services.files import Upload, keep_file
from tabular.logs import Channel as Column
from tabular.merging import interval_of, moments_of
from ui.display import heading

Given = dict[str, Any]  # a series, as `save_readings` takes it
_FAR = 4.0  # K, between an indication and its point
_STANDARDS = tuple(name for name in Series.COLUMNS if name != "item")


def _moment(text: str | None) -> dt.datetime | None:
    with suppress(ValueError):
        return dt.datetime.fromisoformat(text).replace(tzinfo=None) if text and len(text) > 10 else None
    return None


def _interleaved(shared: Given, own: Given) -> Given:
    """Each reading stays beside its own time. Those of one moment share a row."""
    rows: dict[tuple[dt.datetime | None, int], Given] = defaultdict(dict)
    lists = {name: value for one in (shared, own) for name, value in one.items() if isinstance(value, list)}
    for one in (shared, own):
        seen = Counter[dt.datetime | None]()
        for at, text in enumerate(one["times"]):
            seen[moment := _moment(text)] += 1
            rows[moment, seen[moment]] |= {n: one[n][at] for n in lists if at < len(one.get(n, ())) and one[n][at]}
    ordered = [rows[key] for key in sorted(rows)]
    return shared | {name: [row.get(name) for row in ordered] for name in lists}


class Gathering:
    """`Matcher` describes `uses`. `ahead_minutes` is by how much the loggers' clocks lead the references'."""

    def __init__(
        self, run: Run, files: Sequence[Upload], uses: Values | None = None, dates: str = "", ahead_minutes: str = "0"
    ) -> None:
        self.run, self.dates, self.ahead = run, dates, dt.timedelta(minutes=float(ahead_minutes or 0))
        self.matcher, self.sources = Matcher(open_jobs(run)), read_sources(files, dates)
        self.columns = {one.key(column): (one, column) for one in self.sources for column in one.log.channels}
        self._candidates = self.matcher.candidates(self.sources)
        counts = Counter(self._candidates.values())
        self.uses = self.proposal = {key: use for key, use in self._candidates.items() if counts[use] == 1}
        self.choose(uses or {})

    def choose(self, uses: Values) -> None:
        """Before anything is asked of it. An empty use leaves the column out."""
        self.uses = {key: use for key, use in (self.uses | dict(uses)).items() if use}

    @cached_property
    def _by_use(self) -> dict[str, tuple[Source, Column]]:
        labels = self.matcher.labels()
        for key, use in self.uses.items():
            if key not in self.columns or use not in labels:
                text = _("The job or the table has no column “%(name)s”.")
                raise ValidationError(text % {"name": use if key in self.columns else key})
        if twice := [labels[use] for use, count in Counter(self.uses.values()).items() if count > 1]:
            raise ValidationError(_("Several columns are given for: %(names)s.") % {"names": "; ".join(twice)})
        return {use: self.columns[key] for key, use in self.uses.items()}

    @cached_property
    def main(self) -> Source | None:
        """The file with the references' readings, or with the points."""
        own = {source.name: source for use, (source, _column) in self._by_use.items() if use in self.matcher.shared}
        if len(own) > 1:
            text = _("The references' readings and the points must be in one file. They are in: %(names)s.")
            raise ValidationError(text % {"names": ", ".join(own)})
        return next(iter(own.values()), None)

    @cached_property
    def _shared(self) -> dict[str, str]:
        """The main file's columns that are no item's, by role."""
        assert self.main
        words = self.matcher.shared_columns(self.main.log)
        own = {use: column.name for use, (_source, column) in self._by_use.items() if use in self.matcher.shared}
        return {role: name for role, name in words.items() if name in self.main.log.labels} | own

    @property
    def is_continuous(self) -> bool:
        return self.main is not None and "nominal" not in self._shared

    def _own(self, job: Job) -> tuple[Source, dict[str, str]] | None:
        """The file with the job's readings, and their columns by role."""
        roles = self.matcher.items[job]
        found = {role: self._by_use[use] for role in roles if (use := self.matcher.use(job, role)) in self._by_use}
        if found and (len(found) < len(roles) or len({source.name for source, _column in found.values()}) > 1):
            raise ValidationError(_("Each of its channels needs a column, and all in one file."))
        return (found["item"][0], {role: column.name for role, (_source, column) in found.items()}) if found else None

    def _in_main(self, job: Job, own: Mapping[str, str]) -> Mapped:
        assert self.main
        roles = {*channels(job), *details_of(job), "nominal", "step", "phase", "current_mA"}
        names = {role: name for role, name in self._shared.items() if role in roles}
        return checked(job, Mapped(self.main.log, self.dates, names | dict(own)))

    def _clock(self, source: Source) -> tuple[list[dt.datetime], Sequence[int]]:
        """A logger's times by the references' clock, rising, and the position of each. The newest may come first."""
        log, positions = source.log, range(len(source.log.rows))
        if log.times and str(log.times[0]) > str(log.times[-1]):
            log, positions = replace(log, times=log.times[::-1]), positions[::-1]
        with validating():
            return [one - self.ahead for one in moments_of(source.name, log)], positions

    @property
    def has_loggers(self) -> bool:
        return any(source is not self.main for source in self.sources)

    def _durations(self) -> list[int]:
        """The minutes in which each logger gives the procedure's number of readings, from the longest."""
        lead, needed = self.matcher.lead, set[int]()
        for source in {source.name: source for source, _column in self._by_use.values()}.values():
            with suppress(ValidationError):  # its own job names that
                seconds = 0 if source is self.main else interval_of(self._clock(source)[0])
                needed.add(min(ceil(seconds * (lead.procedure.least_readings + 0.5) / 60), 600))
        usual = int(usual_steadiness(lead)["minutes"])
        return sorted({usual, *(minutes for minutes in needed if minutes > usual)}, reverse=True)

    def steadiness(self, band: str = "") -> dict[str, str]:
        """As long as the slowest logger needs, unless the plateaus are shorter than that."""
        band = band or usual_steadiness(self.matcher.lead)["band"]

        def points_found(minutes: int) -> int:
            return len({one.nominal for one in self.survey(band=band, minutes=str(minutes)).proposals if one.step})

        durations = self._durations()
        return {"band": band, "minutes": str(max(durations, key=points_found) if durations[1:] else durations[0])}

    @cached_property
    def _unlike(self) -> list[Job]:
        """One job for each kind and set of points."""
        return list({(job.item.kind, nominals(job)): job for job in self.matcher.jobs}.values())

    def slots(self) -> list[Slot]:
        benches = map(Bench, self._unlike)
        own = (slot for bench in benches for slot in slots(bench) if slot.phase == bench.final_phase)
        return list({(slot.step, slot.point.celsius): slot for slot in own}.values())

    def template_rows(self) -> Iterator[list[str]]:
        """A table to fill in at the bench. Each item's column is headed by its job's number too, which is unique."""
        lead, items = self.matcher.lead, self.matcher.items
        standards = [one for role, one in channels(lead).items() if role not in items[lead]]
        columns = [f"{one.name} ({one.unit.symbol})" for one in standards] + [
            f"{job.number} {job.item.code}{f' {one.name}' * (one.name != job.item.code)} ({one.unit.symbol})"
            for job, roles in items.items()
            for one in roles.values()
        ]
        columns += map(heading, details_of(lead).values())
        yield [_("Step"), f"{self.matcher.shared['nominal']} ({lead.measurand.symbol})", *columns]
        for slot in self.slots():
            row = [str(STEPS[slot.step]), as_typed(slot.point.nominal), *[""] * len(columns)]
            yield from [row] * lead.procedure.least_readings

    def survey(self, **steadiness: str) -> Survey:
        if self.main is None:
            raise ValidationError(_("None of the files has the references' readings."))
        is_given = len(steadiness) == 2
        lead, asked = (
            self.matcher.lead,
            steadiness if is_given else self.steadiness(steadiness.get("band", "")) | steadiness,
        )
        source, columns = self._own(lead) or (None, {})
        mapped = self._in_main(lead, columns if source is self.main else {})
        return survey(lead, mapped, mates=self._unlike, **asked)

    def _of_main(self, job: Job, own: Mapping[str, str], plateaus: Sequence[Values] | None) -> list[Given]:
        mapped = self._in_main(job, own)
        if plateaus is None:
            others = {t for one in self._unlike for t in (*nominals(one), *one.further_temperatures)}
            return labelled_series(job, mapped, True, others)
        return windowed_series(mapped, plateaus)

    @cached_property
    def _stored(self) -> list[Given]:
        """The references' readings that the run already has."""
        alike = {f"job__{name}": getattr(self.matcher.lead, name) for name in Job.SHARED_IN_A_RUN}
        own = Series.objects.filter(job__shared_run=self.run, **alike).exclude(job__state=Job.State.CANCELLED)
        found = {}
        for series in own.exclude(reference_1=[]):
            names = (*_STANDARDS, "times", "excluded")
            rows = [row for row in zip_longest(*(getattr(series, name) for name in names)) if any(row[:3])]
            columns = dict(zip(names, map(list, zip(*rows, strict=True)), strict=True))
            details = series.details if series.humidity_reference else {}
            found[series.step, series.celsius] = columns | {
                "step": series.step,
                "nominal": series.nominal,
                "details": details,
            }
        return list(found.values())

    def _of_logger(self, job: Job, source: Source, own: Mapping[str, str], shared: Sequence[Given]) -> Iterator[Given]:
        mapped, (times, order) = checked(job, Mapped(source.log, self.dates, dict(own))), self._clock(source)
        for series in shared:
            moments = [_moment(text) for text in series["times"]]
            if not moments or None in moments:
                raise ValidationError(
                    _("The references' readings need a date and a time, to be matched with a logger's.")
                )
            known = [moment for moment in moments if moment]
            if positions := spaced(bisect_left(times, min(known)), bisect_right(times, max(known))):
                read = series_at(mapped, [order[at] for at in positions])
                yield _interleaved(series, read | {"times": [str(times[at]) for at in positions]})

    def _series_of(self, job: Job, plateaus: Sequence[Values] | None) -> list[Given]:
        """What the files hold for the job. `plateaus` are for a continuous log."""
        if (found := self._own(job)) is None:
            raise Refused(Obstacle(_("No column is given for it.")))
        source, own = found
        if source is self.main:
            every = self._of_main(job, own, plateaus)
        else:
            shared = self._of_main(job, {}, plateaus) if self.main else self._stored
            if not shared:
                raise ValidationError(_("The run has no readings of the references yet. Add their file."))
            if not (every := list(self._of_logger(job, source, own, shared))):
                text = _("%(name)s has no readings while the references were read. Check its clock and its dates.")
                raise ValidationError(text % {"name": source.name})
        points = {step: nominals_of(job, step) for step in {one["step"] for one in every}}
        wanted = [one for one in every if any(one["item"]) and Decimal(one["nominal"]) in points[one["step"]]]
        if not (wanted := [one for one in wanted if one["step"] != Step.SELF_HEATING or not job.is_direct_reading]):
            raise ValidationError(_("The table has no readings."))
        return wanted

    def _why_unused(self, key: str) -> str:
        rivals = [other for other, use in self._candidates.items() if use == self._candidates.get(key)]
        if len(rivals) > 1 and not any(other in self.uses for other in rivals):
            text = _("Several columns seem to be %(name)s. Choose one.")
            return text % {"name": self.matcher.labels()[self._candidates[key]]}
        source, column = self.columns[key]
        is_table = any(self._candidates.get(source.key(one)) in self.matcher.shared for one in source.log.channels)
        return "" if rivals else self.matcher.doubt(source, column, is_table)

    def warnings(self) -> list[str]:
        unused = defaultdict(list)
        for key, (_source, column) in self.columns.items():
            if key not in self.uses and (column.fault or any(column.values)):
                unused[self._why_unused(key)].append(key)
        text = _("These columns are not used: %(names)s.")
        found = [" ".join([text % {"names": "; ".join(keys)}, why]).strip() for why, keys in unused.items()]
        for job in self.matcher.jobs:
            source = next(
                (self.columns[key][0] for key, use in self.uses.items() if use == job.number and key in self.columns),
                None,
            )
            if source and source is not self.main and self.matcher.is_another(job, source):
                text = _("%(name)s has the serial number %(number)s, which is not that of %(code)s.")
                found.append(text % {"name": source.name, "number": source.serial_numbers[0], "code": job.item.code})
        return found + [f"{source.name}: {note}" for source in self.sources for note in sentences(source.log.notes)]

    def doubts(self, job: Job, readings: Sequence[Given]) -> list[str]:
        """What the page can already see. The job's own checks follow once its readings are in."""
        have = {Decimal(one["nominal"]) for one in readings} | {key[2] for key in self._present[job.pk]}
        found, scale = [], job.is_direct_reading and job.measurand.scale(Unit(job.item_unit))
        if missing := sorted(nominals(job) - have):
            text = job.measurand.worded(_("There are no readings at %(nominal)s °C."))
            found.append(text % {"nominal": "; ".join(map(figure, missing))})
        for one in readings if scale else ():
            mean, nominal = fmean(float(text) for text in one["item"] if text), Decimal(one["nominal"])
            off = abs(mean - scale.shown(float(nominal))) if scale and one["step"] != Step.AIR else 0
            if scale and off > scale.size(_FAR * job.measurand.coarseness):
                found.append(_("It is far from the points. Check whose readings these are, their unit and the clock."))
                break
        if any(self._replaces(job, one) for one in readings):
            found.append(_("These replace readings that it has."))
        return found

    def readings(self, plateaus: Sequence[Values] | None) -> tuple[dict[Job, list[Given]], dict[Job, list[Obstacle]]]:
        """By job, and why the others get none. One that the files say nothing of is named only if it has none yet."""
        numbers = {use.partition("/")[0] for use in self._by_use}
        if not any(job.number in numbers for job in self.matcher.jobs):
            raise ValidationError(_("No column is given for any of the run's items."))
        if self.is_continuous and not plateaus:
            raise ValidationError(_("Accept at least one plateau."))
        found: dict[Job, list[Given]] = {}

        def gather(job: Job) -> Job:
            found[job] = self._series_of(job, plateaus if self.is_continuous else None)
            return job

        wanting = (job for job in self.matcher.jobs if job.number in numbers or not self._present[job.pk])
        return found, for_each(wanting, gather).left_out

    @cached_property
    def _present(self) -> dict[int, set[tuple[str, str, Decimal]]]:
        found = defaultdict(set)
        for series in Series.objects.filter(job__in=self.matcher.jobs).only("job", "phase", "step", "nominal"):
            found[series.job_id].add(series.key)
        return found

    @property
    def has_readings(self) -> bool:
        return any(self._present.values())

    def _replaces(self, job: Job, series: Given) -> bool:
        phase = series.get("phase") or Bench(job).final_phase
        return (phase, series["step"], Decimal(series["nominal"])) in self._present[job.pk]

    def save(
        self, user: Actor, kept: Sequence[Attachment], plateaus: Sequence[Values] | None, reason: str = ""
    ) -> Outcome[Job]:
        """`kept` are the files, in their order."""
        readings, left_out = self.readings(plateaus)
        if any(self._replaces(job, series) for job, every in readings.items() for series in every):
            require_reason(reason)
        stored = {source.name: one for source, one in zip(self.sources, kept, strict=True)}

        def save(job: Job) -> Job:
            source, _column = self._by_use[job.number]
            return save_readings(user, job, readings[job], source=stored[source.name], reason=reason)

        saved = for_each(readings, save)
        return Outcome(saved.done, left_out | saved.left_out)


def keep_uploads(user: Actor, record: Run, files: Sequence[Upload]) -> list[Attachment]:
    """A file that the run has already is not kept twice."""
    with editing(user, record) as run:
        kept = {(one.name, one.sha256): one for one in Attachment.of(run).filter(purpose=PURPOSE)}
        return [
            kept.get((file.name, sha256(file.content).hexdigest()))
            or keep_file(user, run, file.name, file.content, PURPOSE)
            for file in files
        ]


def import_into_run(
    user: Actor,
    run: Run,
    files: Sequence[Upload],
    *,
    uses: Values | None = None,
    dates: str = "",
    ahead_minutes: str = "0",
    plateaus: Sequence[Values] | None = None,
    reason: str = "",
) -> tuple[Outcome[Job], list[str]]:
    """With the warnings. The files stay with the run."""
    require(user, Run.writers)
    gathering = Gathering(run, files, uses, dates, ahead_minutes)
    return gathering.save(user, keep_uploads(user, run, files), plateaus, reason), gathering.warnings()
