import django.db.models.deletion
import django_fsm
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import records.clock
import records.fields
from records.first_tables import FirstTables


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("calibration", "0001_initial"),
        ("instruments", "0001_initial"),
        ("laboratory", "0001_initial"),
        ("proficiency", "0001_initial"),
        ("records", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        FirstTables(
            migrations.CreateModel(
                name="Complaint",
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
                    ("title", models.CharField(max_length=200, verbose_name="subject")),
                    ("description", models.TextField(max_length=6000, verbose_name="description")),
                    ("closed_on", models.DateField(blank=True, null=True, verbose_name="closed on")),
                    (
                        "whys",
                        records.fields.RowsField(
                            blank=True,
                            default=list,
                            help_text="Ask why it happened, then why that happened, until the answer is something you can change.",
                            verbose_name="five whys",
                        ),
                    ),
                    (
                        "branches",
                        records.fields.RowsField(blank=True, default=list, verbose_name="cause-and-effect diagram"),
                    ),
                    ("root_cause", models.TextField(blank=True, max_length=2000, verbose_name="root cause")),
                    (
                        "kind",
                        models.CharField(
                            choices=[("complaint", "Complaint"), ("appeal", "Appeal")],
                            default="complaint",
                            max_length=10,
                            verbose_name="kind",
                        ),
                    ),
                    ("received_on", models.DateField(blank=True, db_index=True, verbose_name="received on")),
                    ("contact_name", models.CharField(blank=True, max_length=200, verbose_name="contact")),
                    (
                        "email",
                        models.EmailField(
                            blank=True,
                            help_text="Letters go here if they have no account.",
                            max_length=254,
                            verbose_name="e-mail",
                        ),
                    ),
                    (
                        "language",
                        models.CharField(
                            blank=True,
                            choices=[("en", "English"), ("es", "Español")],
                            max_length=5,
                            verbose_name="language of the letters",
                        ),
                    ),
                    (
                        "required_U",
                        records.fields.DecimalText(
                            blank=True,
                            help_text="If the complaint is about the uncertainty.",
                            max_length=41,
                            verbose_name="largest U that is needed",
                        ),
                    ),
                    ("acknowledge_by", models.DateField(blank=True, null=True, verbose_name="acknowledge by")),
                    ("reply_by", models.DateField(blank=True, null=True, verbose_name="answer by")),
                    (
                        "due_on",
                        models.DateField(blank=True, db_index=True, editable=False, null=True, verbose_name="due on"),
                    ),
                    (
                        "finding",
                        models.CharField(
                            blank=True,
                            choices=[
                                ("justified", "Justified"),
                                ("partly", "Partly justified"),
                                ("unjustified", "Our result stands"),
                                ("not_ours", "It does not concern our work"),
                            ],
                            max_length=20,
                            verbose_name="conclusion",
                        ),
                    ),
                    ("outcome", models.TextField(blank=True, verbose_name="outcome")),
                    ("outside_reviewer", models.CharField(blank=True, max_length=200, verbose_name="outside reviewer")),
                    ("replied_on", models.DateField(blank=True, null=True, verbose_name="answered on")),
                    ("effectiveness", models.TextField(blank=True, verbose_name="check of effectiveness")),
                    (
                        "state",
                        django_fsm.FSMField(
                            choices=[
                                ("received", "Lodged"),
                                ("acknowledged", "Acknowledged"),
                                ("investigation", "Investigation"),
                                ("decision", "Decision"),
                                ("action", "Action"),
                                ("replied", "Answered"),
                                ("checked", "Effectiveness"),
                                ("closed", "Closure"),
                            ],
                            db_index=True,
                            default="received",
                            max_length=50,
                            verbose_name="stage",
                        ),
                    ),
                    (
                        "certificate",
                        models.ForeignKey(
                            blank=True,
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="complaints",
                            to="calibration.certificate",
                            verbose_name="certificate",
                        ),
                    ),
                    (
                        "organisation",
                        models.ForeignKey(
                            blank=True,
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="complaints",
                            to="laboratory.organisation",
                            verbose_name="organisation",
                        ),
                    ),
                    (
                        "owner",
                        models.ForeignKey(
                            blank=True,
                            help_text="If blank, the quality manager.",
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                            verbose_name="person in charge",
                        ),
                    ),
                    (
                        "participant",
                        models.ForeignKey(
                            blank=True,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="complaints",
                            to="proficiency.participant",
                            verbose_name="participant",
                        ),
                    ),
                    (
                        "person",
                        models.ForeignKey(
                            blank=True,
                            help_text="They cannot approve the outcome.",
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                            verbose_name="member of staff concerned",
                        ),
                    ),
                    (
                        "remark",
                        models.OneToOneField(
                            blank=True,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="complaint",
                            to="proficiency.remark",
                        ),
                    ),
                    (
                        "round",
                        models.ForeignKey(
                            blank=True,
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="complaints",
                            to="proficiency.round",
                            verbose_name="round",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "complaint",
                    "verbose_name_plural": "complaints",
                    "ordering": ["-id"],
                    "abstract": False,
                },
            ),
            migrations.CreateModel(
                name="HistoricalAction",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("number", models.CharField(db_index=True, editable=False, max_length=50, verbose_name="number")),
                    ("title", models.CharField(max_length=200, verbose_name="subject")),
                    ("description", models.TextField(max_length=6000, verbose_name="description")),
                    ("closed_on", models.DateField(blank=True, null=True, verbose_name="closed on")),
                    (
                        "source_type",
                        models.CharField(blank=True, help_text="Such as complaints.complaint.", max_length=100),
                    ),
                    ("source_id", models.BigIntegerField(blank=True, null=True)),
                    (
                        "due_on",
                        models.DateField(
                            blank=True, db_index=True, help_text="If blank, in a month.", verbose_name="due on"
                        ),
                    ),
                    (
                        "whys",
                        records.fields.RowsField(
                            blank=True,
                            default=list,
                            help_text="Ask why it happened, then why that happened, until the answer is something you can change.",
                            verbose_name="five whys",
                        ),
                    ),
                    (
                        "branches",
                        records.fields.RowsField(blank=True, default=list, verbose_name="cause-and-effect diagram"),
                    ),
                    ("root_cause", models.TextField(blank=True, max_length=2000, verbose_name="root cause")),
                    (
                        "kind",
                        models.CharField(
                            choices=[("corrective", "Corrective action"), ("improvement", "Improvement or prevention")],
                            default="corrective",
                            max_length=20,
                            verbose_name="kind",
                        ),
                    ),
                    (
                        "correction",
                        models.TextField(
                            blank=True,
                            help_text="What was done about this very case.",
                            max_length=3000,
                            verbose_name="immediate correction",
                        ),
                    ),
                    (
                        "similar_cases",
                        models.TextField(
                            blank=True,
                            help_text="Where else it has happened or could, or where you looked and found none.",
                            max_length=3000,
                            verbose_name="similar cases",
                        ),
                    ),
                    ("plan", models.TextField(blank=True, max_length=3000, verbose_name="what will be done")),
                    (
                        "criterion",
                        models.TextField(blank=True, max_length=2000, verbose_name="how we will know that it worked"),
                    ),
                    ("done_on", models.DateField(blank=True, null=True, verbose_name="done on")),
                    ("result", models.TextField(blank=True, verbose_name="what was done")),
                    ("check_on", models.DateField(blank=True, null=True, verbose_name="check its effect from")),
                    ("effectiveness", models.TextField(blank=True, verbose_name="check of effectiveness")),
                    (
                        "state",
                        django_fsm.FSMField(
                            choices=[
                                ("open", "Analysis"),
                                ("planned", "Under way"),
                                ("done", "Awaiting its check"),
                                ("closed", "Effective"),
                                ("cancelled", "Dropped"),
                            ],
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
                        "done_by",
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
                        "owner",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            help_text="If blank, the quality manager.",
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                            verbose_name="person in charge",
                        ),
                    ),
                    (
                        "round",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="proficiency.round",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "historical action",
                    "verbose_name_plural": "historical actions",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="HistoricalComplaint",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("number", models.CharField(db_index=True, editable=False, max_length=50, verbose_name="number")),
                    ("title", models.CharField(max_length=200, verbose_name="subject")),
                    ("description", models.TextField(max_length=6000, verbose_name="description")),
                    ("closed_on", models.DateField(blank=True, null=True, verbose_name="closed on")),
                    (
                        "whys",
                        records.fields.RowsField(
                            blank=True,
                            default=list,
                            help_text="Ask why it happened, then why that happened, until the answer is something you can change.",
                            verbose_name="five whys",
                        ),
                    ),
                    (
                        "branches",
                        records.fields.RowsField(blank=True, default=list, verbose_name="cause-and-effect diagram"),
                    ),
                    ("root_cause", models.TextField(blank=True, max_length=2000, verbose_name="root cause")),
                    (
                        "kind",
                        models.CharField(
                            choices=[("complaint", "Complaint"), ("appeal", "Appeal")],
                            default="complaint",
                            max_length=10,
                            verbose_name="kind",
                        ),
                    ),
                    ("received_on", models.DateField(blank=True, db_index=True, verbose_name="received on")),
                    ("contact_name", models.CharField(blank=True, max_length=200, verbose_name="contact")),
                    (
                        "email",
                        models.EmailField(
                            blank=True,
                            help_text="Letters go here if they have no account.",
                            max_length=254,
                            verbose_name="e-mail",
                        ),
                    ),
                    (
                        "language",
                        models.CharField(
                            blank=True,
                            choices=[("en", "English"), ("es", "Español")],
                            max_length=5,
                            verbose_name="language of the letters",
                        ),
                    ),
                    (
                        "required_U",
                        records.fields.DecimalText(
                            blank=True,
                            help_text="If the complaint is about the uncertainty.",
                            max_length=41,
                            verbose_name="largest U that is needed",
                        ),
                    ),
                    ("acknowledge_by", models.DateField(blank=True, null=True, verbose_name="acknowledge by")),
                    ("reply_by", models.DateField(blank=True, null=True, verbose_name="answer by")),
                    (
                        "due_on",
                        models.DateField(blank=True, db_index=True, editable=False, null=True, verbose_name="due on"),
                    ),
                    (
                        "finding",
                        models.CharField(
                            blank=True,
                            choices=[
                                ("justified", "Justified"),
                                ("partly", "Partly justified"),
                                ("unjustified", "Our result stands"),
                                ("not_ours", "It does not concern our work"),
                            ],
                            max_length=20,
                            verbose_name="conclusion",
                        ),
                    ),
                    ("outcome", models.TextField(blank=True, verbose_name="outcome")),
                    ("outside_reviewer", models.CharField(blank=True, max_length=200, verbose_name="outside reviewer")),
                    ("replied_on", models.DateField(blank=True, null=True, verbose_name="answered on")),
                    ("effectiveness", models.TextField(blank=True, verbose_name="check of effectiveness")),
                    (
                        "state",
                        django_fsm.FSMField(
                            choices=[
                                ("received", "Lodged"),
                                ("acknowledged", "Acknowledged"),
                                ("investigation", "Investigation"),
                                ("decision", "Decision"),
                                ("action", "Action"),
                                ("replied", "Answered"),
                                ("checked", "Effectiveness"),
                                ("closed", "Closure"),
                            ],
                            db_index=True,
                            default="received",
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
                        "organisation",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="laboratory.organisation",
                            verbose_name="organisation",
                        ),
                    ),
                    (
                        "owner",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            help_text="If blank, the quality manager.",
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                            verbose_name="person in charge",
                        ),
                    ),
                    (
                        "participant",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="proficiency.participant",
                            verbose_name="participant",
                        ),
                    ),
                    (
                        "person",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            help_text="They cannot approve the outcome.",
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                            verbose_name="member of staff concerned",
                        ),
                    ),
                    (
                        "remark",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="proficiency.remark",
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
                ],
                options={
                    "verbose_name": "historical complaint",
                    "verbose_name_plural": "historical complaints",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="HistoricalInvestigation",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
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
                        "certificate",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="calibration.certificate",
                        ),
                    ),
                    (
                        "complaint",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="complaints.complaint",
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
                        "run_by",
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
                ],
                options={
                    "verbose_name": "historical investigation",
                    "verbose_name_plural": "historical investigations",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="HistoricalNonconformity",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("number", models.CharField(db_index=True, editable=False, max_length=50, verbose_name="number")),
                    ("title", models.CharField(max_length=200, verbose_name="subject")),
                    ("description", models.TextField(max_length=6000, verbose_name="description")),
                    ("closed_on", models.DateField(blank=True, null=True, verbose_name="closed on")),
                    (
                        "source_type",
                        models.CharField(blank=True, help_text="Such as complaints.complaint.", max_length=100),
                    ),
                    ("source_id", models.BigIntegerField(blank=True, null=True)),
                    (
                        "due_on",
                        models.DateField(
                            blank=True, db_index=True, help_text="If blank, in a month.", verbose_name="due on"
                        ),
                    ),
                    (
                        "significance",
                        models.TextField(blank=True, verbose_name="significance, and effect on earlier results"),
                    ),
                    (
                        "decision",
                        models.CharField(
                            blank=True,
                            choices=[
                                ("accept", "The work is acceptable as it is"),
                                ("repeat", "The work is repeated; no wrong result went out"),
                                ("recall", "Results that went out are recalled"),
                            ],
                            max_length=10,
                            verbose_name="decision",
                        ),
                    ),
                    (
                        "may_recur",
                        models.BooleanField(
                            blank=True, null=True, verbose_name="it could recur, or puts the system in doubt"
                        ),
                    ),
                    ("who_was_told", models.TextField(blank=True, verbose_name="who was told, or why nobody need be")),
                    (
                        "state",
                        django_fsm.FSMField(
                            choices=[
                                ("open", "Under evaluation"),
                                ("evaluated", "Being put right"),
                                ("closed", "Closure"),
                            ],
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
                        "history_user",
                        models.ForeignKey(
                            null=True,
                            on_delete=django.db.models.deletion.SET_NULL,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                        ),
                    ),
                    (
                        "instrument",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="instruments.instrument",
                            verbose_name="equipment concerned",
                        ),
                    ),
                    (
                        "owner",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            help_text="If blank, the quality manager.",
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                            verbose_name="person in charge",
                        ),
                    ),
                    (
                        "round",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="proficiency.round",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "historical nonconforming work",
                    "verbose_name_plural": "historical cases of nonconforming work",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="HistoricalNote",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("text", models.TextField(max_length=2000, verbose_name="text")),
                    ("is_internal", models.BooleanField(verbose_name="internal")),
                    ("history_id", models.AutoField(primary_key=True, serialize=False)),
                    ("history_date", models.DateTimeField(db_index=True)),
                    ("history_change_reason", models.TextField(null=True)),
                    (
                        "history_type",
                        models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                    ),
                    (
                        "author",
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
                        "complaint",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="complaints.complaint",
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
                    "verbose_name": "historical note",
                    "verbose_name_plural": "historical notes",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="HistoricalRisk",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("number", models.CharField(db_index=True, editable=False, max_length=50, verbose_name="number")),
                    ("title", models.CharField(max_length=200, verbose_name="subject")),
                    ("description", models.TextField(max_length=6000, verbose_name="description")),
                    ("closed_on", models.DateField(blank=True, null=True, verbose_name="closed on")),
                    (
                        "source_type",
                        models.CharField(blank=True, help_text="Such as complaints.complaint.", max_length=100),
                    ),
                    ("source_id", models.BigIntegerField(blank=True, null=True)),
                    (
                        "kind",
                        models.CharField(
                            choices=[("risk", "Risk"), ("opportunity", "Opportunity")],
                            default="risk",
                            max_length=20,
                            verbose_name="kind",
                        ),
                    ),
                    (
                        "likelihood",
                        models.PositiveSmallIntegerField(
                            choices=[
                                (1, "1 · Rare"),
                                (2, "2 · Unlikely"),
                                (3, "3 · Possible"),
                                (4, "4 · Likely"),
                                (5, "5 · Almost certain"),
                            ],
                            verbose_name="likelihood",
                        ),
                    ),
                    (
                        "impact",
                        models.PositiveSmallIntegerField(
                            choices=[
                                (1, "1 · Negligible"),
                                (2, "2 · Minor"),
                                (3, "3 · Moderate"),
                                (4, "4 · Major"),
                                (5, "5 · Critical"),
                            ],
                            verbose_name="impact",
                        ),
                    ),
                    (
                        "treatment",
                        models.TextField(
                            blank=True,
                            help_text="Or why it is accepted as it is.",
                            max_length=3000,
                            verbose_name="what we do about it",
                        ),
                    ),
                    (
                        "due_on",
                        models.DateField(
                            blank=True, db_index=True, help_text="If blank, in a year.", verbose_name="next review"
                        ),
                    ),
                    ("reviewed_on", models.DateField(blank=True, null=True, verbose_name="last reviewed")),
                    (
                        "state",
                        django_fsm.FSMField(
                            choices=[("open", "In the register"), ("closed", "No longer applies")],
                            db_index=True,
                            default="open",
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
                        "owner",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            help_text="If blank, the quality manager.",
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                            verbose_name="person in charge",
                        ),
                    ),
                    (
                        "round",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="proficiency.round",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "historical risk or opportunity",
                    "verbose_name_plural": "historical risks and opportunities",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="Investigation",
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
                    ("content_data", models.JSONField(editable=False)),
                    (
                        "certificate",
                        models.ForeignKey(
                            editable=False,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to="calibration.certificate",
                        ),
                    ),
                    (
                        "complaint",
                        models.ForeignKey(
                            editable=False,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="investigations",
                            to="complaints.complaint",
                        ),
                    ),
                    (
                        "run_by",
                        models.ForeignKey(
                            editable=False,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                        ),
                    ),
                ],
                options={
                    "verbose_name": "investigation",
                    "verbose_name_plural": "investigations",
                    "ordering": ["id"],
                },
            ),
            migrations.CreateModel(
                name="Nonconformity",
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
                    ("title", models.CharField(max_length=200, verbose_name="subject")),
                    ("description", models.TextField(max_length=6000, verbose_name="description")),
                    ("closed_on", models.DateField(blank=True, null=True, verbose_name="closed on")),
                    (
                        "source_type",
                        models.CharField(blank=True, help_text="Such as complaints.complaint.", max_length=100),
                    ),
                    ("source_id", models.BigIntegerField(blank=True, null=True)),
                    (
                        "due_on",
                        models.DateField(
                            blank=True, db_index=True, help_text="If blank, in a month.", verbose_name="due on"
                        ),
                    ),
                    (
                        "significance",
                        models.TextField(blank=True, verbose_name="significance, and effect on earlier results"),
                    ),
                    (
                        "decision",
                        models.CharField(
                            blank=True,
                            choices=[
                                ("accept", "The work is acceptable as it is"),
                                ("repeat", "The work is repeated; no wrong result went out"),
                                ("recall", "Results that went out are recalled"),
                            ],
                            max_length=10,
                            verbose_name="decision",
                        ),
                    ),
                    (
                        "may_recur",
                        models.BooleanField(
                            blank=True, null=True, verbose_name="it could recur, or puts the system in doubt"
                        ),
                    ),
                    ("who_was_told", models.TextField(blank=True, verbose_name="who was told, or why nobody need be")),
                    (
                        "state",
                        django_fsm.FSMField(
                            choices=[
                                ("open", "Under evaluation"),
                                ("evaluated", "Being put right"),
                                ("closed", "Closure"),
                            ],
                            db_index=True,
                            default="open",
                            max_length=50,
                            verbose_name="stage",
                        ),
                    ),
                    (
                        "instrument",
                        models.ForeignKey(
                            blank=True,
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="nonconformities",
                            to="instruments.instrument",
                            verbose_name="equipment concerned",
                        ),
                    ),
                    (
                        "owner",
                        models.ForeignKey(
                            blank=True,
                            help_text="If blank, the quality manager.",
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                            verbose_name="person in charge",
                        ),
                    ),
                    (
                        "round",
                        models.ForeignKey(
                            blank=True,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to="proficiency.round",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "nonconforming work",
                    "verbose_name_plural": "cases of nonconforming work",
                    "ordering": ["-id"],
                    "abstract": False,
                },
            ),
            migrations.CreateModel(
                name="Letter",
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
                    ("number", models.CharField(max_length=50, unique=True, verbose_name="number")),
                    (
                        "kind",
                        models.CharField(
                            choices=[
                                ("acknowledgement", "Acknowledgement"),
                                ("progress", "Progress report"),
                                ("outcome", "Outcome"),
                                ("closure", "Notice of closure"),
                                ("results", "Notice of affected results"),
                            ],
                            max_length=20,
                            verbose_name="kind",
                        ),
                    ),
                    ("written_on", models.DateField(verbose_name="date")),
                    (
                        "delivery",
                        models.CharField(
                            choices=[
                                ("portal", "In the portal"),
                                ("email", "By e-mail"),
                                ("post", "Print and send it"),
                            ],
                            max_length=10,
                            verbose_name="delivery",
                        ),
                    ),
                    ("emailed_at", models.DateTimeField(blank=True, null=True, verbose_name="e-mailed")),
                    ("content_data", models.JSONField(editable=False)),
                    (
                        "complaint",
                        models.ForeignKey(
                            blank=True,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="letters",
                            to="complaints.complaint",
                        ),
                    ),
                    (
                        "organisation",
                        models.ForeignKey(
                            blank=True,
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to="laboratory.organisation",
                            verbose_name="organisation",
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
                        "nonconformity",
                        models.ForeignKey(
                            blank=True,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="letters",
                            to="complaints.nonconformity",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "letter",
                    "verbose_name_plural": "letters",
                    "ordering": ["-id"],
                },
            ),
            migrations.CreateModel(
                name="Impact",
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
                    ("since", models.DateField(help_text="The last good check or calibration.", verbose_name="from")),
                    ("until", models.DateField(help_text="The day on which the error was found.", verbose_name="to")),
                    (
                        "course",
                        models.CharField(
                            choices=[
                                ("step", "A step: the whole error throughout"),
                                ("drift", "A linear drift: from none on the first day to all of it on the last"),
                                ("record", "A wrong entry, since corrected in the standard's record"),
                            ],
                            default="step",
                            max_length=10,
                            verbose_name="course of the error",
                        ),
                    ),
                    (
                        "errors_found",
                        records.fields.RowsField(
                            blank=True,
                            default=list,
                            help_text="Error = the standard's value − the true value. Without a temperature, it holds at all.",
                            verbose_name="error found",
                        ),
                    ),
                    (
                        "relative",
                        records.fields.DecimalText(
                            blank=True,
                            help_text="For a resistor or a readout: value used ÷ true value − 1.",
                            max_length=41,
                            verbose_name="relative error",
                        ),
                    ),
                    ("affected_data", models.JSONField(blank=True, editable=False, null=True)),
                    ("told", models.JSONField(blank=True, default=list, editable=False)),
                    ("recalled", models.JSONField(blank=True, default=list, editable=False)),
                    ("replacement_reason", models.TextField(blank=True, editable=False)),
                    (
                        "instrument",
                        models.ForeignKey(
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to="instruments.instrument",
                            verbose_name="standard",
                        ),
                    ),
                    (
                        "nonconformity",
                        models.ForeignKey(
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="impacts",
                            to="complaints.nonconformity",
                            verbose_name="nonconforming work",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "impact analysis",
                    "verbose_name_plural": "impact analyses",
                    "ordering": ["id"],
                },
            ),
            migrations.CreateModel(
                name="Hold",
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
                        "kind",
                        models.CharField(
                            choices=[
                                ("equipment", "Quarantine equipment"),
                                ("procedure", "Stop a procedure"),
                                ("certificates", "Hold certificates"),
                            ],
                            default="equipment",
                            max_length=20,
                            verbose_name="kind",
                        ),
                    ),
                    ("lifted_on", models.DateField(blank=True, null=True, verbose_name="lifted on")),
                    (
                        "instrument",
                        models.ForeignKey(
                            blank=True,
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to="instruments.instrument",
                            verbose_name="instrument",
                        ),
                    ),
                    (
                        "job",
                        models.ForeignKey(
                            blank=True,
                            help_text="If blank, no certificate at all can be issued.",
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to="calibration.job",
                            verbose_name="job",
                        ),
                    ),
                    (
                        "procedure",
                        models.ForeignKey(
                            blank=True,
                            help_text="All its revisions stop.",
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to="calibration.procedure",
                            verbose_name="procedure",
                        ),
                    ),
                    (
                        "releaser",
                        models.ForeignKey(
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                            verbose_name="who may lift it",
                        ),
                    ),
                    (
                        "nonconformity",
                        models.ForeignKey(
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="holds",
                            to="complaints.nonconformity",
                            verbose_name="nonconforming work",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "hold",
                    "verbose_name_plural": "holds",
                    "ordering": ["id"],
                },
            ),
            migrations.CreateModel(
                name="HistoricalLetter",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("number", models.CharField(db_index=True, max_length=50, verbose_name="number")),
                    (
                        "kind",
                        models.CharField(
                            choices=[
                                ("acknowledgement", "Acknowledgement"),
                                ("progress", "Progress report"),
                                ("outcome", "Outcome"),
                                ("closure", "Notice of closure"),
                                ("results", "Notice of affected results"),
                            ],
                            max_length=20,
                            verbose_name="kind",
                        ),
                    ),
                    ("written_on", models.DateField(verbose_name="date")),
                    (
                        "delivery",
                        models.CharField(
                            choices=[
                                ("portal", "In the portal"),
                                ("email", "By e-mail"),
                                ("post", "Print and send it"),
                            ],
                            max_length=10,
                            verbose_name="delivery",
                        ),
                    ),
                    ("emailed_at", models.DateTimeField(blank=True, null=True, verbose_name="e-mailed")),
                    ("content_data", models.JSONField(editable=False)),
                    ("history_id", models.AutoField(primary_key=True, serialize=False)),
                    ("history_date", models.DateTimeField(db_index=True)),
                    ("history_change_reason", models.TextField(null=True)),
                    (
                        "history_type",
                        models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                    ),
                    (
                        "complaint",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="complaints.complaint",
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
                        "organisation",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="laboratory.organisation",
                            verbose_name="organisation",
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
                        "nonconformity",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="complaints.nonconformity",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "historical letter",
                    "verbose_name_plural": "historical letters",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="HistoricalImpact",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("since", models.DateField(help_text="The last good check or calibration.", verbose_name="from")),
                    ("until", models.DateField(help_text="The day on which the error was found.", verbose_name="to")),
                    (
                        "course",
                        models.CharField(
                            choices=[
                                ("step", "A step: the whole error throughout"),
                                ("drift", "A linear drift: from none on the first day to all of it on the last"),
                                ("record", "A wrong entry, since corrected in the standard's record"),
                            ],
                            default="step",
                            max_length=10,
                            verbose_name="course of the error",
                        ),
                    ),
                    (
                        "errors_found",
                        records.fields.RowsField(
                            blank=True,
                            default=list,
                            help_text="Error = the standard's value − the true value. Without a temperature, it holds at all.",
                            verbose_name="error found",
                        ),
                    ),
                    (
                        "relative",
                        records.fields.DecimalText(
                            blank=True,
                            help_text="For a resistor or a readout: value used ÷ true value − 1.",
                            max_length=41,
                            verbose_name="relative error",
                        ),
                    ),
                    ("affected_data", models.JSONField(blank=True, editable=False, null=True)),
                    ("told", models.JSONField(blank=True, default=list, editable=False)),
                    ("recalled", models.JSONField(blank=True, default=list, editable=False)),
                    ("replacement_reason", models.TextField(blank=True, editable=False)),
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
                        "instrument",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="instruments.instrument",
                            verbose_name="standard",
                        ),
                    ),
                    (
                        "nonconformity",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="complaints.nonconformity",
                            verbose_name="nonconforming work",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "historical impact analysis",
                    "verbose_name_plural": "historical impact analyses",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="HistoricalHold",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    (
                        "kind",
                        models.CharField(
                            choices=[
                                ("equipment", "Quarantine equipment"),
                                ("procedure", "Stop a procedure"),
                                ("certificates", "Hold certificates"),
                            ],
                            default="equipment",
                            max_length=20,
                            verbose_name="kind",
                        ),
                    ),
                    ("lifted_on", models.DateField(blank=True, null=True, verbose_name="lifted on")),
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
                        "instrument",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="instruments.instrument",
                            verbose_name="instrument",
                        ),
                    ),
                    (
                        "job",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            help_text="If blank, no certificate at all can be issued.",
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="calibration.job",
                            verbose_name="job",
                        ),
                    ),
                    (
                        "procedure",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            help_text="All its revisions stop.",
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="calibration.procedure",
                            verbose_name="procedure",
                        ),
                    ),
                    (
                        "releaser",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                            verbose_name="who may lift it",
                        ),
                    ),
                    (
                        "nonconformity",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="complaints.nonconformity",
                            verbose_name="nonconforming work",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "historical hold",
                    "verbose_name_plural": "historical holds",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="Note",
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
                    ("text", models.TextField(max_length=2000, verbose_name="text")),
                    ("is_internal", models.BooleanField(verbose_name="internal")),
                    (
                        "author",
                        models.ForeignKey(
                            editable=False,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                        ),
                    ),
                    (
                        "complaint",
                        models.ForeignKey(
                            editable=False,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="notes",
                            to="complaints.complaint",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "note",
                    "verbose_name_plural": "notes",
                    "ordering": ["id"],
                },
            ),
            migrations.CreateModel(
                name="Risk",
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
                    ("title", models.CharField(max_length=200, verbose_name="subject")),
                    ("description", models.TextField(max_length=6000, verbose_name="description")),
                    ("closed_on", models.DateField(blank=True, null=True, verbose_name="closed on")),
                    (
                        "source_type",
                        models.CharField(blank=True, help_text="Such as complaints.complaint.", max_length=100),
                    ),
                    ("source_id", models.BigIntegerField(blank=True, null=True)),
                    (
                        "kind",
                        models.CharField(
                            choices=[("risk", "Risk"), ("opportunity", "Opportunity")],
                            default="risk",
                            max_length=20,
                            verbose_name="kind",
                        ),
                    ),
                    (
                        "likelihood",
                        models.PositiveSmallIntegerField(
                            choices=[
                                (1, "1 · Rare"),
                                (2, "2 · Unlikely"),
                                (3, "3 · Possible"),
                                (4, "4 · Likely"),
                                (5, "5 · Almost certain"),
                            ],
                            verbose_name="likelihood",
                        ),
                    ),
                    (
                        "impact",
                        models.PositiveSmallIntegerField(
                            choices=[
                                (1, "1 · Negligible"),
                                (2, "2 · Minor"),
                                (3, "3 · Moderate"),
                                (4, "4 · Major"),
                                (5, "5 · Critical"),
                            ],
                            verbose_name="impact",
                        ),
                    ),
                    (
                        "treatment",
                        models.TextField(
                            blank=True,
                            help_text="Or why it is accepted as it is.",
                            max_length=3000,
                            verbose_name="what we do about it",
                        ),
                    ),
                    (
                        "due_on",
                        models.DateField(
                            blank=True, db_index=True, help_text="If blank, in a year.", verbose_name="next review"
                        ),
                    ),
                    ("reviewed_on", models.DateField(blank=True, null=True, verbose_name="last reviewed")),
                    (
                        "state",
                        django_fsm.FSMField(
                            choices=[("open", "In the register"), ("closed", "No longer applies")],
                            db_index=True,
                            default="open",
                            max_length=50,
                            verbose_name="state",
                        ),
                    ),
                    (
                        "owner",
                        models.ForeignKey(
                            blank=True,
                            help_text="If blank, the quality manager.",
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                            verbose_name="person in charge",
                        ),
                    ),
                    (
                        "round",
                        models.ForeignKey(
                            blank=True,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to="proficiency.round",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "risk or opportunity",
                    "verbose_name_plural": "risks and opportunities",
                    "ordering": ["-id"],
                    "abstract": False,
                },
            ),
            migrations.CreateModel(
                name="Action",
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
                    ("title", models.CharField(max_length=200, verbose_name="subject")),
                    ("description", models.TextField(max_length=6000, verbose_name="description")),
                    ("closed_on", models.DateField(blank=True, null=True, verbose_name="closed on")),
                    (
                        "source_type",
                        models.CharField(blank=True, help_text="Such as complaints.complaint.", max_length=100),
                    ),
                    ("source_id", models.BigIntegerField(blank=True, null=True)),
                    (
                        "due_on",
                        models.DateField(
                            blank=True, db_index=True, help_text="If blank, in a month.", verbose_name="due on"
                        ),
                    ),
                    (
                        "whys",
                        records.fields.RowsField(
                            blank=True,
                            default=list,
                            help_text="Ask why it happened, then why that happened, until the answer is something you can change.",
                            verbose_name="five whys",
                        ),
                    ),
                    (
                        "branches",
                        records.fields.RowsField(blank=True, default=list, verbose_name="cause-and-effect diagram"),
                    ),
                    ("root_cause", models.TextField(blank=True, max_length=2000, verbose_name="root cause")),
                    (
                        "kind",
                        models.CharField(
                            choices=[("corrective", "Corrective action"), ("improvement", "Improvement or prevention")],
                            default="corrective",
                            max_length=20,
                            verbose_name="kind",
                        ),
                    ),
                    (
                        "correction",
                        models.TextField(
                            blank=True,
                            help_text="What was done about this very case.",
                            max_length=3000,
                            verbose_name="immediate correction",
                        ),
                    ),
                    (
                        "similar_cases",
                        models.TextField(
                            blank=True,
                            help_text="Where else it has happened or could, or where you looked and found none.",
                            max_length=3000,
                            verbose_name="similar cases",
                        ),
                    ),
                    ("plan", models.TextField(blank=True, max_length=3000, verbose_name="what will be done")),
                    (
                        "criterion",
                        models.TextField(blank=True, max_length=2000, verbose_name="how we will know that it worked"),
                    ),
                    ("done_on", models.DateField(blank=True, null=True, verbose_name="done on")),
                    ("result", models.TextField(blank=True, verbose_name="what was done")),
                    ("check_on", models.DateField(blank=True, null=True, verbose_name="check its effect from")),
                    ("effectiveness", models.TextField(blank=True, verbose_name="check of effectiveness")),
                    (
                        "state",
                        django_fsm.FSMField(
                            choices=[
                                ("open", "Analysis"),
                                ("planned", "Under way"),
                                ("done", "Awaiting its check"),
                                ("closed", "Effective"),
                                ("cancelled", "Dropped"),
                            ],
                            db_index=True,
                            default="open",
                            max_length=50,
                            verbose_name="stage",
                        ),
                    ),
                    (
                        "done_by",
                        models.ForeignKey(
                            blank=True,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                        ),
                    ),
                    (
                        "owner",
                        models.ForeignKey(
                            blank=True,
                            help_text="If blank, the quality manager.",
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                            verbose_name="person in charge",
                        ),
                    ),
                    (
                        "round",
                        models.ForeignKey(
                            blank=True,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to="proficiency.round",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "action",
                    "verbose_name_plural": "actions",
                    "ordering": ["-id"],
                    "abstract": False,
                    "indexes": [
                        models.Index(fields=["source_type", "source_id"], name="complaints__source__7ac8bf_idx")
                    ],
                },
            ),
            migrations.AddIndex(
                model_name="nonconformity",
                index=models.Index(fields=["source_type", "source_id"], name="complaints__source__b3bfaf_idx"),
            ),
            migrations.AddIndex(
                model_name="risk",
                index=models.Index(fields=["source_type", "source_id"], name="complaints__source__960315_idx"),
            ),
        )
    ]
