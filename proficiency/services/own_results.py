"""Our own unsatisfactory scores, of which the rest of the laboratory must hear (ISO/IEC 17025, 7.7.3)."""

from collections.abc import Iterable

from django.dispatch import Signal

from metrology.proficiency.results import Score
from proficiency.models import ExternalRound, Participant
from records.access import Actor
from records.services.editing import Values, editing, save_record

scored_badly = Signal()  # sent inside the change, with `user`, `record` and the unsatisfactory `scores`


def tell_if_unsatisfactory(user: Actor, record: ExternalRound | Participant, scores: Iterable[Score]) -> None:
    if failed := [score for score in scores if score.satisfactory is False]:
        scored_badly.send(type(record), user=user, record=record, scores=failed)


def save_external_round(
    user: Actor, record: ExternalRound, values: Values, *, version: int | None = None, reason: str = ""
) -> ExternalRound:
    with editing(user, record, version, reason) as before:
        known = [] if before.is_void else before.scores
        saved = save_record(user, before, values, reason=reason)
        if not saved.is_void:
            tell_if_unsatisfactory(user, saved, (score for score in saved.scores if score not in known))
        return saved
