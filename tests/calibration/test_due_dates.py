"""Items' due dates, their reminders, and requesting them again."""

import datetime as dt

from dateutil.relativedelta import relativedelta

from calibration.models import Request
from calibration.services.due_dates import TOPIC, due_date_of, remind_customers, set_due_date
from laboratory.models import today
from records.services.editing import save_record
from tests.reading import page_text, send

SOON = dt.timedelta(days=20)


def test_a_new_certificate_moves_the_date_on_and_does_not_print_it(lab):
    job = lab.direct_job()
    assert due_date_of(job.item) is None
    item = set_due_date(lab.customer, job.item, {"next_due": today() + SOON, "interval_months": 6})
    assert due_date_of(item).due_on == today() + SOON and due_date_of(item).is_requested
    assert lab.issue(job).content.recalibration_on is None
    assert due_date_of(item).due_on == job.last_day + relativedelta(months=6)
    item = set_due_date(lab.customer, item, {"next_due": today() + SOON})
    assert due_date_of(item).due_on == today() + SOON
    assert due_date_of(save_record(lab.quality, item, {"owner": lab.customer2.organisation})) is None


def test_one_reminder_and_one_click(lab):
    job = lab.direct_job()
    item, portal = lab.issue(job).item, lab.browser("customer")
    send(portal, item.url("due-date"), next_due=str(today() + SOON))
    remind_customers(today() - SOON)
    assert not lab.customer.notices.filter(topic=TOPIC).exists()
    for day in (today(), today(), today() + SOON):
        remind_customers(day)
    assert item.code in lab.customer.notices.get(topic=TOPIC).text
    assert f"Calibration of {item.code}" in page_text(portal.get("/"))

    other = lab.api("customer2")
    assert other.get("/api/v1/due-items/").json()["results"] == []
    assert other.post("/api/v1/due-items/", {"items": [item.pk]}).status_code == 400
    assert other.post(f"/api/v1/instruments/{item.pk}/due-date/", {"next_due": None}).status_code == 404

    assert f'value="{item.pk}" aria-label="{item.code}" checked' in portal.get("/items/due/").text
    portal.post("/items/due/", {"items": [item.pk]})
    assert "already been requested" in page_text(portal.post("/items/due/", {"items": [item.pk]}))
    assert Request.objects.get().items.get().nominals == sorted(point.celsius for point in job.points.all())
    own = lab.api("customer").post(f"/api/v1/instruments/{item.pk}/due-date/", {"has_reminders": False}).json()
    assert (own["next_due"], own["interval_months"], own["has_reminders"]) == (str(today() + SOON), 12, False)
