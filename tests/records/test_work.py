import datetime as dt

from django.utils import timezone

from calibration.services.certificates import PRINTER
from records.models import Attachment, Work
from records.services.printing import stored_pdf
from records.services.work import MOST_ATTEMPTS, perform, perform_queued, recover
from tests.reading import page_text


def test_a_task_delivered_or_queued_twice_makes_one_pdf(lab):
    certificate = lab.issue(lab.direct_job())
    first, second = PRINTER.kind.latest(certificate), PRINTER.kind.enqueue(lab.signatory, certificate)
    for work in (first, first, second):
        perform(work.pk)
    assert Attachment.of(certificate).filter(purpose="pdf").count() == 1
    assert list(Work.of(certificate).values_list("status", "attempts")) == [("done", 1), ("done", 1)]


def test_work_left_running_by_a_dead_worker_is_queued_again(lab):
    work = Work.objects.filter(pk=PRINTER.kind.latest(lab.issue(lab.direct_job())).pk)
    work.update(status="running", attempts=1)
    recover()
    assert work.get().status == "running"  # its worker may be alive
    work.update(touched_at=timezone.now() - dt.timedelta(minutes=3))
    recover()
    assert work.get().status == "queued"


def test_work_that_keeps_failing_stops_says_so_and_can_be_started_again(lab, settings, tmp_path):
    certificate = lab.issue(lab.direct_job())
    files, settings.MEDIA_ROOT = settings.MEDIA_ROOT, tmp_path / "unmounted"
    perform_queued()
    work = PRINTER.kind.latest(certificate)
    assert (work.status, work.attempts) == ("failed", MOST_ATTEMPTS)
    assert "The background task failed" in page_text(lab.browser("signatory").get(certificate.get_absolute_url()))

    settings.MEDIA_ROOT = files
    PRINTER.again(lab.signatory, certificate)
    perform_queued()
    certificate.refresh_from_db()
    assert stored_pdf(certificate).startswith(b"%PDF")


def test_the_page_polls_until_the_work_is_done(lab):
    certificate = lab.issue(lab.direct_job())
    url, client = f"/work/{PRINTER.kind.latest(certificate).pk}/", lab.browser("signatory")
    assert url in client.get(certificate.get_absolute_url()).content.decode()
    assert "HX-Refresh" not in client.get(url)
    perform_queued()
    assert client.get(url)["HX-Refresh"] == "true"
