import os
import socket
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError
from django.core.wsgi import get_wsgi_application
from django.urls import reverse
from waitress import create_server

from laboratory.models import Laboratory
from lims.celery import start_worker_thread
from lims.demo.people import sign_ins
from lims.schema import migrate
from lims.views.first_run import first_run_token

_EVERY_ADDRESS = ("0.0.0.0", "::")


class Command(BaseCommand):
    help = "Migrates and serves."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--demo", action="store_true", help="fill an empty installation with the demo first")
        parser.add_argument("--host", default="127.0.0.1")
        parser.add_argument("--port", type=int, default=8000)

    def handle(self, *args: Any, demo: bool, host: str, port: int, **options: Any) -> None:
        settings.ALLOWED_HOSTS += [socket.gethostname()] if host in _EVERY_ADDRESS else [host]
        try:
            server = create_server(
                get_wsgi_application(), host=host, port=port, threads=8, ident="", max_request_body_size=128 << 20
            )
        except (OSError, ValueError) as error:
            raise CommandError(f"Cannot listen on {host}:{port}: {error}. Try another --port.") from None
        migrate()
        shown = "127.0.0.1" if host in _EVERY_ADDRESS else f"[{host}]" if ":" in host else host
        address = f"http://{shown}:{getattr(server, 'effective_port', port)}"
        if not os.environ.get("LIMS_URL"):
            settings.LIMS_URL = address.replace(shown, socket.gethostname()) if host in _EVERY_ADDRESS else address
        if demo and not Laboratory.objects.filter(is_demo=True).exists():
            call_command("demo", verbosity=0)
        if not settings.REDIS_URL:
            start_worker_thread()
        self._greet(address)
        server.run()

    def _greet(self, address: str) -> None:
        laboratory = Laboratory.objects.first()
        lines = [f"Data folder: {settings.LIMS_HOME}"]
        if settings.REDIS_URL:
            lines.append("Calculations and PDFs wait for `lims worker`.")
        if laboratory is None:
            lines.append(f"To set up the laboratory, open {address}{reverse('first-run')}?token={first_run_token()}")
        elif laboratory.is_demo:
            lines.append(sign_ins())
        self.stdout.write("\n".join([*lines, f"Kelvin LIMS is at {address}/ (Ctrl+C stops it)"]))
        self.stdout.flush()
