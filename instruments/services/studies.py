"""Studies of baths, blocks and furnaces, from their readings to the figures that budgets use."""

from collections.abc import Iterator

import msgspec
from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from instruments.models import Calibration, Study
from instruments.services.confirmation import confirm_if_sound
from instruments.study_tables import read_tracks
from laboratory.models import Laboratory
from metrology import media
from records.access import Actor, Role
from records.errors import Obstacle
from records.localisation import sentence, validating
from records.models import Signature
from records.services.editing import Values, assign, editing, store
from records.services.files import keep_file
from records.services.signatures import sign
from records.services.steps import Step, password_input


def _calibration(study: Study) -> Calibration:
    names = ("lower", "upper", "stability", "uniformity")
    return Calibration(
        instrument=study.instrument,
        study=study,
        calibrated_on=study.studied_on,
        due_on=study.due_on,  # type: ignore[misc]
        issuer=Laboratory.current().name,
        medium_ranges=[{name: f"{x:f}" for name, x in zip(names, row, strict=True)} for row in study.result.ranges()],
    )


def save_study(user: Actor, record: Study, values: Values, *, version: int | None = None, reason: str = "") -> Study:
    """`table` is an upload with its readings. A new one takes the place of the last."""
    upload = values.get("table")
    with editing(user, record, version, reason) as study:
        assign(study, {name: value for name, value in values.items() if name != "table"})
        if upload:
            with validating(upload.field):
                tracks = read_tracks(upload.content)
                media.study(tracks)
            study.tracks_data = msgspec.to_builtins(tracks)
        store(study)
        if upload:
            study.source = keep_file(user, study, upload.name, upload.content, "readings")
            study.save()
        return study


def _obstacles(user: Actor, study: Study) -> Iterator[Obstacle]:
    if study.result.shortfalls and not study.departures:
        yield from (Obstacle(sentence(shortfall)) for shortfall in study.result.shortfalls)
        yield Obstacle(gettext("Add the readings that are missing, or record this as a departure."), study.url("edit"))
    try:
        calibration = _calibration(study)
        calibration.clean_fields()
        calibration.clean()
    except ValidationError as error:
        yield from (Obstacle(text, study.url("edit")) for text in error.messages)


def _approve(user: Actor, study: Study) -> None:
    sign(user, study, Signature.Meaning.APPROVED)
    confirm_if_sound(user, store(_calibration(study)))


approve = Step[Study](
    name="approve",
    label=_("Approve"),
    done=_("The study is approved. Once confirmed, its figures feed the budgets."),
    explanation=_("Jobs from its date on will take the stability and uniformity from it."),
    roles=frozenset({Role.QUALITY, Role.SIGNATORY}),
    transition="approve",
    obstacles=_obstacles,
    inputs={"password": password_input()},
    effect=_approve,
    is_main=True,
)
