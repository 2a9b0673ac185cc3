"""Monitoring of competence (ISO/IEC 17025, 6.2.5 f)."""

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from calibration.models import Monitoring
from calibration.services.technical_records import worked_on
from laboratory.models import people_with
from laboratory.models.training import Outcome
from laboratory.services.authorisations import check_procedure_code
from records.access import MANAGERS, Actor
from records.services.editing import Values, assign, editing, require_reason, store
from records.services.notices import notify


def save_monitoring(
    user: Actor, record: Monitoring, values: Values, *, version: int | None = None, reason: str = ""
) -> Monitoring:
    """Whoever records it is its observer. A job gives it its procedure."""
    check_procedure_code(values)
    with editing(user, record, version, reason) as monitoring:
        if not monitoring._state.adding:
            require_reason(reason)
        outcome_before = monitoring.outcome
        assign(monitoring, values)
        if monitoring.outcome != outcome_before or not monitoring.observer_id:
            monitoring.observer_id = user.pk
        monitoring.clean_fields()
        others = [one.name for one in people_with(Monitoring.writers) if one.pk != user.pk]
        if monitoring.person_id == user.pk and others:
            text = _("You cannot record your own monitoring. Ask: %(names)s.")
            raise ValidationError({"person": text % {"names": ", ".join(others)}})
        if job := monitoring.job:
            if monitoring.person_id not in worked_on(job):
                raise ValidationError({"job": _("%(name)s had no part in this job.") % {"name": monitoring.person}})
            if values.get("procedure_code") not in (None, "", job.procedure.code):
                raise ValidationError({"procedure_code": _("The job follows %(code)s.") % {"code": job.procedure.code}})
            monitoring.procedure_code = job.procedure.code
        store(monitoring)
        if monitoring.outcome == Outcome.UNSATISFACTORY != outcome_before:
            notify(
                [one for one in people_with(MANAGERS) if one.pk != user.pk],
                lambda: (
                    _("Unsatisfactory monitoring: review the authorisations of %(name)s") % {"name": monitoring.person},
                    "",
                ),
                monitoring.get_absolute_url(),
            )
        return monitoring
