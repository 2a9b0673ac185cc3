"""Whose readings each column of a run's files holds."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import PurePath

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from calibration.models import Job
from calibration.services.importing.columns import OF_A_QUANTITY, Question, column_labels, log_of, recognise
from calibration.services.readings import Channel, channels
from records.localisation import validating
from records.services.files import Upload
from tabular.headings import name_and_unit
from tabular.logs import Channel as Column
from tabular.logs import Log
from tabular.table import Table, plain, read_table
from tabular.times import is_moment
from tabular.units import known_unit

_TELLING = 4  # a shorter serial number may stand in a date or a model's name by chance
_SERIAL = re.compile(
    r"\b(?:serial(?:[ _-]?(?:number|no|nr))?|s/?n|(?:n\S*\s+(?:de\s+)?)?serie|seriennummer)\b[\s.:#=]*(.*)",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Source:
    """One of the files."""

    name: str
    table: Table
    log: Log

    def key(self, column: Column) -> str:
        return f"{self.name}: {column.name}"

    @cached_property
    def serial_numbers(self) -> list[str]:
        """Those that it states as such, above its readings or in a column of their own."""
        table, found = self.table, []
        headed = (
            [one.heading, *sorted(set(table.texts(one)))] for one in table.columns if _SERIAL.fullmatch(one.heading)
        )
        for cells in (*table.preamble, *(own for own in headed if len(set(own) - {""}) == 2)):
            filled = [cell for cell in cells if cell]
            for at, cell in enumerate(filled):
                if (said := _SERIAL.search(cell)) and (text := said[1] or "".join(filled[at + 1 : at + 2])):
                    found.append(text.strip(" ()[]"))
        return [text for text in found if re.search(r"\d", text)]

    @cached_property
    def about_itself(self) -> list[str]:
        """Its name, its headings, and what stands above and beside its readings."""
        table, read = self.table, {column.name for column in self.log.channels}
        beside = [
            table.texts(one)[0]
            for one in table.columns
            if one.name not in read and len(set(table.texts(one)) - {""}) == 1
        ]
        texts = [*(cell for row in table.preamble for cell in row), *(one.heading for one in table.columns), *beside]
        return [PurePath(self.name).stem, *(text for text in texts if text and not is_moment(text))]


def read_sources(files: Sequence[Upload], dates: str = "") -> list[Source]:
    found, names = [], Counter[str]()
    for file in files:
        names[file.name] += 1
        name = file.name if names[file.name] == 1 else f"{file.name} ({names[file.name]})"
        try:
            with validating():
                table = read_table(file.content)
            found.append(Source(name, table, log_of(table, dates)))
        except Question as question:
            raise Question({"dates": [f"{name}: {text}" for text in question.messages]}) from None
        except ValidationError as error:
            raise ValidationError([f"{name}: {text}" for text in error.messages]) from None
    return found


def alone(job: Job) -> Job:
    """A copy to read from, which knows of no run."""
    own = copy(job)
    own.shared_run = None
    return own


def is_named_in(name: str, text: str) -> bool:
    """As a whole: neither LG-1 in LG-12, nor 1234 in 01234."""
    if len(plain(name)) < _TELLING:
        return bool(plain(name)) and plain(name) == plain(text)
    before = r"(?<!\d)" if plain(name)[0].isdigit() else r"(?<![^\W_])"
    parts = r"[\W_]*".join(map(re.escape, re.findall(r"[^\W_]+", name)))
    return bool(re.search(rf"{before}{parts}(?![^\W_])", text, re.IGNORECASE))


class Matcher:
    """A column's *use* is a role that the jobs share, or a job's number, with `/` and the role of a further channel."""

    def __init__(self, jobs: Sequence[Job]) -> None:
        self.jobs = [alone(job) for job in jobs]
        self.lead = max(self.jobs, key=lambda job: len(job.points.all()))
        self.items: dict[Job, dict[str, Channel]] = {
            job: {role: one for role, one in channels(job).items() if one.instrument == job.item} for job in self.jobs
        }
        of_kinds = {job.item.kind: job for job in (*self.jobs, self.lead)}.values()
        self.shared = {r: label for j in of_kinds for r, label in column_labels(j).items() if r not in self.items[j]}
        self._of_kinds = list(of_kinds)

    @staticmethod
    def use(job: Job, role: str) -> str:
        return job.number if role == "item" else f"{job.number}/{role}"

    def labels(self) -> dict[str, str]:
        own = {
            self.use(job, role): " · ".join(
                filter(
                    None,
                    dict.fromkeys(
                        [job.item.code, one.probe.name if one.probe else "", job.item.serial_number, job.number]
                    ),
                )
            )
            for job, roles in self.items.items()
            for role, one in roles.items()
        }
        return self.shared | own

    def is_another(self, job: Job, source: Source) -> bool:
        """Whether the file says that it is another instrument's than the job's item."""
        probes = (one.probe.serial_number for one in self.items[job].values() if one.probe)
        known = {plain(text).lstrip("0") for text in (job.item.serial_number, *probes) if text}
        stated = {plain(text).lstrip("0") for text in source.serial_numbers}
        return bool(known and stated and known.isdisjoint(stated))

    def _named(self, texts: Sequence[str]) -> list[Job]:
        """By their number or serial number, and only failing that by the customer's code, which others may use too."""

        def by(*names: str) -> bool:
            return any(is_named_in(name, text) for name in names for text in texts)

        sure = [job for job in self.jobs if by(job.number, job.item.serial_number)]
        return sure or [job for job in self.jobs if by(job.item.code)]

    def _roles(self, job: Job, columns: Sequence[Column]) -> Iterator[tuple[Column, str]]:
        """Among columns that are all the item's."""
        roles = self.items[job]
        for role, channel in roles.items():
            unit, probe = known_unit(channel.unit.symbol), channel.probe
            able = [one for one in columns if known_unit(one.unit) in ("", unit)]
            if probe and not job.kind.own_channels:
                able = [one for one in able if self._is_of_probe(one, probe.name, probe.serial_number)]
            elif len(able) > 1 or len(roles) > 1:
                words = set(map(plain, OF_A_QUANTITY.get(channel.unit, ())))
                usual = [one for one in able if plain(name_and_unit(one.name)[0]) in words]
                able = usual or [one for one in able if known_unit(one.unit)]
            elif not able and len(columns) == len(roles) == 1:
                able = list(columns)  # so that its unit is named as the fault
            if len(able) == 1:
                yield able[0], role

    @staticmethod
    def _is_of_probe(column: Column, name: str, serial_number: str) -> bool:
        ends_with_it = re.search(rf"(?<![^\W_]){re.escape(name)}$", column.name, re.IGNORECASE)
        return bool(ends_with_it) or is_named_in(serial_number, column.name)

    def _in_a_table(self, log: Log) -> Iterator[tuple[Job, list[Column]]]:
        owners = {column.name: self._named([column.name.removesuffix(" #2")]) for column in log.channels}
        for job, roles in self.items.items():
            serials = [one.probe.serial_number for one in roles.values() if one.probe]
            own = [c for c in log.channels if owners[c.name] == [job] or any(is_named_in(s, c.name) for s in serials)]
            yield job, own

    def shared_columns(self, log: Log) -> dict[str, str]:
        """The column's name by its role, those of words too."""
        found = {role: name for job in self._of_kinds for role, name in recognise(job, log).items()}
        return {role: name for role, name in found.items() if role in self.shared or role == "phase"}

    def candidates(self, sources: Sequence[Source]) -> dict[str, str]:
        """The use that each column seems to have, by its key. Several may seem to have the same."""
        found: dict[str, str] = {}
        for source in sources:
            log, columns = source.log, {column.name: column for column in source.log.channels}
            shared = {role: name for role, name in self.shared_columns(log).items() if name in columns}
            rest = replace(log, channels=[one for one in log.channels if one.name not in shared.values()])
            owned = [(job, own) for job, own in self._in_a_table(rest) if own]
            if any("reference" in role or role == "nominal" for role in shared):
                found |= {source.key(columns[name]): role for role, name in shared.items()}
            elif len(owned) <= 1:
                owners = self._named(source.about_itself)
                is_sure = len(owners) == 1 and not self.is_another(owners[0], source)
                owned = [(owners[0], log.channels)] if is_sure else []
            for job, own in owned:
                found |= {source.key(column): self.use(job, role) for column, role in self._roles(job, own)}
        return found

    def doubt(self, source: Source, column: Column, is_table: bool) -> str:
        """Why a column that seems to have no use has none, if more can be said."""
        owners = self._named([column.name.removesuffix(" #2")]) or self._named([] if is_table else source.about_itself)
        if len(owners) > 1:
            return _("It could be any of: %(names)s.") % {"names": ", ".join(job.number for job in owners)}
        if not is_table and source.serial_numbers and (not owners or self.is_another(owners[0], source)):
            return _("No item of the run has the serial number %(number)s.") % {"number": source.serial_numbers[0]}
        return ""
