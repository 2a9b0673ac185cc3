import django.core.validators
import django.db.models.deletion
import django_fsm
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import assurance.models.method_validation
import records.clock
import records.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("calibration", "0007_labels"),
        ("instruments", "0006_water_point_and_due_dates"),
        ("laboratory", "0007_default_decision_rule"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="CmcEvidence",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                ("number", models.CharField(editable=False, max_length=50, unique=True, verbose_name="number")),
                (
                    "equipment",
                    records.fields.LinksField(
                        blank=True,
                        default=list,
                        help_text="If none is ticked, the best of all that our CMC relies on.",
                        verbose_name="equipment",
                    ),
                ),
                ("made_on", models.DateField(editable=False, verbose_name="date")),
                ("content_data", models.JSONField(editable=False)),
                (
                    "entry",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="evidence",
                        to="laboratory.scopeentry",
                        verbose_name="line of the scope",
                    ),
                ),
                (
                    "job",
                    models.ForeignKey(
                        blank=True,
                        help_text="Its scatter, resolution and stability enter the budget. If blank, the item adds nothing.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="calibration.job",
                        verbose_name="job of the best existing device",
                    ),
                ),
                (
                    "procedure",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="calibration.procedure",
                        verbose_name="procedure",
                    ),
                ),
            ],
            options={
                "verbose_name": "CMC budget",
                "verbose_name_plural": "CMC budgets",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalCmcEvidence",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                ("number", models.CharField(db_index=True, editable=False, max_length=50, verbose_name="number")),
                (
                    "equipment",
                    records.fields.LinksField(
                        blank=True,
                        default=list,
                        help_text="If none is ticked, the best of all that our CMC relies on.",
                        verbose_name="equipment",
                    ),
                ),
                ("made_on", models.DateField(editable=False, verbose_name="date")),
                ("content_data", models.JSONField(editable=False)),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "entry",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="laboratory.scopeentry",
                        verbose_name="line of the scope",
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
                    "job",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        help_text="Its scatter, resolution and stability enter the budget. If blank, the item adds nothing.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="calibration.job",
                        verbose_name="job of the best existing device",
                    ),
                ),
                (
                    "procedure",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="calibration.procedure",
                        verbose_name="procedure",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical CMC budget",
                "verbose_name_plural": "historical CMC budgets",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalMethodValidation",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                ("number", models.CharField(db_index=True, editable=False, max_length=50, verbose_name="number")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("verification", "Verification of a standard method"),
                            ("validation", "Validation of our own or a modified method"),
                        ],
                        default="verification",
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                ("intended_use", models.TextField(max_length=2000, verbose_name="intended use")),
                (
                    "criteria",
                    records.fields.RowsField(
                        blank=True,
                        default=list,
                        help_text="A limit is in the procedure's unit; for En it is 1 if blank. With a range, a criterion applies to the points within it.",
                        verbose_name="criteria",
                    ),
                ),
                (
                    "jobs",
                    assurance.models.method_validation.JobsField(
                        blank=True, default=list, help_text="Their replicates count too.", verbose_name="jobs"
                    ),
                ),
                (
                    "rounds",
                    records.fields.LinksField(blank=True, default=list, verbose_name="rounds of other providers"),
                ),
                (
                    "state",
                    django_fsm.FSMField(
                        choices=[
                            ("open", "Awaiting conclusion"),
                            ("met", "Criteria met"),
                            ("not_met", "Criteria not met"),
                            ("cancelled", "Cancelled"),
                        ],
                        default="open",
                        max_length=50,
                        verbose_name="state",
                    ),
                ),
                ("concluded_on", models.DateField(blank=True, editable=False, null=True, verbose_name="concluded on")),
                (
                    "statement",
                    models.TextField(
                        blank=True, editable=False, verbose_name="statement of fitness for the intended use"
                    ),
                ),
                ("method_checksum", models.CharField(blank=True, editable=False, max_length=64)),
                ("judged_data", models.JSONField(blank=True, default=list, editable=False)),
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
                    "procedure",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="calibration.procedure",
                        verbose_name="procedure",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical method validation",
                "verbose_name_plural": "historical method validations",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalReplicate",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                ("number", models.CharField(db_index=True, editable=False, max_length=50, verbose_name="number")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("replicate", "Replicate calibration"),
                            ("retained", "Recalibration of a retained item"),
                            ("operators", "Comparison between operators"),
                        ],
                        default="replicate",
                        max_length=10,
                        verbose_name="kind",
                    ),
                ),
                ("due_on", models.DateField(db_index=True, verbose_name="due on")),
                (
                    "every_months",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="If given, scoring this one plans the next.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(60),
                        ],
                        verbose_name="interval in months",
                    ),
                ),
                (
                    "item_limit",
                    records.fields.DecimalText(
                        blank=True,
                        help_text="It widens the uncertainty of the difference. If blank, none is allowed for.",
                        max_length=41,
                        verbose_name="item's drift between the jobs, ±",
                    ),
                ),
                (
                    "state",
                    django_fsm.FSMField(
                        choices=[
                            ("planned", "Awaiting results"),
                            ("satisfactory", "Satisfactory"),
                            ("unsatisfactory", "Unsatisfactory"),
                            ("cancelled", "Cancelled"),
                        ],
                        db_index=True,
                        default="planned",
                        max_length=50,
                        verbose_name="state",
                    ),
                ),
                ("scored_on", models.DateField(blank=True, editable=False, null=True, verbose_name="scored on")),
                ("differences_data", models.JSONField(blank=True, default=list, editable=False)),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "first",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="calibration.job",
                        verbose_name="first job",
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
                    "item",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="instruments.instrument",
                        verbose_name="item",
                    ),
                ),
                (
                    "operator",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        help_text="If blank, any technician.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="operator of the second job",
                    ),
                ),
                (
                    "second",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="calibration.job",
                        verbose_name="second job",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical replicate",
                "verbose_name_plural": "historical replicates",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="MethodValidation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                ("number", models.CharField(editable=False, max_length=50, unique=True, verbose_name="number")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("verification", "Verification of a standard method"),
                            ("validation", "Validation of our own or a modified method"),
                        ],
                        default="verification",
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                ("intended_use", models.TextField(max_length=2000, verbose_name="intended use")),
                (
                    "criteria",
                    records.fields.RowsField(
                        blank=True,
                        default=list,
                        help_text="A limit is in the procedure's unit; for En it is 1 if blank. With a range, a criterion applies to the points within it.",
                        verbose_name="criteria",
                    ),
                ),
                (
                    "jobs",
                    assurance.models.method_validation.JobsField(
                        blank=True, default=list, help_text="Their replicates count too.", verbose_name="jobs"
                    ),
                ),
                (
                    "rounds",
                    records.fields.LinksField(blank=True, default=list, verbose_name="rounds of other providers"),
                ),
                (
                    "state",
                    django_fsm.FSMField(
                        choices=[
                            ("open", "Awaiting conclusion"),
                            ("met", "Criteria met"),
                            ("not_met", "Criteria not met"),
                            ("cancelled", "Cancelled"),
                        ],
                        default="open",
                        max_length=50,
                        verbose_name="state",
                    ),
                ),
                ("concluded_on", models.DateField(blank=True, editable=False, null=True, verbose_name="concluded on")),
                (
                    "statement",
                    models.TextField(
                        blank=True, editable=False, verbose_name="statement of fitness for the intended use"
                    ),
                ),
                ("method_checksum", models.CharField(blank=True, editable=False, max_length=64)),
                ("judged_data", models.JSONField(blank=True, default=list, editable=False)),
                (
                    "procedure",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="validations",
                        to="calibration.procedure",
                        verbose_name="procedure",
                    ),
                ),
            ],
            options={
                "verbose_name": "method validation",
                "verbose_name_plural": "method validations",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="Replicate",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                ("number", models.CharField(editable=False, max_length=50, unique=True, verbose_name="number")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("replicate", "Replicate calibration"),
                            ("retained", "Recalibration of a retained item"),
                            ("operators", "Comparison between operators"),
                        ],
                        default="replicate",
                        max_length=10,
                        verbose_name="kind",
                    ),
                ),
                ("due_on", models.DateField(db_index=True, verbose_name="due on")),
                (
                    "every_months",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="If given, scoring this one plans the next.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(60),
                        ],
                        verbose_name="interval in months",
                    ),
                ),
                (
                    "item_limit",
                    records.fields.DecimalText(
                        blank=True,
                        help_text="It widens the uncertainty of the difference. If blank, none is allowed for.",
                        max_length=41,
                        verbose_name="item's drift between the jobs, ±",
                    ),
                ),
                (
                    "state",
                    django_fsm.FSMField(
                        choices=[
                            ("planned", "Awaiting results"),
                            ("satisfactory", "Satisfactory"),
                            ("unsatisfactory", "Unsatisfactory"),
                            ("cancelled", "Cancelled"),
                        ],
                        db_index=True,
                        default="planned",
                        max_length=50,
                        verbose_name="state",
                    ),
                ),
                ("scored_on", models.DateField(blank=True, editable=False, null=True, verbose_name="scored on")),
                ("differences_data", models.JSONField(blank=True, default=list, editable=False)),
                (
                    "first",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="calibration.job",
                        verbose_name="first job",
                    ),
                ),
                (
                    "item",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="replicates",
                        to="instruments.instrument",
                        verbose_name="item",
                    ),
                ),
                (
                    "operator",
                    models.ForeignKey(
                        blank=True,
                        help_text="If blank, any technician.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="operator of the second job",
                    ),
                ),
                (
                    "second",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="calibration.job",
                        verbose_name="second job",
                    ),
                ),
            ],
            options={
                "verbose_name": "replicate",
                "verbose_name_plural": "replicates",
                "ordering": ["-due_on", "-id"],
            },
        ),
    ]
