from importlib import import_module

from django.apps import AppConfig


class LimsConfig(AppConfig):
    name = "lims"

    def ready(self) -> None:
        import_module("lims.celery")
