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
        ("instruments", "0001_initial"),
        ("laboratory", "0001_initial"),
        ("records", "0001_initial"),
    ]

    operations = [
        FirstTables(
            migrations.CreateModel(
                name="Evaluation",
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
                    ("software_version", models.CharField(max_length=50, verbose_name="software version")),
                    ("inputs_data", models.JSONField(editable=False)),
                    ("scores_data", models.JSONField(editable=False, null=True)),
                    ("problems_data", models.JSONField(default=list, editable=False)),
                ],
                options={
                    "verbose_name": "evaluation",
                    "verbose_name_plural": "evaluations",
                    "ordering": ["id"],
                },
            ),
            migrations.CreateModel(
                name="ExternalRound",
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
                    ("provider", models.CharField(max_length=200, verbose_name="provider")),
                    ("title", models.CharField(max_length=200, verbose_name="title")),
                    (
                        "provider_assessment",
                        models.TextField(
                            blank=True,
                            help_text="Its accreditation, for one.",
                            max_length=2000,
                            verbose_name="why the provider is competent",
                        ),
                    ),
                    (
                        "item_kind",
                        models.CharField(
                            choices=[
                                ("any", "Every kind of thermometer"),
                                ("prt", "Platinum resistance thermometers"),
                                ("direct_reading", "Direct-reading thermometers"),
                            ],
                            default="any",
                            max_length=20,
                            verbose_name="applies to",
                        ),
                    ),
                    ("lower_celsius", records.fields.DecimalText(max_length=41, verbose_name="from")),
                    ("upper_celsius", records.fields.DecimalText(max_length=41, verbose_name="to")),
                    (
                        "day",
                        models.DateField(
                            help_text="The planned one, until there are results.",
                            verbose_name="date of our measurement",
                        ),
                    ),
                    ("results", records.fields.RowsField(blank=True, default=list, verbose_name="results")),
                    (
                        "review",
                        models.TextField(
                            blank=True,
                            help_text="What we conclude from the results, and what we will do.",
                            max_length=4000,
                            verbose_name="review",
                        ),
                    ),
                    ("is_void", models.BooleanField(default=False, verbose_name="entered by mistake")),
                ],
                options={
                    "verbose_name": "round of another provider",
                    "verbose_name_plural": "rounds of other providers",
                    "ordering": ["-day", "-id"],
                },
            ),
            migrations.CreateModel(
                name="Loop",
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
                    ("number", models.PositiveSmallIntegerField(verbose_name="number")),
                    (
                        "decision",
                        models.CharField(
                            blank=True,
                            choices=[("accepted", "Accepted"), ("repeated", "Repeated"), ("void", "Voided")],
                            max_length=10,
                            verbose_name="decision",
                        ),
                    ),
                    ("grounds", models.TextField(blank=True, verbose_name="reason")),
                ],
                options={
                    "verbose_name": "loop",
                    "verbose_name_plural": "loops",
                    "ordering": ["id"],
                },
            ),
            migrations.CreateModel(
                name="HistoricalExternalRound",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("provider", models.CharField(max_length=200, verbose_name="provider")),
                    ("title", models.CharField(max_length=200, verbose_name="title")),
                    (
                        "provider_assessment",
                        models.TextField(
                            blank=True,
                            help_text="Its accreditation, for one.",
                            max_length=2000,
                            verbose_name="why the provider is competent",
                        ),
                    ),
                    (
                        "item_kind",
                        models.CharField(
                            choices=[
                                ("any", "Every kind of thermometer"),
                                ("prt", "Platinum resistance thermometers"),
                                ("direct_reading", "Direct-reading thermometers"),
                            ],
                            default="any",
                            max_length=20,
                            verbose_name="applies to",
                        ),
                    ),
                    ("lower_celsius", records.fields.DecimalText(max_length=41, verbose_name="from")),
                    ("upper_celsius", records.fields.DecimalText(max_length=41, verbose_name="to")),
                    (
                        "day",
                        models.DateField(
                            help_text="The planned one, until there are results.",
                            verbose_name="date of our measurement",
                        ),
                    ),
                    ("results", records.fields.RowsField(blank=True, default=list, verbose_name="results")),
                    (
                        "review",
                        models.TextField(
                            blank=True,
                            help_text="What we conclude from the results, and what we will do.",
                            max_length=4000,
                            verbose_name="review",
                        ),
                    ),
                    ("is_void", models.BooleanField(default=False, verbose_name="entered by mistake")),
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
                    "verbose_name": "historical round of another provider",
                    "verbose_name_plural": "historical rounds of other providers",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="Participant",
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
                    ("code", models.CharField(editable=False, max_length=10, verbose_name="code")),
                    (
                        "shipping_address",
                        models.TextField(blank=True, max_length=500, verbose_name="shipping address, with a contact"),
                    ),
                    (
                        "shares_address",
                        models.BooleanField(
                            default=False,
                            help_text="It then learns who you are, but never your code. If not, the coordinator arranges the transport.",
                            verbose_name="the participant before us may see this address",
                        ),
                    ),
                    (
                        "absences",
                        records.fields.RowsField(blank=True, default=list, verbose_name="dates that do not suit"),
                    ),
                    ("capabilities", records.fields.RowsField(blank=True, default=list, verbose_name="declared CMC")),
                    (
                        "place",
                        models.PositiveSmallIntegerField(
                            blank=True,
                            help_text="If blank, it is drawn at random.",
                            null=True,
                            verbose_name="place in the travel order",
                        ),
                    ),
                    (
                        "state",
                        django_fsm.FSMField(
                            choices=[("invited", "Invited"), ("enrolled", "Enrolled"), ("left", "Not taking part")],
                            default="invited",
                            max_length=50,
                            verbose_name="state",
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
                            verbose_name="laboratory",
                        ),
                    ),
                    (
                        "staff_member",
                        models.ForeignKey(
                            blank=True,
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                            verbose_name="member of our staff",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "participant",
                    "verbose_name_plural": "participants",
                    "ordering": ["-round_id", "code"],
                },
            ),
            migrations.CreateModel(
                name="HistoricalVisit",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("starts_on", models.DateField(verbose_name="from")),
                    ("ends_on", models.DateField(verbose_name="to")),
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
                        "loop",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="proficiency.loop",
                            verbose_name="loop",
                        ),
                    ),
                    (
                        "participant",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="proficiency.participant",
                            verbose_name="participant",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "historical stay",
                    "verbose_name_plural": "historical stays",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="HistoricalRemark",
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
                            choices=[("comment", "Comment"), ("appeal", "Appeal")], max_length=10, verbose_name="kind"
                        ),
                    ),
                    ("text", models.TextField(max_length=4000, verbose_name="text")),
                    ("answer", models.TextField(blank=True, verbose_name="answer")),
                    ("history_id", models.AutoField(primary_key=True, serialize=False)),
                    ("history_date", models.DateTimeField(db_index=True)),
                    ("history_change_reason", models.TextField(null=True)),
                    (
                        "history_type",
                        models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                    ),
                    (
                        "answered_by",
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
                        "participant",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="proficiency.participant",
                            verbose_name="participant",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "historical comment or appeal",
                    "verbose_name_plural": "historical comments and appeals",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="Handover",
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
                        "direction",
                        models.CharField(
                            choices=[("arrival", "Arrival"), ("departure", "Departure")],
                            max_length=10,
                            verbose_name="hand-over",
                        ),
                    ),
                    ("day", models.DateField(default=laboratory.models.laboratory.today, verbose_name="date")),
                    (
                        "carrier",
                        models.CharField(blank=True, max_length=200, verbose_name="carrier and tracking number"),
                    ),
                    (
                        "condition",
                        models.CharField(
                            choices=[
                                ("sound", "Sound and complete"),
                                ("incomplete", "Sound, but something is missing"),
                                ("damaged", "Damaged"),
                            ],
                            max_length=20,
                            verbose_name="condition",
                        ),
                    ),
                    (
                        "ice_reading",
                        records.fields.DecimalText(blank=True, max_length=41, verbose_name="reading at the ice point"),
                    ),
                    ("remarks", models.TextField(blank=True, max_length=2000, verbose_name="remarks")),
                    (
                        "recorded_by",
                        models.ForeignKey(
                            editable=False,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                        ),
                    ),
                    (
                        "bound_for",
                        models.ForeignKey(
                            blank=True,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to="proficiency.participant",
                        ),
                    ),
                    (
                        "participant",
                        models.ForeignKey(
                            blank=True,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="handovers",
                            to="proficiency.participant",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "hand-over",
                    "verbose_name_plural": "hand-overs",
                    "ordering": ["id"],
                },
            ),
            migrations.CreateModel(
                name="Remark",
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
                            choices=[("comment", "Comment"), ("appeal", "Appeal")], max_length=10, verbose_name="kind"
                        ),
                    ),
                    ("text", models.TextField(max_length=4000, verbose_name="text")),
                    ("answer", models.TextField(blank=True, verbose_name="answer")),
                    (
                        "answered_by",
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
                        "participant",
                        models.ForeignKey(
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="remarks",
                            to="proficiency.participant",
                            verbose_name="participant",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "comment or appeal",
                    "verbose_name_plural": "comments and appeals",
                    "ordering": ["id"],
                },
            ),
            migrations.CreateModel(
                name="Round",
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
                    ("number", models.CharField(editable=False, max_length=30, unique=True, verbose_name="number")),
                    ("title", models.CharField(max_length=200, verbose_name="title")),
                    (
                        "language",
                        models.CharField(
                            choices=[("en", "English"), ("es", "Español")],
                            default="en",
                            max_length=5,
                            verbose_name="language of the common report",
                        ),
                    ),
                    ("points", records.fields.RowsField(blank=True, default=list, verbose_name="points")),
                    (
                        "quantity",
                        models.CharField(
                            choices=[
                                ("correction", "Correction: applied temperature − indication"),
                                ("error", "Error: indication − applied temperature"),
                            ],
                            default="correction",
                            max_length=20,
                            verbose_name="participants report",
                        ),
                    ),
                    (
                        "method",
                        models.CharField(
                            choices=[
                                ("interpolated", "Reference laboratory, interpolated for drift"),
                                ("loop-mean", "Reference laboratory, averaged over each loop"),
                                ("weighted-mean", "Weighted mean"),
                                ("largest-subset", "Weighted mean of the largest consistent subset"),
                                ("algorithm-a", "Algorithm A"),
                                ("dersimonian-laird", "DerSimonian–Laird mean"),
                                ("mandel-paule", "Mandel–Paule mean"),
                            ],
                            default="interpolated",
                            max_length=30,
                            verbose_name="assigned value",
                        ),
                    ),
                    (
                        "consensus_reason",
                        models.TextField(
                            blank=True,
                            help_text="A calibration scheme normally needs a traceable value (ISO/IEC 17043, 7.2.3.2).",
                            max_length=2000,
                            verbose_name="why a consensus value will do",
                        ),
                    ),
                    (
                        "sigma_pt",
                        records.fields.DecimalText(
                            blank=True,
                            help_text="If given, z or z′ stands beside En and ζ.",
                            max_length=41,
                            verbose_name="standard deviation for z",
                        ),
                    ),
                    (
                        "fewest_participants",
                        models.PositiveSmallIntegerField(
                            default=2,
                            validators=[
                                django.core.validators.MinValueValidator(1),
                                django.core.validators.MaxValueValidator(1000),
                            ],
                            verbose_name="least number of participants",
                        ),
                    ),
                    (
                        "resolution_limit",
                        records.fields.DecimalText(default="0.01", max_length=41, verbose_name="coarsest resolution"),
                    ),
                    (
                        "repeatability_limit",
                        records.fields.DecimalText(
                            default="0.01",
                            help_text="In its characterisation.",
                            max_length=41,
                            verbose_name="largest spread at the ice point",
                        ),
                    ),
                    (
                        "ice_limit",
                        records.fields.DecimalText(
                            default="0.03",
                            help_text="Of its reading at the ice point.",
                            max_length=41,
                            verbose_name="largest change at a hand-over",
                        ),
                    ),
                    (
                        "stability_limit",
                        records.fields.DecimalText(
                            default="0.03",
                            help_text="At any point.",
                            max_length=41,
                            verbose_name="largest change over a loop",
                        ),
                    ),
                    ("starts_on", models.DateField(verbose_name="first stay begins")),
                    (
                        "stay_days",
                        models.PositiveSmallIntegerField(
                            default=7,
                            validators=[
                                django.core.validators.MinValueValidator(1),
                                django.core.validators.MaxValueValidator(90),
                            ],
                            verbose_name="days for each participant, with transport",
                        ),
                    ),
                    (
                        "reference_days",
                        models.PositiveSmallIntegerField(
                            default=7,
                            validators=[
                                django.core.validators.MinValueValidator(1),
                                django.core.validators.MaxValueValidator(90),
                            ],
                            verbose_name="days at the reference laboratory",
                        ),
                    ),
                    (
                        "loop_size",
                        models.PositiveSmallIntegerField(
                            default=9,
                            validators=[
                                django.core.validators.MinValueValidator(1),
                                django.core.validators.MaxValueValidator(300),
                            ],
                            verbose_name="participants in a loop",
                        ),
                    ),
                    (
                        "report_days",
                        models.PositiveSmallIntegerField(
                            default=14,
                            validators=[
                                django.core.validators.MinValueValidator(0),
                                django.core.validators.MaxValueValidator(180),
                            ],
                            verbose_name="days to report results",
                        ),
                    ),
                    (
                        "comment_days",
                        models.PositiveSmallIntegerField(
                            default=14,
                            validators=[
                                django.core.validators.MinValueValidator(0),
                                django.core.validators.MaxValueValidator(180),
                            ],
                            verbose_name="days to comment on the draft",
                        ),
                    ),
                    ("plan", records.fields.RowsField(blank=True, default=list, verbose_name="plan")),
                    ("comments", models.TextField(blank=True, verbose_name="comments on performance")),
                    ("recommendations", models.TextField(blank=True, verbose_name="recommendations")),
                    ("comments_until", models.DateField(blank=True, null=True, verbose_name="comments until")),
                    ("cancelled_on", models.DateField(blank=True, null=True, verbose_name="cancelled on")),
                    (
                        "state",
                        django_fsm.FSMField(
                            choices=[
                                ("design", "Design"),
                                ("standard", "Standard"),
                                ("enrolment", "Enrolment"),
                                ("schedule", "Schedule"),
                                ("circulation", "Circulation"),
                                ("collection", "Results"),
                                ("stability", "Stability"),
                                ("scoring", "Scoring"),
                                ("draft", "Draft report"),
                                ("final", "Final report"),
                                ("closed", "Finished"),
                            ],
                            db_index=True,
                            default="design",
                            max_length=50,
                            verbose_name="phase",
                        ),
                    ),
                    (
                        "coordinator",
                        models.ForeignKey(
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                            verbose_name="coordinator",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "round",
                    "verbose_name_plural": "rounds",
                    "ordering": ["-id"],
                },
            ),
            migrations.AddField(
                model_name="participant",
                name="round",
                field=models.ForeignKey(
                    on_delete=django.db.models.deletion.PROTECT,
                    related_name="participants",
                    to="proficiency.round",
                    verbose_name="round",
                ),
            ),
            migrations.AddField(
                model_name="loop",
                name="round",
                field=models.ForeignKey(
                    on_delete=django.db.models.deletion.PROTECT,
                    related_name="loops",
                    to="proficiency.round",
                    verbose_name="round",
                ),
            ),
            migrations.CreateModel(
                name="HistoricalStandard",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    (
                        "characterisation",
                        records.fields.RowsField(
                            blank=True,
                            default=list,
                            help_text="At least three readings at the ice point: as it is, and after cycles over the range or a journey.",
                            verbose_name="characterisation",
                        ),
                    ),
                    ("notes", models.TextField(blank=True, max_length=2000, verbose_name="notes")),
                    ("accepted_on", models.DateField(blank=True, null=True, verbose_name="accepted on")),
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
                            verbose_name="thermometer",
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
                    "verbose_name": "historical travelling standard",
                    "verbose_name_plural": "historical travelling standards",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="HistoricalRoundDocument",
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
                                ("protocol", "Protocol"),
                                ("instructions", "Instructions"),
                                ("draft", "Draft report"),
                                ("final", "Final report"),
                                ("own", "Confidential report"),
                            ],
                            max_length=20,
                            verbose_name="kind",
                        ),
                    ),
                    ("revision", models.PositiveSmallIntegerField(verbose_name="revision")),
                    ("language", models.CharField(editable=False, max_length=5)),
                    ("number", models.CharField(db_index=True, max_length=60, verbose_name="number")),
                    ("content_data", models.JSONField(editable=False)),
                    ("history_id", models.AutoField(primary_key=True, serialize=False)),
                    ("history_date", models.DateTimeField(db_index=True)),
                    ("history_change_reason", models.TextField(null=True)),
                    (
                        "history_type",
                        models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                    ),
                    (
                        "evaluation",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="proficiency.evaluation",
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
                        "participant",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="proficiency.participant",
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
                    "verbose_name": "historical document of a round",
                    "verbose_name_plural": "historical documents of rounds",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="HistoricalHalt",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("ice_change", models.CharField(blank=True, editable=False, max_length=60)),
                    (
                        "decision",
                        models.CharField(
                            blank=True,
                            choices=[
                                ("continue", "Continue the loop"),
                                ("recall", "Bring it back to the reference laboratory"),
                            ],
                            max_length=10,
                            verbose_name="decision",
                        ),
                    ),
                    ("grounds", models.TextField(blank=True, verbose_name="reason")),
                    ("history_id", models.AutoField(primary_key=True, serialize=False)),
                    ("history_date", models.DateTimeField(db_index=True)),
                    ("history_change_reason", models.TextField(null=True)),
                    (
                        "history_type",
                        models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                    ),
                    (
                        "handover",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="proficiency.handover",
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
                    "verbose_name": "historical halt",
                    "verbose_name_plural": "historical halts",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="HistoricalExclusion",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    (
                        "nominal",
                        records.fields.DecimalText(
                            blank=True, help_text="If blank, every point.", max_length=41, verbose_name="point"
                        ),
                    ),
                    (
                        "is_scored",
                        models.BooleanField(
                            default=True,
                            help_text="Either way it is left out of every statistic and consensus.",
                            verbose_name="still score it",
                        ),
                    ),
                    (
                        "grounds",
                        models.TextField(
                            help_text="The report prints it, so name nobody.", max_length=1000, verbose_name="reason"
                        ),
                    ),
                    ("is_void", models.BooleanField(default=False, verbose_name="entered by mistake")),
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
                        "participant",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="proficiency.participant",
                            verbose_name="participant",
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
                    "verbose_name": "historical exclusion",
                    "verbose_name_plural": "historical exclusions",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="HistoricalEvaluation",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("software_version", models.CharField(max_length=50, verbose_name="software version")),
                    ("inputs_data", models.JSONField(editable=False)),
                    ("scores_data", models.JSONField(editable=False, null=True)),
                    ("problems_data", models.JSONField(default=list, editable=False)),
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
                    "verbose_name": "historical evaluation",
                    "verbose_name_plural": "historical evaluations",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.AddField(
                model_name="handover",
                name="round",
                field=models.ForeignKey(
                    editable=False,
                    on_delete=django.db.models.deletion.PROTECT,
                    related_name="handovers",
                    to="proficiency.round",
                ),
            ),
            migrations.CreateModel(
                name="Halt",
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
                    ("ice_change", models.CharField(blank=True, editable=False, max_length=60)),
                    (
                        "decision",
                        models.CharField(
                            blank=True,
                            choices=[
                                ("continue", "Continue the loop"),
                                ("recall", "Bring it back to the reference laboratory"),
                            ],
                            max_length=10,
                            verbose_name="decision",
                        ),
                    ),
                    ("grounds", models.TextField(blank=True, verbose_name="reason")),
                    (
                        "handover",
                        models.OneToOneField(
                            editable=False,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="halt",
                            to="proficiency.handover",
                        ),
                    ),
                    (
                        "round",
                        models.ForeignKey(
                            editable=False,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="halts",
                            to="proficiency.round",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "halt",
                    "verbose_name_plural": "halts",
                    "ordering": ["id"],
                },
            ),
            migrations.CreateModel(
                name="Exclusion",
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
                        "nominal",
                        records.fields.DecimalText(
                            blank=True, help_text="If blank, every point.", max_length=41, verbose_name="point"
                        ),
                    ),
                    (
                        "is_scored",
                        models.BooleanField(
                            default=True,
                            help_text="Either way it is left out of every statistic and consensus.",
                            verbose_name="still score it",
                        ),
                    ),
                    (
                        "grounds",
                        models.TextField(
                            help_text="The report prints it, so name nobody.", max_length=1000, verbose_name="reason"
                        ),
                    ),
                    ("is_void", models.BooleanField(default=False, verbose_name="entered by mistake")),
                    (
                        "participant",
                        models.ForeignKey(
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="exclusions",
                            to="proficiency.participant",
                            verbose_name="participant",
                        ),
                    ),
                    (
                        "round",
                        models.ForeignKey(
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="exclusions",
                            to="proficiency.round",
                            verbose_name="round",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "exclusion",
                    "verbose_name_plural": "exclusions",
                    "ordering": ["id"],
                },
            ),
            migrations.AddField(
                model_name="evaluation",
                name="round",
                field=models.ForeignKey(
                    editable=False,
                    on_delete=django.db.models.deletion.PROTECT,
                    related_name="evaluations",
                    to="proficiency.round",
                ),
            ),
            migrations.CreateModel(
                name="RoundDocument",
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
                                ("protocol", "Protocol"),
                                ("instructions", "Instructions"),
                                ("draft", "Draft report"),
                                ("final", "Final report"),
                                ("own", "Confidential report"),
                            ],
                            max_length=20,
                            verbose_name="kind",
                        ),
                    ),
                    ("revision", models.PositiveSmallIntegerField(verbose_name="revision")),
                    ("language", models.CharField(editable=False, max_length=5)),
                    ("number", models.CharField(max_length=60, unique=True, verbose_name="number")),
                    ("content_data", models.JSONField(editable=False)),
                    (
                        "evaluation",
                        models.ForeignKey(
                            blank=True,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="documents",
                            to="proficiency.evaluation",
                        ),
                    ),
                    (
                        "participant",
                        models.ForeignKey(
                            blank=True,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="documents",
                            to="proficiency.participant",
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
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="documents",
                            to="proficiency.round",
                            verbose_name="round",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "document of a round",
                    "verbose_name_plural": "documents of rounds",
                    "ordering": ["id"],
                },
            ),
            migrations.AddField(
                model_name="participant",
                name="terms",
                field=models.ForeignKey(
                    blank=True,
                    null=True,
                    on_delete=django.db.models.deletion.PROTECT,
                    related_name="+",
                    to="proficiency.rounddocument",
                    verbose_name="protocol accepted",
                ),
            ),
            migrations.CreateModel(
                name="HistoricalParticipant",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("code", models.CharField(editable=False, max_length=10, verbose_name="code")),
                    (
                        "shipping_address",
                        models.TextField(blank=True, max_length=500, verbose_name="shipping address, with a contact"),
                    ),
                    (
                        "shares_address",
                        models.BooleanField(
                            default=False,
                            help_text="It then learns who you are, but never your code. If not, the coordinator arranges the transport.",
                            verbose_name="the participant before us may see this address",
                        ),
                    ),
                    (
                        "absences",
                        records.fields.RowsField(blank=True, default=list, verbose_name="dates that do not suit"),
                    ),
                    ("capabilities", records.fields.RowsField(blank=True, default=list, verbose_name="declared CMC")),
                    (
                        "place",
                        models.PositiveSmallIntegerField(
                            blank=True,
                            help_text="If blank, it is drawn at random.",
                            null=True,
                            verbose_name="place in the travel order",
                        ),
                    ),
                    (
                        "state",
                        django_fsm.FSMField(
                            choices=[("invited", "Invited"), ("enrolled", "Enrolled"), ("left", "Not taking part")],
                            default="invited",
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
                        "organisation",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="laboratory.organisation",
                            verbose_name="laboratory",
                        ),
                    ),
                    (
                        "staff_member",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                            verbose_name="member of our staff",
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
                        "terms",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="proficiency.rounddocument",
                            verbose_name="protocol accepted",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "historical participant",
                    "verbose_name_plural": "historical participants",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="Standard",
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
                        "characterisation",
                        records.fields.RowsField(
                            blank=True,
                            default=list,
                            help_text="At least three readings at the ice point: as it is, and after cycles over the range or a journey.",
                            verbose_name="characterisation",
                        ),
                    ),
                    ("notes", models.TextField(blank=True, max_length=2000, verbose_name="notes")),
                    ("accepted_on", models.DateField(blank=True, null=True, verbose_name="accepted on")),
                    (
                        "instrument",
                        models.ForeignKey(
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to="instruments.instrument",
                            verbose_name="thermometer",
                        ),
                    ),
                    (
                        "round",
                        models.ForeignKey(
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="standards",
                            to="proficiency.round",
                            verbose_name="round",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "travelling standard",
                    "verbose_name_plural": "travelling standards",
                    "ordering": ["id"],
                },
            ),
            migrations.AddField(
                model_name="round",
                name="standard",
                field=models.ForeignKey(
                    blank=True,
                    null=True,
                    on_delete=django.db.models.deletion.PROTECT,
                    related_name="+",
                    to="proficiency.standard",
                    verbose_name="travelling standard",
                ),
            ),
            migrations.CreateModel(
                name="Reference",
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
                    ("laboratory", models.CharField(blank=True, max_length=200, verbose_name="measured by")),
                    (
                        "certificate_number",
                        models.CharField(blank=True, max_length=100, verbose_name="certificate number"),
                    ),
                    ("measured_on", models.DateField(blank=True, null=True, verbose_name="measured on")),
                    ("results", records.fields.RowsField(blank=True, default=list, verbose_name="results")),
                    ("is_void", models.BooleanField(default=False, verbose_name="entered by mistake")),
                    (
                        "certificate",
                        models.ForeignKey(
                            blank=True,
                            help_text="Its date and figures are taken over. Leave blank for another laboratory's.",
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to="calibration.certificate",
                            verbose_name="our own certificate",
                        ),
                    ),
                    (
                        "round",
                        models.ForeignKey(
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="references",
                            to="proficiency.round",
                            verbose_name="round",
                        ),
                    ),
                    (
                        "standard",
                        models.ForeignKey(
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="references",
                            to="proficiency.standard",
                            verbose_name="travelling standard",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "reference measurement",
                    "verbose_name_plural": "reference measurements",
                    "ordering": ["measured_on", "id"],
                },
            ),
            migrations.AddField(
                model_name="loop",
                name="standard",
                field=models.ForeignKey(
                    on_delete=django.db.models.deletion.PROTECT,
                    related_name="loops",
                    to="proficiency.standard",
                    verbose_name="travelling standard",
                ),
            ),
            migrations.CreateModel(
                name="HistoricalRound",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("number", models.CharField(db_index=True, editable=False, max_length=30, verbose_name="number")),
                    ("title", models.CharField(max_length=200, verbose_name="title")),
                    (
                        "language",
                        models.CharField(
                            choices=[("en", "English"), ("es", "Español")],
                            default="en",
                            max_length=5,
                            verbose_name="language of the common report",
                        ),
                    ),
                    ("points", records.fields.RowsField(blank=True, default=list, verbose_name="points")),
                    (
                        "quantity",
                        models.CharField(
                            choices=[
                                ("correction", "Correction: applied temperature − indication"),
                                ("error", "Error: indication − applied temperature"),
                            ],
                            default="correction",
                            max_length=20,
                            verbose_name="participants report",
                        ),
                    ),
                    (
                        "method",
                        models.CharField(
                            choices=[
                                ("interpolated", "Reference laboratory, interpolated for drift"),
                                ("loop-mean", "Reference laboratory, averaged over each loop"),
                                ("weighted-mean", "Weighted mean"),
                                ("largest-subset", "Weighted mean of the largest consistent subset"),
                                ("algorithm-a", "Algorithm A"),
                                ("dersimonian-laird", "DerSimonian–Laird mean"),
                                ("mandel-paule", "Mandel–Paule mean"),
                            ],
                            default="interpolated",
                            max_length=30,
                            verbose_name="assigned value",
                        ),
                    ),
                    (
                        "consensus_reason",
                        models.TextField(
                            blank=True,
                            help_text="A calibration scheme normally needs a traceable value (ISO/IEC 17043, 7.2.3.2).",
                            max_length=2000,
                            verbose_name="why a consensus value will do",
                        ),
                    ),
                    (
                        "sigma_pt",
                        records.fields.DecimalText(
                            blank=True,
                            help_text="If given, z or z′ stands beside En and ζ.",
                            max_length=41,
                            verbose_name="standard deviation for z",
                        ),
                    ),
                    (
                        "fewest_participants",
                        models.PositiveSmallIntegerField(
                            default=2,
                            validators=[
                                django.core.validators.MinValueValidator(1),
                                django.core.validators.MaxValueValidator(1000),
                            ],
                            verbose_name="least number of participants",
                        ),
                    ),
                    (
                        "resolution_limit",
                        records.fields.DecimalText(default="0.01", max_length=41, verbose_name="coarsest resolution"),
                    ),
                    (
                        "repeatability_limit",
                        records.fields.DecimalText(
                            default="0.01",
                            help_text="In its characterisation.",
                            max_length=41,
                            verbose_name="largest spread at the ice point",
                        ),
                    ),
                    (
                        "ice_limit",
                        records.fields.DecimalText(
                            default="0.03",
                            help_text="Of its reading at the ice point.",
                            max_length=41,
                            verbose_name="largest change at a hand-over",
                        ),
                    ),
                    (
                        "stability_limit",
                        records.fields.DecimalText(
                            default="0.03",
                            help_text="At any point.",
                            max_length=41,
                            verbose_name="largest change over a loop",
                        ),
                    ),
                    ("starts_on", models.DateField(verbose_name="first stay begins")),
                    (
                        "stay_days",
                        models.PositiveSmallIntegerField(
                            default=7,
                            validators=[
                                django.core.validators.MinValueValidator(1),
                                django.core.validators.MaxValueValidator(90),
                            ],
                            verbose_name="days for each participant, with transport",
                        ),
                    ),
                    (
                        "reference_days",
                        models.PositiveSmallIntegerField(
                            default=7,
                            validators=[
                                django.core.validators.MinValueValidator(1),
                                django.core.validators.MaxValueValidator(90),
                            ],
                            verbose_name="days at the reference laboratory",
                        ),
                    ),
                    (
                        "loop_size",
                        models.PositiveSmallIntegerField(
                            default=9,
                            validators=[
                                django.core.validators.MinValueValidator(1),
                                django.core.validators.MaxValueValidator(300),
                            ],
                            verbose_name="participants in a loop",
                        ),
                    ),
                    (
                        "report_days",
                        models.PositiveSmallIntegerField(
                            default=14,
                            validators=[
                                django.core.validators.MinValueValidator(0),
                                django.core.validators.MaxValueValidator(180),
                            ],
                            verbose_name="days to report results",
                        ),
                    ),
                    (
                        "comment_days",
                        models.PositiveSmallIntegerField(
                            default=14,
                            validators=[
                                django.core.validators.MinValueValidator(0),
                                django.core.validators.MaxValueValidator(180),
                            ],
                            verbose_name="days to comment on the draft",
                        ),
                    ),
                    ("plan", records.fields.RowsField(blank=True, default=list, verbose_name="plan")),
                    ("comments", models.TextField(blank=True, verbose_name="comments on performance")),
                    ("recommendations", models.TextField(blank=True, verbose_name="recommendations")),
                    ("comments_until", models.DateField(blank=True, null=True, verbose_name="comments until")),
                    ("cancelled_on", models.DateField(blank=True, null=True, verbose_name="cancelled on")),
                    (
                        "state",
                        django_fsm.FSMField(
                            choices=[
                                ("design", "Design"),
                                ("standard", "Standard"),
                                ("enrolment", "Enrolment"),
                                ("schedule", "Schedule"),
                                ("circulation", "Circulation"),
                                ("collection", "Results"),
                                ("stability", "Stability"),
                                ("scoring", "Scoring"),
                                ("draft", "Draft report"),
                                ("final", "Final report"),
                                ("closed", "Finished"),
                            ],
                            db_index=True,
                            default="design",
                            max_length=50,
                            verbose_name="phase",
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
                        "coordinator",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                            verbose_name="coordinator",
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
                        "standard",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="proficiency.standard",
                            verbose_name="travelling standard",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "historical round",
                    "verbose_name_plural": "historical rounds",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="HistoricalReference",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("laboratory", models.CharField(blank=True, max_length=200, verbose_name="measured by")),
                    (
                        "certificate_number",
                        models.CharField(blank=True, max_length=100, verbose_name="certificate number"),
                    ),
                    ("measured_on", models.DateField(blank=True, null=True, verbose_name="measured on")),
                    ("results", records.fields.RowsField(blank=True, default=list, verbose_name="results")),
                    ("is_void", models.BooleanField(default=False, verbose_name="entered by mistake")),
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
                            help_text="Its date and figures are taken over. Leave blank for another laboratory's.",
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="calibration.certificate",
                            verbose_name="our own certificate",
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
                        "standard",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="proficiency.standard",
                            verbose_name="travelling standard",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "historical reference measurement",
                    "verbose_name_plural": "historical reference measurements",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="HistoricalLoop",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("number", models.PositiveSmallIntegerField(verbose_name="number")),
                    (
                        "decision",
                        models.CharField(
                            blank=True,
                            choices=[("accepted", "Accepted"), ("repeated", "Repeated"), ("void", "Voided")],
                            max_length=10,
                            verbose_name="decision",
                        ),
                    ),
                    ("grounds", models.TextField(blank=True, verbose_name="reason")),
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
                        "standard",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="proficiency.standard",
                            verbose_name="travelling standard",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "historical loop",
                    "verbose_name_plural": "historical loops",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.AddField(
                model_name="handover",
                name="standard",
                field=models.ForeignKey(
                    editable=False,
                    on_delete=django.db.models.deletion.PROTECT,
                    related_name="handovers",
                    to="proficiency.standard",
                ),
            ),
            migrations.CreateModel(
                name="Visit",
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
                    ("starts_on", models.DateField(verbose_name="from")),
                    ("ends_on", models.DateField(verbose_name="to")),
                    (
                        "loop",
                        models.ForeignKey(
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="visits",
                            to="proficiency.loop",
                            verbose_name="loop",
                        ),
                    ),
                    (
                        "participant",
                        models.ForeignKey(
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="visits",
                            to="proficiency.participant",
                            verbose_name="participant",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "stay",
                    "verbose_name_plural": "stays",
                    "ordering": ["loop_id", "starts_on", "id"],
                },
            ),
            migrations.CreateModel(
                name="Submission",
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
                    ("number", models.PositiveSmallIntegerField(editable=False, verbose_name="version")),
                    ("measured_on", models.DateField(blank=True, null=True, verbose_name="measured on")),
                    (
                        "method",
                        models.CharField(
                            choices=[
                                ("bath", "Comparison in liquid baths"),
                                ("block", "Comparison in dry blocks"),
                                ("fixed_points", "Fixed points"),
                                ("mixed", "Several of these, or another"),
                            ],
                            default="bath",
                            max_length=20,
                            verbose_name="method",
                        ),
                    ),
                    ("results", records.fields.RowsField(blank=True, default=list, verbose_name="results")),
                    ("remarks", models.TextField(blank=True, max_length=2000, verbose_name="remarks")),
                    ("change_reason", models.TextField(blank=True, verbose_name="reason for the change")),
                    ("submitted_at", models.DateTimeField(blank=True, null=True, verbose_name="submitted")),
                    (
                        "certificate",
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
                        "participant",
                        models.ForeignKey(
                            editable=False,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="submissions",
                            to="proficiency.participant",
                        ),
                    ),
                    (
                        "submitted_by",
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
                        "visit",
                        models.ForeignKey(
                            editable=False,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="submissions",
                            to="proficiency.visit",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "submission",
                    "verbose_name_plural": "submissions",
                    "ordering": ["id"],
                },
            ),
            migrations.CreateModel(
                name="HistoricalSubmission",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("number", models.PositiveSmallIntegerField(editable=False, verbose_name="version")),
                    ("measured_on", models.DateField(blank=True, null=True, verbose_name="measured on")),
                    (
                        "method",
                        models.CharField(
                            choices=[
                                ("bath", "Comparison in liquid baths"),
                                ("block", "Comparison in dry blocks"),
                                ("fixed_points", "Fixed points"),
                                ("mixed", "Several of these, or another"),
                            ],
                            default="bath",
                            max_length=20,
                            verbose_name="method",
                        ),
                    ),
                    ("results", records.fields.RowsField(blank=True, default=list, verbose_name="results")),
                    ("remarks", models.TextField(blank=True, max_length=2000, verbose_name="remarks")),
                    ("change_reason", models.TextField(blank=True, verbose_name="reason for the change")),
                    ("submitted_at", models.DateTimeField(blank=True, null=True, verbose_name="submitted")),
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
                            to="records.attachment",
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
                        "submitted_by",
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
                        "participant",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="proficiency.participant",
                        ),
                    ),
                    (
                        "visit",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="proficiency.visit",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "historical submission",
                    "verbose_name_plural": "historical submissions",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="HistoricalHandover",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    (
                        "direction",
                        models.CharField(
                            choices=[("arrival", "Arrival"), ("departure", "Departure")],
                            max_length=10,
                            verbose_name="hand-over",
                        ),
                    ),
                    ("day", models.DateField(default=laboratory.models.laboratory.today, verbose_name="date")),
                    (
                        "carrier",
                        models.CharField(blank=True, max_length=200, verbose_name="carrier and tracking number"),
                    ),
                    (
                        "condition",
                        models.CharField(
                            choices=[
                                ("sound", "Sound and complete"),
                                ("incomplete", "Sound, but something is missing"),
                                ("damaged", "Damaged"),
                            ],
                            max_length=20,
                            verbose_name="condition",
                        ),
                    ),
                    (
                        "ice_reading",
                        records.fields.DecimalText(blank=True, max_length=41, verbose_name="reading at the ice point"),
                    ),
                    ("remarks", models.TextField(blank=True, max_length=2000, verbose_name="remarks")),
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
                        "recorded_by",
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
                        "bound_for",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="proficiency.participant",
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
                    (
                        "standard",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="proficiency.standard",
                        ),
                    ),
                    (
                        "visit",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="proficiency.visit",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "historical hand-over",
                    "verbose_name_plural": "historical hand-overs",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.AddField(
                model_name="handover",
                name="visit",
                field=models.ForeignKey(
                    blank=True,
                    editable=False,
                    null=True,
                    on_delete=django.db.models.deletion.PROTECT,
                    related_name="handovers",
                    to="proficiency.visit",
                ),
            ),
            migrations.AddConstraint(
                model_name="participant",
                constraint=models.UniqueConstraint(fields=("round", "code"), name="one_participant_per_code"),
            ),
        )
    ]
