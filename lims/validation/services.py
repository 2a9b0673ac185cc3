from zoneinfo import ZoneInfo

import msgspec
from django.utils import timezone, translation

from laboratory.models import Laboratory, today
from lims.models import Validation
from lims.validation.report import report_pdf, software
from metrology.published import run_checks
from records.access import Actor, require
from records.changes import change
from records.services.numbers import next_number
from records.services.printing import Printer, require_typesetter
from records.services.work import Progress, WorkKind

VALIDATE = WorkKind("lims.validate")


def _pdf(run: Validation) -> bytes:
    laboratory = Laboratory.current()
    facts = {
        "software": run.software,
        "issuer": laboratory.name,
        "run_by": run.run_by.name,
        "is_demo": laboratory.is_demo,
    }
    with timezone.override(ZoneInfo(laboratory.time_zone)):
        return report_pdf(run.checks, run.number, run.created_at, run.language, **facts)


PRINTER = Printer[Validation]("lims.print_validation", _pdf, Validation.writers)


def start_validation(user: Actor) -> Validation:
    require(user, Validation.writers)
    require_typesetter()
    with change(user):
        number = next_number("validation", "V", today())
        run = Validation.objects.create(number=number, run_by_id=user.pk, language=translation.get_language() or "en")
        VALIDATE.enqueue(user, run)
        return run


def validate(run: Validation, user: Actor | None, progress: Progress) -> None:
    """In a worker, which is where the laboratory's own results are computed."""
    progress(10)
    checks = run_checks()
    with change(user):
        run.refresh_from_db()
        if not run.checks_data:
            run.checks_data, run.software = msgspec.to_builtins(checks), software()
            run.save()
            PRINTER.start(run.run_by, run)
