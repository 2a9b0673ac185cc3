import django.core.validators
import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import records.clock
import records.fields


class Migration(migrations.Migration):
    dependencies = [
        ("laboratory", "0007_default_decision_rule"),
    ]

    operations = [
        migrations.CreateModel(
            name="Distribution",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                ("subject_type", models.CharField(editable=False, max_length=100)),
                ("subject_id", models.BigIntegerField(db_index=True, editable=False)),
                ("asked_on", models.DateField(editable=False, verbose_name="distributed on")),
                ("is_required", models.BooleanField(default=False, editable=False, verbose_name="required reading")),
            ],
            options={
                "verbose_name": "distribution",
                "verbose_name_plural": "distributions",
                "ordering": ["id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Requirement",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                ("title", models.CharField(max_length=200, verbose_name="title")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("training", "Training or qualification"),
                            ("supervised", "Supervised jobs"),
                            ("monitoring", "Periodic monitoring"),
                        ],
                        default="training",
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                ("acts", records.fields.ChoicesField(default=list, verbose_name="acts")),
                ("procedure_code", models.CharField(blank=True, max_length=50, verbose_name="procedure")),
                (
                    "jobs",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="The jobs of one run count as one.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(120),
                        ],
                        verbose_name="number of jobs",
                    ),
                ),
                (
                    "months",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(120),
                        ],
                        verbose_name="interval, in months",
                    ),
                ),
                ("is_void", models.BooleanField(default=False, verbose_name="no longer required")),
            ],
            options={
                "verbose_name": "competence requirement",
                "verbose_name_plural": "competence requirements",
                "ordering": ["title", "id"],
            },
        ),
        migrations.AlterField(
            model_name="document",
            name="category",
            field=models.CharField(
                choices=[
                    ("manual", "Manual or policy"),
                    ("instruction", "Procedure or instruction"),
                    ("form", "Form"),
                    ("external", "Standard or other outside document"),
                    ("undertaking", "Terms of the staff's undertaking"),
                ],
                max_length=20,
                verbose_name="kind",
            ),
        ),
        migrations.AlterField(
            model_name="historicaldocument",
            name="category",
            field=models.CharField(
                choices=[
                    ("manual", "Manual or policy"),
                    ("instruction", "Procedure or instruction"),
                    ("form", "Form"),
                    ("external", "Standard or other outside document"),
                    ("undertaking", "Terms of the staff's undertaking"),
                ],
                max_length=20,
                verbose_name="kind",
            ),
        ),
        migrations.CreateModel(
            name="Acknowledgement",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                ("subject_type", models.CharField(editable=False, max_length=100)),
                ("subject_id", models.BigIntegerField(db_index=True, editable=False)),
                ("read_on", models.DateField(editable=False, verbose_name="read on")),
                (
                    "person",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="person",
                    ),
                ),
            ],
            options={
                "verbose_name": "confirmation of reading",
                "verbose_name_plural": "confirmations of reading",
                "ordering": ["id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Conflict",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                (
                    "description",
                    models.TextField(
                        help_text="All of the staff can read it.",
                        max_length=2000,
                        verbose_name="nature of the conflict",
                    ),
                ),
                (
                    "valid_from",
                    models.DateField(blank=True, help_text="When the relationship began.", verbose_name="since"),
                ),
                ("valid_until", models.DateField(blank=True, null=True, verbose_name="ended on")),
                (
                    "safeguards",
                    models.TextField(blank=True, editable=False, max_length=2000, verbose_name="safeguards"),
                ),
                ("is_void", models.BooleanField(default=False, verbose_name="entered by mistake: never use it")),
                (
                    "customer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="conflicts",
                        to="laboratory.organisation",
                        verbose_name="customer",
                    ),
                ),
                (
                    "person",
                    models.ForeignKey(
                        blank=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="conflicts",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="person",
                    ),
                ),
            ],
            options={
                "verbose_name": "conflict of interest",
                "verbose_name_plural": "conflicts of interest",
                "ordering": ["-valid_from", "-id"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalAcknowledgement",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                ("subject_type", models.CharField(editable=False, max_length=100)),
                ("subject_id", models.BigIntegerField(db_index=True, editable=False)),
                ("read_on", models.DateField(editable=False, verbose_name="read on")),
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
                    "person",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="person",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical confirmation of reading",
                "verbose_name_plural": "historical confirmations of reading",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalConflict",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                (
                    "description",
                    models.TextField(
                        help_text="All of the staff can read it.",
                        max_length=2000,
                        verbose_name="nature of the conflict",
                    ),
                ),
                (
                    "valid_from",
                    models.DateField(blank=True, help_text="When the relationship began.", verbose_name="since"),
                ),
                ("valid_until", models.DateField(blank=True, null=True, verbose_name="ended on")),
                (
                    "safeguards",
                    models.TextField(blank=True, editable=False, max_length=2000, verbose_name="safeguards"),
                ),
                ("is_void", models.BooleanField(default=False, verbose_name="entered by mistake: never use it")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "customer",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="laboratory.organisation",
                        verbose_name="customer",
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
                "verbose_name": "historical conflict of interest",
                "verbose_name_plural": "historical conflicts of interest",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalDistribution",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                ("subject_type", models.CharField(editable=False, max_length=100)),
                ("subject_id", models.BigIntegerField(db_index=True, editable=False)),
                ("asked_on", models.DateField(editable=False, verbose_name="distributed on")),
                ("is_required", models.BooleanField(default=False, editable=False, verbose_name="required reading")),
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
                "verbose_name": "historical distribution",
                "verbose_name_plural": "historical distributions",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalRequirement",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                ("title", models.CharField(max_length=200, verbose_name="title")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("training", "Training or qualification"),
                            ("supervised", "Supervised jobs"),
                            ("monitoring", "Periodic monitoring"),
                        ],
                        default="training",
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                ("acts", records.fields.ChoicesField(default=list, verbose_name="acts")),
                ("procedure_code", models.CharField(blank=True, max_length=50, verbose_name="procedure")),
                (
                    "jobs",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="The jobs of one run count as one.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(120),
                        ],
                        verbose_name="number of jobs",
                    ),
                ),
                (
                    "months",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(120),
                        ],
                        verbose_name="interval, in months",
                    ),
                ),
                ("is_void", models.BooleanField(default=False, verbose_name="no longer required")),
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
                "verbose_name": "historical competence requirement",
                "verbose_name_plural": "historical competence requirements",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalTraining",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                ("title", models.CharField(max_length=200, verbose_name="title")),
                ("provider", models.CharField(blank=True, max_length=200, verbose_name="trainer or institution")),
                ("completed_on", models.DateField(verbose_name="completed on")),
                (
                    "valid_until",
                    models.DateField(
                        blank=True,
                        help_text="Only for training that must be repeated.",
                        null=True,
                        verbose_name="valid until",
                    ),
                ),
                (
                    "outcome",
                    models.CharField(
                        choices=[("satisfactory", "Satisfactory"), ("unsatisfactory", "Unsatisfactory")],
                        default="satisfactory",
                        max_length=20,
                        verbose_name="result",
                    ),
                ),
                (
                    "requirements",
                    records.fields.LinksField(
                        blank=True,
                        default=list,
                        help_text="A record of earlier experience can take the place of supervised jobs.",
                        verbose_name="requirements that it meets",
                    ),
                ),
                (
                    "acts",
                    records.fields.ChoicesField(
                        blank=True,
                        default=list,
                        help_text="A later authorisation for one of these cites it.",
                        verbose_name="acts that it prepares for",
                    ),
                ),
                (
                    "evaluation",
                    models.TextField(blank=True, max_length=3000, verbose_name="evaluation of its effectiveness"),
                ),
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
                "verbose_name": "historical training record",
                "verbose_name_plural": "historical training records",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalUndertaking",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                ("wording", models.TextField(editable=False, verbose_name="text")),
                (
                    "documents",
                    records.fields.LinksField(blank=True, default=list, editable=False, verbose_name="documents"),
                ),
                ("signed_on", models.DateField(editable=False, verbose_name="signed on")),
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
                    "person",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="person",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical undertaking",
                "verbose_name_plural": "historical undertakings",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Training",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                ("title", models.CharField(max_length=200, verbose_name="title")),
                ("provider", models.CharField(blank=True, max_length=200, verbose_name="trainer or institution")),
                ("completed_on", models.DateField(verbose_name="completed on")),
                (
                    "valid_until",
                    models.DateField(
                        blank=True,
                        help_text="Only for training that must be repeated.",
                        null=True,
                        verbose_name="valid until",
                    ),
                ),
                (
                    "outcome",
                    models.CharField(
                        choices=[("satisfactory", "Satisfactory"), ("unsatisfactory", "Unsatisfactory")],
                        default="satisfactory",
                        max_length=20,
                        verbose_name="result",
                    ),
                ),
                (
                    "requirements",
                    records.fields.LinksField(
                        blank=True,
                        default=list,
                        help_text="A record of earlier experience can take the place of supervised jobs.",
                        verbose_name="requirements that it meets",
                    ),
                ),
                (
                    "acts",
                    records.fields.ChoicesField(
                        blank=True,
                        default=list,
                        help_text="A later authorisation for one of these cites it.",
                        verbose_name="acts that it prepares for",
                    ),
                ),
                (
                    "evaluation",
                    models.TextField(blank=True, max_length=3000, verbose_name="evaluation of its effectiveness"),
                ),
                ("is_void", models.BooleanField(default=False, verbose_name="entered by mistake: never use it")),
                (
                    "person",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="trainings",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="person",
                    ),
                ),
            ],
            options={
                "verbose_name": "training record",
                "verbose_name_plural": "training records",
                "ordering": ["-completed_on", "-id"],
            },
        ),
        migrations.CreateModel(
            name="Undertaking",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                ("wording", models.TextField(editable=False, verbose_name="text")),
                (
                    "documents",
                    records.fields.LinksField(blank=True, default=list, editable=False, verbose_name="documents"),
                ),
                ("signed_on", models.DateField(editable=False, verbose_name="signed on")),
                (
                    "person",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="undertakings",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="person",
                    ),
                ),
            ],
            options={
                "verbose_name": "undertaking",
                "verbose_name_plural": "undertakings",
                "ordering": ["-signed_on", "-id"],
            },
        ),
    ]
