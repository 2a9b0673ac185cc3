"""What customers and a participant said afterwards. One poor answer becomes a complaint."""

from functools import partial

from calibration.models import Request
from complaints.models import Feedback
from complaints.models.feedback import RATINGS, Delivery
from complaints.services import feedback, handling, survey
from laboratory.models import User
from lims.demo import jobs
from lims.demo.people import Cast
from lims.demo.timeline import Timeline
from proficiency.models import Participant

# Days ago, who, the ratings and the comment.
_ANSWERS = [
    (783, "customer", (4, 4, 5, 4), ""),
    (383, "customer3", (5, 5, 4, 5), "The table of corrections is easy to use."),
    (365, "customer2", (4, 3, 4, 4), "Agradeceríamos un plazo más corto."),
    (418, "customer", (5, 4, 5, 5), ""),
]
_PACKING = "The thermometer came back loose in its box, without the padding in which we had sent it."


def answer(person: User, delivery: Delivery, ratings: tuple[int, ...], comment: str = "") -> Feedback:
    values = {str(delivery._meta.model_name): delivery, "comment": comment, **dict(zip(RATINGS, ratings, strict=False))}
    return feedback.give_feedback(person, Feedback(), values)


def _rate(person: User, ratings: tuple[int, ...], comment: str) -> None:
    """The latest delivery, if there is one yet."""
    own: list[Delivery] = [*Request.visible_to(person), *Participant.visible_to(person)]
    if delivery := next((one for one in own if survey.is_open_to(person, one)), None):
        answer(person, delivery, ratings, comment)


def _take_up(cast: Cast) -> None:
    for poor in Feedback.objects.filter(comment=_PACKING):
        complaint = feedback.complain(cast.people["quality"], poor, title="Item returned without padding").complaint
        assert complaint
        handling.acknowledge(cast.people["quality"], complaint)


def tell(timeline: Timeline, cast: Cast, equipment: jobs.Equipment) -> None:
    for ago, who, ratings, comment in _ANSWERS:
        timeline.add(timeline.ago(ago), partial(_rate, cast.people[who], ratings, comment))
    poor = partial(_rate, cast.people["customer"], (2, 4, 4, 3), _PACKING)
    timeline.add(timeline.ago(2), poor, partial(_take_up, cast), every=1)
    late = partial(_rate, cast.people["participant2"], (3, 4, 2, 4), "El protocolo debería destacar el signo.")
    timeline.add(timeline.ago(1), late)
