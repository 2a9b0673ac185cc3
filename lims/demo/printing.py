"""Has the demo's PDFs made by other processes while its events go on, and keeps each as it comes back."""

import datetime as dt
from concurrent.futures import Executor, Future, wait
from dataclasses import dataclass

from django.apps import apps

from lims import pdf_processes
from proficiency.services.documents import PRINT_ALL, PRINT_ONE
from records import clock
from records.changes import change
from records.models import Printed, Record, Work
from records.services.printing import printers
from records.services.work import perform, queued


@dataclass(frozen=True)
class _Order:
    work: Work
    printer: str
    pdfs: dict[Printed, Future[bytes]]


def _last_changed(record: Record) -> dt.datetime:
    """A PDF is kept as of then, so that the record's history stays in the order of its days."""
    moment: dt.datetime = record.history.latest("history_id").history_date
    return moment


class Printing:
    """Without `processes` it leaves the PDFs in the queue, like any other work."""

    def __init__(self, processes: Executor | None = None) -> None:
        self.processes, self.orders = processes, list[_Order]()
        self.kinds = [*printers, PRINT_ALL.name] if processes else []
        self.asked = dict[Printed, Future[bytes]]()
        self.taken = list(Work.objects.filter(kind__in=self.kinds, status=Work.Status.RUNNING))  # before a break

    def perform_queued(self) -> None:
        """Inside an event's change. What prints is taken from the queue, so that no worker prints it too."""
        for work in queued():
            if work.kind in self.kinds:
                Work.objects.filter(pk=work.pk).update(status=Work.Status.RUNNING)
                self.taken.append(work)
            else:
                perform(work.pk)

    def hand_out(self) -> None:
        """Once the change is committed, and the other processes can see it."""
        for work in self.taken:
            subject = apps.get_model(work.subject_type)._default_manager.get(pk=work.subject_id)
            printer, records = work.kind, [subject]
            if work.kind == PRINT_ALL.name:
                printer, records = PRINT_ONE, subject.documents.filter(pdf=None).defer("content_data")
            self.orders.append(_Order(work, printer, {record: self._ask(printer, record) for record in records}))
        self.taken = []

    def _ask(self, printer: str, record: Printed) -> Future[bytes]:
        assert self.processes
        if record not in self.asked:
            which = (printer, record._meta.label_lower, record.pk, _last_changed(record))
            try:
                self.asked[record] = self.processes.submit(pdf_processes.make, *which)
            except RuntimeError as error:  # one of the processes has died
                self.asked[record] = Future()
                self.asked[record].set_exception(error)
        return self.asked[record]

    def collect(self, everything: bool = False) -> None:
        self.hand_out()
        for order in list(self.orders):
            if everything:
                wait(order.pdfs.values())
            if all(pdf.done() for pdf in order.pdfs.values()):
                self._keep(order)
                self.orders.remove(order)

    def _keep(self, order: _Order) -> None:
        with change(None):
            for record, pdf in order.pdfs.items():
                if not pdf.exception():
                    with clock.as_of(_last_changed(record)):
                        printers[order.printer].keep(record, order.work.requested_by, pdf.result())
            row = Work.objects.filter(pk=order.work.pk)
            if any(pdf.exception() for pdf in order.pdfs.values()):  # then it is done here, in the usual way
                row.update(status=Work.Status.QUEUED)
                perform(order.work.pk)
            else:
                row.update(status=Work.Status.DONE, progress=100, attempts=1)
