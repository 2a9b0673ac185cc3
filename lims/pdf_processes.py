"""Processes that make PDFs beside the one that builds the demo. They only read the database."""

import datetime as dt
import gc
import multiprocessing
import os
import signal
import sys
import threading
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import suppress
from functools import cache
from importlib import import_module

import django
from django.apps import apps
from django.db import connections

from records import clock


def start() -> Executor:
    """Before any thread is started or any port opened, since on Linux they are forked."""
    connections.close_all()
    gc.freeze()  # so that the processes go on sharing what is loaded
    context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    processes = ProcessPoolExecutor(min(os.cpu_count() or 1, 4), context, _prepare)
    processes.submit(int)  # they load their libraries while the tables are made
    return processes


def stop(processes: Executor) -> None:
    """At once. What they had not made stays in the database's queue."""
    for process in multiprocessing.active_children():
        process.terminate()
    processes.shutdown()


def _end_with_parent() -> None:
    parent = multiprocessing.parent_process()
    assert parent
    parent.join()
    os._exit(0)


def _prepare() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    if not apps.ready:
        django.setup()
    gc.disable()  # a layout makes millions of objects, and one collection after it does for all
    for module in ("weasyprint", "pyhanko.sign.signers", "lims.urls"):
        with suppress(OSError):  # without Pango, the first document says so
            import_module(module)
    gc.freeze()


@cache
def _give_way() -> None:
    """After its first PDF, for which somebody may be waiting."""
    if hasattr(os, "nice"):
        os.nice(3)


def make(printer: str, model: str, pk: int, moment: dt.datetime) -> bytes:
    from records.services.printing import printers

    gc.collect()
    with clock.as_of(moment):
        pdf = printers[printer].make(apps.get_model(model)._default_manager.get(pk=pk))
    _give_way()
    return pdf
