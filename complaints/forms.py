from typing import Unpack

from django import forms
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from calibration.models import Certificate, Job
from complaints.models import HANDLERS, Action, Analysed, Complaint, Hold, Impact, Nonconformity, Risk
from complaints.services.intake import ABOUT_A_CERTIFICATE, PORTAL_FIELDS
from laboratory.models import people_with
from metrology.measurands import HUMIDITY
from proficiency.models import Participant, Round
from records.access import STAFF, Role, Roles, holds
from ui.fields import form_field
from ui.form_types import FormOptions, Posted, field_as
from ui.forms import RecordForm, Section, upload_of


def _staff_with(roles: Roles) -> Q:
    return Q(pk__in=[person.pk for person in people_with(roles)])


class CaseForm(RecordForm):
    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        super().__init__(*args, **kwargs)
        if "owner" in self.fields:
            self.narrow("owner", _staff_with(self.instance.owner_roles))
        if "instrument" in self.fields:
            self.narrow("instrument", Q(owner=None))
        if "whys" in self.fields:
            self.fields["whys"].widget.least_rows = 5
        for name in {"source_type", "source_id"} & set(self.fields):
            self.fields[name].widget = forms.HiddenInput()


class PortalComplaintForm(CaseForm):
    file = forms.FileField(label=_("A file that supports it"), required=False)
    shown_when = dict.fromkeys(ABOUT_A_CERTIFICATE, ("certificate", ("*",)))

    class Meta(RecordForm.Meta):
        model = Complaint
        fields = list(PORTAL_FIELDS)

    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        super().__init__(*args, **kwargs)
        chosen = self.data.get("certificate") or self.initial.get("certificate")
        pk = str(getattr(chosen, "pk", chosen))
        certificate = (
            Certificate.visible_to(self.user).filter(pk=pk).first() if pk.isdecimal() and len(pk) < 18 else None
        )
        if names := certificate.content.channels if certificate else []:
            choices = [("", "—"), *((name, name) for name in names)]
            if certificate and len(
                units := {one.channel: one.measurand.symbol for one in certificate.content.result.points}
            ) == len(set(units.values())):
                choices[1:] = [(name, f"{name} ({unit})") for name, unit in units.items()]
            self.fields["channel"] = forms.ChoiceField(label=_("Channel"), choices=choices, required=False)
        else:
            del self.fields["channel"]
        if certificate and certificate.content.inputs.measurand is HUMIDITY:
            has_both = names and certificate.item.item_kind.own_channels
            self.humid_when = {"channel": ["", names[0]]} if has_both else {"certificate": [certificate.pk]}
            self.fields.update({name: form_field(field) for name, field in self.measured.items()})
        if self.instance.pk:
            del self.fields["file"], self.fields["kind"]
        elif not holds(self.user, STAFF):
            rounds = field_as(self, "round", forms.ModelChoiceField)
            rounds.queryset = Round.objects.filter(pk__in=Participant.visible_to(self.user).values("round"))
            if not holds(self.user, frozenset({Role.PARTICIPANT})):
                del self.fields["round"], self.fields["kind"]
            if not holds(self.user, frozenset({Role.CUSTOMER})):
                for name in ("certificate", *ABOUT_A_CERTIFICATE):
                    del self.fields[name]

    def values(self) -> dict[str, object]:
        return {"channel": ""} | super().values() | {"file": upload_of(self.cleaned_data.get("file"))}


class ComplaintForm(PortalComplaintForm):
    sections = (
        Section(
            _("The matter"), ("kind", "received_on", "title", "description"), _("The complainant can read this part.")
        ),
        Section(
            _("What it is about"),
            ("certificate", "channel", "required_U", "own_results", "measured_on", "round", "person", "file"),
        ),
        Section(_("Complainant"), ("organisation", "contact_name", "email", "language")),
        Section(_("Handling"), ("owner",)),
    )

    class Meta(PortalComplaintForm.Meta):
        fields = [*PORTAL_FIELDS, "received_on", "organisation", "contact_name", "email", "language", "person", "owner"]

    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        super().__init__(*args, **kwargs)
        self.narrow("person", Q(organisation=None))


class AnalysisForm(CaseForm):
    class Meta(RecordForm.Meta):
        model = Complaint
        fields = list(Analysed.ANALYSIS)


SOURCED = ["title", "description", "owner", "due_on", "source_type", "source_id"]


class NonconformityForm(CaseForm):
    class Meta(RecordForm.Meta):
        model = Nonconformity
        fields = [*SOURCED, "instrument"]


class ActionForm(CaseForm):
    sections = (
        Section(_("The matter"), ("kind", "title", "description", "correction")),
        Section(_("Cause"), ("whys", "branches", "root_cause", "similar_cases")),
        Section(_("Plan"), ("plan", "criterion", "owner", "due_on")),
    )
    shown_when = dict.fromkeys(["correction", *Analysed.ANALYSIS, "similar_cases"], ("kind", ("corrective",)))

    class Meta(RecordForm.Meta):
        model = Action
        fields = ["kind", *SOURCED, "correction", *Analysed.ANALYSIS, "similar_cases", "plan", "criterion"]


class RiskForm(CaseForm):
    sections = (
        Section(_("The matter"), ("kind", "title", "description")),
        Section(_("Assessment"), ("likelihood", "impact", "treatment", "owner", "due_on")),
    )

    class Meta(RecordForm.Meta):
        model = Risk
        fields = ["kind", *SOURCED, "likelihood", "impact", "treatment"]


class PartForm(CaseForm):
    """Of nonconforming work."""

    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        super().__init__(*args, **kwargs)
        self.fields["nonconformity"].widget = forms.HiddenInput()


class HoldForm(PartForm):
    shown_when = {name: ("kind", (kind.value,)) for kind, name in Hold.LINKS.items()}

    class Meta(RecordForm.Meta):
        model = Hold
        fields = ["nonconformity", "kind", "instrument", "procedure", "job", "releaser"]

    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        super().__init__(*args, **kwargs)
        self.narrow("releaser", _staff_with(HANDLERS))
        self.narrow("job", Q(state__in=[Job.State.OPEN, Job.State.IN_REVIEW]))
        if self.instance.pk:
            self.fields = {name: self.fields[name] for name in ("releaser", "reason", "version")}


class ImpactForm(PartForm):
    shown_when = dict.fromkeys(["errors_found", "relative", "error_U"], ("course", ("step", "drift")))

    class Meta(RecordForm.Meta):
        model = Impact
        fields = [
            "nonconformity",
            "instrument",
            "since",
            "until",
            "course",
            "errors_found",
            "relative",
            "error_U",
            "earlier_correction",
        ]
        widgets = {"course": forms.RadioSelect}

    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        super().__init__(*args, **kwargs)
        estimates = Impact.objects.exclude(nonconformity=self.instance.nonconformity_id).exclude(
            course=Impact.Course.RECORD
        )
        if (chosen := self.initial.get("instrument")) and not self.is_bound:
            estimates = estimates.filter(instrument=chosen)
        if not estimates.exists():
            del self.fields["earlier_correction"]
