"""The travel order and the loops, all on one page."""

import pytest
from django.core.exceptions import ValidationError

from lims.demo.running import add_laboratory
from proficiency.services import participants, rounds
from proficiency.services.order import set_order
from tests.proficiency.small import Small, ago, on
from tests.reading import page_text, send


def test_the_order_and_uneven_loops_are_set_at_once_and_kept(lab):
    small = Small(lab, loop_size=2)
    small.take(rounds.propose)
    a, b, c, browser = small.a, small.b, small.c, lab.browser("coordinator")
    page = send(browser, small.round.url("order"), **{f"loop_{c.pk}": 1})
    assert "Loop 1 would have 3 participants, and the plan allows 2." in page_text(page)
    send(
        browser,
        small.round.url("order"),
        **{f"loop_{c.pk}": 1, f"loop_{a.pk}": 2, f"loop_{b.pk}": 2, f"place_{b.pk}": 1},
    )
    assert small.order() == [(1, c), (2, b), (2, a)]
    assert [visit.starts_on for visit in small.route.pending] == [ago(0), ago(-14), ago(-21)]

    participants.save_participant(lab.coordinator, c, {"absences": [{"first": ago(0), "last": ago(-3)}]})
    late = small.enrol(add_laboratory(lab.cast, "Late Laboratory"))
    small.take(rounds.replan)
    assert small.order() == [(1, c), (2, b), (2, a), (3, late)]
    assert small.route.pending[0].starts_on == ago(-7)
    participants.leave(lab.coordinator, c, reason="Closed")
    assert small.order() == [(1, b), (1, a), (2, late)]


def test_once_it_travels_only_the_stays_that_have_not_begun_move(lab):
    small = Small(lab).start()
    a, b, c = small.a.pk, small.b.pk, small.c.pk
    for stays, cause in [
        ([(b, 1), (a, 1), (c, 1)], "still waiting"),
        ([(b, 1), (b, 1)], "still waiting"),
        ([(b, 1), (c, 3)], "Loop 2 would have nobody"),
        ([(b, 2), (c, 1)], "before those of the next"),
    ]:
        with pytest.raises(ValidationError, match=cause):
            set_order(lab.coordinator, small.round, stays)
    stays = [{"participant": c, "loop_number": 1}, {"participant": b, "loop_number": 2}]
    answer = lab.api("coordinator").post(f"/api/v1/rounds/{small.pk}/order/", {"stays": stays}, format="json")
    assert answer.status_code == 200 and small.order() == [(1, small.a), (1, small.c), (2, small.b)]
    assert "your dates are" in small.c.people[0].notices.first().subject

    small.visit(small.a, 25)
    small.visit(small.c, 20)
    with pytest.raises(ValidationError, match="is loop 2"):
        set_order(lab.coordinator, small.round, [(b, 1)])


def test_all_loops_are_judged_at_once_or_none(lab):
    small = Small(lab, loop_size=2).start()
    small.visit(small.a, 25)
    small.visit(small.b, 22)
    small.come_home(20)
    with on(18):
        small.hand_over("departure")
    small.visit(small.c, 15)
    small.come_home(values=("0.7310", "0.9"))
    browser, url = lab.browser("coordinator"), small.round.url("judge-loops")
    first, last = (loop.pk for loop in small.round.loops.all())
    assert browser.get(url).context["form"].initial == {f"decision_{first}": "accepted"}
    page = browser.post(url, {f"decision_{first}": "accepted", f"decision_{last}": "accepted"})
    assert list(page.context["form"].errors) == [f"reason_{last}"]
    assert not small.round.loops.exclude(decision="").exists()
    browser.post(url, {f"decision_{first}": "accepted", f"decision_{last}": "void", f"reason_{last}": "A knock"})
    assert [(one.decision, one.grounds) for one in small.round.loops.all()] == [("accepted", ""), ("void", "A knock")]
