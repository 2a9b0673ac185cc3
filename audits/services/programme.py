"""Which clauses and which lines of the scope the internal audits cover in the cycle (ISO/IEC 17025, 8.8.2)."""

import datetime as dt
from dataclasses import dataclass

from dateutil.relativedelta import relativedelta

from audits.clauses import LABELS
from audits.models import Audit, VerticalAudit
from laboratory.models import Laboratory, ScopeEntry
from proficiency.models import Round
from records.fields import valid_on


@dataclass(frozen=True)
class Cover:
    clause: str  # or else
    scope_entry: int | None
    label: str
    last: Audit | None
    due_on: dt.date | None
    planned: Audit | None
    standing: str  # covered, planned or gap


def programme(today: dt.date) -> list[Cover]:
    """A laboratory that runs no rounds has no gap under ISO/IEC 17043."""
    cycle = relativedelta(months=Laboratory.current().audit_cycle_months)
    internal = Audit.objects.filter(kind=Audit.Kind.INTERNAL).exclude(state=Audit.State.CANCELLED)
    audits = list(internal.prefetch_related("answers"))
    examined = {one: one.examined_clauses() for one in audits if one.state in Audit.HELD}
    walked = set(
        VerticalAudit.objects.filter(audit__in=examined).exclude(certificate=None).values_list("audit", flat=True)
    )

    def has_covered(audit: Audit, clause: str) -> bool:
        """A line of the scope needs only that something was examined."""
        return audit in examined and (
            clause in examined[audit] if clause else bool(examined[audit] or audit.pk in walked)
        )

    def cover(label: object, clause: str = "", entry: int | None = None) -> Cover:
        own = [one for one in audits if clause in one.clauses or entry in one.scope_entries]
        last = next((one for one in own if has_covered(one, clause)), None)
        planned = next((one for one in reversed(own) if one.state not in Audit.HELD), None)
        due_on = last.day + cycle if last else None
        is_coming = planned and (planned.is_running or today <= planned.day <= today + cycle)
        standing = "covered" if due_on and due_on >= today else "planned" if is_coming else "gap"
        return Cover(clause, entry, str(label), last, due_on, planned, standing)

    has_rounds = Round.objects.exists()
    clauses = [cover(label, key) for key, label in LABELS.items() if has_rounds or not key.startswith("17043")]
    return clauses + [cover(entry, entry=entry.pk) for entry in ScopeEntry.objects.filter(valid_on(today))]
