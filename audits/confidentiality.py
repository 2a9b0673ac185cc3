"""What auditors write about a round is hidden from staff who may not know its participants (ISO/IEC 17043, 4.2.5)."""

from functools import partial

from django.db.models import Exists, ExpressionWrapper, F, OuterRef, Q, TextField

from audits.models import Answer, Finding
from laboratory.models import Organisation
from proficiency.blinding import known_from_rounds_alone, unless_organiser
from proficiency.models import Round
from records.models.base import access_restrictions

_TEXTS: dict[type[Answer | Finding], tuple[str, ...]] = {
    Answer: ("evidence",),
    Finding: ("title", "evidence", "follow_up"),
}


def _names_a_round(field: str) -> Q:
    text = ExpressionWrapper(OuterRef(field), TextField())
    participants = Organisation.objects.filter(known_from_rounds_alone())
    return Q(Exists(Round.objects.alias(text=text).filter(text__icontains=F("number")))) | Q(
        Exists(participants.alias(text=text).filter(text__icontains=F("name")))
    )


def _about_a_round(model: type[Answer | Finding]) -> Q:
    """Under a clause of ISO/IEC 17043, or giving a round's number or a participant's name under any other.

    In any version, since its history keeps what an edit took out.
    """
    is_about = Q(Q(clause__startswith="17043/"), *map(_names_a_round, _TEXTS[model]), _connector=Q.OR)
    return Q(Exists(model.history.filter(is_about, id=OuterRef("pk"))))


def is_about_a_round(record: Answer | Finding) -> bool:
    model = type(record)
    return bool(getattr(record, "round_id", None)) or model.objects.filter(_about_a_round(model), pk=record.pk).exists()


def restrict_access() -> None:
    for model in _TEXTS:
        access_restrictions[model].append(partial(unless_organiser, hidden=_about_a_round(model)))
