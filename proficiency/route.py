"""Where the travelling standard is, and where it goes next."""

import datetime as dt
from functools import cached_property

from proficiency.models import Halt, Handover, Loop, Participant, Round, Visit


class Route:
    """A round's stays and hand-overs as they stand, read once."""

    def __init__(self, round: Round) -> None:
        self.round = round

    @cached_property
    def visits(self) -> list[Visit]:
        own = Visit.objects.filter(loop__round=self.round)
        found = own.select_related("loop", "participant__organisation", "participant__staff_member")
        came = {key[0]: at for at, key in enumerate(self._days) if key[1] == Handover.Direction.ARRIVAL}
        return sorted(found, key=lambda visit: (visit.loop_id, came.get(visit.pk, len(self._days))))

    @cached_property
    def _days(self) -> dict[tuple[int | None, str], dt.date]:
        return {(one.visit_id, one.direction): one.day for one in self.round.handovers.all()}

    def arrived(self, visit: Visit) -> dt.date | None:
        return self._days.get((visit.pk, Handover.Direction.ARRIVAL))

    def left(self, visit: Visit) -> dt.date | None:
        return self._days.get((visit.pk, Handover.Direction.DEPARTURE))

    @cached_property
    def pending(self) -> list[Visit]:
        return [visit for visit in self.visits if not self.arrived(visit)]

    def begun(self, loop: Loop) -> list[Visit]:
        return [visit for visit in self.visits if visit.loop_id == loop.pk and self.arrived(visit)]

    @cached_property
    def stays(self) -> dict[int, Visit]:
        """By participant: the one that counts, which a repeated loop's does not."""
        return {visit.participant_id: visit for visit in self.visits if visit.loop.decision != Loop.Decision.REPEATED}

    @cached_property
    def last(self) -> Handover | None:
        return self.round.handovers.filter(standard=self.round.standard_id).last()

    @property
    def is_in_transit(self) -> bool:
        return bool(self.last and not self.last.is_arrival)

    @property
    def held(self) -> Visit | None:
        """The stay during which a participant has it now."""
        return self.last.visit if self.last and self.last.is_arrival else None

    @property
    def is_home(self) -> bool:
        return not self.is_in_transit and not self.held

    @property
    def awaited(self) -> Visit | None:
        """The stay to which it is on its way."""
        bound_for = self.last.bound_for_id if self.last else None
        return next((visit for visit in self.pending if visit.participant_id == bound_for), None)

    @cached_property
    def halt(self) -> Halt | None:
        return self.round.halts.filter(decision="", handover__standard=self.round.standard_id).first()

    @property
    def is_recalled(self) -> bool:
        own = self.round.handovers.filter(standard=self.round.standard_id)
        recall = own.filter(halt__decision=Halt.Decision.RECALL).last()
        return bool(recall and not own.filter(pk__gte=recall.pk, participant=None, direction="arrival").exists())

    @property
    def next_stop(self) -> Participant | None:
        """From where it is now. None is the reference laboratory."""
        first, held = self.pending[0] if self.pending else None, self.held
        if first is None or (held and (first.loop_id != held.loop_id or self.is_recalled)):
            return None
        return first.participant

    def results_due(self, visit: Visit) -> dt.date:
        return (self.left(visit) or visit.ends_on) + dt.timedelta(self.round.report_days)
