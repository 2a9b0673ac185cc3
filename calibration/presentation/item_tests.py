"""A test report's results."""

from dataclasses import dataclass

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calibration.content import ReportContent, ReportedTest
from calibration.models.item_tests import TESTS, ItemTest
from calibration.presentation.wording import specification_text
from metrology.editions import EDITIONS, Edition
from metrology.type_tests import Outcome
from records.localisation import figure
from ui.display import badge, facts

_OUTCOMES = {
    Outcome.RECORDED: (_("Recorded"), "quiet"),
    Outcome.PASS: (_("Pass"), "good"),
    Outcome.UNDECIDED: (_("Undecided"), "warn"),
    Outcome.FAIL: (_("Fail"), "bad"),
}


@dataclass(frozen=True)
class ResultRow:
    reported: ReportedTest

    @property
    def name(self) -> str:
        return str(TESTS[self.reported.test])

    @property
    def given(self) -> list[tuple[str, str]]:
        return facts(
            ItemTest(**self.reported.given), [name for name in self.reported.given if name not in ("value", "U")]
        )

    @property
    def value(self) -> str:
        finding, unit = self.reported.finding, self.reported.unit
        if finding.value is None:
            return gettext("Satisfactory") if finding.outcome is Outcome.PASS else gettext("Not satisfactory")
        return (
            f"({figure(finding.value)} ± {figure(finding.U)}) {unit}"
            if finding.U
            else f"{figure(finding.value)} {unit}"
        )

    @property
    def limit(self) -> str:
        limit, unit = self.reported.finding.limit, self.reported.unit
        sign = {"MΩ": "≥ ", "°C": "±"}.get(unit, "≤ ")
        return "—" if limit is None else f"{sign}{figure(limit)} {unit}"

    @property
    def badge(self) -> str:
        return badge(*_OUTCOMES[self.reported.finding.outcome])


@dataclass(frozen=True)
class ReportView:
    content: ReportContent

    @property
    def edition(self) -> Edition:
        return EDITIONS[self.content.specification.edition]

    @property
    def specification_text(self) -> str:
        return specification_text(self.content.specification, self.content.tolerance)

    @property
    def rows(self) -> list[ResultRow]:
        return list(map(ResultRow, self.content.tests))

    @property
    def badge(self) -> str:
        outcome = self.content.outcome
        return badge(*_OUTCOMES[outcome]) if outcome else ""
