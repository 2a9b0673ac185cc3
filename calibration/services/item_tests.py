"""Test reports: their results, their approval and their PDF."""

from collections.abc import Iterator
from dataclasses import replace

import msgspec
from django.conf import settings
from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calibration import content
from calibration.documents import report_pdf
from calibration.models import ItemTest, ItemTestReport
from calibration.services.issuing import SIGNATORIES, copy_of, letterhead, second_person_obstacles, sign_approval
from laboratory.models import Act, today
from laboratory.services.authorisations import lacking
from laboratory.services.seal import seal_obstacles
from records.access import Actor, Role
from records.errors import Obstacle, Refused, refuse
from records.fields import require_fields
from records.services.editing import Values, assign, editing, save_record, store
from records.services.numbers import next_number
from records.services.printing import Printer
from records.services.steps import Step, password_input, text_input

PRINTER = Printer[ItemTestReport](
    "calibration.print_test_report", lambda report: report_pdf(report.content), ItemTestReport.writers | SIGNATORIES
)


def judged(report: ItemTestReport) -> Iterator[tuple[ItemTest, content.ReportedTest | ValidationError]]:
    """Each result that counts, with its finding, or with what keeps it from having one since the item changed."""
    for test in (test for test in report.tests.all() if not test.is_void):
        try:
            asked = test.requirement
            yield (
                test,
                content.ReportedTest(test.test, asked.clause, asked.unit, test.given, test.notes, test.finding()),
            )
        except ValidationError as error:
            yield test, error


def _problems(report: ItemTestReport) -> list[str]:
    return [f"{test}: {found.messages[0]}" for test, found in judged(report) if isinstance(found, ValidationError)]


def save_report(
    user: Actor, record: ItemTestReport, values: Values, *, version: int | None = None, reason: str = ""
) -> ItemTestReport:
    with editing(user, record, version, reason) as report:
        item = report.item_id
        assign(report, values)
        require_fields(report, "item")
        report.customer = report.item.owner
        if report._state.adding:
            report.number, report.operator_id = next_number("test report", "T", today()), user.pk
        store(report)
        if item not in (None, report.item_id) and report.tests.exists():
            raise ValidationError({"item": gettext("The report has results of another item. Start a new report.")})
        if problems := _problems(report):
            raise ValidationError(problems)
        return report


def save_test(
    user: Actor, record: ItemTest, values: Values, *, version: int | None = None, reason: str = ""
) -> ItemTest:
    report = record.report if record.report_id else values["report"]
    if values.get("report", report) != report:
        raise ValidationError({"report": gettext("A result cannot move to another report.")})
    with editing(user, report, reason=reason) as current:
        test = save_record(user, record, {**values, "report": current}, version=version, reason=reason)
        current.save()  # a new version, so that a signatory's page with the old results is stale
        return test


def reported_tests(report: ItemTestReport) -> tuple[content.ReportedTest, ...]:
    tests = [found for _test, found in judged(report) if isinstance(found, content.ReportedTest)]
    return tuple(sorted(tests, key=lambda test: test.clause))


def report_content(report: ItemTestReport) -> content.ReportContent:
    return copy_of(
        content.ReportContent,
        report,
        **letterhead(report.customer, report.language),
        software_version=settings.LIMS_VERSION,
        item=copy_of(content.Item, report.item, condition="", inspection=""),
        specification=content.Specification(report.edition, report.tolerance_class, ""),
        tolerance=report.tolerance(),
        operator=report.operator.name,
        tests=reported_tests(report),
        approval=None,
        format=content.FORMAT,
    )


def draft_pdf(report: ItemTestReport) -> bytes:
    if obstacle := report.frozen():
        raise Refused(obstacle)
    refuse(_content_obstacles(report))
    return report_pdf(report_content(report))


def _took_part(user: Actor, report: ItemTestReport) -> bool:
    return bool(report.history.filter(history_user=user, state=ItemTestReport.State.OPEN).exists())


def _content_obstacles(report: ItemTestReport) -> Iterator[Obstacle]:
    try:
        report.clean()
    except ValidationError as error:
        yield Obstacle(error.messages[0], report.url("edit"))
        return
    yield from map(Obstacle, _problems(report))
    if not report.tests.filter(is_void=False).exists():
        yield Obstacle(gettext("The report has no results."))


def _obstacles(user: Actor, report: ItemTestReport) -> Iterator[Obstacle]:
    yield from _content_obstacles(report)
    if report.tested_on > today():
        yield Obstacle(gettext("This date is in the future."), report.url("edit"))
    yield from seal_obstacles()
    yield from lacking(report.operator, Act.CALIBRATE, report.tested_on)
    for act in (Act.APPROVE, Act.CONFORMITY):
        yield from lacking(user, act, today())
    yield from second_person_obstacles(_took_part(user, report))


def _approve(user: Actor, report: ItemTestReport) -> None:
    approval = sign_approval(user, report, report.number, _took_part(user, report))
    report.content_data = msgspec.to_builtins(replace(report_content(report), approval=approval))
    report.save()
    PRINTER.start(user, report)


approve = Step[ItemTestReport](
    name="approve",
    label=_("Approve and issue"),
    done=_("The report is issued."),
    explanation=_("Your password is your signature. The report can then never change."),
    roles=SIGNATORIES,
    transition="issue",
    obstacles=_obstacles,
    inputs={"password": password_input()},
    effect=_approve,
    is_main=True,
)
cancel = Step[ItemTestReport](
    name="cancel",
    label=_("Cancel the report"),
    done=_("The report is cancelled."),
    explanation=_("Its number and records stay. It cannot be opened again."),
    roles=ItemTestReport.writers | {Role.QUALITY},
    transition="cancel",
    inputs={"reason": text_input(_("Reason"))},
)

STEPS = (cancel, PRINTER.again, approve)
