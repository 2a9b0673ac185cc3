"""Feedback in figures, which tell nothing of who gave it."""

import datetime as dt
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal

from dateutil.relativedelta import relativedelta
from django.db.models import QuerySet
from django.utils.translation import gettext

from complaints.models import Feedback
from complaints.models.feedback import RATINGS
from metrology.rounding import round_to_place

QUARTERS = 8


@dataclass(frozen=True)
class Satisfaction:
    count: int
    poor: int
    overall: Decimal | None  # each is the mean of those who rated it
    timeliness: Decimal | None
    clarity: Decimal | None
    communication: Decimal | None


@dataclass(frozen=True)
class Quarter:
    first: dt.date
    customers: Satisfaction
    participants: Satisfaction

    @property
    def name(self) -> str:
        return gettext("Q%(quarter)s %(year)s") % {"quarter": (self.first.month + 2) // 3, "year": self.first.year}


def _mean(ratings: Iterable[int | None]) -> Decimal | None:
    given = list(filter(None, ratings))
    return round_to_place(Decimal(sum(given)) / len(given), -1) if given else None


def satisfaction(answers: Sequence[Feedback]) -> Satisfaction:
    means = (_mean(getattr(one, name) for one in answers) for name in RATINGS)
    return Satisfaction(len(answers), sum(one.is_poor for one in answers), *means)


def counted(answers: QuerySet[Feedback], since: dt.date, until: dt.date) -> list[Feedback]:
    return list(answers.filter(given_on__range=(since, until)).exclude(state=Feedback.State.VOID))


def _first_day(day: dt.date) -> dt.date:
    return dt.date(day.year, day.month - (day.month - 1) % 3, 1)


def trends(answers: QuerySet[Feedback], until: dt.date) -> list[Quarter]:
    """The last two years, from the first quarter that has an answer."""
    firsts = [_first_day(until) - relativedelta(months=3 * ago) for ago in reversed(range(QUARTERS))]
    given, found = counted(answers, firsts[0], until), list[Quarter]()
    for first in firsts:
        if (own := [one for one in given if _first_day(one.given_on) == first]) or found:
            of_work, of_rounds = [one for one in own if not one.round_id], [one for one in own if one.round_id]
            found.append(Quarter(first, satisfaction(of_work), satisfaction(of_rounds)))
    return found
