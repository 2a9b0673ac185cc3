from django.apps import AppConfig
from django.utils.module_loading import autodiscover_modules


class RecordsConfig(AppConfig):
    name = "records"

    def ready(self) -> None:
        from simple_history.signals import post_create_historical_record

        from records.databases.case import register_lookups
        from records.trail import append_entry

        register_lookups()
        post_create_historical_record.connect(append_entry)
        autodiscover_modules("tasks")
