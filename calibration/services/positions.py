"""The positions at which a chamber's air is measured."""

from collections.abc import Sequence

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from calibration.models import Job, JobPosition
from instruments.models import Instrument, Kind
from records.fields import clean_rows
from records.model_fields import field_of
from records.services.editing import Values, store

MOST_POSITIONS = 50
TYPED = ("name", "across", "back", "up")


def _cleaned(rows: Sequence[Values]) -> list[tuple[dict[str, str], Instrument]]:
    if not 2 <= len(rows) <= MOST_POSITIONS:
        raise ValidationError(_("A chamber has from 2 to %(most)s positions.") % {"most": MOST_POSITIONS})
    typed = clean_rows({name: field_of(JobPosition, name) for name in TYPED}, [dict(row) for row in rows])
    probes, errors = [row.get("probe") for row in rows], []
    names, places = [own["name"].casefold() for own in typed], [[float(own[key]) for key in TYPED[1:]] for own in typed]
    for at, probe in enumerate(probes):
        if not probe or probe.owner_id or probe.kind != Kind.DIRECT_READING or "display_unit" in probe.details:
            errors.append(_("Row %(row)s needs one of our own direct-reading thermometers, in °C.") % {"row": at + 1})
        elif probe in probes[:at] or names[at] in names[:at] or places[at] in places[:at]:
            errors.append(_("Row %(row)s repeats an earlier name, probe or place.") % {"row": at + 1})
    if errors:
        raise ValidationError(errors)
    return [(own, probe) for own, probe in zip(typed, probes, strict=True) if probe]


def wanted_positions(job: Job, values: Values) -> list[tuple[dict[str, str], Instrument]]:
    """The reference position is the first, and its probe is the job's reference."""
    if not job.kind.takes_positions:
        return []
    if "positions" not in values:
        return [({name: getattr(one, name) for name in TYPED}, one.probe) for one in job.listed_positions()]
    try:
        return _cleaned(values["positions"]) if values["positions"] else []
    except ValidationError as error:
        raise ValidationError({"positions": error.messages}) from None


def set_positions(job: Job, wanted: Sequence[tuple[dict[str, str], Instrument]], reason: str) -> None:
    """Readings are stored by a position's number."""
    present = job.listed_positions()
    if present and job.series.exists():
        was, names = [one.name for one in present], [own["name"] for own, _probe in wanted]
        if len(was) != len(names) or (was != names and sorted(was) == sorted(names)):
            text = _("There are readings. Clear them before adding, removing or reordering positions.")
            raise ValidationError({"positions": text})
        if [one.probe for one in present] != [probe for _own, probe in wanted] and not reason.strip():
            raise ValidationError(
                {"reason": _("The readings were taken with other equipment or units. Say why these change.")}
            )
    for one in present[len(wanted) :]:
        one.delete()
    for number, (own, probe) in enumerate(wanted):
        one = present[number] if number < len(present) else JobPosition(job=job, number=number)
        if not one.pk or one.probe != probe or any(getattr(one, name) != text for name, text in own.items()):
            for name, value in {**own, "probe": probe}.items():
                setattr(one, name, value)
            store(one)
