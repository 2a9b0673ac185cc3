"""What the customer or participant said of a delivery, and what came of it."""

from collections.abc import Iterator

from complaints.models import Feedback
from complaints.models.feedback import Delivery
from complaints.services import survey
from metrology.messages import message as _
from records.evidence import Evidence, conforms, doubt, fact


def feedback_on(*deliveries: Delivery) -> Iterator[Evidence]:
    for one in (one for delivery in deliveries for one in survey.answers_on(survey.whole_of(delivery))):
        if one.state == Feedback.State.WAITING:
            yield doubt(
                _("The feedback %(number)s of %(day)s awaits its follow-up.", number=one, day=one.given_on), one
            )
        elif one.followed_up_on:
            yield conforms(
                _("The feedback %(number)s was followed up on %(day)s.", number=one, day=one.followed_up_on), one
            )
        else:
            yield fact(_("The feedback %(number)s rates it %(rating)s of 5.", number=one, rating=one.overall), one)
