"""Whether a bath or a block was as steady and as uniform as the budget took it to be."""

from collections.abc import Iterator
from decimal import Decimal

from complaints.services.investigation.standard import Standard
from complaints.services.investigation.values import MATERIAL, Effect, Suspicion, found, not_examined, ruled_out
from instruments import figures
from instruments.models import Calibration
from metrology.comparison.inputs import Step
from metrology.comparison.reading_checks import Examined, examine
from metrology.control import Control
from metrology.messages import message as _
from metrology.ranges import applicable
from metrology.rounding import round_significant
from records.evidence import conforms, finding


def _limits(calibration: Calibration, celsius: Decimal) -> float | None:
    row = applicable(figures.bath(calibration).ranges, celsius, lambda row: row.stability + row.uniformity)
    return row.stability + row.uniformity if row else None


def _per_kelvin(one: Examined) -> float:
    """What a kelvin of the medium does to the result."""
    return abs(one.seen.humidity.sensitivities.place) if one.seen.humidity else 1.0


def unsteady(bath: Standard) -> Iterator[Suspicion]:
    """The item and the references lag by different times, so a moving bath shifts the error either way."""
    values, bounds, evidence = bath.values, dict.fromkeys(bath.values.yardstick, 0.0), []
    for one in examine(values.dossier.without_slips)[0]:
        t, medium = one.place.nominal, one.point.bath
        if not (medium and medium.code == bath.code and one.place.step in (Step.POINT, Step.ZERO_INITIAL)):
            continue
        spans = [max(c.channel.temperatures) - min(c.channel.temperatures) - c.digit for c in one.columns[1:]]
        row = applicable(medium.ranges, one.point.of_the_air.nominal, lambda row: row.stability)
        stated = row.stability * _per_kelvin(one) if row else 0.0
        if row and (swing := (max if one.seen.humidity else min)(spans) / 2) > max(
            3 * stated, MATERIAL * values.yardstick[t]
        ):
            bounds[t] = max(bounds[t], swing)
            text = _(
                "At %(nominal)s °C %(code)s moved by ± %(size)s °C; its stability is given as ± %(stated)s °C.",
                nominal=t,
                code=bath.code,
                size=round_significant(swing, 2),
                stated=round_significant(stated, 2) if one.seen.humidity else stated,
            )
            evidence.append(finding(text, values.now.job))
    if evidence:
        yield found("steadiness", evidence, Effect(bounds, is_bound=True))


def worse_than_stated(bath: Standard) -> Suspicion:
    """By today's record for the day, or by the next study."""
    values, known, vouching = bath.values, bath.known, []
    settle = _("Study the stability and uniformity of %(code)s again.", code=bath.code)
    weights = (
        {one.place.nominal: _per_kelvin(one) for one in examine(values.inputs)[0]} if values.inputs.moisture else {}
    )
    for study in filter(None, [known.in_force, None if known.interventions else known.next_calibration]):
        pairs = {t: (_limits(bath.used, bath.own_value(t)), _limits(study, bath.own_value(t))) for t in bath.nominals}
        excess = {t: max(now - then, 0.0) for t, (then, now) in pairs.items() if then is not None and now is not None}
        effect = Effect(
            dict.fromkeys(values.yardstick, 0.0) | {t: size * weights.get(t, 1) for t, size in excess.items()},
            is_bound=True,
        )
        names = {"code": bath.code, "day": study.calibrated_on}
        if values.is_material(effect):
            text = _(
                "By its record of %(day)s, %(code)s is less uniform or stable than was taken, by ± %(size)s.",
                size=bath.amount(excess),
                **names,
            )
            again = _("Measure the item again, against other standards.")
            return found("medium", [finding(text, study)], effect, None if study == known.in_force else again)
        if study != known.in_force and len(excess) == len(bath.nominals):
            vouching.append(conforms(_("On %(day)s %(code)s was found as good as it was taken to be.", **names), study))
    if (check := next(iter(known.later_checks), None)) and check.outcome is Control.ACTION:
        return found("medium", [finding(bath.record.describe(check), check)], None, settle)
    return ruled_out("medium", *vouching) if vouching else not_examined("medium", settle)
