import django.core.validators
import django.db.models.deletion
import django_fsm
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import laboratory.models.laboratory
import records.clock
import records.fields
from records.first_tables import FirstTables


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("calibration", "0001_initial"),
        ("proficiency", "0001_initial"),
        ("records", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        FirstTables(
            migrations.CreateModel(
                name="Checklist",
                fields=[
                    (
                        "id",
                        models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID"),
                    ),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("title", models.CharField(max_length=200, verbose_name="title")),
                    ("title_es", models.CharField(blank=True, max_length=200, verbose_name="title in Spanish")),
                    ("questions", records.fields.RowsField(blank=True, default=list, verbose_name="questions")),
                ],
                options={
                    "verbose_name": "checklist",
                    "verbose_name_plural": "checklists",
                    "ordering": ["id"],
                },
            ),
            migrations.CreateModel(
                name="Failure",
                fields=[
                    (
                        "id",
                        models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID"),
                    ),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("day", models.DateField(default=laboratory.models.laboratory.today, verbose_name="date")),
                    ("title", models.CharField(max_length=200, verbose_name="what failed")),
                    ("description", models.TextField(blank=True, max_length=3000, verbose_name="description")),
                    (
                        "action_taken",
                        models.TextField(
                            blank=True,
                            help_text="At once, and so that it does not happen again.",
                            max_length=3000,
                            verbose_name="what was done",
                        ),
                    ),
                    ("work", models.UUIDField(blank=True, editable=False, null=True)),
                ],
                options={
                    "verbose_name": "system failure",
                    "verbose_name_plural": "system failures",
                    "ordering": ["-day", "-id"],
                },
            ),
            migrations.CreateModel(
                name="Audit",
                fields=[
                    (
                        "id",
                        models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID"),
                    ),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("number", models.CharField(editable=False, max_length=50, unique=True, verbose_name="number")),
                    (
                        "kind",
                        models.CharField(
                            choices=[("internal", "Internal audit"), ("external", "External assessment")],
                            default="internal",
                            max_length=10,
                            verbose_name="kind",
                        ),
                    ),
                    ("title", models.CharField(max_length=200, verbose_name="title")),
                    ("day", models.DateField(db_index=True, verbose_name="date")),
                    ("scope", models.TextField(max_length=3000, verbose_name="what is audited")),
                    (
                        "criteria",
                        models.TextField(
                            help_text="The standards, rules and documents to judge it against.",
                            max_length=3000,
                            verbose_name="criteria",
                        ),
                    ),
                    (
                        "plan",
                        models.TextField(
                            blank=True, help_text="Times, people and methods.", max_length=6000, verbose_name="plan"
                        ),
                    ),
                    ("clauses", records.fields.ChoicesField(default=list, verbose_name="clauses")),
                    (
                        "scope_entries",
                        records.fields.LinksField(blank=True, default=list, verbose_name="lines of the scope"),
                    ),
                    (
                        "checklists",
                        records.fields.LinksField(
                            blank=True,
                            default=list,
                            help_text="Their questions on the chosen clauses are copied when the audit starts.",
                            verbose_name="checklists",
                        ),
                    ),
                    ("auditors", records.fields.LinksField(blank=True, default=list, verbose_name="auditors")),
                    (
                        "outside_auditors",
                        models.CharField(
                            blank=True,
                            help_text="Names and organisation.",
                            max_length=300,
                            verbose_name="auditors from outside",
                        ),
                    ),
                    ("conclusions", models.TextField(blank=True, verbose_name="conclusions")),
                    ("reported_on", models.DateField(blank=True, null=True, verbose_name="reported on")),
                    ("closed_on", models.DateField(blank=True, null=True, verbose_name="closed on")),
                    (
                        "state",
                        django_fsm.FSMField(
                            choices=[
                                ("planned", "Planning"),
                                ("running", "Under way"),
                                ("reported", "Follow-up"),
                                ("closed", "Closure"),
                                ("cancelled", "Dropped"),
                            ],
                            db_index=True,
                            default="planned",
                            max_length=50,
                            verbose_name="stage",
                        ),
                    ),
                    (
                        "auditee",
                        models.ForeignKey(
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                            verbose_name="who answers for the area",
                        ),
                    ),
                    (
                        "pdf",
                        models.ForeignKey(
                            blank=True,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to="records.attachment",
                        ),
                    ),
                    (
                        "witnessed_job",
                        models.ForeignKey(
                            blank=True,
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to="calibration.job",
                            verbose_name="job witnessed",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "audit",
                    "verbose_name_plural": "audits",
                    "ordering": ["-day", "-id"],
                },
            ),
            migrations.CreateModel(
                name="Answer",
                fields=[
                    (
                        "id",
                        models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID"),
                    ),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    (
                        "clause",
                        models.CharField(
                            choices=[
                                ("17025/4.1", "17025 §4.1 Impartiality"),
                                ("17025/4.2", "17025 §4.2 Confidentiality"),
                                ("17025/5", "17025 §5 Structure"),
                                ("17025/6.2", "17025 §6.2 Personnel"),
                                ("17025/6.3", "17025 §6.3 Rooms and environment"),
                                ("17025/6.4", "17025 §6.4 Equipment"),
                                ("17025/6.5", "17025 §6.5 Traceability"),
                                ("17025/6.6", "17025 §6.6 Outside suppliers"),
                                ("17025/7.1", "17025 §7.1 Contract review"),
                                ("17025/7.2", "17025 §7.2 Methods"),
                                ("17025/7.4", "17025 §7.4 Handling of items"),
                                ("17025/7.5", "17025 §7.5 Technical records"),
                                ("17025/7.6", "17025 §7.6 Uncertainty"),
                                ("17025/7.7", "17025 §7.7 Validity of results"),
                                ("17025/7.8", "17025 §7.8 Certificates"),
                                ("17025/7.9", "17025 §7.9 Complaints"),
                                ("17025/7.10", "17025 §7.10 Nonconforming work"),
                                ("17025/7.11", "17025 §7.11 Data and software"),
                                ("17025/8.2", "17025 §8.2 Policies and objectives"),
                                ("17025/8.3", "17025 §8.3 Document control"),
                                ("17025/8.4", "17025 §8.4 Control of records"),
                                ("17025/8.5", "17025 §8.5 Risks"),
                                ("17025/8.6", "17025 §8.6 Improvement and feedback"),
                                ("17025/8.7", "17025 §8.7 Corrective actions"),
                                ("17025/8.8", "17025 §8.8 Internal audits"),
                                ("17025/8.9", "17025 §8.9 Management reviews"),
                                ("17043/4.2", "17043 §4.2 Participants' confidentiality"),
                                ("17043/6.4", "17043 §6.4 Outsourced work in rounds"),
                                ("17043/7.1", "17043 §7.1 Informing participants"),
                                ("17043/7.2", "17043 §7.2 Design of rounds"),
                                ("17043/7.3", "17043 §7.3 Travelling standards"),
                                ("17043/7.4", "17043 §7.4 Scores and reports"),
                                ("17043/7.5", "17043 §7.5 Records of rounds"),
                                ("17043/7.6", "17043 §7.6 Participants' complaints"),
                                ("17043/7.7", "17043 §7.7 Appeals"),
                            ],
                            editable=False,
                            max_length=12,
                            verbose_name="clause",
                        ),
                    ),
                    ("question", models.CharField(editable=False, max_length=400, verbose_name="question")),
                    ("question_es", models.CharField(blank=True, editable=False, max_length=400)),
                    (
                        "result",
                        models.CharField(
                            blank=True,
                            choices=[
                                ("conforms", "Conforms"),
                                ("finding", "Finding"),
                                ("not_applicable", "Not applicable"),
                            ],
                            max_length=20,
                            verbose_name="result",
                        ),
                    ),
                    ("evidence", models.TextField(blank=True, max_length=2000, verbose_name="evidence")),
                    (
                        "audit",
                        models.ForeignKey(
                            editable=False,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="answers",
                            to="audits.audit",
                        ),
                    ),
                    (
                        "checklist",
                        models.ForeignKey(
                            editable=False,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to="audits.checklist",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "answer",
                    "verbose_name_plural": "answers",
                    "ordering": ["id"],
                },
            ),
            migrations.CreateModel(
                name="HistoricalAnswer",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    (
                        "clause",
                        models.CharField(
                            choices=[
                                ("17025/4.1", "17025 §4.1 Impartiality"),
                                ("17025/4.2", "17025 §4.2 Confidentiality"),
                                ("17025/5", "17025 §5 Structure"),
                                ("17025/6.2", "17025 §6.2 Personnel"),
                                ("17025/6.3", "17025 §6.3 Rooms and environment"),
                                ("17025/6.4", "17025 §6.4 Equipment"),
                                ("17025/6.5", "17025 §6.5 Traceability"),
                                ("17025/6.6", "17025 §6.6 Outside suppliers"),
                                ("17025/7.1", "17025 §7.1 Contract review"),
                                ("17025/7.2", "17025 §7.2 Methods"),
                                ("17025/7.4", "17025 §7.4 Handling of items"),
                                ("17025/7.5", "17025 §7.5 Technical records"),
                                ("17025/7.6", "17025 §7.6 Uncertainty"),
                                ("17025/7.7", "17025 §7.7 Validity of results"),
                                ("17025/7.8", "17025 §7.8 Certificates"),
                                ("17025/7.9", "17025 §7.9 Complaints"),
                                ("17025/7.10", "17025 §7.10 Nonconforming work"),
                                ("17025/7.11", "17025 §7.11 Data and software"),
                                ("17025/8.2", "17025 §8.2 Policies and objectives"),
                                ("17025/8.3", "17025 §8.3 Document control"),
                                ("17025/8.4", "17025 §8.4 Control of records"),
                                ("17025/8.5", "17025 §8.5 Risks"),
                                ("17025/8.6", "17025 §8.6 Improvement and feedback"),
                                ("17025/8.7", "17025 §8.7 Corrective actions"),
                                ("17025/8.8", "17025 §8.8 Internal audits"),
                                ("17025/8.9", "17025 §8.9 Management reviews"),
                                ("17043/4.2", "17043 §4.2 Participants' confidentiality"),
                                ("17043/6.4", "17043 §6.4 Outsourced work in rounds"),
                                ("17043/7.1", "17043 §7.1 Informing participants"),
                                ("17043/7.2", "17043 §7.2 Design of rounds"),
                                ("17043/7.3", "17043 §7.3 Travelling standards"),
                                ("17043/7.4", "17043 §7.4 Scores and reports"),
                                ("17043/7.5", "17043 §7.5 Records of rounds"),
                                ("17043/7.6", "17043 §7.6 Participants' complaints"),
                                ("17043/7.7", "17043 §7.7 Appeals"),
                            ],
                            editable=False,
                            max_length=12,
                            verbose_name="clause",
                        ),
                    ),
                    ("question", models.CharField(editable=False, max_length=400, verbose_name="question")),
                    ("question_es", models.CharField(blank=True, editable=False, max_length=400)),
                    (
                        "result",
                        models.CharField(
                            blank=True,
                            choices=[
                                ("conforms", "Conforms"),
                                ("finding", "Finding"),
                                ("not_applicable", "Not applicable"),
                            ],
                            max_length=20,
                            verbose_name="result",
                        ),
                    ),
                    ("evidence", models.TextField(blank=True, max_length=2000, verbose_name="evidence")),
                    ("history_id", models.AutoField(primary_key=True, serialize=False)),
                    ("history_date", models.DateTimeField(db_index=True)),
                    ("history_change_reason", models.TextField(null=True)),
                    (
                        "history_type",
                        models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                    ),
                    (
                        "audit",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="audits.audit",
                        ),
                    ),
                    (
                        "checklist",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="audits.checklist",
                        ),
                    ),
                    (
                        "history_user",
                        models.ForeignKey(
                            null=True,
                            on_delete=django.db.models.deletion.SET_NULL,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                        ),
                    ),
                ],
                options={
                    "verbose_name": "historical answer",
                    "verbose_name_plural": "historical answers",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="HistoricalAudit",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("number", models.CharField(db_index=True, editable=False, max_length=50, verbose_name="number")),
                    (
                        "kind",
                        models.CharField(
                            choices=[("internal", "Internal audit"), ("external", "External assessment")],
                            default="internal",
                            max_length=10,
                            verbose_name="kind",
                        ),
                    ),
                    ("title", models.CharField(max_length=200, verbose_name="title")),
                    ("day", models.DateField(db_index=True, verbose_name="date")),
                    ("scope", models.TextField(max_length=3000, verbose_name="what is audited")),
                    (
                        "criteria",
                        models.TextField(
                            help_text="The standards, rules and documents to judge it against.",
                            max_length=3000,
                            verbose_name="criteria",
                        ),
                    ),
                    (
                        "plan",
                        models.TextField(
                            blank=True, help_text="Times, people and methods.", max_length=6000, verbose_name="plan"
                        ),
                    ),
                    ("clauses", records.fields.ChoicesField(default=list, verbose_name="clauses")),
                    (
                        "scope_entries",
                        records.fields.LinksField(blank=True, default=list, verbose_name="lines of the scope"),
                    ),
                    (
                        "checklists",
                        records.fields.LinksField(
                            blank=True,
                            default=list,
                            help_text="Their questions on the chosen clauses are copied when the audit starts.",
                            verbose_name="checklists",
                        ),
                    ),
                    ("auditors", records.fields.LinksField(blank=True, default=list, verbose_name="auditors")),
                    (
                        "outside_auditors",
                        models.CharField(
                            blank=True,
                            help_text="Names and organisation.",
                            max_length=300,
                            verbose_name="auditors from outside",
                        ),
                    ),
                    ("conclusions", models.TextField(blank=True, verbose_name="conclusions")),
                    ("reported_on", models.DateField(blank=True, null=True, verbose_name="reported on")),
                    ("closed_on", models.DateField(blank=True, null=True, verbose_name="closed on")),
                    (
                        "state",
                        django_fsm.FSMField(
                            choices=[
                                ("planned", "Planning"),
                                ("running", "Under way"),
                                ("reported", "Follow-up"),
                                ("closed", "Closure"),
                                ("cancelled", "Dropped"),
                            ],
                            db_index=True,
                            default="planned",
                            max_length=50,
                            verbose_name="stage",
                        ),
                    ),
                    ("history_id", models.AutoField(primary_key=True, serialize=False)),
                    ("history_date", models.DateTimeField(db_index=True)),
                    ("history_change_reason", models.TextField(null=True)),
                    (
                        "history_type",
                        models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                    ),
                    (
                        "auditee",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                            verbose_name="who answers for the area",
                        ),
                    ),
                    (
                        "history_user",
                        models.ForeignKey(
                            null=True,
                            on_delete=django.db.models.deletion.SET_NULL,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                        ),
                    ),
                    (
                        "pdf",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="records.attachment",
                        ),
                    ),
                    (
                        "witnessed_job",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="calibration.job",
                            verbose_name="job witnessed",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "historical audit",
                    "verbose_name_plural": "historical audits",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="HistoricalChecklist",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("title", models.CharField(max_length=200, verbose_name="title")),
                    ("title_es", models.CharField(blank=True, max_length=200, verbose_name="title in Spanish")),
                    ("questions", records.fields.RowsField(blank=True, default=list, verbose_name="questions")),
                    ("history_id", models.AutoField(primary_key=True, serialize=False)),
                    ("history_date", models.DateTimeField(db_index=True)),
                    ("history_change_reason", models.TextField(null=True)),
                    (
                        "history_type",
                        models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                    ),
                    (
                        "history_user",
                        models.ForeignKey(
                            null=True,
                            on_delete=django.db.models.deletion.SET_NULL,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                        ),
                    ),
                ],
                options={
                    "verbose_name": "historical checklist",
                    "verbose_name_plural": "historical checklists",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="HistoricalFailure",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("day", models.DateField(default=laboratory.models.laboratory.today, verbose_name="date")),
                    ("title", models.CharField(max_length=200, verbose_name="what failed")),
                    ("description", models.TextField(blank=True, max_length=3000, verbose_name="description")),
                    (
                        "action_taken",
                        models.TextField(
                            blank=True,
                            help_text="At once, and so that it does not happen again.",
                            max_length=3000,
                            verbose_name="what was done",
                        ),
                    ),
                    ("work", models.UUIDField(blank=True, editable=False, null=True)),
                    ("history_id", models.AutoField(primary_key=True, serialize=False)),
                    ("history_date", models.DateTimeField(db_index=True)),
                    ("history_change_reason", models.TextField(null=True)),
                    (
                        "history_type",
                        models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                    ),
                    (
                        "history_user",
                        models.ForeignKey(
                            null=True,
                            on_delete=django.db.models.deletion.SET_NULL,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                        ),
                    ),
                ],
                options={
                    "verbose_name": "historical system failure",
                    "verbose_name_plural": "historical system failures",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="HistoricalReview",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("number", models.CharField(db_index=True, editable=False, max_length=50, verbose_name="number")),
                    ("since", models.DateField(verbose_name="period from")),
                    ("until", models.DateField(verbose_name="period until")),
                    (
                        "held_on",
                        models.DateField(
                            default=laboratory.models.laboratory.today, verbose_name="date of the meeting"
                        ),
                    ),
                    ("attendees", models.TextField(blank=True, max_length=2000, verbose_name="attendees")),
                    ("notes", records.fields.RowsField(blank=True, default=list, verbose_name="minutes")),
                    ("inputs_data", models.JSONField(blank=True, default=dict, editable=False)),
                    (
                        "state",
                        django_fsm.FSMField(
                            choices=[("draft", "Draft"), ("approved", "Minutes approved")],
                            default="draft",
                            max_length=50,
                            verbose_name="state",
                        ),
                    ),
                    ("history_id", models.AutoField(primary_key=True, serialize=False)),
                    ("history_date", models.DateTimeField(db_index=True)),
                    ("history_change_reason", models.TextField(null=True)),
                    (
                        "history_type",
                        models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                    ),
                    (
                        "history_user",
                        models.ForeignKey(
                            null=True,
                            on_delete=django.db.models.deletion.SET_NULL,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                        ),
                    ),
                    (
                        "pdf",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="records.attachment",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "historical management review",
                    "verbose_name_plural": "historical management reviews",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="HistoricalSample",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    (
                        "population",
                        models.CharField(
                            choices=[("certificates", "Certificates"), ("rounds", "Rounds with a final report")],
                            default="certificates",
                            max_length=20,
                            verbose_name="drawn from",
                        ),
                    ),
                    ("since", models.DateField(verbose_name="issued from")),
                    ("until", models.DateField(verbose_name="issued until")),
                    (
                        "size",
                        models.PositiveSmallIntegerField(
                            default=3,
                            validators=[
                                django.core.validators.MinValueValidator(1),
                                django.core.validators.MaxValueValidator(50),
                            ],
                            verbose_name="how many",
                        ),
                    ),
                    (
                        "seed",
                        models.CharField(
                            blank=True,
                            help_text="The same seed gives the same draw. If blank, a random one.",
                            max_length=50,
                            verbose_name="seed",
                        ),
                    ),
                    (
                        "candidates",
                        models.PositiveIntegerField(default=0, editable=False, verbose_name="number to draw from"),
                    ),
                    (
                        "passed_over",
                        models.PositiveIntegerField(
                            default=0, editable=False, verbose_name="passed over as the auditor's own work"
                        ),
                    ),
                    ("drawn", models.JSONField(blank=True, default=list, editable=False)),
                    ("history_id", models.AutoField(primary_key=True, serialize=False)),
                    ("history_date", models.DateTimeField(db_index=True)),
                    ("history_change_reason", models.TextField(null=True)),
                    (
                        "history_type",
                        models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                    ),
                    (
                        "audit",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="audits.audit",
                            verbose_name="as part of the audit",
                        ),
                    ),
                    (
                        "drawn_by",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                            verbose_name="drawn by",
                        ),
                    ),
                    (
                        "history_user",
                        models.ForeignKey(
                            null=True,
                            on_delete=django.db.models.deletion.SET_NULL,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                        ),
                    ),
                ],
                options={
                    "verbose_name": "historical sample",
                    "verbose_name_plural": "historical samples",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="Review",
                fields=[
                    (
                        "id",
                        models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID"),
                    ),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("number", models.CharField(editable=False, max_length=50, unique=True, verbose_name="number")),
                    ("since", models.DateField(verbose_name="period from")),
                    ("until", models.DateField(verbose_name="period until")),
                    (
                        "held_on",
                        models.DateField(
                            default=laboratory.models.laboratory.today, verbose_name="date of the meeting"
                        ),
                    ),
                    ("attendees", models.TextField(blank=True, max_length=2000, verbose_name="attendees")),
                    ("notes", records.fields.RowsField(blank=True, default=list, verbose_name="minutes")),
                    ("inputs_data", models.JSONField(blank=True, default=dict, editable=False)),
                    (
                        "state",
                        django_fsm.FSMField(
                            choices=[("draft", "Draft"), ("approved", "Minutes approved")],
                            default="draft",
                            max_length=50,
                            verbose_name="state",
                        ),
                    ),
                    (
                        "pdf",
                        models.ForeignKey(
                            blank=True,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to="records.attachment",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "management review",
                    "verbose_name_plural": "management reviews",
                    "ordering": ["-held_on", "-id"],
                },
            ),
            migrations.CreateModel(
                name="Sample",
                fields=[
                    (
                        "id",
                        models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID"),
                    ),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    (
                        "population",
                        models.CharField(
                            choices=[("certificates", "Certificates"), ("rounds", "Rounds with a final report")],
                            default="certificates",
                            max_length=20,
                            verbose_name="drawn from",
                        ),
                    ),
                    ("since", models.DateField(verbose_name="issued from")),
                    ("until", models.DateField(verbose_name="issued until")),
                    (
                        "size",
                        models.PositiveSmallIntegerField(
                            default=3,
                            validators=[
                                django.core.validators.MinValueValidator(1),
                                django.core.validators.MaxValueValidator(50),
                            ],
                            verbose_name="how many",
                        ),
                    ),
                    (
                        "seed",
                        models.CharField(
                            blank=True,
                            help_text="The same seed gives the same draw. If blank, a random one.",
                            max_length=50,
                            verbose_name="seed",
                        ),
                    ),
                    (
                        "candidates",
                        models.PositiveIntegerField(default=0, editable=False, verbose_name="number to draw from"),
                    ),
                    (
                        "passed_over",
                        models.PositiveIntegerField(
                            default=0, editable=False, verbose_name="passed over as the auditor's own work"
                        ),
                    ),
                    ("drawn", models.JSONField(blank=True, default=list, editable=False)),
                    (
                        "audit",
                        models.ForeignKey(
                            blank=True,
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="samples",
                            to="audits.audit",
                            verbose_name="as part of the audit",
                        ),
                    ),
                    (
                        "drawn_by",
                        models.ForeignKey(
                            editable=False,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                            verbose_name="drawn by",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "sample",
                    "verbose_name_plural": "samples",
                    "ordering": ["-id"],
                },
            ),
            migrations.CreateModel(
                name="HistoricalVerticalAudit",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("number", models.CharField(db_index=True, editable=False, max_length=50, verbose_name="number")),
                    ("subject", models.CharField(editable=False, max_length=100, verbose_name="audited")),
                    ("walked_on", models.DateField(editable=False, verbose_name="date")),
                    (
                        "standing",
                        models.CharField(
                            choices=[
                                ("conforms", "Conforms"),
                                ("judgement", "Needs judgement"),
                                ("finding", "Finding"),
                            ],
                            editable=False,
                            max_length=20,
                            verbose_name="result",
                        ),
                    ),
                    ("content_data", models.JSONField(editable=False)),
                    ("history_id", models.AutoField(primary_key=True, serialize=False)),
                    ("history_date", models.DateTimeField(db_index=True)),
                    ("history_change_reason", models.TextField(null=True)),
                    (
                        "history_type",
                        models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                    ),
                    (
                        "audit",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="audits.audit",
                            verbose_name="as part of the audit",
                        ),
                    ),
                    (
                        "auditor",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                            verbose_name="auditor",
                        ),
                    ),
                    (
                        "certificate",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="calibration.certificate",
                            verbose_name="certificate",
                        ),
                    ),
                    (
                        "history_user",
                        models.ForeignKey(
                            null=True,
                            on_delete=django.db.models.deletion.SET_NULL,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                        ),
                    ),
                    (
                        "participant",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            help_text="To walk backwards from its result.",
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="proficiency.participant",
                            verbose_name="participant",
                        ),
                    ),
                    (
                        "pdf",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="records.attachment",
                        ),
                    ),
                    (
                        "round",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="proficiency.round",
                            verbose_name="round",
                        ),
                    ),
                    (
                        "sample",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="audits.sample",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "historical vertical audit",
                    "verbose_name_plural": "historical vertical audits",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="VerticalAudit",
                fields=[
                    (
                        "id",
                        models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID"),
                    ),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("number", models.CharField(editable=False, max_length=50, unique=True, verbose_name="number")),
                    ("subject", models.CharField(editable=False, max_length=100, verbose_name="audited")),
                    ("walked_on", models.DateField(editable=False, verbose_name="date")),
                    (
                        "standing",
                        models.CharField(
                            choices=[
                                ("conforms", "Conforms"),
                                ("judgement", "Needs judgement"),
                                ("finding", "Finding"),
                            ],
                            editable=False,
                            max_length=20,
                            verbose_name="result",
                        ),
                    ),
                    ("content_data", models.JSONField(editable=False)),
                    (
                        "audit",
                        models.ForeignKey(
                            blank=True,
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="vertical_audits",
                            to="audits.audit",
                            verbose_name="as part of the audit",
                        ),
                    ),
                    (
                        "auditor",
                        models.ForeignKey(
                            editable=False,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                            verbose_name="auditor",
                        ),
                    ),
                    (
                        "certificate",
                        models.ForeignKey(
                            blank=True,
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="vertical_audits",
                            to="calibration.certificate",
                            verbose_name="certificate",
                        ),
                    ),
                    (
                        "participant",
                        models.ForeignKey(
                            blank=True,
                            help_text="To walk backwards from its result.",
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="vertical_audits",
                            to="proficiency.participant",
                            verbose_name="participant",
                        ),
                    ),
                    (
                        "pdf",
                        models.ForeignKey(
                            blank=True,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to="records.attachment",
                        ),
                    ),
                    (
                        "round",
                        models.ForeignKey(
                            blank=True,
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="vertical_audits",
                            to="proficiency.round",
                            verbose_name="round",
                        ),
                    ),
                    (
                        "sample",
                        models.ForeignKey(
                            blank=True,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="vertical_audits",
                            to="audits.sample",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "vertical audit",
                    "verbose_name_plural": "vertical audits",
                    "ordering": ["-id"],
                },
            ),
            migrations.CreateModel(
                name="Judgement",
                fields=[
                    (
                        "id",
                        models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID"),
                    ),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("step", models.CharField(editable=False, max_length=30)),
                    ("grounds", models.TextField(max_length=2000, verbose_name="reason")),
                    (
                        "auditor",
                        models.ForeignKey(
                            editable=False,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                        ),
                    ),
                    (
                        "vertical_audit",
                        models.ForeignKey(
                            editable=False,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="judgements",
                            to="audits.verticalaudit",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "judgement",
                    "verbose_name_plural": "judgements",
                    "ordering": ["id"],
                },
            ),
            migrations.CreateModel(
                name="HistoricalJudgement",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("step", models.CharField(editable=False, max_length=30)),
                    ("grounds", models.TextField(max_length=2000, verbose_name="reason")),
                    ("history_id", models.AutoField(primary_key=True, serialize=False)),
                    ("history_date", models.DateTimeField(db_index=True)),
                    ("history_change_reason", models.TextField(null=True)),
                    (
                        "history_type",
                        models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                    ),
                    (
                        "auditor",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                        ),
                    ),
                    (
                        "history_user",
                        models.ForeignKey(
                            null=True,
                            on_delete=django.db.models.deletion.SET_NULL,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                        ),
                    ),
                    (
                        "vertical_audit",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="audits.verticalaudit",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "historical judgement",
                    "verbose_name_plural": "historical judgements",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="HistoricalFinding",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("number", models.CharField(db_index=True, editable=False, max_length=50, verbose_name="number")),
                    (
                        "step",
                        models.CharField(
                            blank=True, help_text="The key of a step of the vertical audit.", max_length=30
                        ),
                    ),
                    ("title", models.CharField(max_length=200, verbose_name="what was found")),
                    (
                        "clause",
                        models.CharField(
                            choices=[
                                ("17025/4.1", "17025 §4.1 Impartiality"),
                                ("17025/4.2", "17025 §4.2 Confidentiality"),
                                ("17025/5", "17025 §5 Structure"),
                                ("17025/6.2", "17025 §6.2 Personnel"),
                                ("17025/6.3", "17025 §6.3 Rooms and environment"),
                                ("17025/6.4", "17025 §6.4 Equipment"),
                                ("17025/6.5", "17025 §6.5 Traceability"),
                                ("17025/6.6", "17025 §6.6 Outside suppliers"),
                                ("17025/7.1", "17025 §7.1 Contract review"),
                                ("17025/7.2", "17025 §7.2 Methods"),
                                ("17025/7.4", "17025 §7.4 Handling of items"),
                                ("17025/7.5", "17025 §7.5 Technical records"),
                                ("17025/7.6", "17025 §7.6 Uncertainty"),
                                ("17025/7.7", "17025 §7.7 Validity of results"),
                                ("17025/7.8", "17025 §7.8 Certificates"),
                                ("17025/7.9", "17025 §7.9 Complaints"),
                                ("17025/7.10", "17025 §7.10 Nonconforming work"),
                                ("17025/7.11", "17025 §7.11 Data and software"),
                                ("17025/8.2", "17025 §8.2 Policies and objectives"),
                                ("17025/8.3", "17025 §8.3 Document control"),
                                ("17025/8.4", "17025 §8.4 Control of records"),
                                ("17025/8.5", "17025 §8.5 Risks"),
                                ("17025/8.6", "17025 §8.6 Improvement and feedback"),
                                ("17025/8.7", "17025 §8.7 Corrective actions"),
                                ("17025/8.8", "17025 §8.8 Internal audits"),
                                ("17025/8.9", "17025 §8.9 Management reviews"),
                                ("17043/4.2", "17043 §4.2 Participants' confidentiality"),
                                ("17043/6.4", "17043 §6.4 Outsourced work in rounds"),
                                ("17043/7.1", "17043 §7.1 Informing participants"),
                                ("17043/7.2", "17043 §7.2 Design of rounds"),
                                ("17043/7.3", "17043 §7.3 Travelling standards"),
                                ("17043/7.4", "17043 §7.4 Scores and reports"),
                                ("17043/7.5", "17043 §7.5 Records of rounds"),
                                ("17043/7.6", "17043 §7.6 Participants' complaints"),
                                ("17043/7.7", "17043 §7.7 Appeals"),
                            ],
                            max_length=12,
                            verbose_name="clause",
                        ),
                    ),
                    (
                        "grade",
                        models.CharField(
                            choices=[
                                ("major", "Major nonconformity"),
                                ("minor", "Minor nonconformity"),
                                ("observation", "Observation"),
                                ("opportunity", "Opportunity"),
                            ],
                            help_text="A nonconformity opens a corrective action.",
                            max_length=20,
                            verbose_name="grade",
                        ),
                    ),
                    ("evidence", models.TextField(max_length=5000, verbose_name="evidence")),
                    ("follow_up", models.TextField(blank=True, verbose_name="follow-up")),
                    ("closed_on", models.DateField(blank=True, null=True, verbose_name="closed on")),
                    (
                        "state",
                        django_fsm.FSMField(
                            choices=[("open", "Follow-up"), ("closed", "Closure")],
                            db_index=True,
                            default="open",
                            max_length=50,
                            verbose_name="stage",
                        ),
                    ),
                    ("history_id", models.AutoField(primary_key=True, serialize=False)),
                    ("history_date", models.DateTimeField(db_index=True)),
                    ("history_change_reason", models.TextField(null=True)),
                    (
                        "history_type",
                        models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                    ),
                    (
                        "audit",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="audits.audit",
                            verbose_name="audit",
                        ),
                    ),
                    (
                        "history_user",
                        models.ForeignKey(
                            null=True,
                            on_delete=django.db.models.deletion.SET_NULL,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                        ),
                    ),
                    (
                        "vertical_audit",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="audits.verticalaudit",
                            verbose_name="vertical audit",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "historical finding",
                    "verbose_name_plural": "historical findings",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="Finding",
                fields=[
                    (
                        "id",
                        models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID"),
                    ),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("number", models.CharField(editable=False, max_length=50, unique=True, verbose_name="number")),
                    (
                        "step",
                        models.CharField(
                            blank=True, help_text="The key of a step of the vertical audit.", max_length=30
                        ),
                    ),
                    ("title", models.CharField(max_length=200, verbose_name="what was found")),
                    (
                        "clause",
                        models.CharField(
                            choices=[
                                ("17025/4.1", "17025 §4.1 Impartiality"),
                                ("17025/4.2", "17025 §4.2 Confidentiality"),
                                ("17025/5", "17025 §5 Structure"),
                                ("17025/6.2", "17025 §6.2 Personnel"),
                                ("17025/6.3", "17025 §6.3 Rooms and environment"),
                                ("17025/6.4", "17025 §6.4 Equipment"),
                                ("17025/6.5", "17025 §6.5 Traceability"),
                                ("17025/6.6", "17025 §6.6 Outside suppliers"),
                                ("17025/7.1", "17025 §7.1 Contract review"),
                                ("17025/7.2", "17025 §7.2 Methods"),
                                ("17025/7.4", "17025 §7.4 Handling of items"),
                                ("17025/7.5", "17025 §7.5 Technical records"),
                                ("17025/7.6", "17025 §7.6 Uncertainty"),
                                ("17025/7.7", "17025 §7.7 Validity of results"),
                                ("17025/7.8", "17025 §7.8 Certificates"),
                                ("17025/7.9", "17025 §7.9 Complaints"),
                                ("17025/7.10", "17025 §7.10 Nonconforming work"),
                                ("17025/7.11", "17025 §7.11 Data and software"),
                                ("17025/8.2", "17025 §8.2 Policies and objectives"),
                                ("17025/8.3", "17025 §8.3 Document control"),
                                ("17025/8.4", "17025 §8.4 Control of records"),
                                ("17025/8.5", "17025 §8.5 Risks"),
                                ("17025/8.6", "17025 §8.6 Improvement and feedback"),
                                ("17025/8.7", "17025 §8.7 Corrective actions"),
                                ("17025/8.8", "17025 §8.8 Internal audits"),
                                ("17025/8.9", "17025 §8.9 Management reviews"),
                                ("17043/4.2", "17043 §4.2 Participants' confidentiality"),
                                ("17043/6.4", "17043 §6.4 Outsourced work in rounds"),
                                ("17043/7.1", "17043 §7.1 Informing participants"),
                                ("17043/7.2", "17043 §7.2 Design of rounds"),
                                ("17043/7.3", "17043 §7.3 Travelling standards"),
                                ("17043/7.4", "17043 §7.4 Scores and reports"),
                                ("17043/7.5", "17043 §7.5 Records of rounds"),
                                ("17043/7.6", "17043 §7.6 Participants' complaints"),
                                ("17043/7.7", "17043 §7.7 Appeals"),
                            ],
                            max_length=12,
                            verbose_name="clause",
                        ),
                    ),
                    (
                        "grade",
                        models.CharField(
                            choices=[
                                ("major", "Major nonconformity"),
                                ("minor", "Minor nonconformity"),
                                ("observation", "Observation"),
                                ("opportunity", "Opportunity"),
                            ],
                            help_text="A nonconformity opens a corrective action.",
                            max_length=20,
                            verbose_name="grade",
                        ),
                    ),
                    ("evidence", models.TextField(max_length=5000, verbose_name="evidence")),
                    ("follow_up", models.TextField(blank=True, verbose_name="follow-up")),
                    ("closed_on", models.DateField(blank=True, null=True, verbose_name="closed on")),
                    (
                        "state",
                        django_fsm.FSMField(
                            choices=[("open", "Follow-up"), ("closed", "Closure")],
                            db_index=True,
                            default="open",
                            max_length=50,
                            verbose_name="stage",
                        ),
                    ),
                    (
                        "audit",
                        models.ForeignKey(
                            blank=True,
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="findings",
                            to="audits.audit",
                            verbose_name="audit",
                        ),
                    ),
                    (
                        "vertical_audit",
                        models.ForeignKey(
                            blank=True,
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="findings",
                            to="audits.verticalaudit",
                            verbose_name="vertical audit",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "finding",
                    "verbose_name_plural": "findings",
                    "ordering": ["-id"],
                },
            ),
        )
    ]
