import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import records.clock


class Migration(migrations.Migration):
    dependencies = [
        ("calibration", "0007_labels"),
        ("laboratory", "0008_training_and_impartiality"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="HistoricalMonitoring",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                (
                    "act",
                    models.CharField(
                        choices=[
                            ("contracts", "Review contracts"),
                            ("calibrate", "Calibrate and test"),
                            ("conformity", "State conformity"),
                            ("approve", "Approve results"),
                            ("equipment", "Confirm equipment"),
                            ("methods", "Approve procedures"),
                            ("rounds", "Authorise intercomparisons"),
                        ],
                        default="calibrate",
                        max_length=20,
                        verbose_name="act",
                    ),
                ),
                ("procedure_code", models.CharField(blank=True, max_length=50, verbose_name="procedure")),
                (
                    "method",
                    models.CharField(
                        choices=[
                            ("witnessing", "Witnessing the work"),
                            ("records", "Review of records"),
                            ("comparison", "Comparison of results"),
                            ("interview", "Interview or test"),
                        ],
                        default="witnessing",
                        max_length=20,
                        verbose_name="method",
                    ),
                ),
                ("done_on", models.DateField(verbose_name="date")),
                (
                    "outcome",
                    models.CharField(
                        choices=[("satisfactory", "Satisfactory"), ("unsatisfactory", "Unsatisfactory")],
                        max_length=20,
                        verbose_name="result",
                    ),
                ),
                ("findings", models.TextField(max_length=3000, verbose_name="findings")),
                ("is_void", models.BooleanField(default=False, verbose_name="entered by mistake: never use it")),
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
                    "job",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="calibration.job",
                        verbose_name="job",
                    ),
                ),
                (
                    "observer",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="observer",
                    ),
                ),
                (
                    "person",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="person",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical monitoring record",
                "verbose_name_plural": "historical monitoring records",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalSupervision",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                (
                    "outcome",
                    models.CharField(
                        blank=True,
                        choices=[("satisfactory", "Satisfactory"), ("unsatisfactory", "Unsatisfactory")],
                        editable=False,
                        max_length=20,
                        verbose_name="trainee's performance",
                    ),
                ),
                ("comment", models.TextField(blank=True, editable=False, max_length=2000, verbose_name="comment")),
                ("is_void", models.BooleanField(default=False, verbose_name="entered by mistake: never use it")),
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
                    "job",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="calibration.job",
                        verbose_name="job",
                    ),
                ),
                (
                    "supervisor",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        help_text="They have a part in the job, and countersign it before another person approves it.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="supervisor",
                    ),
                ),
                (
                    "trainee",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="trainee",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical supervised job",
                "verbose_name_plural": "historical supervised jobs",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Monitoring",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                (
                    "act",
                    models.CharField(
                        choices=[
                            ("contracts", "Review contracts"),
                            ("calibrate", "Calibrate and test"),
                            ("conformity", "State conformity"),
                            ("approve", "Approve results"),
                            ("equipment", "Confirm equipment"),
                            ("methods", "Approve procedures"),
                            ("rounds", "Authorise intercomparisons"),
                        ],
                        default="calibrate",
                        max_length=20,
                        verbose_name="act",
                    ),
                ),
                ("procedure_code", models.CharField(blank=True, max_length=50, verbose_name="procedure")),
                (
                    "method",
                    models.CharField(
                        choices=[
                            ("witnessing", "Witnessing the work"),
                            ("records", "Review of records"),
                            ("comparison", "Comparison of results"),
                            ("interview", "Interview or test"),
                        ],
                        default="witnessing",
                        max_length=20,
                        verbose_name="method",
                    ),
                ),
                ("done_on", models.DateField(verbose_name="date")),
                (
                    "outcome",
                    models.CharField(
                        choices=[("satisfactory", "Satisfactory"), ("unsatisfactory", "Unsatisfactory")],
                        max_length=20,
                        verbose_name="result",
                    ),
                ),
                ("findings", models.TextField(max_length=3000, verbose_name="findings")),
                ("is_void", models.BooleanField(default=False, verbose_name="entered by mistake: never use it")),
                (
                    "job",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="calibration.job",
                        verbose_name="job",
                    ),
                ),
                (
                    "observer",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="observer",
                    ),
                ),
                (
                    "person",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="person",
                    ),
                ),
            ],
            options={
                "verbose_name": "monitoring record",
                "verbose_name_plural": "monitoring records",
                "ordering": ["-done_on", "-id"],
            },
        ),
        migrations.CreateModel(
            name="Supervision",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                (
                    "outcome",
                    models.CharField(
                        blank=True,
                        choices=[("satisfactory", "Satisfactory"), ("unsatisfactory", "Unsatisfactory")],
                        editable=False,
                        max_length=20,
                        verbose_name="trainee's performance",
                    ),
                ),
                ("comment", models.TextField(blank=True, editable=False, max_length=2000, verbose_name="comment")),
                ("is_void", models.BooleanField(default=False, verbose_name="entered by mistake: never use it")),
                (
                    "job",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="supervisions",
                        to="calibration.job",
                        verbose_name="job",
                    ),
                ),
                (
                    "supervisor",
                    models.ForeignKey(
                        help_text="They have a part in the job, and countersign it before another person approves it.",
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="supervisor",
                    ),
                ),
                (
                    "trainee",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="trainee",
                    ),
                ),
            ],
            options={
                "verbose_name": "supervised job",
                "verbose_name_plural": "supervised jobs",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalCitation",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "authorisation",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="laboratory.authorisation",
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
                    "training",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="laboratory.training",
                        verbose_name="training record",
                    ),
                ),
                (
                    "monitoring",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="calibration.monitoring",
                        verbose_name="monitoring record",
                    ),
                ),
                (
                    "supervision",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="calibration.supervision",
                        verbose_name="supervised job",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical evidence of competence",
                "verbose_name_plural": "historical evidence of competence",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Citation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                (
                    "authorisation",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="citations",
                        to="laboratory.authorisation",
                    ),
                ),
                (
                    "training",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="laboratory.training",
                        verbose_name="training record",
                    ),
                ),
                (
                    "monitoring",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="calibration.monitoring",
                        verbose_name="monitoring record",
                    ),
                ),
                (
                    "supervision",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="calibration.supervision",
                        verbose_name="supervised job",
                    ),
                ),
            ],
            options={
                "verbose_name": "evidence of competence",
                "verbose_name_plural": "evidence of competence",
                "ordering": ["id"],
            },
        ),
    ]
