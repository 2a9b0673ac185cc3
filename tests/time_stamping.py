"""An RFC 3161 service on the loopback address. OpenSSL makes its stamps."""

import shutil
import subprocess
import threading
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

_CONFIG = """
[tsa]
default_tsa = own
[own]
serial = serial
signer_cert = certificate
signer_key = key
signer_digest = sha256
default_policy = 1.2.3.4
digests = sha256
ess_cert_id_alg = sha256
"""


class TimeStamping:
    """`answer` turns a request into a status and a body. The port stays its own while it is down."""

    def __init__(self, folder):
        if not shutil.which("openssl"):
            pytest.skip("needs OpenSSL")
        self.folder, self.answer, self.asked = folder, self.stamp, []
        folder.mkdir()
        (folder / "config").write_text(_CONFIG)
        self.openssl(
            "req -x509 -newkey rsa:2048 -nodes -subj /CN=Stamps -keyout key -out certificate "
            "-addext extendedKeyUsage=critical,timeStamping"
        )
        service = self

        class Handler(BaseHTTPRequestHandler):
            def do_POST(self):
                request = self.rfile.read(int(self.headers["Content-Length"]))
                service.asked.append((request, self.headers))
                status, body = service.answer(request)
                with suppress(ConnectionError):  # the client may have given up
                    self.send_response(status)
                    self.send_header("Content-Type", "application/timestamp-reply")
                    self.end_headers()
                    self.wfile.write(body)

            def log_message(self, *args):
                pass

        self.server, self.thread = HTTPServer(("127.0.0.1", 0), Handler, bind_and_activate=False), None
        self.server.server_bind()
        self.url = f"http://127.0.0.1:{self.server.server_port}/"

    def openssl(self, command):
        return subprocess.run(["openssl", *command.split()], cwd=self.folder, check=True, capture_output=True).stdout

    def stamp(self, request):
        (self.folder / "request").write_bytes(request)
        return 200, self.openssl("ts -reply -config config -queryfile request")

    def start(self):
        self.server.server_activate()
        self.thread = threading.Thread(target=self.server.serve_forever, args=[0.05], daemon=True)
        self.thread.start()

    def __enter__(self):
        return self

    def __exit__(self, *error):
        if self.thread:
            self.server.shutdown()
        self.server.server_close()
