"""From approval to the sealed PDF. Run with `python -m benchmarks.certificates`."""

from benchmarks.installation import CAST, EQUIPMENT  # isort: skip
from dataclasses import replace

from benchmarks.measuring import machine, report, seconds
from calibration.documents import DCC_NAME, certificate_html
from calibration.services import review
from calibration.services.importing import import_readings
from laboratory.services.seal import sealed
from lims.demo import jobs
from lims.demo.people import PASSWORD
from records.services.files import read_file
from records.services.work import perform_queued
from ui.pdf import render_pdf

REPEATS = 21


def main() -> None:
    technician, signatory = CAST.people["technician"], CAST.people["signatory"]
    opened = [jobs.open_pt100_job(CAST, EQUIPMENT, f"TT-{count}") for count in range(REPEATS + 2)]
    waiting = [jobs.submit(CAST, import_readings(technician, job, "r.csv", jobs.pt100_readings())) for job in opened]
    first = review.approve(signatory, waiting.pop(), password=PASSWORD).certificates.get()
    html, dcc = certificate_html(first.content), read_file(first.dcc)
    perform_queued()
    approve = replace(review.approve, inputs={})  # a password is slow to check by design, so that is timed apart

    def whole() -> None:
        approve(signatory, waiting.pop())
        perform_queued()

    def bare() -> None:
        sealed(render_pdf(html, is_archival=True, data={DCC_NAME: dcc}))

    ours, theirs, password = seconds(whole, bare, lambda: signatory.check_password(PASSWORD), repeats=REPEATS)
    print(machine())
    report("Checking the signatory's password", password, "s")
    report("Approval to sealed PDF, with that check", ours + password, "s", 1)
    report("The same without it, over WeasyPrint and pyHanko alone", ours / theirs, "×", 1.3)


if __name__ == "__main__":
    main()
