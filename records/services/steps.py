"""A step is a service that moves a record on. Pages and the API offer it from this one declaration."""

import datetime as dt
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Generic

from django import forms
from django.core.exceptions import ValidationError
from django.utils.text import Truncator
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_fsm import can_proceed
from django_stubs_ext import StrOrPromise

from records.access import Actor, Roles, require
from records.errors import Obstacle, Refused, refuse
from records.models import Record
from records.services.batches import Outcome, for_each
from records.services.editing import R, acting_on
from records.services.signatures import confirm_password, signer_obstacles


def _none(user: Actor, record: Record) -> Iterable[Obstacle]:
    return ()


def password_input() -> forms.CharField:
    """An input named `password` makes its step a signature: it must be the user's own."""
    return forms.CharField(
        label=_("Your password"), strip=False, widget=forms.PasswordInput({"autocomplete": "current-password"})
    )


def text_input(label: StrOrPromise, required: bool = True) -> forms.CharField:
    return forms.CharField(label=label, required=required, max_length=2000, widget=forms.Textarea({"rows": 3}))


def date_input(
    label: StrOrPromise, initial: dt.date | Callable[[], dt.date] | None = None, required: bool = True
) -> forms.DateField:
    widget = forms.DateInput({"type": "date"}, format="%Y-%m-%d")
    return forms.DateField(label=label, initial=initial, required=required, widget=widget)


def choice_input(label: StrOrPromise, choices: Iterable[tuple[str, StrOrPromise]]) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, choices=choices, widget=forms.RadioSelect)


@dataclass(frozen=True, kw_only=True)
class Step(Generic[R]):
    name: str
    label: StrOrPromise
    roles: Roles
    done: StrOrPromise
    explanation: StrOrPromise = ""
    transition: str = ""  # the model's state transition that it makes
    offered: Callable[[R], bool] | None = None
    obstacles: Callable[[Actor, R], Iterable[Obstacle]] = _none
    inputs: Mapping[str, forms.Field] = field(default_factory=dict)
    effect: Callable[..., object] | None = None  # called with user, record and the inputs, after the transition
    is_main: bool = False
    asks_first: bool = False  # on a page of its own, although it has no inputs

    do_not_call_in_templates = True

    def applies_to(self, record: R) -> bool:
        if self.transition and not can_proceed(getattr(record, self.transition)):
            return False
        return self.offered is None or self.offered(record)

    def _signer_obstacles(self, user: Actor) -> list[Obstacle]:
        return [one for source in signer_obstacles for one in source(user)] if "password" in self.inputs else []

    def all_obstacles(self, user: Actor, record: R) -> list[Obstacle]:
        """The record's and, for a signature, the signer's."""
        return [*self.obstacles(user, record), *self._signer_obstacles(user)]

    def _cleaned(self, user: Actor, subject: object, given: Mapping[str, object]) -> dict[str, Any]:
        form = forms.Form(given)
        form.fields.update(self.inputs)
        if not form.is_valid():
            raise ValidationError(form.errors.as_data())
        values = dict(form.cleaned_data)
        if "password" in values:
            refuse(self._signer_obstacles(user))
            confirm_password(user, values.pop("password"), f"{self.label}: {subject}")
        return values

    def inapplicable(self) -> Obstacle:
        return Obstacle(gettext("“%(step)s” is not possible in this record's present state.") % {"step": self.label})

    def _take(self, user: Actor, record: R, version: int | None, values: Mapping[str, Any]) -> R:
        reason = values.get("reason") or values.get("comment", "")
        with acting_on(user, record, self.roles, version, reason) as current:
            if not self.applies_to(current):
                raise Refused(self.inapplicable())
            refuse(self.obstacles(user, current))
            if self.transition:
                getattr(current, self.transition)()
                current.save()
            if self.effect:
                self.effect(user, current, **values)
            return current

    def __call__(self, user: Actor, record: R, *, version: int | None = None, **given: Any) -> R:
        require(user, self.roles)
        values = self._cleaned(user, record, given)  # before the lock: checking a password is slow by design
        return self._take(user, record, version, values)

    def for_each(self, user: Actor, seen: Mapping[R, int | None], **given: object) -> Outcome[R]:
        """On each record, if it still has the version that the person saw. One password signs them all."""
        require(user, self.roles)
        values = self._cleaned(user, Truncator(", ".join(map(str, seen))).chars(150), given)
        return for_each(seen, lambda record: self._take(user, record, seen[record], values))
