"""Studies of baths, blocks and furnaces, from their readings to the figures that budgets use."""

from collections.abc import Iterator
from functools import partial

import msgspec
from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from instruments.models import Calibration, Study
from instruments.services.calibration_queries import queries_on
from instruments.services.confirmation import CONFIRMERS, confirm_if_sound
from instruments.study_tables import read_tracks
from laboratory.models import Laboratory
from metrology import media
from records.access import Actor, Role
from records.errors import Obstacle
from records.localisation import figure, sentence, validating
from records.models import Signature
from records.queries import Queries, Query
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


def _cleaned(study: Study) -> Calibration:
    calibration = _calibration(study)
    calibration.clean_fields()
    calibration.clean()
    return calibration


def _field_url(study: Study, name: str) -> str:
    """Where a field of its calibration comes from."""
    return study.field_url({"calibrated_on": "studied_on", "due_on": "due_on"}.get(name, "file"))


def _is_draft(study: Study) -> bool:
    return study.state == Study.State.DRAFT


def _queries(study: Study) -> list[Query]:
    """On the calibration that it would become. Once it is approved, they stand on that calibration's page."""
    try:
        calibration = _cleaned(study) if _is_draft(study) and not study.is_of_an_item else None
    except ValidationError:
        return []
    return queries_on(calibration, partial(_field_url, study)) if calibration else []


QUERIES = Queries[Study](find=_queries, roles=CONFIRMERS, takes_answers=_is_draft)


def _obstacles(user: Actor, study: Study) -> Iterator[Obstacle]:
    if study.result.shortfalls and not study.departures:
        yield from (Obstacle(sentence(shortfall)) for shortfall in study.result.shortfalls)
        text = gettext("Add the readings that are missing, or record this as a departure.")
        yield Obstacle(text, study.field_url("departures"))
    if study.is_of_an_item:
        text = gettext("At %(nominal)s °C it needs an axial survey, one across, and one of loading.")
        for point in (point for point in study.result.points if not point.characteristics):
            yield Obstacle(text % {"nominal": figure(point.nominal)}, study.field_url("file"))
        return
    try:
        _cleaned(study)
    except ValidationError as error:
        for name, texts in error.message_dict.items():
            yield from (Obstacle(text, _field_url(study, name)) for text in texts)
    yield from QUERIES.obstacles(study)


def _approve(user: Actor, study: Study) -> None:
    sign(user, study, Signature.Meaning.APPROVED)
    if not study.is_of_an_item:
        confirm_if_sound(user, store(_calibration(study)))


approve = Step[Study](
    name="approve",
    label=_("Approve"),
    done=_("The study is approved."),
    explanation=_("Jobs from its date on can take their figures from it."),
    roles=frozenset({Role.QUALITY, Role.SIGNATORY}),
    transition="approve",
    obstacles=_obstacles,
    inputs={"password": password_input()},
    effect=_approve,
    is_main=True,
)
