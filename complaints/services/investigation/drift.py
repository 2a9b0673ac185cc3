"""Whether a standard had moved by the day of the work: by its checks, its next calibration and the other reference."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

from complaints.services.investigation.standard import Standard
from complaints.services.investigation.values import Suspicion, found, not_examined, ruled_out
from instruments.models import METERS, REFERENCES, Calibration, Check, Kind, LogEntry, Routine
from instruments.services.drift import History
from laboratory.models import today
from metrology.comparison.discrepancy import Curve, largest, less, times, value_at
from metrology.comparison.impact import drifted
from metrology.comparison.inputs import Unit
from metrology.control import Control
from metrology.messages import message as _
from records.evidence import Evidence, conforms, doubt, fact, finding
from records.localisation import term

KEY = "drift"
_CHECK_SPEAKS_FOR_K = 50


@dataclass(frozen=True)
class Mark:
    """The standard's error on one day."""

    day: dt.date
    error: Curve  # empty if it has no size
    evidence: Evidence
    is_out: bool = False
    is_blunt: bool = False  # it cannot show that all was well
    celsius: Decimal | None = None  # of a thermometer's check


class Drift:
    def __init__(self, standard: Standard) -> None:
        self.standard, self.values, self.code = standard, standard.values, standard.code
        self.day, self.since = self.values.now.first_day, standard.used.calibrated_on
        self.later, log = standard.following, standard.known.interventions
        # What is measured after a repair or an adjustment says nothing of the time before it.
        self.restart = next((one for one in log if one.event != LogEntry.Event.DAMAGE), None)
        self.partner: Drift | None = None

    @cached_property
    def _calibrated(self) -> Mark | None:
        standard, later = self.standard, self.later
        if not later or self.restart:
            return None
        values = {"code": self.code, "day": later.calibrated_on, "state": term(Calibration.State(later.state).label)}
        if standard.kind in METERS:  # its calibration holds no value, only the limits that it met
            is_out = later.state == Calibration.State.REJECTED
            text = _("The next calibration of %(code)s, of %(day)s: %(state)s.", **values)
            is_open = later.state == Calibration.State.ENTERED
            return Mark(later.calibrated_on, {}, (finding if is_out else fact)(text, later), is_out, is_open)
        if not (error := less(standard.against(later, later.calibrated_on), standard.mistyped)):
            return None
        is_out = standard.differs(error, later)
        text = _(
            "By its next calibration, of %(day)s (%(state)s), %(code)s had moved by %(size)s.",
            size=standard.amount(error),
            **values,
        )
        is_blunt = not standard.can_vouch(error, later)
        return Mark(later.calibrated_on, error, (finding if is_out else conforms)(text, later), is_out, is_blunt)

    def _celsius(self, routine: Routine) -> Decimal | None:
        """Of a thermometer's check."""
        if self.standard.kind not in REFERENCES:
            return None
        if routine.unit == Unit.PERCENT_RH:
            return Decimal(routine.centre)
        return Decimal(routine.celsius or (routine.centre if routine.unit == Unit.CELSIUS else 0))

    def _deviation(self, check: Check) -> float | None:
        """As an error. A reference value from before the calibration holds drift that the calibration took out."""
        standard = self.standard
        if not (factor := History(standard.instrument).per_unit(check.routine)):
            return None
        # A resistor or a cell that measures high is being given too low a value.
        sign = 1 if standard.kind in (*REFERENCES, Kind.READOUT) else -1
        size, at = sign * factor * float(check.deviation), [self._celsius(check.routine) or Decimal(0)]
        same = [
            one for one in standard.record.checks if (one.routine_id, one.centre) == (check.routine_id, check.centre)
        ]
        set_on = min(same[0].done_on, check.routine.first_due if same[0] == self._first(check) else dt.date.max)
        then = standard.record.in_force(set_on) or standard.used
        taken_out = largest(standard.against(then, set_on, at)) if then.pk != standard.used.pk else 0.0
        if standard.kind == Kind.RESISTOR:  # the job has corrected for its yearly drift
            taken_out += float(standard.used.drift_per_year) * (check.done_on - set_on).days / 365.25
        return min(size, size + taken_out, key=abs)

    def _first(self, check: Check) -> Check:
        return next(one for one in self.standard.record.checks if one.routine_id == check.routine_id)

    def _checked(self, check: Check) -> Mark | None:
        standard, size, celsius = self.standard, self._deviation(check), self._celsius(check.routine)
        values, has_failed = {"check": check.routine, "day": check.done_on}, check.outcome is Control.ACTION
        if size is None:
            if has_failed:
                text = _("The check “%(check)s” had failed on %(day)s.", **values)
                return Mark(check.done_on, {}, finding(text, check), is_out=True)
            text = _("The check “%(check)s” was good on %(day)s.", **values)
            return Mark(check.done_on, {}, conforms(text, check))
        error, whole = standard.everywhere(size), self._calibrated
        disputed = [gap.nominal for gap in self.values.disputed]
        is_far = celsius is not None and any(
            abs(standard.own_value(t) - celsius) > _CHECK_SPEAKS_FOR_K for t in disputed
        )
        if celsius is not None and whole and whole.is_out and self.later:
            # The calibration shows how the error runs with temperature, and the check how much of it had come.
            there = largest(standard.against(self.later, whole.day, [celsius]))
            if abs(there) < 0.2 * abs(largest(whole.error)):
                return None
            error, is_far = times(whole.error, size / there), False
        matters = standard.matters(error)
        is_out = matters and check.outcome is not Control.WITHIN
        text = _("The check “%(check)s” of %(day)s was off by %(size)s.", size=standard.amount(size), **values)
        evidence = (finding if is_out else doubt if matters or has_failed else conforms)(text, check)
        return Mark(check.done_on, error, evidence, is_out, matters or is_far, celsius)

    @cached_property
    def _checks(self) -> tuple[list[Mark], list[Mark]]:
        """Of each planned check, the last before the work and the first after it."""
        until = self.later.calibrated_on if self.later else dt.date.max
        until = min(until, self.restart.done_on - dt.timedelta(1)) if self.restart else until
        before: dict[int, Check] = {}
        after: dict[int, Check] = {}
        for check in self.standard.record.checks:
            is_since = check.done_on == self.day and check.created_at > self.values.certificate.created_at
            if self.since <= check.done_on <= self.day and not is_since:
                before[check.routine_id] = check
            elif self.day <= check.done_on <= until and after.get(check.routine_id, check).done_on == check.done_on:
                after[check.routine_id] = check  # a repeat on the same day takes its place
        first, second = (list(filter(None, map(self._checked, own.values()))) for own in (before, after))
        return first, second

    @cached_property
    def start(self) -> Mark:
        text = _("%(code)s was calibrated on %(day)s.", code=self.code, day=self.since)
        calibrated = Mark(self.since, self.standard.everywhere(0.0), fact(text, self.standard.known.calibration))
        return max([calibrated, *self._checks[0]], key=lambda mark: (mark.is_out, mark.day))

    @cached_property
    def end(self) -> Mark | None:
        """The first that shows it out, unless a sharp one found it sound before. Otherwise the first sharp one."""
        marks = sorted([*self._checks[1], *filter(None, [self._calibrated])], key=lambda m: (m.day, not m.is_out))
        return next((mark for mark in marks if mark.is_out or not mark.is_blunt), marks[0] if marks else None)

    @property
    def is_out(self) -> bool:
        return self.start.is_out or bool(self.end and self.end.is_out)

    @property
    def has_failed_a_check(self) -> bool:
        return any(mark.is_out for marks in self._checks for mark in marks)

    @property
    def is_steady(self) -> bool:
        return bool(self.end and not self.end.is_blunt and not self.is_out)

    def _context(self) -> Iterator[Evidence]:
        standard = self.standard
        marks = [self.start, self.end, self._calibrated]
        yield from (mark.evidence for at, mark in enumerate(marks) if mark and mark not in marks[:at])
        for entry in standard.known.interventions:
            event = term(LogEntry.Event(entry.event).label)
            yield doubt(_("Logged after the work, on %(day)s: %(event)s.", day=entry.done_on, event=event), entry)
        if standard.carried:
            cases = ", ".join(sorted({one.origin for one in self.values.inputs.biases if one.code == self.code}))
            size = standard.amount(standard.carried)
            yield fact(_("The certificate already corrects for %(size)s, under %(number)s.", size=size, number=cases))
        if standard.partner and (apart := standard.above_partner):
            text = _(
                "On the day, %(code)s less %(other)s was at most %(size)s.",
                code=self.code,
                other=standard.partner.code,
                size=standard.amount(apart),
            )
            yield (finding if standard.is_beyond_partner(apart) else fact)(text, self.values.now.job)

    def _even(self) -> Curve:
        """Its error on the day, had it moved evenly."""
        start, end = self.start, self.end
        if not (end and end.error):
            return start.error
        share = drifted(self.day, start.day, end.day)
        return {t: start.error.get(t, 0.0) * (1 - share) + size * share for t, size in end.error.items()}

    def _found(self, error: Curve, *more: Evidence, is_certain: bool = True) -> Suspicion:
        standard, end = self.standard, self.end
        settle = _("Calibrate or check %(code)s, and measure the item again.", code=self.code)
        effect = standard.uncorrected(error) if error else None
        one = found(KEY, [*self._context(), *more], effect, None if is_certain else settle)
        if not error:
            return one
        since, until = self.since if self.start.is_out else self.start.day, end.day if end else today()
        even = times(end.error, drifted(self.day, since, until)) if end else {}
        if end and even and abs(largest(less(error, even))) <= 0.2 * abs(largest(error)):
            return replace(one, estimate=standard.estimate("drift", since, until, end.error))
        return replace(one, estimate=standard.estimate("step", since, until, error))

    def _with_the_partner(self, other: Standard) -> Suspicion:
        """They agreed on the day, so either both were out by then or neither was."""
        standard, values = self.standard, self.values
        settle = _(
            "Check or calibrate %(code)s: it agreed with %(other)s on the day.", code=other.code, other=self.code
        )
        worst = self.end if self.end and self.end.is_out else self.start
        errors = (less(error, standard.carried) for error in (self._even(), worst.error) if error)
        effects = [values.with_inputs(other.corrected(own, standard.corrected(own, values.inputs))) for own in errors]
        effect = max(effects, key=lambda one: values.explains(one) or 0, default=None)
        if not (self.start.is_out or values.explains_most(effect)):
            return not_examined(KEY, settle, *self._context())
        text = _("The size takes both references to have moved alike.")
        return found(KEY, [*self._context(), *[fact(text)] * bool(effect)], effect, settle)

    def _by_the_partner(self) -> Suspicion | None:
        """The other reference was read beside it, so their difference tells its error on the very day."""
        standard, partner = self.standard, self.partner
        if not (partner and standard.partner and (apart := standard.above_partner)) or partner.is_out:
            return None
        error = {t: size + standard.carried.get(t, 0.0) for t, size in apart.items()}
        if not standard.is_beyond_partner(apart):
            if self.is_out and partner.is_steady and partner.end:
                return ruled_out(KEY, *self._context(), partner.end.evidence)
            return self._with_the_partner(standard.partner) if self.is_out else None
        vouched = [partner.end.evidence] if partner.end and partner.is_steady else []
        if self.is_out:
            is_same_way = largest(self._even() or error) * largest(error) >= 0
            return self._found(error, *vouched) if is_same_way else None
        if not self.is_steady and (vouched or self.values.explains_most(standard.effect(apart))):
            return self._found(error, *vouched, is_certain=False)
        return None

    def _is_corrected(self) -> bool:
        """What the certificate corrects for lies between the errors before and after the work."""
        standard, last = self.standard, self.end or self.start
        ends = {t: sorted([self.start.error.get(t, 0.0), size]) for t, size in last.error.items()}
        nearest = {t: min(max(standard.carried.get(t, 0.0), low), high) for t, (low, high) in ends.items()}
        return bool(standard.carried and nearest) and not standard.matters(less(nearest, standard.carried))

    def _by_its_own_records(self) -> Suspicion:
        standard, values, start, end = self.standard, self.values, self.start, self.end
        again = _("Measure the item again, against other standards.")
        worst = end if end and end.is_out else start
        if not worst.error:
            return self._found({}, is_certain=False)
        even, whole = standard.uncorrected(self._even()), standard.uncorrected(worst.error)
        is_alone = not (self.partner and self.partner.is_out)
        if is_alone and values.reconciles(whole) and (values.explains(whole) or 0) > (values.explains(even) or 0) + 0.2:
            text = _("The figures fit if all of that change came before the work.")
            return self._found(worst.error, fact(text))
        if self._is_corrected() and not values.explains_most(even):
            return not_examined(KEY, again, *self._context()) if values.disputed else ruled_out(KEY, *self._context())
        # Damage after the work accounts for a later change, and so does a check that a calibration belies.
        is_belied = bool(self._calibrated and not self._calibrated.is_out and not self._calibrated.is_blunt)
        is_doubtful = (standard.known.interventions and not start.is_out) or is_belied
        if (even and not values.is_material(even)) or (is_doubtful and not values.explains_most(even)):
            return not_examined(KEY, again, *self._context())
        text = _("The size takes the change as even over time. It is not known when it came.")
        is_dated = start.is_out or values.explains_most(even)
        return self._found(self._even(), *[fact(text)] * (not start.is_out), is_certain=is_dated)

    def _is_disputed_there(self) -> bool:
        """At its points, every other result disagrees."""
        own = self.standard.everywhere(1.0)
        gaps = [gap for one in self.values.witnesses for gap in one.gaps if value_at(own, gap.nominal, between=False)]
        return bool(gaps) and all(gap.disagrees for gap in gaps)

    def _is_far_from_its_checks(self) -> bool:
        """It served at a point for which neither a check speaks, nor a calibration, nor another result."""
        standard, whole = self.standard, self._calibrated
        checked = [mark.celsius for mark in self._checks[1] if not mark.is_blunt]
        if None in checked or (whole and not whole.is_blunt and not whole.is_out):
            return False
        agreed = {gap.nominal: 1.0 for one in self.values.witnesses for gap in one.gaps if not gap.disagrees}
        unseen = (t for t in standard.nominals if not value_at(agreed, t))
        return any(all(abs(t - at) > _CHECK_SPEAKS_FOR_K for at in checked if at is not None) for t in unseen)

    def suspicion(self) -> Suspicion:
        if by_the_partner := self._by_the_partner():
            return by_the_partner
        if self.is_out:
            return self._by_its_own_records()
        if self.is_steady and self.standard.matters(self.standard.carried):
            return self._found(self._even(), is_certain=False)  # it was corrected for an error that it did not have
        if self.is_steady and self.standard.kind == Kind.ICE_POINT and self._is_disputed_there():
            settle = _("An ice point is made anew each day. Measure the item again in a fresh one.")
            return not_examined(KEY, settle, *self._context())
        if self.is_steady and not self._is_far_from_its_checks():
            return ruled_out(KEY, *self._context())
        if self.restart:
            settle = _("Measure the item again, against other standards.")
        elif self.end:
            settle = _("Calibrate %(code)s, or check it more finely at the points in question.", code=self.code)
        else:
            settle = _("Check or calibrate %(code)s: nothing has been measured since the work.", code=self.code)
        return not_examined(KEY, settle, *self._context())
