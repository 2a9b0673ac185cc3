import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import records.clock
import records.fields


class Migration(migrations.Migration):
    dependencies = [
        ("instruments", "0006_water_point_and_due_dates"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Supplier",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                (
                    "other_names",
                    models.TextField(
                        blank=True,
                        help_text="As its certificates print them, one to a line.",
                        max_length=2000,
                        verbose_name="other names",
                    ),
                ),
                ("services", records.fields.ChoicesField(default=list, verbose_name="services")),
                ("contact", models.TextField(blank=True, max_length=1000, verbose_name="address and contact")),
                (
                    "requirements",
                    models.TextField(
                        blank=True,
                        help_text="The criteria by which it is evaluated.",
                        max_length=3000,
                        verbose_name="our requirements",
                    ),
                ),
                (
                    "accreditation_body",
                    models.CharField(
                        blank=True,
                        help_text="For a national institute, CIPM MRA.",
                        max_length=100,
                        verbose_name="accreditation body",
                    ),
                ),
                (
                    "accreditation_number",
                    models.CharField(blank=True, max_length=50, verbose_name="accreditation number"),
                ),
                (
                    "scope",
                    records.fields.RowsField(
                        blank=True,
                        default=list,
                        help_text="Keep the lines that have ended: earlier work is judged by them. If a line has no end, give the date by which you will check it again.",
                        verbose_name="accredited scope",
                    ),
                ),
                ("is_active", models.BooleanField(default=True, verbose_name="still used")),
            ],
            options={
                "verbose_name": "supplier",
                "verbose_name_plural": "suppliers",
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalSupplier",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                (
                    "other_names",
                    models.TextField(
                        blank=True,
                        help_text="As its certificates print them, one to a line.",
                        max_length=2000,
                        verbose_name="other names",
                    ),
                ),
                ("services", records.fields.ChoicesField(default=list, verbose_name="services")),
                ("contact", models.TextField(blank=True, max_length=1000, verbose_name="address and contact")),
                (
                    "requirements",
                    models.TextField(
                        blank=True,
                        help_text="The criteria by which it is evaluated.",
                        max_length=3000,
                        verbose_name="our requirements",
                    ),
                ),
                (
                    "accreditation_body",
                    models.CharField(
                        blank=True,
                        help_text="For a national institute, CIPM MRA.",
                        max_length=100,
                        verbose_name="accreditation body",
                    ),
                ),
                (
                    "accreditation_number",
                    models.CharField(blank=True, max_length=50, verbose_name="accreditation number"),
                ),
                (
                    "scope",
                    records.fields.RowsField(
                        blank=True,
                        default=list,
                        help_text="Keep the lines that have ended: earlier work is judged by them. If a line has no end, give the date by which you will check it again.",
                        verbose_name="accredited scope",
                    ),
                ),
                ("is_active", models.BooleanField(default=True, verbose_name="still used")),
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
                "verbose_name": "historical supplier",
                "verbose_name_plural": "historical suppliers",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalSupplierOrder",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                (
                    "description",
                    models.TextField(max_length=3000, verbose_name="product or service, and its requirements"),
                ),
                ("ordered_on", models.DateField(verbose_name="ordered on")),
                ("promised_on", models.DateField(verbose_name="promised date")),
                ("delivered_on", models.DateField(blank=True, null=True, verbose_name="delivered on")),
                ("rejection", models.TextField(blank=True, max_length=2000, verbose_name="grounds for rejection")),
                ("is_void", models.BooleanField(default=False, verbose_name="cancelled, or entered by mistake")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "calibration",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="instruments.calibration",
                        verbose_name="calibration",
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
                    "instrument",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        help_text="Entering its calibration completes the order.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="instruments.instrument",
                        verbose_name="equipment to calibrate",
                    ),
                ),
                (
                    "supplier",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="instruments.supplier",
                        verbose_name="supplier",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical order to a supplier",
                "verbose_name_plural": "historical orders to suppliers",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalSupplierEvaluation",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                ("evaluated_on", models.DateField(blank=True, verbose_name="date")),
                (
                    "decision",
                    models.CharField(
                        choices=[("approved", "Approved"), ("not_approved", "Not approved")],
                        max_length=20,
                        verbose_name="decision",
                    ),
                ),
                (
                    "review_due",
                    models.DateField(
                        blank=True,
                        help_text="The approval ends then. If blank, in a year.",
                        null=True,
                        verbose_name="review due",
                    ),
                ),
                ("grounds", models.TextField(max_length=3000, verbose_name="grounds, and actions that follow")),
                ("services", records.fields.ChoicesField(default=list, editable=False, verbose_name="services")),
                ("deliveries", models.PositiveIntegerField(default=0, editable=False, verbose_name="deliveries")),
                ("late", models.PositiveIntegerField(default=0, editable=False, verbose_name="late deliveries")),
                (
                    "rejected",
                    models.PositiveIntegerField(default=0, editable=False, verbose_name="rejected deliveries"),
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
                    "evaluated_by",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="by",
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
                    "supplier",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="instruments.supplier",
                        verbose_name="supplier",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical evaluation of a supplier",
                "verbose_name_plural": "historical evaluations of suppliers",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.AddField(
            model_name="calibration",
            name="supplier",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="instruments.supplier",
                verbose_name="supplier",
            ),
        ),
        migrations.AddField(
            model_name="historicalcalibration",
            name="supplier",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="instruments.supplier",
                verbose_name="supplier",
            ),
        ),
        migrations.CreateModel(
            name="SupplierEvaluation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                ("evaluated_on", models.DateField(blank=True, verbose_name="date")),
                (
                    "decision",
                    models.CharField(
                        choices=[("approved", "Approved"), ("not_approved", "Not approved")],
                        max_length=20,
                        verbose_name="decision",
                    ),
                ),
                (
                    "review_due",
                    models.DateField(
                        blank=True,
                        help_text="The approval ends then. If blank, in a year.",
                        null=True,
                        verbose_name="review due",
                    ),
                ),
                ("grounds", models.TextField(max_length=3000, verbose_name="grounds, and actions that follow")),
                ("services", records.fields.ChoicesField(default=list, editable=False, verbose_name="services")),
                ("deliveries", models.PositiveIntegerField(default=0, editable=False, verbose_name="deliveries")),
                ("late", models.PositiveIntegerField(default=0, editable=False, verbose_name="late deliveries")),
                (
                    "rejected",
                    models.PositiveIntegerField(default=0, editable=False, verbose_name="rejected deliveries"),
                ),
                ("is_void", models.BooleanField(default=False, verbose_name="entered by mistake")),
                (
                    "evaluated_by",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="by",
                    ),
                ),
                (
                    "supplier",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="evaluations",
                        to="instruments.supplier",
                        verbose_name="supplier",
                    ),
                ),
            ],
            options={
                "verbose_name": "evaluation of a supplier",
                "verbose_name_plural": "evaluations of suppliers",
                "ordering": ["-evaluated_on", "-id"],
            },
        ),
        migrations.CreateModel(
            name="SupplierOrder",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                (
                    "description",
                    models.TextField(max_length=3000, verbose_name="product or service, and its requirements"),
                ),
                ("ordered_on", models.DateField(verbose_name="ordered on")),
                ("promised_on", models.DateField(verbose_name="promised date")),
                ("delivered_on", models.DateField(blank=True, null=True, verbose_name="delivered on")),
                ("rejection", models.TextField(blank=True, max_length=2000, verbose_name="grounds for rejection")),
                ("is_void", models.BooleanField(default=False, verbose_name="cancelled, or entered by mistake")),
                (
                    "calibration",
                    models.OneToOneField(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="order",
                        to="instruments.calibration",
                        verbose_name="calibration",
                    ),
                ),
                (
                    "instrument",
                    models.ForeignKey(
                        blank=True,
                        help_text="Entering its calibration completes the order.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="instruments.instrument",
                        verbose_name="equipment to calibrate",
                    ),
                ),
                (
                    "supplier",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="orders",
                        to="instruments.supplier",
                        verbose_name="supplier",
                    ),
                ),
            ],
            options={
                "verbose_name": "order to a supplier",
                "verbose_name_plural": "orders to suppliers",
                "ordering": ["-ordered_on", "-id"],
            },
        ),
    ]
