"""What certificates and test reports share: their copies of other records, and their approval."""

from collections.abc import Callable, Iterator
from dataclasses import fields
from typing import Any, TypeVar

from django.utils.translation import gettext as _

from calibration import content
from laboratory.models import Laboratory, Language, Organisation, User, people_with, today
from records.access import Actor, Role
from records.errors import Obstacle
from records.models import Record, Signature
from records.services.notices import notify
from records.services.signatures import sign

SIGNATORIES = frozenset({Role.SIGNATORY})

C = TypeVar("C")


def copy_of(kind: type[C], *sources: object, **given: Any) -> C:
    """Fills each field from the first source that has an attribute of its name, or else leaves its default."""
    for field in fields(kind):  # type: ignore[arg-type]
        if field.name not in given:
            given |= next(({field.name: getattr(s, field.name)} for s in sources if hasattr(s, field.name)), {})
    return kind(**given)


def letterhead(customer: Organisation | None, language: str, laboratory: Laboratory | None = None) -> dict[str, Any]:
    """The fields with which every document begins. Work on its own equipment has the laboratory as customer."""
    laboratory = laboratory or Laboratory.current()
    return {
        "language": language or (customer or laboratory).language,
        "is_demo": laboratory.is_demo,
        "laboratory": copy_of(content.Issuer, laboratory, contact=""),
        "customer": copy_of(content.Party, customer or laboratory, contact=customer.contact_name if customer else ""),
    }


def own_wording(laboratory: Laboratory) -> dict[str, dict[str, str]]:
    return {
        language: {row["statement"]: row[language] or row["en"] for row in laboratory.wording}
        for language in Language.values
    }


def second_person_obstacles(took_part: bool) -> Iterator[Obstacle]:
    laboratory = Laboratory.current()
    if laboratory.second_person_required and took_part:
        text = _(
            "You worked on this job, so another signatory must approve it. "
            "A one-person laboratory can switch that off in its settings."
        )
        yield Obstacle(text, laboratory.field_url("second_person_required"), Laboratory.writers)


def sign_approval(user: Actor, record: Record, number: str, took_part: bool) -> content.Approval:
    comment = _("Approved without a second person, as the laboratory's settings allow.") if took_part else ""
    sign(user, record, Signature.Meaning.APPROVED, comment)
    signatory = User.objects.get(pk=user.pk)
    return content.Approval(number, today(), signatory.name, signatory.job_title, not took_part)


def tell_customer(customer: Organisation | None, compose: Callable[[], tuple[str, str]], about: Record) -> None:
    if customer:
        notify(people_with(frozenset({Role.CUSTOMER}), customer), compose, about.get_absolute_url())
