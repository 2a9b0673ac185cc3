"""Notices. Each goes to one participant alone, and says nothing of any other."""

from collections.abc import Callable

from proficiency.models import Participant, Round
from records.services.notices import notify

Compose = Callable[[], tuple[str, str]]


def _with_number(round: Round, compose: Compose) -> Compose:
    def numbered() -> tuple[str, str]:
        subject, text = compose()
        return f"{round}: {subject}", text

    return numbered


def tell(participant: Participant, compose: Compose, topic: str = "") -> None:
    topic = topic and f"{topic}-{participant.round_id}"
    notify(participant.people, _with_number(participant.round, compose), participant.get_absolute_url(), topic)


def tell_all(round: Round, compose: Compose, with_invited: bool = False) -> None:
    for participant in round.participants.exclude(state=Participant.State.LEFT):
        if participant.is_enrolled or with_invited:
            tell(participant, compose)


def tell_coordinator(round: Round, compose: Compose, path: str) -> None:
    notify([round.coordinator], _with_number(round, compose), path)
