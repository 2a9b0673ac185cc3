from typing import Unpack

from django import forms
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from assurance.models import CmcEvidence, MethodValidation, Replicate
from assurance.models.method_validation import MOST_JOBS
from calibration.models import Job, Procedure
from instruments.models import ITEMS, Instrument
from laboratory.models import people_with, today
from proficiency.models import ExternalRound
from ui import display
from ui.form_types import FormOptions, Posted, field_as
from ui.forms import RecordForm, Section


def _job_label(job: Job) -> str:
    return f"{job} · {job.item.code} · {display.text(job.performed_on)} · {job.operator}"


def _offer_jobs(form: RecordForm, name: str, condition: Q) -> None:
    form.narrow(name, condition & ~Q(state=Job.State.CANCELLED), "item", "operator")
    vars(form.fields[name]).update(label_from_instance=_job_label)


class ReplicateForm(RecordForm):
    sections = (
        Section("", ("kind", "item", "due_on", "operator", "every_months", "item_limit")),
        Section(_("Jobs"), ("first", "second"), _("One that is left blank is the item's next job to be submitted.")),
    )

    class Meta(RecordForm.Meta):
        model = Replicate
        fields = ["kind", "item", "due_on", "operator", "every_months", "item_limit", "first", "second"]

    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        super().__init__(*args, **kwargs)
        self.narrow("item", Q(kind__in=ITEMS))
        self.narrow("operator", Q(pk__in=[self.instance.operator_id, *(one.pk for one in people_with(Job.writers))]))
        for name in ("first", "second"):
            _offer_jobs(self, name, Q())


class CmcEvidenceForm(RecordForm):
    sections = (
        Section("", ("entry", "procedure", "job")),
        Section(_("Only some of the equipment"), ("equipment",), is_folded=True),
    )

    class Meta(RecordForm.Meta):
        model = CmcEvidence
        fields = ["entry", "procedure", "job", "equipment"]

    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        super().__init__(*args, **kwargs)
        self.narrow("entry", Q(valid_until=None) | Q(valid_until__gte=today()))
        vars(self.fields["entry"]).update(label_from_instance=lambda entry: entry.full_name)
        self.narrow("procedure", Q(state=Procedure.State.APPROVED))
        _offer_jobs(self, "job", Q())
        own = Instrument.visible_to(self.user).filter(owner=None, calibrations__isnull=False).distinct()
        field_as(self, "equipment", forms.ChoiceField).choices = [(one.pk, str(one)) for one in own]


class MethodValidationForm(RecordForm):
    """For a procedure that is already chosen."""

    class Meta(RecordForm.Meta):
        model = MethodValidation
        fields = ["kind", "intended_use", "criteria", "jobs", "rounds"]

    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        super().__init__(*args, **kwargs)
        procedure, cited = self.instance.procedure, self.instance.cited_jobs()
        own = Job.visible_to(self.user).filter(procedure=procedure).exclude(state=Job.State.CANCELLED)
        jobs = dict.fromkeys([*cited, *own.select_related("item", "operator")[:MOST_JOBS]])
        rounds = ExternalRound.visible_to(self.user).filter(Q(is_void=False) | Q(pk__in=self.instance.rounds))
        for name, choices in {
            "jobs": [(one.pk, _job_label(one)) for one in jobs],
            "rounds": [(one.pk, str(one)) for one in rounds if procedure.serves(one.item_kind)],
        }.items():
            field_as(self, name, forms.ChoiceField).choices = choices
            if not choices:
                del self.fields[name]
