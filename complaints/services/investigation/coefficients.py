"""Whether a standard's coefficients, corrections or value were entered as its certificate gives them."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from calibration.services.later_knowledge import with_figures_of
from complaints.content import Estimate
from complaints.services.investigation.standard import Standard
from complaints.services.investigation.values import Effect, Suspicion, found, not_examined, ruled_out
from instruments.models import FIXED_POINT_KINDS, REFERENCES, Calibration, Kind
from instruments.services.certificate_table import misses, untested
from laboratory.models import today
from metrology.comparison.discrepancy import Curve, largest, less, value_at
from metrology.messages import Message
from metrology.messages import message as _
from records.evidence import Evidence, conforms, doubt, fact, finding
from records.localisation import term

KEY = "coefficient"


def labels(model: type, names: list[str] | tuple[str, ...]) -> Message:
    parts = {name: term(model._meta.get_field(name).verbose_name) for name in names}  # type: ignore[attr-defined]
    return Message(", ".join(f"%({name})s" for name in parts), parts=parts)


class Beside(NamedTuple):
    """A calibration's error by the one before or after it."""

    error: Curve
    is_out: bool
    evidence: Evidence


class Coefficients:
    def __init__(self, standard: Standard) -> None:
        self.standard, self.values, self.code = standard, standard.values, standard.code
        self.day, self.calibration = self.values.now.first_day, standard.known.calibration
        self.compare = _("Compare the record of %(code)s with its certificate.", code=self.code)
        self.doubts: list[Evidence] = []

    @property
    def applies(self) -> bool:
        """A readout, a bath and a fixed point at its defined value give no value that could be mistyped."""
        kind, rows = self.standard.kind, self.calibration.history
        return kind in (*REFERENCES, Kind.RESISTOR) or (kind in FIXED_POINT_KINDS and rows.exclude(celsius="").exists())

    def _found(self, error: Curve, effect: Effect | None, *evidence: Evidence, is_certain: bool = True) -> Suspicion:
        self.standard.mistyped = error
        one = found(KEY, evidence, effect, None if is_certain else self.compare)
        return replace(one, estimate=Estimate("record", self.standard.used.calibrated_on, today()))

    def edits(self) -> Iterator[tuple[Calibration, Evidence, bool]]:
        """Each with the record as it was before, and whether the edit came before the issue."""
        rows = list(self.calibration.history.select_related("history_user").order_by("history_id"))
        known = self.values.now.at_issue.versions(Calibration, id=self.calibration.pk).count()
        for count, (before, row) in enumerate(pairwise(rows), 2):
            if names := row.instance.differences(before.instance):
                values = {
                    "name": row.history_user or "?",
                    "code": self.code,
                    "day": self.values.now.laboratory.day_of(row.history_date),
                    "fields": labels(Calibration, names),
                    "reason": row.history_change_reason or "—",
                }
                text = (
                    _("Before the issue, on %(day)s, %(name)s edited %(code)s (%(fields)s): %(reason)s", **values)
                    if count <= known
                    else _("After the issue, on %(day)s, %(name)s edited %(code)s (%(fields)s): %(reason)s", **values)
                )
                yield before.instance, fact(text, self.calibration), count <= known

    def _by_todays_record(self) -> Suspicion | None:
        standard, now = self.standard, self.standard.on_record
        if not now or not standard.matters(error := standard.against(now, self.day)):
            return None
        text = _(
            "By today's record for that day, the figures used for %(code)s were out by %(size)s.",
            code=self.code,
            size=standard.amount(error),
        )
        edits = [evidence for _record, evidence, is_before in self.edits() if not is_before]
        effect = self.values.with_inputs(with_figures_of(self.values.inputs, self.code, now, self.day))
        against = self._agreement_despite(error)  # the edit may itself be the slip
        is_certain = (now.state == Calibration.State.CONFIRMED and not against) or self.values.explains_most(effect)
        return self._found(error, effect, finding(text, now), *edits, *against, is_certain=is_certain)

    def _agreement_despite(self, error: Curve) -> list[Evidence]:
        if not (self.standard.partner and self.standard.spoils_agreement(error)):
            return []
        text = _("%(code)s agreed with %(other)s on the day.", code=self.code, other=self.standard.partner.code)
        return [doubt(text, self.values.now.job)]

    def _by_its_table(self) -> Suspicion | None:
        standard = self.standard
        table = {miss.celsius: float(miss.size) for miss in misses(self.calibration)}
        if all(miss.holds for miss in misses(self.calibration)):
            return None
        own = {t: standard.own_value(t) for t in standard.nominals}
        error = {t: value_at(table, x) or table[min(table, key=lambda at: abs(at - x))] for t, x in own.items()}
        text = _(
            "The figures of %(code)s miss its certificate's table by %(size)s.",
            code=self.code,
            size=standard.amount(table),
        )
        if not standard.matters(error):
            return None
        effect = standard.uncorrected(error)
        is_certain = self.values.explains_most(effect) or standard.restores_agreement(error)
        evidence = [finding(text, self.calibration), *self._agreement_despite(error)]
        return self._found(error, effect, *evidence, is_certain=is_certain)

    def _if_it_fits(self, error: Curve, evidence: Evidence) -> Suspicion | None:
        """Other figures that nothing vouches for, unless the result comes right with them."""
        standard = self.standard
        effect = standard.uncorrected(error)
        signs = [self.values.explains_most(effect), standard.restores_agreement(error)]
        if any(signs) and not standard.spoils_agreement(error):
            text = _("With those figures the result comes right.")
            return self._found(error, effect, evidence, finding(text), is_certain=False)
        self.doubts.append(evidence)
        return None

    def _by_an_earlier_edit(self) -> Suspicion | None:
        for record, evidence, is_before in self.edits():
            error = self.standard.against(record, self.day) if is_before else {}
            if self.standard.matters(error) and (one := self._if_it_fits(error, evidence)):
                return one
        return None

    def _beside(self, other: Calibration | None) -> Beside | None:
        """None across a repair, and if the other is too coarse to say."""
        standard = self.standard
        if not other:
            return None
        first, last = sorted([other.calibrated_on, standard.used.calibrated_on])
        if any(first < one.done_on <= last for one in standard.record.log if one.event in ("repair", "adjustment")):
            return None
        error = standard.against(other, last)
        is_out = standard.differs(error, other)
        if not (is_out or standard.can_vouch(error, other)):
            return None
        text = _(
            "The figures of %(code)s differ by %(size)s from its calibration of %(day)s.",
            code=self.code,
            size=standard.amount(error),
            day=other.calibrated_on,
        )
        return Beside(error, is_out, (doubt if is_out else conforms)(text, other))

    def _odd_one_out(self, before: Beside, after: Beside) -> Suspicion | None:
        """A drift goes on, or stays. It does not come and go."""
        standard, apart = self.standard, largest(less(before.error, after.error))
        if not (before.is_out and after.is_out and abs(apart) < 0.35 * abs(largest(after.error))):
            return None
        error = {t: (size + before.error.get(t, size)) / 2 for t, size in after.error.items()}
        effect = standard.uncorrected(error)
        if not self.values.is_material(effect) or standard.spoils_agreement(error):
            return None
        odd = finding(_("The calibrations before and after agree with each other, and not with this one."))
        edits = [evidence for _record, evidence, _is_before in self.edits()]
        return self._found(error, effect, odd, before.evidence, after.evidence, *edits)

    def suspicion(self) -> Suspicion:
        standard = self.standard
        if one := self._by_todays_record() or self._by_its_table():
            return one
        before, after = self._beside(standard.previous), self._beside(self.standard.following)
        if one := before and after and self._odd_one_out(before, after):
            return one
        vouching = [own.evidence for own in (before, after) if own and not own.is_out]
        table = misses(self.calibration)
        if table and all(miss.holds for miss in table) and not untested(self.calibration):
            text = _("The figures of %(code)s reproduce its certificate's table.", code=self.code)
            vouching.insert(0, conforms(text, self.calibration))
        if vouching:
            return ruled_out(KEY, *vouching)
        if one := self._by_an_earlier_edit():
            return one
        if before and before.is_out and (one := self._if_it_fits(before.error, before.evidence)):
            return one
        apart = standard.above_partner
        if standard.partner and apart and not standard.is_beyond_partner(apart):
            text = _("%(code)s agreed with %(other)s on the day.", code=self.code, other=standard.partner.code)
            return ruled_out(KEY, conforms(text, self.values.now.job))
        return not_examined(KEY, self.compare, *self.doubts, *([after.evidence] if after else []))

    def despite_checks(self, steady: list[Evidence]) -> Suspicion | None:
        """Checks show no move where the next calibration shows one, so one of the two records is wrong."""
        after = self._beside(self.standard.following)
        one = after and after.is_out and self._if_it_fits(after.error, after.evidence)
        return replace(one, evidence=[*one.evidence, *steady]) if one else None
