"""Brings the causes of a wrong value and of a large U into one ranking, and says how each hypothesis ended."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from complaints.content import Cause, Hypothesis, Outcome, RuledOut, Size
from complaints.services.investigation.causes import KINDS
from complaints.services.investigation.ranking import Ranking
from complaints.services.investigation.values import Effect, Suspicion, Values
from metrology.comparison.discrepancy import largest
from metrology.comparison.growth import growth
from metrology.messages import Message
from metrology.rounding import last_place, round_to_place

_UNCERTAIN = 0.7  # the weight of a cause that is still to be confirmed, or that has only a bound
_NOT_COMPLAINED_OF = 0.4  # of U when the complaint gives figures, and of a value when it names the U that it needs


def accounted_for(values: Values, found: Sequence[Suspicion]) -> dict[tuple[Decimal, str], str]:
    """The terms of the budget that a cause has swollen, by point and source. They are that cause's, not the item's."""
    owners: dict[tuple[Decimal, str], str] = {}
    for one in sorted(found, key=lambda one: values.in_U(one.effect)):
        owner = f"{one.key}:{one.code}"
        if one.key == "references":
            owners |= {(t, "reference_agreement"): owner for t in values.yardstick}
        elif one.key == "steadiness" and one.effect:
            sources = ("reference_repeatability", "item_repeatability")
            owners |= {(t, source): owner for t, size in one.effect.shifts.items() if size for source in sources}
        elif one.effect and one.effect.result:
            for old, new in zip(values.result.points, one.effect.result.points, strict=True):
                shrunk = (g for g in growth(new, old) if g.now and (g.before or 0) < 0.75 * g.now)
                is_standards = one.key in ("drift", "coefficient")
                own = (g.source for g in shrunk if is_standards or not g.source.endswith("drift"))
                owners |= {(old.nominal, source): owner for source in own}
    return owners


class Weighing:
    def __init__(self, values: Values, suspicions: Sequence[Suspicion]) -> None:
        self.values, self.suspicions = values, suspicions
        self.found = [one for one in suspicions if one.is_found]
        self.ranking = Ranking(values.dossier, accounted_for(values, self.found))

    def _cause(self, one: Suspicion) -> Cause:
        kind, values, effect = KINDS[one.key], self.values, one.effect
        place = min(last_place(point.reported.U) for point in values.result.points)
        sizes = (
            tuple(Size(t, round_to_place(size, place)) for t, size in sorted(effect.shifts.items())) if effect else ()
        )
        share, in_the_budget = self.ranking.accounted(f"{one.key}:{one.code}")
        calibration = values.now.standards.get(one.code)
        return Cause(
            one.key,
            kind.title,
            share,
            kind.finding,
            kind.root_cause,
            (*one.evidence, *in_the_budget),
            tuple(self.ranking.proposals(one.key, calibration, one.instrument)),
            equipment=one.code,
            size=round_to_place(largest(effect.shifts), place) if effect else None,
            unit=values.inputs.measurand.symbol,
            sizes=sizes,
            is_bound=bool(effect and effect.is_bound),
            explains=values.explains(effect),
            to_confirm=one.settle,
            estimate=one.estimate,
        )

    def _weight(self, cause: Cause) -> float:
        values, of_U = self.values, cause.share or 0.0
        in_U = max((abs(float(one.size)) / values.yardstick.get(one.nominal, 1e9) for one in cause.sizes), default=0.0)
        # With nothing to explain, the size decides. A cause that explains none of a disagreement comes late.
        of_value = min(in_U, 1.0) * (0.9 if cause.explains is None else 0.1) + min(in_U, 50) / 1e4
        of_value = max(of_value, cause.explains or 0.0) * (_UNCERTAIN if cause.to_confirm or cause.is_bound else 1)
        if values.complainant and values.disputed:
            of_U *= _NOT_COMPLAINED_OF
        elif self.ranking.exceeded and (values.dossier.required_U or cause.key == "moved"):
            of_value *= _NOT_COMPLAINED_OF
        return max(of_value, of_U) + 0.1 * min(of_value, of_U)

    def causes(self) -> list[Cause]:
        causes = list(map(self._cause, self.found))
        for other in self.ranking.causes():
            alike = (at for at, one in enumerate(causes) if one.key == other.key)
            at = next((at for at in alike if other.equipment in ("", causes[at].equipment)), None)
            if at is None:
                causes.append(other)
                continue
            own = causes[at]
            evidence = tuple({str(one.text): one for one in (*own.evidence, *other.evidence)}.values())
            causes[at] = replace(own, share=((own.share or 0) + (other.share or 0)) or None, evidence=evidence)
        return sorted(causes, key=lambda cause: -self._weight(cause))

    def explained(self) -> float | None:
        """By the causes together, or by the best alone if that is more."""
        effects = [one.effect for one in self.found if one.effect]
        signed = [effect.shifts for effect in effects if not effect.is_bound]
        together = Effect({t: sum(shifts.get(t, 0.0) for shifts in signed) for t in set().union(*signed)})
        return max(
            (share for share in map(self.values.explains, [together, *effects]) if share is not None), default=None
        )

    def hypotheses(self, causes: Sequence[Cause]) -> Iterator[Hypothesis]:
        named = {(cause.key, cause.equipment) for cause in causes}
        for cause in causes:
            yield Hypothesis(cause.key, cause.title, Outcome.FOUND, cause.equipment, settle=cause.to_confirm)
        for one in self.suspicions:
            if (one.key, one.code) not in named:
                yield Hypothesis(one.key, KINDS[one.key].title, one.outcome, one.code, tuple(one.evidence), one.settle)
        yield from (one for one in self.ranking.hypotheses() if one.key not in {cause.key for cause in causes})


def wholly_ruled_out(hypotheses: Sequence[Hypothesis]) -> Iterator[RuledOut]:
    """For every piece of equipment."""
    for key in dict.fromkeys(one.key for one in hypotheses):
        own = [one for one in hypotheses if one.key == key]
        if all(one.outcome is Outcome.RULED_OUT for one in own):
            parts = {f"by{at}": by.text for at, by in enumerate(by for one in own for by in one.evidence)}
            yield RuledOut(key, own[0].title, Message(" ".join(f"%({name})s" for name in parts), parts=parts))
