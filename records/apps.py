from django.apps import AppConfig
from django.utils.module_loading import autodiscover_modules


class RecordsConfig(AppConfig):
    name = "records"

    def ready(self) -> None:
        from simple_history.signals import post_create_historical_record

        from records.changes import before_commit
        from records.databases.case import register_lookups
        from records.models.base import before_writing
        from records.trail import append_entry, note_outside_changes, witness_on_commit

        register_lookups()
        post_create_historical_record.connect(append_entry)
        # Assigned, since Django calls `ready` again whenever the installed apps change.
        before_writing[:], before_commit[:] = [note_outside_changes], [witness_on_commit]
        autodiscover_modules("tasks")
