"""Finding records by the numbers that people quote, and reading them in one's own language."""

import re

from django.utils import translation

from calibration.models import Certificate, Job, Request
from records.history import entries_of, events
from records.services.editing import save_record
from tests.calibration.test_requests import measured, received, wanted
from ui.plots import plot


def test_a_record_is_found_once_by_the_numbers_of_those_around_it(lab):
    request, _other = received(lab, wanted()), lab.direct_job("dairy", "DT-2")
    job, offer = Job.objects.get(request_item__request=request), request.offers.get()
    certificate = lab.issue(measured(lab, job))
    for number in (certificate.number, job.number, request.number, offer.number):
        assert list(Certificate.objects.search(number)) == [certificate], number
        assert list(Job.objects.search(number)) == [job], number
    for number in (job.number, offer.number, job.item.code):
        assert list(Request.objects.search(number)) == [request], number

    def found(username):
        return {hit["kind"] for hit in lab.api(username).get(f"/api/v1/search/?q={job.number}").json()}

    assert found("technician") >= {"job", "certificate", "request"}
    assert (found("customer"), found("customer2")) == ({"certificate", "request"}, set())


def test_the_history_names_a_record_in_the_readers_language_but_as_it_was(lab):
    def labels(record):
        with translation.override("es"):
            return [event.label for event in events(entries_of(record))]

    job = lab.measured_job()
    assert "0,01 °C · Primer punto cero" in labels(job)
    save_record(lab.admin, job.customer, {"name": "Renamed Works"}, reason="A new name")
    assert labels(job.item) == ["TT-1 · Example Process Works Ltd"]


def test_counts_are_bars_from_zero_on_an_axis_of_whole_numbers():
    def ticks(drawn):
        return re.findall(r'text-anchor="end">([^<]*)<', drawn)

    drawn = plot("x", "y", counts=[1, 0, 2], names="abc")
    (foot, one), _none, (_foot, two) = (
        map(float, bar) for bar in re.findall(r'class="bar" d="M\S+ (\d+)V([\d.]+)', drawn)
    )
    assert abs((foot - two) - 2 * (foot - one)) < 0.2
    assert ticks(drawn) == ["0", "1", "2"]
    assert ticks(plot("x", "y", counts=[0, 0], names="ab")) == ["0", "1"]
    assert ticks(plot("x", "y", counts=[58], names="a")) == ["0", "10", "20", "30", "40", "50", "60"]
