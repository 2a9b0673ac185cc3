"""Takes a thermometer from its request to its certificate, with a client that is generated from the schema.

docs/api.md says how to make the package `kelvin_lims_client`. Run this as request_to_certificate.py is run.
"""

import os
import sys
import time
import uuid
from pathlib import Path
from typing import Any

from kelvin_lims_client import AuthenticatedClient, models
from kelvin_lims_client.api.certificates import certificates_list, certificates_pdf_retrieve
from kelvin_lims_client.api.jobs import (
    jobs_approve_create,
    jobs_partial_update,
    jobs_readings_create,
    jobs_result_retrieve,
    jobs_submit_create,
)
from kelvin_lims_client.api.requested_items import requested_items_receive_create
from kelvin_lims_client.api.requests import requests_accept_create, requests_create, requests_offer_create


def call(role: str, operation: Any, *path: int, **given: Any) -> Any:
    client = AuthenticatedClient(sys.argv[1], os.environ[role], prefix="Token", raise_on_unexpected_status=True)
    answer = operation.sync(*path, client=client, **given)
    if isinstance(answer, models.BadValues | models.Problem | models.Refusal):
        sys.exit(f"{type(answer).__name__}: {answer.to_dict()}")
    return answer


item = models.NewItemRequest(code=f"T-{uuid.uuid4().hex[:6]}", kind="direct_reading", resolution="0.01")
wanted = models.WantedRequest(new_item=item, points=[models.RequestItemPointsRowRequest(nominal="0")])
request = call("CUSTOMER", requests_create, body=models.RequestRequest(items=[wanted]))
call("SIGNATORY", requests_offer_create, request.id, body=models.RequestOfferRequest(lead_days=5, comment="As asked."))
call("CUSTOMER", requests_accept_create, request.id, body=models.RequestAcceptRequest())

receipt = models.RequestedItemsReceiveCreateJsonBody(inspection="sound")
job = call("TECHNICIAN", requested_items_receive_create, request.items[0].id, body=receipt).job
conditions = models.PatchedJobRequest(ambient_celsius="23.0", humidity_percent="45", immersion_mm="200")
call("TECHNICIAN", jobs_partial_update, job, body=conditions)
series = models.SeriesRequest(nominal="0", item=["0.02"] * 10)  # in the ice point
call("TECHNICIAN", jobs_readings_create, job, body=models.ReadingsRequest(series=[series]))
while call("TECHNICIAN", jobs_result_retrieve, job).status == "pending":
    time.sleep(0.2)
call("TECHNICIAN", jobs_submit_create, job, body=models.JobSubmitRequest())

call("SIGNATORY", jobs_approve_create, job, body=models.JobApproveRequest(password=os.environ["PASSWORD"]))
while not (certificate := call("CUSTOMER", certificates_list, job=job).results[0]).pdf_ready:
    time.sleep(0.2)
Path("certificate.pdf").write_bytes(call("CUSTOMER", certificates_pdf_retrieve, certificate.id).payload.read())
print(f"certificate.pdf is {certificate.number}.")
