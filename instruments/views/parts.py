"""What the pages of an instrument's calibrations, studies, routines and log share."""

from typing import Any, TypeVar

from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext

from instruments.models import Instrument
from records.models import Record
from ui.display import badge
from ui.pages import Pages, actor, query_id

P = TypeVar("P", bound=Record)


def void_badge(record: Record) -> str:
    return badge(gettext("Void"), "bad") if getattr(record, "is_void", False) else ""


class PartPages(Pages[P]):
    """Reached from the instrument's page, and added with `?instrument=`."""

    has_list = False
    related: tuple[str, ...] = ("instrument",)
    of_instruments: dict[str, Any] = {"owner": None}

    def new(self, request: HttpRequest) -> P:
        instruments = Instrument.visible_to(actor(request)).filter(**self.of_instruments)
        return self.model(instrument=get_object_or_404(instruments, pk=query_id(request, "instrument")))

    def parent(self, record: Any) -> Instrument:
        instrument: Instrument = record.instrument
        return instrument

    def status(self, record: P) -> str:
        return void_badge(record)
