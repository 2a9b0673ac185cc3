"""What the checks ask about a record, and the answers that let it go on."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Generic

import msgspec
from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from metrology.messages import Message
from metrology.strengths import Strength
from records.access import Actor, Roles
from records.errors import Obstacle, Refused
from records.localisation import sentence
from records.models import QueryAnswer
from records.services.editing import R, acting_on
from records.trail import checksum

STRENGTHS = {
    Strength.REFUSED: _("Refused"),
    Strength.QUERIED: _("Queried"),
    Strength.DEVIATION: _("Deviation from the method"),
}
LONGEST_REASON = 1000


@dataclass(frozen=True)
class Query:
    check: str  # the check's name, which never changes
    strength: Strength
    message: Message  # names the row, field or record
    url: str = ""  # of that row or field
    figures: object = None  # what else an answer is given for, beside the message's own values
    reason: str = ""
    answered_by: str = ""
    prompt: str = ""  # for its answer, in place of the usual one

    @property
    def key(self) -> str:
        """Changes with the figures, and not with the wording."""
        return checksum(msgspec.to_builtins([self.check, replace(self.message, text=""), self.figures]))[:20]

    @property
    def label(self) -> str:
        return str(STRENGTHS[self.strength])

    @property
    def is_answerable(self) -> bool:
        return self.strength is not Strength.REFUSED

    @property
    def is_open(self) -> bool:
        return not (self.is_answerable and self.reason)


def with_answers(record: R, queries: Iterable[Query]) -> list[Query]:
    """Each with its latest answer."""
    if not (found := list(queries)):
        return []
    answers = {answer.key: answer for answer in QueryAnswer.of(record)}
    return [
        replace(query, reason=answer.reason, answered_by=answer.answerer_name)
        if (answer := answers.get(query.key))
        else query
        for query in found
    ]


@dataclass(frozen=True, kw_only=True)
class Queries(Generic[R]):
    """The checks on a kind of record. Its pages, its API routes and its steps all use this one declaration."""

    find: Callable[[R], Iterable[Query]]
    roles: Roles  # who answers
    takes_answers: Callable[[R], bool]
    objection: Callable[[R, str], str] = lambda record, reason: ""  # to a reason that must not be kept
    after_answers: Callable[[Actor, R], None] = lambda user, record: None  # inside their change

    def of(self, record: R) -> list[Query]:
        return with_answers(record, self.find(record))

    def obstacles(self, record: R, found: Iterable[Query] | None = None) -> Iterator[Obstacle]:
        """For the step that waits for them. `found` is what `of` gave, if it is at hand."""
        for query in self.of(record) if found is None else found:
            if not query.is_answerable:
                yield Obstacle(sentence(query.message), query.url)
            elif query.is_open:
                text = gettext("%(query)s Correct it, or answer the query.") % {"query": sentence(query.message)}
                url = f"{record.url('queries')}#id_{query.key}" if self.takes_answers(record) else ""
                yield Obstacle(text, url, self.roles)

    def answer(self, user: Actor, record: R, reasons: Mapping[str, str], *, version: int | None = None) -> R:
        """`reasons` is by the queries' keys. All are saved, or none."""
        with acting_on(user, record, self.roles, version) as current:
            if not self.takes_answers(current):
                raise Refused(current.frozen() or Obstacle(gettext("Its queries can no longer be answered.")))
            asked = {query.key: query for query in self.of(current)}
            given = {key: " ".join(reason.split()) for key, reason in reasons.items()}
            if errors := {
                key: problem
                for key in given
                if (problem := _problem(asked.get(key), given[key]) or self.objection(current, given[key]))
            }:
                raise ValidationError(errors)
            new = {key: reason for key, reason in given.items() if reason != asked[key].reason}
            for key, reason in new.items():
                QueryAnswer.objects.create(
                    subject_type=current._meta.label_lower,
                    subject_id=current.pk,
                    key=key,
                    query=sentence(asked[key].message),
                    reason=reason,
                    answerer_id=user.pk,
                    answerer_name=user.name,
                )
            if new:
                current.save()  # a new version, so that a page without these answers is stale
                self.after_answers(user, current)
            return current


def _problem(query: Query | None, reason: str) -> str:
    if query is None:
        return gettext("There is no such query now: the figures have changed. Read the queries again.")
    if not query.is_answerable:
        return gettext("This cannot be true, so it must be corrected.")
    if len(reason) > LONGEST_REASON:
        return gettext("Keep the reason under %(most)s characters.") % {"most": LONGEST_REASON}
    return "" if sum(map(str.isalpha, reason)) > 2 else gettext("Give the reason in words.")
