"""A certificate beside what was promised for it, and beside the item's earlier ones."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from functools import cached_property
from statistics import mean

from calibration.models import Certificate, Series
from calibration.services.item_history import Earlier, item_history, nearest, usual_uncertainty
from calibration.services.queries import ReadingQuery, raised
from calibration.services.technical_records import TechnicalRecords
from complaints.content import ComparedPoint
from instruments.models import Calibration, Check
from metrology.comparison.evaluation import evaluate
from metrology.comparison.growth import growth, limit_exceeded
from metrology.comparison.inputs import Comparison
from metrology.comparison.places import without_readings
from metrology.comparison.results import PointResult
from metrology.control import Control
from metrology.messages import InputError, Message
from metrology.messages import message as _
from records.evidence import Evidence, finding
from records.queries import Query

_EARLIER = 3


class Dossier:
    def __init__(self, certificate: Certificate, required_U: str = "", channel: str = "") -> None:
        """`required_U` is what the complainant says that it needs. Of several channels one is examined at a time."""
        self.certificate, self.required_U = certificate, required_U
        self.now = TechnicalRecords(certificate, channel)
        self.content, self.channel = self.now.content, self.now.content.inputs.item.channel
        self.earlier_figures: dict[str, tuple[object, Calibration] | None] = {}  # by code, as they are looked up

    @cached_property
    def earlier(self) -> list[Earlier]:
        """For the same customer, with a point in common. The latest three, oldest first."""
        nominals = [point.nominal for point in self.content.result.points]

        def counts(one: Earlier) -> bool:
            is_own = isinstance(one.record, Certificate)
            is_before = one.day < self.content.performed_on or (
                is_own and one.day == self.content.performed_on and one.record.job_id < self.now.bench_job.pk  # type: ignore[union-attr]
            )
            in_common = any(nearest(one.points, t) is not None for t in nominals)
            return is_before and in_common and one.record.customer_id == self.certificate.customer_id

        return list(filter(counts, item_history(self.certificate.item, channel=self.channel)))[-_EARLIER:]

    @cached_property
    def baseline(self) -> TechnicalRecords | None:
        """Of the earlier certificates with a budget, the latest that is within a fifth of the best."""

        def level(one: Earlier) -> float:
            own = [(nearest(one.points, p.nominal), p.reported.U) for p in self.content.result.points]
            return mean(float(one.points[t][1] / expanded) for t, expanded in own if t is not None)

        ours = [(level(one), one.record) for one in self.earlier if isinstance(one.record, Certificate)]
        return next(
            (
                TechnicalRecords(one, self.channel)
                for size, one in ours[::-1]
                if size <= 1.2 * min(s for s, _one in ours)
            ),
            None,
        )

    def before(self, nominal: Decimal) -> PointResult | None:
        points = {point.nominal: point for point in self.baseline.content.result.points} if self.baseline else {}
        return None if (t := nearest(points, nominal)) is None else points[t]

    @property
    def _is_of_its_points(self) -> bool:
        """Offers and criteria say nothing of the temperature of an item whose points are humidities."""
        return self.content.inputs.measurand is self.certificate.content.inputs.measurand

    def asked(self, nominal: Decimal) -> Decimal | None:
        """The U that the laboratory knew to be needed when it took the work on."""
        if not self._is_of_its_points:
            return None
        if self.now.reviewed:
            offered = self.now.offered(nominal)
            return offered.required_U if offered else None
        item = self.now.on_the_day.of(self.certificate.item)
        return item.criterion("U", nominal) if item else None

    def _compared(self, point: PointResult) -> ComparedPoint:
        t, is_own = point.nominal, self._is_of_its_points
        offered = self.now.offered(t) if is_own else None
        needs = [
            self.asked(t),
            self.certificate.item.criterion("U", t) if is_own else None,
            Decimal(self.required_U or 0),
        ]
        required, promised = min(filter(None, needs), default=None), offered.offered_U if offered else None
        return ComparedPoint(
            nominal=t,
            U=point.reported.U,
            cmc=point.cmc,
            offered=promised,
            required=required,
            earlier=tuple(None if (at := nearest(e.points, t)) is None else e.points[at][1] for e in self.earlier),
            is_exceeded=limit_exceeded(point.reported.U, [promised, required], usual_uncertainty(self.earlier, t)),
            growth=tuple(growth(self.before(t), point)),
        )

    @cached_property
    def points(self) -> list[ComparedPoint]:
        return [self._compared(point) for point in self.content.result.points]

    @cached_property
    def queries(self) -> list[Query]:
        """Today's checks for slips, on the frozen readings."""
        job, content = self.now.job, self.content
        kept = self.now.at_issue.rows(Series, job=job.pk)
        return list(raised(job, kept, content.inputs, content.result, self.certificate))

    @cached_property
    def without_slips(self) -> Comparison:
        """Without the single readings that stand out."""
        inputs = self.content.inputs
        for query in self.queries:
            if query.check == "outlier" and isinstance(query, ReadingQuery) and query.place:
                inputs = without_readings(inputs, query.place)
        return inputs

    def _unsteadiness(self) -> Iterator[Message]:
        """The departures that are not about the item or the references, and that no slip has feigned."""
        result = self.content.result
        if self.without_slips is not self.content.inputs:
            with suppress(InputError):
                result = evaluate(replace(self.without_slips, fits=()))
        return (one for one in result.all_departures if "drift" in one.numbers)

    def _next_checks(self) -> Iterator[Evidence]:
        """A standard that failed its next check may already have been out on the day."""
        for calibration in self.now.standards.values():
            later = Check.objects.filter(routine__instrument=calibration.instrument_id, is_void=False)
            first: dict[int, Check] = {}
            for check in later.filter(done_on__range=(self.now.last_day, calibration.due_on)):
                first.setdefault(check.routine_id, check)
            for check in first.values():
                if check.outcome is Control.ACTION:
                    text = _("The next check “%(check)s” failed, on %(day)s.", check=check.routine, day=check.done_on)
                    yield finding(text, check)

    @cached_property
    def records(self) -> dict[str, list[Evidence]]:
        """How things stood on the day, by the cause to which a finding would point."""
        now = self.now
        return {
            "software": [now.recomputation()],
            "operator": list(now.operator()),
            "unfit": [*now.equipment(), *now.checks()],
            "drift": list(self._next_checks()),
            "steadiness": [now.room(), *(finding(departure, now.job) for departure in self._unsteadiness())],
        }
