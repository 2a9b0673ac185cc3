"""Takes a thermometer from its request to its certificate, through the API alone.

Against the demo, with tokens from `lims token USER --demo`:

    CUSTOMER=… TECHNICIAN=… SIGNATORY=… PASSWORD=kelvin-demo python request_to_certificate.py http://127.0.0.1:8000
"""

import json
import os
import sys
import time
import uuid
from pathlib import Path
from typing import Any
from urllib.error import HTTPError
from urllib.request import Request, urlopen

API = f"{sys.argv[1]}/api/v1/"


def call(role: str, path: str, body: dict[str, Any] | None = None, method: str | None = None) -> Any:
    headers = {"Authorization": f"Token {os.environ[role]}", "Content-Type": "application/json"}
    data = None if body is None else json.dumps(body).encode()
    try:
        with urlopen(Request(API + path.removeprefix(API), data, headers, method=method)) as answer:
            return json.load(answer) if "json" in answer.headers["Content-Type"] else answer.read()
    except HTTPError as refusal:
        sys.exit(f"{path}: {refusal.code} {refusal.read().decode()}")


item = {"code": f"T-{uuid.uuid4().hex[:6]}", "kind": "direct_reading", "resolution": "0.01"}
request = call("CUSTOMER", "requests/", {"items": [{"new_item": item, "points": [{"nominal": "0"}]}]})
call("SIGNATORY", request["url"] + "offer/", {"comment": "We can do it as asked."})
call("CUSTOMER", request["url"] + "accept/", {})

received = call("TECHNICIAN", f"requested-items/{request['items'][0]['id']}/receive/", {"inspection": "sound"})
job = f"jobs/{received['job']}/"
call("TECHNICIAN", job, {"ambient_celsius": "23.0", "humidity_percent": "45", "immersion_mm": "200"}, "PATCH")
call("TECHNICIAN", job + "readings/", {"series": [{"nominal": "0", "item": ["0.02"] * 10}]})  # in the ice point
while call("TECHNICIAN", job + "result/")["status"] == "pending":
    time.sleep(0.2)
call("TECHNICIAN", job + "submit/", {})

address = call("SIGNATORY", job + "approve/", {"password": os.environ["PASSWORD"]})["certificate"]
while not (certificate := call("CUSTOMER", address))["pdf_ready"]:
    time.sleep(0.2)
Path("certificate.pdf").write_bytes(call("CUSTOMER", certificate["pdf"]))
print(f"certificate.pdf is {certificate['number']}.")
