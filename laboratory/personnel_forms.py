"""Requirements, training, undertakings and conflicts of interest."""

from typing import Unpack

from django import forms
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from laboratory.models import Conflict, Requirement, Training, people_with
from laboratory.services.authorisations import procedure_codes
from records.access import MANAGERS, MEMBERS, holds
from records.services.steps import password_input
from ui.form_types import FormOptions, Posted
from ui.forms import RecordForm


def procedure_field() -> forms.ChoiceField:
    choices = [("", _("Every procedure")), *((code, code) for code in procedure_codes())]
    return forms.ChoiceField(label=_("Procedure"), choices=choices, required=False)


class AboutAPersonForm(RecordForm):
    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.pk:
            del self.fields["person"]
        else:
            self.narrow("person", Q(pk__in=[one.pk for one in people_with(MEMBERS)]))


class RequirementForm(RecordForm):
    shown_when = {"jobs": ("kind", ("supervised",)), "months": ("kind", ("monitoring",))}

    class Meta(RecordForm.Meta):
        model = Requirement
        fields = ["title", "kind", "jobs", "months", "procedure_code", "acts", "is_void"]

    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        super().__init__(*args, **kwargs)
        self.fields["procedure_code"] = procedure_field()


class TrainingForm(AboutAPersonForm):
    class Meta(RecordForm.Meta):
        model = Training
        fields = [
            "person",
            "title",
            "provider",
            "outcome",
            "completed_on",
            "valid_until",
            "requirements",
            "acts",
            "evaluation",
            "is_void",
        ]

    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        super().__init__(*args, **kwargs)
        usable = Requirement.objects.filter(Q(is_void=False) | Q(pk__in=self.instance.requirements))
        choices = [(one.pk, one.title) for one in usable.exclude(kind=Requirement.Kind.MONITORING)]
        if choices and isinstance(field := self.fields["requirements"], forms.ChoiceField):
            field.choices = choices
        else:
            del self.fields["requirements"]


class ConflictForm(AboutAPersonForm):
    class Meta(RecordForm.Meta):
        model = Conflict
        fields = ["person", "customer", "valid_from", "valid_until", "description", "is_void"]

    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        super().__init__(*args, **kwargs)
        if not holds(self.user, MANAGERS):
            self.fields.pop("person", None)
        elif "person" in self.fields:
            self.fields["person"].required = True


class UndertakingForm(forms.Form):
    documents = forms.RegexField(r"^[0-9]{1,18}( [0-9]{1,18})*$", required=False, widget=forms.HiddenInput)
    password = password_input()

    def clean_documents(self) -> list[int]:
        return [int(pk) for pk in self.cleaned_data["documents"].split()]
