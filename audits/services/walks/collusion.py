"""What a round's records show of the precautions against collusion."""

from collections.abc import Iterator, Sequence

from metrology.messages import message as _
from metrology.proficiency.hints import OF_COLLUSION
from proficiency.models import Participant, Round
from proficiency.services.collusion import is_required
from proficiency.services.evaluation import Standing
from proficiency.services.queries import doubts
from records.evidence import Evidence, doubt, fact


def undertakings(round: Round, concerned: Sequence[Participant]) -> Iterator[Evidence]:
    """The rule may be newer than the round, so a missing one is no finding."""
    if missing := [one.code for one in concerned if not one.undertaken_on]:
        text = _("No undertaking against collusion is on record for: %(codes)s.", codes=", ".join(missing))
        yield (doubt if is_required() else fact)(text, round)
    elif concerned:
        yield fact(_("Undertakings against collusion on record: %(count)s.", count=len(concerned)), round)


def likenesses(round: Round, concerned: Sequence[Participant]) -> Iterator[Evidence]:
    """No hint does not show that nobody copied, so nothing here conforms."""
    codes = {one.code for one in concerned}
    for query in (one.query for one in doubts(Standing(round)) if one.query.check in OF_COLLUSION):
        if codes & {query.message.words["lab"], query.message.parts["hint"].words["lab"]}:
            if query.reason:
                yield doubt(_("%(what)s The answer: %(reason)s", what=query.message, reason=query.reason), round)
            else:
                yield doubt(_("%(what)s Nobody has answered this hint.", what=query.message), round)
