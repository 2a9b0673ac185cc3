import django.core.validators
import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import calibration.models.prices
import records.clock
import records.fields
from records.migrating import Relabelled


class Migration(migrations.Migration):
    dependencies = [
        ("calibration", "0005_humidity"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="AccountsExport",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                ("number", models.CharField(editable=False, max_length=50, unique=True, verbose_name="number")),
                ("made_on", models.DateField(editable=False, verbose_name="date")),
                ("issued_from", models.DateField(blank=True, null=True, verbose_name="certificates issued from")),
                ("issued_until", models.DateField(blank=True, null=True, verbose_name="certificates issued until")),
            ],
            options={
                "verbose_name": "export for the accounts",
                "verbose_name_plural": "exports for the accounts",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="Price",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                (
                    "kind",
                    models.CharField(
                        choices=calibration.models.prices.item_kinds, max_length=20, verbose_name="kind of item"
                    ),
                ),
                (
                    "points",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(200),
                        ],
                        verbose_name="points included",
                    ),
                ),
                (
                    "price",
                    records.fields.DecimalText(
                        help_text="For one item, before VAT.", max_length=41, verbose_name="price"
                    ),
                ),
                (
                    "further_point",
                    records.fields.DecimalText(
                        blank=True,
                        help_text="For an item with more points than any line of its kind includes.",
                        max_length=41,
                        verbose_name="each further point",
                    ),
                ),
                ("vat_percent", records.fields.DecimalText(blank=True, max_length=41, verbose_name="VAT")),
                ("is_void", models.BooleanField(default=False, verbose_name="no longer offered")),
            ],
            options={
                "verbose_name": "price",
                "verbose_name_plural": "prices",
                "ordering": ["kind", "points", "id"],
            },
        ),
        migrations.AddField(
            model_name="historicalrequest",
            name="promised_on",
            field=models.DateField(
                blank=True,
                help_text="If blank, it is set from the offer's working days when items arrive.",
                null=True,
                verbose_name="promised date",
            ),
        ),
        migrations.AddField(
            model_name="request",
            name="promised_on",
            field=models.DateField(
                blank=True,
                help_text="If blank, it is set from the offer's working days when items arrive.",
                null=True,
                verbose_name="promised date",
            ),
        ),
        migrations.CreateModel(
            name="ExportedJob",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                ("work_data", models.JSONField(editable=False)),
                (
                    "export",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="lines",
                        to="calibration.accountsexport",
                    ),
                ),
                (
                    "job",
                    models.OneToOneField(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="exported",
                        to="calibration.job",
                        verbose_name="job",
                    ),
                ),
            ],
            options={
                "verbose_name": "exported job",
                "verbose_name_plural": "exported jobs",
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalAccountsExport",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                ("number", models.CharField(db_index=True, editable=False, max_length=50, verbose_name="number")),
                ("made_on", models.DateField(editable=False, verbose_name="date")),
                ("issued_from", models.DateField(blank=True, null=True, verbose_name="certificates issued from")),
                ("issued_until", models.DateField(blank=True, null=True, verbose_name="certificates issued until")),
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
                "verbose_name": "historical export for the accounts",
                "verbose_name_plural": "historical exports for the accounts",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalExportedJob",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                ("work_data", models.JSONField(editable=False)),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "export",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="calibration.accountsexport",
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
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="calibration.job",
                        verbose_name="job",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical exported job",
                "verbose_name_plural": "historical exported jobs",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalPrice",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                (
                    "kind",
                    models.CharField(
                        choices=calibration.models.prices.item_kinds, max_length=20, verbose_name="kind of item"
                    ),
                ),
                (
                    "points",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(200),
                        ],
                        verbose_name="points included",
                    ),
                ),
                (
                    "price",
                    records.fields.DecimalText(
                        help_text="For one item, before VAT.", max_length=41, verbose_name="price"
                    ),
                ),
                (
                    "further_point",
                    records.fields.DecimalText(
                        blank=True,
                        help_text="For an item with more points than any line of its kind includes.",
                        max_length=41,
                        verbose_name="each further point",
                    ),
                ),
                ("vat_percent", records.fields.DecimalText(blank=True, max_length=41, verbose_name="VAT")),
                ("is_void", models.BooleanField(default=False, verbose_name="no longer offered")),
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
                "verbose_name": "historical price",
                "verbose_name_plural": "historical prices",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        Relabelled(
            migrations.AlterField(
                model_name="historicaloffer",
                name="is_superseded",
                field=models.BooleanField(default=False, verbose_name="no longer valid"),
            ),
            migrations.AlterField(
                model_name="historicalrequest",
                name="notes",
                field=models.TextField(blank=True, max_length=3000, verbose_name="handling and other requirements"),
            ),
            migrations.AlterField(
                model_name="historicalrequest",
                name="wanted_by",
                field=models.DateField(blank=True, null=True, verbose_name="requested completion date"),
            ),
            migrations.AlterField(
                model_name="historicalrequestitem",
                name="offered",
                field=records.fields.RowsField(
                    blank=True,
                    default=list,
                    help_text="Only where it should differ from the review's proposal.",
                    verbose_name="offered uncertainty",
                ),
            ),
            migrations.AlterField(
                model_name="offer",
                name="is_superseded",
                field=models.BooleanField(default=False, verbose_name="no longer valid"),
            ),
            migrations.AlterField(
                model_name="request",
                name="notes",
                field=models.TextField(blank=True, max_length=3000, verbose_name="handling and other requirements"),
            ),
            migrations.AlterField(
                model_name="request",
                name="wanted_by",
                field=models.DateField(blank=True, null=True, verbose_name="requested completion date"),
            ),
            migrations.AlterField(
                model_name="requestitem",
                name="offered",
                field=records.fields.RowsField(
                    blank=True,
                    default=list,
                    help_text="Only where it should differ from the review's proposal.",
                    verbose_name="offered uncertainty",
                ),
            ),
        ),
    ]
