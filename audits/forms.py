from typing import Any, Unpack

from django import forms
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from audits.models import AUDITORS, Answer, Audit, Checklist, Failure, Finding, Review, Sample, VerticalAudit
from audits.models.oversight import TOPICS
from audits.services.reviews import inputs_of
from laboratory.models import people_with
from records.access import MEMBERS
from records.localisation import sentence
from ui.form_types import FormOptions, Posted, field_as
from ui.forms import RecordForm, Section


class AuditForm(RecordForm):
    sections = (
        Section(_("Audit"), ("kind", "title", "day", "scope", "criteria", "plan")),
        Section(_("People"), ("auditors", "outside_auditors", "auditee")),
        Section(_("What it covers"), ("clauses", "scope_entries", "checklists", "witnessed_job")),
    )
    shown_when = {"auditors": ("kind", ("internal",))}

    class Meta(RecordForm.Meta):
        model = Audit
        fields = [
            *["kind", "title", "day", "scope", "criteria", "plan", "auditors", "outside_auditors", "auditee"],
            *["clauses", "scope_entries", "checklists", "witnessed_job"],
        ]

    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        super().__init__(*args, **kwargs)
        auditors = field_as(self, "auditors", forms.ChoiceField)
        auditors.choices = [(person.pk, person.name) for person in people_with(AUDITORS)]
        self.narrow("auditee", Q(pk__in=[person.pk for person in people_with(MEMBERS)]))
        self.fields["clauses"].widget.attrs["class"] = "in-columns"
        for name in ("kind", "checklists", "clauses") if self.instance.is_running else ():
            del self.fields[name]


class ChecklistForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Checklist
        fields = ["title", "title_es", "questions"]


class AnswersForm(forms.Form):
    """All the questions of one audit."""

    def __init__(self, *args: Any, answers: list[Answer]) -> None:
        super().__init__(*args)
        self.answers = answers
        box = forms.Textarea({"rows": 1, "aria-label": _("Evidence"), "placeholder": _("Evidence")})
        for one in answers:
            self.fields[f"result-{one.pk}"] = forms.ChoiceField(
                choices=Answer.Result.choices,
                widget=forms.RadioSelect,
                initial=one.result,
                required=False,
                show_hidden_initial=True,
            )
            self.fields[f"evidence-{one.pk}"] = forms.CharField(
                widget=box, initial=one.evidence, required=False, max_length=2000, show_hidden_initial=True
            )
            self.fields[f"version-{one.pk}"] = forms.IntegerField(widget=forms.HiddenInput, initial=one.version)

    def changes(self) -> list[tuple[Answer, dict[str, str], int]]:
        """Only what this person has changed, so that two auditors can work at once."""
        found = []
        for one in self.answers:
            names = {name: f"{name}-{one.pk}" for name in ("result", "evidence")}
            if set(names.values()) & set(self.changed_data):
                values = {name: self.cleaned_data[field] for name, field in names.items()}
                found.append((one, values, self.cleaned_data[f"version-{one.pk}"]))
        return found


class FindingForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Finding
        fields = ["audit", "vertical_audit", "step", "title", "clause", "grade", "evidence"]

    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        super().__init__(*args, **kwargs)
        for name in ("audit", "vertical_audit", "step"):
            self.fields[name].widget = forms.HiddenInput()


class PartOfAuditForm(RecordForm):
    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        super().__init__(*args, **kwargs)
        self.narrow("audit", Q(state=Audit.State.RUNNING))


class VerticalAuditForm(PartOfAuditForm):
    class Meta(RecordForm.Meta):
        model = VerticalAudit
        fields = ["certificate", "round", "participant", "audit"]


class SampleForm(PartOfAuditForm):
    class Meta(RecordForm.Meta):
        model = Sample
        fields = ["population", "since", "until", "size", "seed", "audit"]


class ReviewForm(RecordForm):
    """A box for each topic, once the review has its period."""

    class Meta(RecordForm.Meta):
        model = Review
        fields = ["since", "until", "held_on", "attendees"]

    sections = (Section("", ("since", "until", "held_on", "attendees")), Section(_("Minutes"), tuple(TOPICS)))

    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        super().__init__(*args, **kwargs)
        inputs = inputs_of(self.instance) if self.instance.pk else {}
        for key, topic in TOPICS.items() if self.instance.pk else ():
            self.fields[key] = forms.CharField(
                label=topic.title,
                help_text=" ".join(sentence(one.text) for one in inputs.get(key, ())),
                initial=self.instance.said(key),
                widget=forms.Textarea({"rows": 2}),
                required=False,
                max_length=4000,
            )

    def values(self) -> dict[str, object]:
        given = super().values()
        return {"notes": [{"topic": key, "text": text} for key in TOPICS if (text := given.pop(key, ""))], **given}


class FailureForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Failure
        fields = ["day", "title", "description", "action_taken"]
