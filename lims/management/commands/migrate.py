from typing import Any

from django.core.management.commands import migrate

from lims.schema import migrate_by_steps

_DJANGOS_OWN = ("app_label", "fake", "fake_initial", "plan", "check_unapplied", "prune", "run_syncdb")


class Command(migrate.Command):
    def handle(self, *args: Any, **options: Any) -> None:
        """Django's command then finds nothing left to apply, and sends its signals."""
        if not any(options[name] for name in _DJANGOS_OWN):
            migrate_by_steps()
        super().handle(*args, **options)
