import datetime as dt
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from typing import Any, ClassVar, NoReturn, Self, TypeVar

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from records import clock
from records.access import STAFF, Actor, Roles, holds
from records.changes import change, current_change
from records.databases.case import either_case
from records.errors import Obstacle
from records.model_fields import ModelField

M = TypeVar("M", bound=models.Model)


_ACCENTED = {"a": "áàâäã", "c": "ç", "e": "éèêë", "i": "íìîï", "n": "ñ", "o": "óòôöõ", "u": "úùûü"}


def _occurs(word: str, field: str) -> tuple[str, str]:
    """In names and titles, accents do not count. Codes and numbers take the quicker lookup."""
    if not field.endswith(("name", "title", "title_es", "description", "location")):
        return f"{field}__icontains", word
    plain = {accented: letter for letter, own in _ACCENTED.items() for accented in own}
    letters = [plain.get(letter, letter) for letter in unicodedata.normalize("NFC", word).lower()]
    return f"{field}__iregex", "".join(
        f"[{x}{_ACCENTED[x]}{_ACCENTED[x].upper()}]" if x in _ACCENTED else either_case(x) for x in letters
    )


class RecordQuerySet(models.QuerySet[M]):
    def search(self, text: str) -> Self:
        """Records in which every word occurs in one of the model's `search_fields`."""
        found = self
        for word in text.replace("\0", "").split()[:10]:
            found = found.filter(self._having(word[:100]))
        return found

    def named(self, field: str, text: str) -> Self:
        """Case does not count, but between names that differ in nothing else, which release 0.1.0 let in."""
        alike = self.filter(**{f"{field}__iexact": text})
        exact = self.filter(**{field: text})
        return exact if exact.exists() else alike

    def has_namesake(self, record: "Record", field: str) -> bool:
        """Whether another has its name in any case. One that is stored under that very name may keep it."""
        text = getattr(record, field)
        others = self.filter(**{f"{field}__iexact": text}).exclude(pk=record.pk)
        return others.exists() and not self.filter(pk=record.pk, **{field: text}).exists()

    def _having(self, word: str) -> models.Q:
        """Each table is searched by itself, since an OR across a join can use no index."""
        by_table = defaultdict[str, models.Q](models.Q)
        for name in getattr(self.model, "search_fields", ()):
            by_table[name.rpartition("__")[0]] |= models.Q(_occurs(word, name))
        links = [self.model._meta.get_field(path.partition("__")[0]) for path in by_table if path]
        would_repeat = any(link.one_to_many for link in links)
        if not would_repeat and (len(by_table) < 2 or not getattr(self.model, "is_numerous", False)):
            return models.Q(*by_table.values(), _connector=models.Q.OR)
        every: Any = models.QuerySet(self.model).order_by().values("pk")
        first, *others = map(every.filter, by_table.values())
        return models.Q(pk__in=first.union(*others, all=True))

    def _skips_history(self, *args: object, **kwargs: object) -> NoReturn:
        raise TypeError("Bulk changes would skip the history and the trail. Save each record.")

    update = bulk_create = bulk_update = delete = _skips_history


class History(HistoricalRecords):
    def fields_included(self, model: "type[Record] | Record") -> list[ModelField]:
        return [field for field in super().fields_included(model) if field.name not in model.secret_fields]

    def get_history_user(self, instance: "Record") -> Actor | None:
        made = current_change()
        return made.user if made else None

    def get_change_reason_for_object(self, instance: "Record", history_type: str, using: str) -> str:
        made = current_change()
        return made.reason if made else ""


before_writing: list[Callable[["Record"], None]] = []  # run before each save and deletion, inside its change


@contextmanager
def _writing(record: "Record") -> Iterator[None]:
    """Django saves a few things by itself, such as a rehashed password. They go on record with no author."""
    with nullcontext() if current_change() else change(None):
        for hook in before_writing:
            hook(record)
        yield


# By which a higher app hides some of a lower app's records from some of the staff. Each gives those to hide.
access_restrictions: defaultdict[type[models.Model], list[Callable[[Actor], models.Q]]] = defaultdict(list)


class Record(models.Model):
    """Has a history, a place in the trail and a version. Nobody may read it until a subclass says who."""

    readers: ClassVar[Roles] = frozenset()
    writers: ClassVar[Roles] = frozenset()
    belongs_to: ClassVar[str] = ""  # the way to its organisation. Readers from outside see only their own.
    search_fields: ClassVar[tuple[str, ...]] = ()
    is_numerous: ClassVar[bool] = False  # on PostgreSQL, its search fields have indexes
    secret_fields: ClassVar[tuple[str, ...]] = ()  # sealed in the trail, and left out of the history

    version = models.PositiveIntegerField(_("version"), default=0, editable=False)
    created_at = models.DateTimeField(_("created"), default=clock.now, editable=False)

    history = History(inherit=True)
    objects = RecordQuerySet.as_manager()

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        with _writing(self):
            self.version += 1
            # Whole rows only: the history copies the instance, and must equal what is stored.
            kwargs["update_fields"] = None
            super().save(*args, **kwargs)

    def get_absolute_url(self) -> str:
        whole = self.part_of()
        return whole.get_absolute_url() if whole else self.url("detail")

    def delete(self, *args: Any, **kwargs: Any) -> tuple[int, dict[str, int]]:
        with _writing(self):
            return super().delete(*args, **kwargs)

    @property
    def _history_date(self) -> dt.datetime:
        return clock.now()

    @classmethod
    def route(cls, page: str) -> str:
        return f"{cls._meta.model_name}-{page}"

    def url(self, page: str) -> str:
        return reverse(self.route(page), args=[self.pk])

    def field_url(self, name: str) -> str:
        """Of one field on its form."""
        return f"{self.url('edit')}#id_{name}"

    @classmethod
    def visible_to(cls, user: Actor) -> models.QuerySet[Self]:
        """Where every page, download, pick-list and API route starts."""
        records: models.QuerySet[Any] = cls._default_manager.all()
        if holds(user, cls.readers & STAFF):
            for hidden in access_restrictions[cls]:
                records = records.exclude(condition) if (condition := hidden(user)) else records
            return records
        if holds(user, cls.readers) and cls.belongs_to and user.organisation_id:
            return records.filter(**{cls.belongs_to: user.organisation_id})
        return records.none()

    def part_of(self) -> "Record | None":
        """The record on whose page and in whose history this one appears."""
        return None

    def frozen(self) -> Obstacle | None:
        """Why it can no longer be edited, if so."""
        return None

    def needs_reason(self) -> bool:
        """Whether an edit must say why."""
        return False
