"""Each criterion of a method, judged from the results of the jobs and rounds that are cited."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from assurance.content import Judged
from assurance.models import MethodValidation, Replicate
from assurance.models.method_validation import IN_THE_UNIT, MET, Characteristic
from assurance.services.job_results import calibrated
from calibration.models import Job
from metrology.comparison.results import PointResult, Result
from metrology.messages import InputError, Message
from metrology.messages import message as _
from metrology.proficiency.scoring import as_printed
from metrology.ranges import Range
from metrology.rounding import round_significant
from records.evidence import fact
from records.localisation import term
from records.models import Record

Row = dict[str, str]


@dataclass(frozen=True)
class _Figure:
    size: Decimal
    nominal: Decimal
    record: Record


def _range(row: Row) -> Range:
    return Range(Decimal(row["lower"] or "-273.15"), Decimal(row["upper"] or "2000"))


def _requirement(row: Row) -> Message:
    kind = Characteristic(row["characteristic"])
    text = term(kind.label)
    if kind == Characteristic.OTHER:
        return Message("%(text)s", {"text": row["text"]})
    if kind in IN_THE_UNIT:
        text = _("%(what)s, at most %(limit)s °C", what=text, limit=Decimal(row["limit"]))
    elif kind not in (Characteristic.RANGE, Characteristic.DEVIATIONS):
        text = _("%(what)s, at most %(limit)s", what=text, limit=Decimal(row["limit"] or 1))
    ends = vars(_range(row))
    if row["lower"] and row["upper"]:
        return _("%(what)s, from %(lower)s °C to %(upper)s °C", what=text, **ends)
    if row["lower"]:
        return _("%(what)s, from %(lower)s °C upwards", what=text, **ends)
    return _("%(what)s, up to %(upper)s °C", what=text, **ends) if row["upper"] else text


class Trial:
    def __init__(self, validation: MethodValidation) -> None:
        self.validation, self.measurand = validation, validation.procedure.measurand
        self.jobs = validation.cited_jobs()
        self.results: dict[Job, Result] = {}
        self.problems: list[tuple[Message, Record]] = []
        for job in self.jobs:
            try:
                if job.procedure_id != validation.procedure_id:
                    raise InputError(_("%(job)s now follows another procedure.", job=job))
                self.results[job] = calibrated(job).result
            except InputError as error:
                self.problems.append((error.messages[0], job))
        for one in validation.cited_rounds():
            if one.is_void or not one.results:
                self.problems.append((_("“%(round)s” has no results.", round=one), one))
        for waiting in Replicate.of_jobs(*self.jobs).filter(state=Replicate.State.PLANNED).exclude(second=None):
            self.problems.append((_("%(number)s has not been scored.", number=waiting), waiting))

    @cached_property
    def replicates(self) -> list[Replicate]:
        """All of those jobs', so that none that failed can be left out."""
        return list(Replicate.of_jobs(*self.jobs).filter(state__in=Replicate.SCORED))

    def _points(self) -> Iterator[tuple[Job, PointResult]]:
        for job, result in self.results.items():
            yield from ((job, point) for point in result.points if point.measurand is self.measurand)

    def _figures(self, kind: str) -> Iterator[_Figure]:
        if kind == Characteristic.UNCERTAINTY:
            yield from (_Figure(point.reported.U, point.nominal, job) for job, point in self._points())
        elif kind == Characteristic.STABILITY:
            for job, own in ((job, own) for job, result in self.results.items() for own in result.by_channel()):
                is_own = own.points[0].measurand is self.measurand if own.points else False
                if is_own and own.item_stability_K is not None and own.repeated_at is not None:
                    yield _Figure(round_significant(own.item_stability_K, 3), own.repeated_at, job)
        elif kind == Characteristic.TRUENESS:
            for one in self.validation.cited_rounds():
                scores = (score for score in one.scores if not one.is_void and one.measurand is self.measurand)
                for score in scores:
                    if score.En is not None:
                        yield _Figure(abs(as_printed(score.En)), Decimal(score.result.point), one)
        else:
            for replicate in self.replicates:
                for row in (row for row in replicate.differences if row.measurand is self.measurand):
                    size = row.En if kind == Characteristic.AGREEMENT else round_significant(row.value, 3)
                    if size is not None:
                        yield _Figure(abs(size), row.nominal, replicate)

    def _judge(self, row: Row) -> tuple[bool | None, Message, Record | None]:
        kind, within = row["characteristic"], _range(row)
        nothing = None, _("No result that is cited shows it."), None
        if kind == Characteristic.OTHER:
            return (row["outcome"] == MET, _("Judged by a person."), None) if row["outcome"] else nothing
        if kind == Characteristic.RANGE:
            if not (nominals := [point.nominal for _job, point in self._points()]):
                return nothing
            lower, upper = min(nominals), max(nominals)
            text = _("The jobs reach from %(lower)s °C to %(upper)s °C.", lower=lower, upper=upper)
            return lower <= within.lower and within.upper <= upper, text, None
        if kind == Characteristic.DEVIATIONS:
            for job, result in self.results.items():
                stated = [Message("%(text)s", {"text": job.other_deviations})] * bool(job.other_deviations)
                for text in (*result.all_departures, *stated):
                    return False, Message("%(job)s: %(text)s", {"job": job.number}, parts={"text": text}), job
            return (True, _("Jobs without any: %(count)s.", count=len(self.results)), None) if self.results else nothing
        if not (figures := [one for one in self._figures(kind) if within.covers(one.nominal)]):
            return nothing
        worst = max(figures, key=lambda one: one.size)
        text = _(
            "Largest: %(size)s, at %(nominal)s °C in %(record)s. Results examined: %(count)s.",
            size=Message("%(size)s" + " °C" * (kind in IN_THE_UNIT), numbers={"size": f"{worst.size:f}"}),
            nominal=worst.nominal,
            record=worst.record,
            count=len(figures),
        )
        return worst.size <= Decimal(row["limit"] or 1), text, worst.record

    @cached_property
    def judged(self) -> list[Judged]:
        about, found = self.measurand.about, []
        for row in self.validation.criteria:
            is_met, text, record = self._judge(row)
            found.append(Judged(about(_requirement(row)), is_met, fact(about(text), record)))
        return found
