"""A small round, taken as far as a test needs."""

import datetime as dt

from laboratory.models import today
from lims.demo.running import Running, add_laboratory, add_thermometer
from lims.demo.timeline import morning
from proficiency.route import Route
from proficiency.services import rounds
from records import clock

POINTS = ["0", "100"]


def ago(days):
    return today() - dt.timedelta(days)


def on(days_ago):
    return clock.as_of(morning(ago(days_ago)))


def rows(*values, U="0.040"):
    return [{"nominal": t, "value": x, "U": U, "k": "2"} for t, x in zip(POINTS, values, strict=False)]


class Small(Running):
    """`a` is the demo's `participant`, `b` its `participant2`. The standard leaves 30 days ago."""

    def __init__(self, lab, third=None, code="TS-9", **design):
        self.lab = lab
        with on(30):
            super().__init__(lab.cast, "Small round", POINTS, today(), **design)
            self.prepare(add_thermometer(lab.cast, code))
            organisations = lab.cast.organisations
            third = third or add_laboratory(lab.cast, "Third Laboratory" + code.removeprefix("TS-9"))
            self.a, self.b, self.c = (
                self.enrol(who, place=place)
                for place, who in enumerate([organisations["laboratory"], organisations["metrology"], third], 1)
            )

    @property
    def route(self):
        return Route(self.round)

    def start(self):
        with on(30):
            self.take(rounds.propose)
            self.measure(rows("0.7310", "0.8310", U="0.030"))
            self.take(rounds.start)
            self.hand_over("departure")
        return self

    def visit(self, one, days_ago, *values, **more):
        with on(days_ago):
            self.hand_over("arrival", one)
            if values:
                self.report(one, rows(*values), **more)
            self.hand_over("departure", one)

    def come_home(self, days_ago=10, values=("0.7310", "0.8310")):
        with on(days_ago):
            self.hand_over("arrival")
            self.measure(rows(*values, U="0.030"))

    def circulate(self):
        """With a root sum of squares of 0.05, En is 20 times the difference."""
        self.visit(self.a, 25, "0.741", "0.821")
        self.visit(self.b, 20, "0.6660", "0.8560")
        self.visit(self.c, 15, "0.7770")
        self.come_home()
        return self

    def scored(self):
        self.start().circulate().score()
        return self

    def published(self):
        self.scored().comment()
        self.take(rounds.publish_draft)
        return self

    def order(self):
        return [(visit.loop.number, visit.participant) for visit in self.route.pending]
