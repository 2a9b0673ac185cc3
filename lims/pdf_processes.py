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


def _end_with_parent() -> None:
    parent = multiprocessing.parent_process()
    assert parent
    parent.join()
    os._exit(0)


def _prepare() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    with suppress(AttributeError):
        os.nice(3)
    if not apps.ready:
        django.setup()
    gc.disable()  # a layout makes millions of objects, and one collection after it does for all
    for module in ("weasyprint", "pyhanko.sign.signers", "lims.urls"):
        import_module(module)
    gc.freeze()


def make(printer: str, model: str, pk: int, moment: dt.datetime) -> bytes:
    from records.services.printing import printers

    gc.collect()
    with clock.as_of(moment):
        return printers[printer].make(apps.get_model(model)._default_manager.get(pk=pk))
