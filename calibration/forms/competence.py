from typing import Unpack

from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from calibration.models import Job, Monitoring, Supervision
from laboratory.models import Act, Authorisation, people_with
from laboratory.personnel_forms import AboutAPersonForm, procedure_field
from records.access import MEMBERS
from ui.form_types import FormOptions, Posted
from ui.forms import RecordForm


class SupervisionForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Supervision
        fields = ["job", "supervisor", "is_void"]

    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        super().__init__(*args, **kwargs)
        able = {one.person_id for one in Authorisation.objects.all() if Act.CALIBRATE in one.acts}
        present = [one.pk for one in people_with(MEMBERS) if one.pk in able]
        self.narrow("supervisor", Q(pk__in=present) | Q(pk=self.instance.supervisor_id))
        if self.instance.pk:
            del self.fields["job"]
        else:
            self.narrow("job", Q(state=Job.State.OPEN))


class MonitoringForm(AboutAPersonForm):
    class Meta(RecordForm.Meta):
        model = Monitoring
        fields = ["person", "act", "job", "procedure_code", "method", "done_on", "outcome", "findings", "is_void"]

    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        super().__init__(*args, **kwargs)
        self.fields["procedure_code"] = procedure_field()
        self.fields["procedure_code"].help_text = _("With a job, it is the job's.")
