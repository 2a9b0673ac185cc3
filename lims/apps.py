import gc
import warnings
from importlib import import_module

from django.apps import AppConfig


class LimsConfig(AppConfig):
    name = "lims"

    def ready(self) -> None:
        gc.set_threshold(20_000)  # at the usual 700, a fifth of a migration or a PDF goes on collecting
        warnings.filterwarnings("ignore", "DSA is deprecated")  # pyHanko imports it; no DSA key is accepted
        import_module("lims.celery")

        from lims.undelivered import tell_of_refusal
        from records.services.work import address_refused

        address_refused.connect(tell_of_refusal)
