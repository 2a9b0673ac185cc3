import pytest

from audits.services.readiness import Readiness
from audits.services.walks.round import RoundWalk
from laboratory.models import Laboratory, Rule, today
from laboratory.services.laboratory import save_laboratory
from lims.demo import collusion
from lims.demo.running import Running, add_laboratory
from lims.demo.timeline import Timeline, morning
from proficiency.services import rounds, signing, submissions
from records import clock
from records.errors import Refused
from tests.proficiency.small import Small, rows
from tests.reading import page_text, send


def test_results_wait_for_the_undertaking_only_under_the_rule(lab):
    small = Small(lab)
    late = small.enrol(add_laboratory(lab.cast, "Fourth"), undertakes=False)
    small.a.undertaken_on = small.a.undertaken_by = None
    small.a.save()
    small.start().hand_over("arrival", small.a)
    submissions.save_results(lab.participant, small.a, {"measured_on": today(), "results": rows("0.7")})
    with pytest.raises(Refused, match="undertaking against collusion"):
        submissions.submit(lab.participant, small.a)
    listed = Readiness(lab.quality).figures["collusion"]
    assert (listed.is_gap, {row.label for row in listed.listed}) == (True, {str(small.a), str(late)})
    assert lab.api("participant2").post(f"/api/v1/participants/{small.a.pk}/undertake/").status_code == 404

    save_laboratory(lab.admin, Laboratory.current(), {"rules_on": [], "rules_off": Rule.values}, reason="R")
    submissions.submit(lab.participant, small.a)
    assert not Readiness(lab.quality).figures["collusion"].is_gap
    send(lab.browser("participant"), small.a.url("undertake"))
    given = lab.api("participant").get(f"/api/v1/participants/{small.a.pk}/").json()
    assert (given["undertaken_on"], given["undertaking"][:31]) == (str(today()), "We will report our own measurem")


def test_the_demos_copy_is_queried_by_its_codes_and_reaches_no_participant(lab):
    timeline = Timeline()
    collusion.tell(timeline, lab.cast, lab.equipment)
    for day, event in timeline.events:
        with clock.as_of(morning(day)):
            event()
    running = Running.existing(lab.cast, collusion.TITLE)
    pair = list(running.round.participants.filter(place__in=[2, 3]))
    (query,) = signing.QUERIES.of(running.round)
    assert "0.003 °C at 6 of 6 points" in str(query.message)
    assert all(one.code in str(query.message) and one.name not in str(query.message) for one in pair)

    running.comment(close="The raw records of both were examined.")
    running.take(rounds.publish_draft)
    running.take(rounds.publish_final, reason="All agree")
    walked = [str(one.text) for one in RoundWalk(running.round, pair[1]).submissions()]
    assert any("constant offset" in text and "raw records" in text for text in walked)
    for document in running.round.documents.all():
        assert "offset" not in str(document.content_data)
        assert "were examined" not in str(document.content_data)
    lab.cast.people["copier"] = pair[1].people[0]
    assert "offset" not in page_text(lab.browser("copier").get(pair[1].url("detail")))
    assert lab.api("copier").get(f"/api/v1/rounds/{running.pk}/queries/").status_code == 403
    assert lab.browser("copier").get(running.round.url("scores")).status_code in (403, 404)
