"""What a round's report waits for before it is signed, and telling those who can sign."""

from collections.abc import Callable, Iterator

from django.utils.translation import gettext

from laboratory.models import Act, Laboratory, Rule, User, today
from laboratory.services.authorisations import authorised
from proficiency.models import Round
from proficiency.models.round import AUTHORISERS, COORDINATORS, runs
from proficiency.services import names, queries, reports
from proficiency.services.evaluation import Standing, run_evaluation
from records.access import Actor
from records.changes import change
from records.errors import Obstacle
from records.models import Notice
from records.queries import Queries, Query
from records.services.notices import notify
from records.services.work import Progress

_FEWEST_WORDS = 3


def signers(round: Round) -> list[User]:
    barred = round.coordinator_id if Laboratory.current().second_person_required else None
    return [one for one in authorised(AUTHORISERS, Act.ROUNDS, today()) if one.pk != barred and runs(one, round)]


def _tell(user: Actor | None, round: Round, subject: Callable[[], str], page: str, topic: str) -> None:
    """Once for each topic."""
    topic = f"sign-{round.pk}-{topic}"
    told = {*Notice.objects.filter(topic=topic).values_list("recipient", flat=True), user and user.pk}
    people = [one for one in signers(round) if one.pk not in told]
    notify(people, lambda: (f"{round}: {subject()}", round.title), round.url(page), topic)


def tell_of_plan(user: Actor, round: Round) -> None:
    _tell(user, round, lambda: gettext("the plan awaits your approval"), "plan", f"plan-{round.documents.count()}")


def tell_if_ready(user: Actor | None, round: Round) -> None:
    """Of scores that no report has yet, once nothing but the signature is missing."""
    now, report = Standing(round), reports.published(round)
    is_new = now.evaluation and not (report and report.evaluation_id == now.evaluation.pk)
    if now.evaluation and is_new and _is_scored(round) and not any(unready(now)):
        _tell(user, round, lambda: gettext("a report awaits your signature"), "scores", str(now.evaluation.pk))


def evaluate_and_tell(round: Round, user: Actor | None, progress: Progress) -> None:
    run_evaluation(round, user, progress)
    with change(user):
        tell_if_ready(user, Round.objects.get(pk=round.pk))


def _is_scored(round: Round) -> bool:
    return round.is_in(Round.State.SCORING, *Round.PUBLISHED)


def _find(round: Round) -> list[Query]:
    return [one.query for one in queries.doubts(Standing(round))] if _is_scored(round) else []


QUERIES = Queries[Round](
    find=_find, roles=COORDINATORS, takes_answers=_is_scored, objection=names.objection, after_answers=tell_if_ready
)


def unready(now: Standing) -> Iterator[Obstacle]:
    round = now.round
    yield from now.obstacles()
    yield from reports.names_in(round, *reports.free_texts(now))
    if Laboratory.current().follows(Rule.EXPERT_COMMENT):
        yield from QUERIES.obstacles(round, [one.query for one in queries.doubts(now)])
        if sum(any(map(str.isalpha, word)) for word in round.comments.split()) < _FEWEST_WORDS:
            text = gettext("Write the comments on performance, in at least a sentence (ISO/IEC 17043, 7.4.3).")
            yield Obstacle(text, round.url("comments"), COORDINATORS)
