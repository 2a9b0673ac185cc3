"""A certificate's errors beside the complainant's and the item's other results, and computed again without a cause."""

import datetime as dt
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property

from calibration.models import Certificate
from calibration.services.item_history import Earlier, item_history
from complaints.content import Estimate, Outcome, Witness
from complaints.services.investigation.dossier import Dossier
from instruments.models import Instrument
from metrology.comparison import discrepancy
from metrology.comparison.discrepancy import Curve, Gap
from metrology.comparison.evaluation import evaluate
from metrology.comparison.inputs import Comparison
from metrology.comparison.reading_checks import examine
from metrology.comparison.result_checks import Errors
from metrology.comparison.results import Result
from metrology.messages import InputError, Message
from records.evidence import Evidence

MATERIAL = 0.5  # of U: a smaller shift is what the budget is there for
MOST = 0.6  # of a disagreement, which a cause must explain if nothing else speaks for it


@dataclass(frozen=True)
class Effect:
    """What a cause has done to the errors: as issued, less what they would be without it."""

    shifts: Curve
    result: Result | None = None  # without the cause
    is_bound: bool = False  # the sign is unknown, and the size is at most this


@dataclass
class Suspicion:
    """One hypothesis, as far as the records take it."""

    key: str
    outcome: Outcome
    evidence: list[Evidence] = field(default_factory=list)
    settle: Message | None = None  # of a cause that is found: it is not certain until then
    effect: Effect | None = None
    code: str = ""
    instrument: Instrument | None = None
    estimate: Estimate | None = None
    is_circular: bool = False  # only the change in the item's error, which is to be explained, keeps it open

    @property
    def is_found(self) -> bool:
        return self.outcome is Outcome.FOUND


def found(key: str, evidence: Iterable[Evidence], effect: Effect | None, settle: Message | None = None) -> Suspicion:
    return Suspicion(key, Outcome.FOUND, list(evidence), settle, effect)


def ruled_out(key: str, by: Evidence, *more: Evidence) -> Suspicion:
    return Suspicion(key, Outcome.RULED_OUT, [by, *more])


def not_examined(key: str, settle: Message, *evidence: Evidence) -> Suspicion:
    return Suspicion(key, Outcome.NOT_EXAMINED, list(evidence), settle)


def errors_of(result: Result) -> Errors:
    return {point.nominal: (point.reported.error, point.reported.U) for point in result.points}


def _as_found(certificate: Certificate, channel: str) -> Errors:
    """Empty if it was adjusted and not measured before."""
    result = certificate.content.of_channel(channel).result
    if result.before_adjustment:
        return errors_of(result.before_adjustment)
    return {} if certificate.job.adjustment else errors_of(result)


def _same_work(certificate: Certificate, other: Earlier) -> bool:
    """Itself, or a replacement or an original with the same readings."""
    if not isinstance(other.record, Certificate) or other.day != certificate.content.performed_on:
        return False
    own, theirs = ([series.item for series in one.content.inputs.series] for one in (certificate, other.record))
    return other.record == certificate or any(series in theirs for series in own)


def neighbours(certificate: Certificate, channel: str = "") -> tuple[Witness | None, Witness | None]:
    """The item's results just before and just after. Across an adjustment nothing is compared."""
    day, before, after = certificate.content.performed_on, list[Earlier](), list[Earlier]()
    for one in item_history(certificate.item, channel=channel):
        if not _same_work(certificate, one):
            is_later = one.day > day or (one.day == day and isinstance(one.record, Certificate))
            (after if is_later and (one.day > day or one.record.pk > certificate.pk) else before).append(one)

    def witness(kind: str, one: Earlier, ours: Errors, theirs: Errors) -> Witness | None:
        gaps = tuple(discrepancy.gaps(ours, theirs))
        return Witness(kind, one.number, one.day, gaps, one.record.get_absolute_url()) if gaps else None

    earlier = witness("earlier", before[-1], _as_found(certificate, channel), before[-1].points) if before else None
    if not after:
        return earlier, None
    theirs = _as_found(after[0].record, channel) if isinstance(after[0].record, Certificate) else after[0].points
    return earlier, witness("later", after[0], errors_of(certificate.content.of_channel(channel).result), theirs)


class Values:
    def __init__(self, dossier: Dossier, theirs: Errors | None = None, measured_on: dt.date | None = None) -> None:
        self.dossier, self.now, self.certificate = dossier, dossier.now, dossier.certificate
        self.inputs, self.result = dossier.content.inputs, dossier.content.result
        self.theirs = theirs or {}
        gaps = tuple(discrepancy.gaps(errors_of(self.result), self.theirs, between=True))
        self.complainant = Witness("complainant", "", measured_on, gaps) if gaps else None
        self.earlier, self.later = neighbours(self.certificate, dossier.channel)
        self.witnesses = [one for one in (self.complainant, self.earlier, self.later) if one]

    def _as_stated(self, inputs: Comparison) -> Comparison:
        """Without what a standard's history has added to its drift: a mistyped figure looks like drift there."""
        stated = {code: float(one.drift_celsius or 0) for code, one in self.now.standards.items()}
        references = tuple(replace(one, drift=min(one.drift, stated[one.code])) for one in inputs.references)
        resistor = inputs.resistor and replace(inputs.resistor, drift_limit=0.0)
        if moisture := inputs.moisture:
            own = moisture.reference
            inputs = replace(
                inputs, moisture=replace(moisture, reference=replace(own, drift=min(own.drift, stated[own.code])))
            )
        return replace(inputs, references=references, resistor=resistor, fits=(), classes={})

    @cached_property
    def yardstick(self) -> dict[Decimal, float]:
        """U at each point, without what a fault may have added: scatter, a difference of the references, drift."""
        calm = {one.place.nominal: one.U for one in examine(self._as_stated(self.inputs))[0]}
        return {p.nominal: min(float(p.reported.U), calm.get(p.nominal) or float("inf")) for p in self.result.points}

    @property
    def disputes(self) -> list[Witness]:
        """What is to be explained: the complainant's figures, or without them the item's other results."""
        return [self.complainant] if self.complainant else self.witnesses

    @cached_property
    def disputed(self) -> list[Gap]:
        """The points that disagree, of the first result that has any."""
        disagreeing = ([gap for gap in one.gaps if gap.disagrees] for one in self.disputes)
        return next(filter(None, disagreeing), [])

    def with_inputs(self, inputs: Comparison) -> Effect | None:
        """None if they give no result. A cause that touches only the results as found is sized by those."""
        try:
            result = evaluate(self._as_stated(inputs))
        except InputError:
            return None
        pairs = [(self.result, result), (self.result.before_adjustment, result.before_adjustment)]
        effects = [
            Effect({a.nominal: a.error - b.error for a, b in zip(old.points, new.points, strict=False)}, result)
            for old, new in pairs
            if old and new
        ]
        return next(filter(self.is_material, effects), effects[0])

    def in_U(self, effect: Effect | None) -> float:
        shifts = effect.shifts if effect else {}
        return max((abs(size) / self.yardstick[t] for t, size in shifts.items() if t in self.yardstick), default=0.0)

    def is_material(self, effect: Effect | None) -> bool:
        return self.in_U(effect) > MATERIAL

    def _gaps(self, witness: Witness, effect: Effect) -> Sequence[Gap]:
        points = effect.result.points if effect.result else ()
        return discrepancy.narrowed(witness.gaps, {point.nominal: float(point.reported.U) for point in points})

    def explains(self, effect: Effect | None) -> float | None:
        """None if there is nothing to explain, or the cause has no size."""
        if not effect:
            return None
        shares = []
        for witness in self.disputes:
            gaps = self._gaps(witness, effect)
            shifts = discrepancy.within(gaps, effect.shifts) if effect.is_bound else effect.shifts
            shares.append(discrepancy.explained(gaps, shifts))
        return max((share for share in shares if share is not None), default=None)

    def explains_most(self, effect: Effect | None) -> bool:
        return (self.explains(effect) or 0) >= MOST

    def reconciles(self, effect: Effect | None) -> bool:
        """Without it, what is disputed agrees at every point, and no other result that agreed ceases to."""
        if not (effect and self.explains_most(effect)):
            return False

        def agrees(witness: Witness) -> bool:
            return not discrepancy.disagree(discrepancy.remaining(self._gaps(witness, effect), effect.shifts))

        agreed = [one for one in self.witnesses if not discrepancy.disagree(self._gaps(one, effect))]
        return any(agrees(one) for one in self.disputes if one not in agreed) and all(map(agrees, agreed))

    def belying(self, effect: Effect | None) -> list[Witness]:
        """The results that agree with ours as it stands, and would not without the cause. None if it explains any."""
        if not effect or effect.is_bound or (self.explains(effect) or 0) > 0.2:
            return []
        agreeing = (one for one in self.witnesses if not discrepancy.disagree(self._gaps(one, effect)))
        return [one for one in agreeing if discrepancy.disagree(discrepancy.remaining(one.gaps, effect.shifts))]

    @cached_property
    def is_confirmed(self) -> bool:
        return self.is_confirmed_at(self.yardstick)

    def is_confirmed_at(self, nominals: Iterable[Decimal]) -> bool:
        """By the complainant's own figures, to within twice our U. They disagree nowhere."""
        gaps = discrepancy.narrowed(self.complainant.gaps, self.yardstick) if self.complainant else []
        sharp = {gap.nominal: gap.size for gap in gaps if gap.limit <= 2 * gap.U}
        covered = all(discrepancy.value_at(sharp, t, between=False) is not None for t in nominals)
        return covered and not discrepancy.disagree(gaps)
