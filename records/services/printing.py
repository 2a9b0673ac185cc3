"""PDFs that are made in the background and then kept for good."""

from collections.abc import Callable, Iterator
from importlib import import_module
from typing import Any, Generic, TypeVar

from django.utils.translation import gettext, gettext_noop
from django.utils.translation import gettext_lazy as _

from records.access import Actor, Roles
from records.changes import change
from records.errors import Obstacle, Refused
from records.models import Printed, Work
from records.outages import Unavailable
from records.services.files import keep_file, read_file
from records.services.steps import Step
from records.services.work import Progress, WorkKind

P = TypeVar("P", bound=Printed)

printers: dict[str, "Printer[Any]"] = {}  # by the name of their work

_NO_PANGO = gettext_noop(
    "No PDF can be made, because the server lacks the Pango library. The administrator must install it."
)
_OLDEST_PANGO = 14400  # 1.44, which WeasyPrint needs


def require_typesetter() -> None:
    """Before a number is spent on a document, and before it is printed."""
    try:
        import_module("weasyprint")
        version = import_module("weasyprint.text.ffi").pango.pango_version()
    except (OSError, ImportError) as error:
        raise Unavailable(_NO_PANGO) from error
    if version < _OLDEST_PANGO:
        raise Unavailable(_NO_PANGO)


def printing_obstacles() -> Iterator[Obstacle]:
    try:
        require_typesetter()
    except Unavailable as error:
        yield from error.obstacles


def stored_pdf(record: Printed) -> bytes:
    if record.pdf is None:
        text = gettext("The PDF is not ready yet. Try again in a moment.")
        if reason := next(filter(None, (work.waits_for for work in Work.of(record))), ""):
            text = f"{reason} {gettext('It will be tried again by itself.')}"
        raise Refused(Obstacle(text, record.get_absolute_url()))
    return read_file(record.pdf)


class Printer(Generic[P]):
    """`make` gives a record's PDF. `again` is the step that restarts a PDF that failed."""

    def __init__(self, name: str, make: Callable[[P], bytes], roles: Roles) -> None:
        self.kind, self.make = WorkKind(name), make
        printers[name] = self
        self.again = Step[P](
            name="make-pdf",
            label=_("Make the PDF"),
            done=_("The PDF is being made."),
            roles=roles,
            offered=self._has_stalled,
            effect=self.start,
        )

    def register(self) -> None:
        self.kind.handler(self.print)

    def start(self, user: Actor, record: P) -> None:
        """Inside the change that numbers the record, which a refusal undoes."""
        require_typesetter()
        self.kind.enqueue(user, record)

    def work(self, record: P) -> Work | None:
        return None if record.pdf_id else self.kind.latest(record)

    def _has_stalled(self, record: P) -> bool:
        work = self.work(record)
        return record.is_printable and not record.pdf_id and not (work and work.is_pending)

    def print(self, record: P, user: Actor | None, progress: Progress) -> None:
        if record.pdf_id:
            return
        progress(20)
        pdf = self.make(record)
        progress(90)
        self.keep(record, user, pdf)

    def keep(self, record: P, user: Actor | None, pdf: bytes) -> None:
        """The first PDF to be stored is the only one."""
        with change(user):
            record.refresh_from_db()
            if not record.pdf_id:
                record.pdf = keep_file(user, record, f"{record}.pdf", pdf, "pdf")
                record.save()
