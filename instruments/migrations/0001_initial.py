import django.core.validators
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
        ("laboratory", "0001_initial"),
        ("records", "0001_initial"),
    ]

    operations = [
        FirstTables(
            migrations.CreateModel(
                name="HistoricalInstrument",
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
                                ("prt", "Platinum resistance thermometer"),
                                ("direct_reading", "Direct-reading thermometer"),
                                ("readout", "Bridge or readout"),
                                ("resistor", "Standard resistor"),
                                ("fixed_point_cell", "Fixed-point cell"),
                                ("ice_point", "Ice point"),
                                ("bath", "Liquid bath"),
                                ("dry_block", "Dry block"),
                                ("furnace", "Furnace"),
                            ],
                            max_length=20,
                            verbose_name="kind",
                        ),
                    ),
                    (
                        "code",
                        models.CharField(
                            db_index=True,
                            help_text="The identification on its label, such as PRT-01.",
                            max_length=50,
                            verbose_name="code",
                        ),
                    ),
                    ("description", models.CharField(blank=True, max_length=200, verbose_name="description")),
                    ("manufacturer", models.CharField(blank=True, max_length=100, verbose_name="manufacturer")),
                    ("model", models.CharField(blank=True, max_length=100, verbose_name="model")),
                    ("serial_number", models.CharField(blank=True, max_length=100, verbose_name="serial number")),
                    (
                        "software_version",
                        models.CharField(blank=True, max_length=100, verbose_name="software or firmware version"),
                    ),
                    ("location", models.CharField(blank=True, max_length=200, verbose_name="location")),
                    (
                        "lower_celsius",
                        records.fields.DecimalText(
                            blank=True, max_length=41, verbose_name="lowest working temperature"
                        ),
                    ),
                    (
                        "upper_celsius",
                        records.fields.DecimalText(
                            blank=True, max_length=41, verbose_name="highest working temperature"
                        ),
                    ),
                    (
                        "nominal_ohms",
                        records.fields.DecimalText(
                            blank=True,
                            help_text="100 for a Pt100.",
                            max_length=41,
                            verbose_name="nominal resistance at 0 °C",
                        ),
                    ),
                    (
                        "wires",
                        models.PositiveSmallIntegerField(
                            blank=True, choices=[(4, "4"), (3, "3"), (2, "2")], null=True, verbose_name="wires"
                        ),
                    ),
                    (
                        "element",
                        models.CharField(
                            blank=True,
                            choices=[("wire", "Wire wound"), ("film", "Film")],
                            help_text="If unknown, a class applies only where it holds for both.",
                            max_length=10,
                            verbose_name="sensing element",
                        ),
                    ),
                    (
                        "declared_class",
                        models.CharField(
                            blank=True,
                            help_text="Such as A, W 0.3 or 1/3 B.",
                            max_length=12,
                            verbose_name="declared class",
                        ),
                    ),
                    (
                        "resistor_count",
                        models.PositiveSmallIntegerField(
                            blank=True,
                            null=True,
                            validators=[
                                django.core.validators.MinValueValidator(1),
                                django.core.validators.MaxValueValidator(9),
                            ],
                            verbose_name="resistors in the sheath",
                        ),
                    ),
                    ("resolution", records.fields.DecimalText(blank=True, max_length=41, verbose_name="resolution")),
                    ("length_mm", records.fields.DecimalText(blank=True, max_length=41, verbose_name="length")),
                    (
                        "fixed_point",
                        models.CharField(
                            blank=True,
                            choices=[
                                ("TPW", "Triple point of water"),
                                ("ice", "Ice point"),
                                ("Ar", "Triple point of argon"),
                                ("Hg", "Triple point of mercury"),
                                ("Ga", "Melting point of gallium"),
                                ("In", "Freezing point of indium"),
                                ("Sn", "Freezing point of tin"),
                                ("Zn", "Freezing point of zinc"),
                                ("Al", "Freezing point of aluminium"),
                                ("Ag", "Freezing point of silver"),
                            ],
                            max_length=5,
                            verbose_name="fixed point",
                        ),
                    ),
                    (
                        "interval_months",
                        models.PositiveSmallIntegerField(
                            blank=True,
                            null=True,
                            validators=[
                                django.core.validators.MinValueValidator(1),
                                django.core.validators.MaxValueValidator(240),
                            ],
                            verbose_name="calibration interval, in months",
                        ),
                    ),
                    (
                        "criteria",
                        records.fields.RowsField(
                            blank=True,
                            default=list,
                            help_text="Give the limits that matter. Without a range, a row applies at every temperature.",
                            verbose_name="acceptance criteria",
                        ),
                    ),
                    (
                        "largest_stability",
                        records.fields.DecimalText(blank=True, max_length=41, verbose_name="worst stability, ±"),
                    ),
                    (
                        "largest_uniformity",
                        records.fields.DecimalText(blank=True, max_length=41, verbose_name="worst uniformity, ±"),
                    ),
                    (
                        "largest_relative_U",
                        records.fields.DecimalText(
                            blank=True, help_text="1 ppm is 1e-6.", max_length=41, verbose_name="largest relative U"
                        ),
                    ),
                    (
                        "largest_relative_change",
                        records.fields.DecimalText(
                            blank=True,
                            help_text="1 ppm is 1e-6.",
                            max_length=41,
                            verbose_name="largest relative change between calibrations, ±",
                        ),
                    ),
                    (
                        "supports_cmc",
                        models.BooleanField(
                            default=True,
                            help_text="Each of its calibrations must then let the CMC hold.",
                            verbose_name="our CMC relies on it",
                        ),
                    ),
                    ("notes", models.TextField(blank=True, max_length=5000, verbose_name="notes")),
                    (
                        "state",
                        django_fsm.FSMField(
                            choices=[
                                ("in_service", "In service"),
                                ("out_of_service", "Out of service"),
                                ("retired", "Retired"),
                            ],
                            default="in_service",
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
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="laboratory.organisation",
                            verbose_name="customer",
                        ),
                    ),
                    (
                        "responsible",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            help_text="Gets its reminders. If blank, every technician does.",
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                            verbose_name="person responsible",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "historical instrument",
                    "verbose_name_plural": "historical instruments",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="Instrument",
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
                                ("prt", "Platinum resistance thermometer"),
                                ("direct_reading", "Direct-reading thermometer"),
                                ("readout", "Bridge or readout"),
                                ("resistor", "Standard resistor"),
                                ("fixed_point_cell", "Fixed-point cell"),
                                ("ice_point", "Ice point"),
                                ("bath", "Liquid bath"),
                                ("dry_block", "Dry block"),
                                ("furnace", "Furnace"),
                            ],
                            max_length=20,
                            verbose_name="kind",
                        ),
                    ),
                    (
                        "code",
                        models.CharField(
                            db_index=True,
                            help_text="The identification on its label, such as PRT-01.",
                            max_length=50,
                            verbose_name="code",
                        ),
                    ),
                    ("description", models.CharField(blank=True, max_length=200, verbose_name="description")),
                    ("manufacturer", models.CharField(blank=True, max_length=100, verbose_name="manufacturer")),
                    ("model", models.CharField(blank=True, max_length=100, verbose_name="model")),
                    ("serial_number", models.CharField(blank=True, max_length=100, verbose_name="serial number")),
                    (
                        "software_version",
                        models.CharField(blank=True, max_length=100, verbose_name="software or firmware version"),
                    ),
                    ("location", models.CharField(blank=True, max_length=200, verbose_name="location")),
                    (
                        "lower_celsius",
                        records.fields.DecimalText(
                            blank=True, max_length=41, verbose_name="lowest working temperature"
                        ),
                    ),
                    (
                        "upper_celsius",
                        records.fields.DecimalText(
                            blank=True, max_length=41, verbose_name="highest working temperature"
                        ),
                    ),
                    (
                        "nominal_ohms",
                        records.fields.DecimalText(
                            blank=True,
                            help_text="100 for a Pt100.",
                            max_length=41,
                            verbose_name="nominal resistance at 0 °C",
                        ),
                    ),
                    (
                        "wires",
                        models.PositiveSmallIntegerField(
                            blank=True, choices=[(4, "4"), (3, "3"), (2, "2")], null=True, verbose_name="wires"
                        ),
                    ),
                    (
                        "element",
                        models.CharField(
                            blank=True,
                            choices=[("wire", "Wire wound"), ("film", "Film")],
                            help_text="If unknown, a class applies only where it holds for both.",
                            max_length=10,
                            verbose_name="sensing element",
                        ),
                    ),
                    (
                        "declared_class",
                        models.CharField(
                            blank=True,
                            help_text="Such as A, W 0.3 or 1/3 B.",
                            max_length=12,
                            verbose_name="declared class",
                        ),
                    ),
                    (
                        "resistor_count",
                        models.PositiveSmallIntegerField(
                            blank=True,
                            null=True,
                            validators=[
                                django.core.validators.MinValueValidator(1),
                                django.core.validators.MaxValueValidator(9),
                            ],
                            verbose_name="resistors in the sheath",
                        ),
                    ),
                    ("resolution", records.fields.DecimalText(blank=True, max_length=41, verbose_name="resolution")),
                    ("length_mm", records.fields.DecimalText(blank=True, max_length=41, verbose_name="length")),
                    (
                        "fixed_point",
                        models.CharField(
                            blank=True,
                            choices=[
                                ("TPW", "Triple point of water"),
                                ("ice", "Ice point"),
                                ("Ar", "Triple point of argon"),
                                ("Hg", "Triple point of mercury"),
                                ("Ga", "Melting point of gallium"),
                                ("In", "Freezing point of indium"),
                                ("Sn", "Freezing point of tin"),
                                ("Zn", "Freezing point of zinc"),
                                ("Al", "Freezing point of aluminium"),
                                ("Ag", "Freezing point of silver"),
                            ],
                            max_length=5,
                            verbose_name="fixed point",
                        ),
                    ),
                    (
                        "interval_months",
                        models.PositiveSmallIntegerField(
                            blank=True,
                            null=True,
                            validators=[
                                django.core.validators.MinValueValidator(1),
                                django.core.validators.MaxValueValidator(240),
                            ],
                            verbose_name="calibration interval, in months",
                        ),
                    ),
                    (
                        "criteria",
                        records.fields.RowsField(
                            blank=True,
                            default=list,
                            help_text="Give the limits that matter. Without a range, a row applies at every temperature.",
                            verbose_name="acceptance criteria",
                        ),
                    ),
                    (
                        "largest_stability",
                        records.fields.DecimalText(blank=True, max_length=41, verbose_name="worst stability, ±"),
                    ),
                    (
                        "largest_uniformity",
                        records.fields.DecimalText(blank=True, max_length=41, verbose_name="worst uniformity, ±"),
                    ),
                    (
                        "largest_relative_U",
                        records.fields.DecimalText(
                            blank=True, help_text="1 ppm is 1e-6.", max_length=41, verbose_name="largest relative U"
                        ),
                    ),
                    (
                        "largest_relative_change",
                        records.fields.DecimalText(
                            blank=True,
                            help_text="1 ppm is 1e-6.",
                            max_length=41,
                            verbose_name="largest relative change between calibrations, ±",
                        ),
                    ),
                    (
                        "supports_cmc",
                        models.BooleanField(
                            default=True,
                            help_text="Each of its calibrations must then let the CMC hold.",
                            verbose_name="our CMC relies on it",
                        ),
                    ),
                    ("notes", models.TextField(blank=True, max_length=5000, verbose_name="notes")),
                    (
                        "state",
                        django_fsm.FSMField(
                            choices=[
                                ("in_service", "In service"),
                                ("out_of_service", "Out of service"),
                                ("retired", "Retired"),
                            ],
                            default="in_service",
                            max_length=50,
                            verbose_name="state",
                        ),
                    ),
                    (
                        "owner",
                        models.ForeignKey(
                            blank=True,
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="items",
                            to="laboratory.organisation",
                            verbose_name="customer",
                        ),
                    ),
                    (
                        "responsible",
                        models.ForeignKey(
                            blank=True,
                            help_text="Gets its reminders. If blank, every technician does.",
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                            verbose_name="person responsible",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "instrument",
                    "verbose_name_plural": "instruments",
                    "ordering": ["code", "id"],
                },
            ),
            migrations.CreateModel(
                name="HistoricalStudy",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("studied_on", models.DateField(verbose_name="date")),
                    (
                        "due_on",
                        models.DateField(
                            blank=True,
                            help_text="If blank, it follows from the instrument's interval.",
                            null=True,
                            verbose_name="next due",
                        ),
                    ),
                    ("thermometers", models.CharField(max_length=300, verbose_name="thermometers used")),
                    (
                        "positions",
                        models.TextField(
                            help_text="Where each one is. Attach a sketch once the study is saved.",
                            max_length=3000,
                            verbose_name="positions",
                        ),
                    ),
                    (
                        "departures",
                        models.TextField(blank=True, max_length=3000, verbose_name="departures from the procedure"),
                    ),
                    ("tracks_data", models.JSONField(blank=True, default=list, editable=False)),
                    (
                        "state",
                        django_fsm.FSMField(
                            choices=[("draft", "Draft"), ("approved", "Approved")],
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
                        "source",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="records.attachment",
                            verbose_name="file",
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
                ],
                options={
                    "verbose_name": "historical study",
                    "verbose_name_plural": "historical studies",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="HistoricalRoutine",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    (
                        "task",
                        models.CharField(
                            choices=[("check", "Intermediate check"), ("maintenance", "Maintenance")],
                            default="check",
                            max_length=20,
                            verbose_name="kind",
                        ),
                    ),
                    (
                        "title",
                        models.CharField(
                            help_text="Such as R at the triple point of water.", max_length=200, verbose_name="title"
                        ),
                    ),
                    ("instructions", models.TextField(blank=True, max_length=3000, verbose_name="instructions")),
                    (
                        "every",
                        models.PositiveSmallIntegerField(
                            validators=[
                                django.core.validators.MinValueValidator(1),
                                django.core.validators.MaxValueValidator(400),
                            ],
                            verbose_name="every",
                        ),
                    ),
                    (
                        "period",
                        models.CharField(
                            choices=[("days", "Days"), ("weeks", "Weeks"), ("months", "Months")],
                            default="months",
                            max_length=10,
                            verbose_name="period",
                        ),
                    ),
                    ("first_due", models.DateField(verbose_name="first due")),
                    (
                        "unit",
                        models.CharField(
                            blank=True,
                            choices=[
                                ("ratio", "Bridge ratio (Ω/Ω)"),
                                ("ohm", "Resistance (Ω)"),
                                ("celsius", "Temperature (°C)"),
                            ],
                            max_length=10,
                            verbose_name="quantity",
                        ),
                    ),
                    (
                        "celsius",
                        records.fields.DecimalText(blank=True, max_length=41, verbose_name="at the temperature"),
                    ),
                    (
                        "centre",
                        records.fields.DecimalText(
                            blank=True,
                            help_text="In the quantity's unit, as are the limits.",
                            max_length=41,
                            verbose_name="reference value",
                        ),
                    ),
                    (
                        "action_limit",
                        records.fields.DecimalText(
                            blank=True,
                            help_text="A check beyond it takes the instrument out of service.",
                            max_length=41,
                            verbose_name="action limit, ±",
                        ),
                    ),
                    (
                        "warning_limit",
                        records.fields.DecimalText(
                            blank=True,
                            help_text="If blank, two thirds of the action limit.",
                            max_length=41,
                            verbose_name="warning limit, ±",
                        ),
                    ),
                    ("is_active", models.BooleanField(default=True, verbose_name="in the plan")),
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
                ],
                options={
                    "verbose_name": "historical planned check or maintenance",
                    "verbose_name_plural": "historical planned checks and maintenance",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="HistoricalPastResult",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("calibrated_on", models.DateField(verbose_name="calibrated on")),
                    ("issuer", models.CharField(blank=True, max_length=200, verbose_name="calibrated by")),
                    (
                        "certificate_number",
                        models.CharField(blank=True, max_length=100, verbose_name="certificate number"),
                    ),
                    (
                        "points",
                        records.fields.RowsField(
                            blank=True,
                            default=list,
                            help_text="If you have corrections, change their sign.",
                            verbose_name="points",
                        ),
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
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="laboratory.organisation",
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
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="instruments.instrument",
                            verbose_name="instrument",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "historical past result",
                    "verbose_name_plural": "historical past results",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="PastResult",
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
                    ("calibrated_on", models.DateField(verbose_name="calibrated on")),
                    ("issuer", models.CharField(blank=True, max_length=200, verbose_name="calibrated by")),
                    (
                        "certificate_number",
                        models.CharField(blank=True, max_length=100, verbose_name="certificate number"),
                    ),
                    (
                        "points",
                        records.fields.RowsField(
                            blank=True,
                            default=list,
                            help_text="If you have corrections, change their sign.",
                            verbose_name="points",
                        ),
                    ),
                    ("is_void", models.BooleanField(default=False, verbose_name="entered by mistake: never use it")),
                    (
                        "customer",
                        models.ForeignKey(
                            blank=True,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to="laboratory.organisation",
                        ),
                    ),
                    (
                        "instrument",
                        models.ForeignKey(
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="past_results",
                            to="instruments.instrument",
                            verbose_name="instrument",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "past result",
                    "verbose_name_plural": "past results",
                    "ordering": ["-calibrated_on", "-id"],
                },
            ),
            migrations.CreateModel(
                name="Routine",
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
                        "task",
                        models.CharField(
                            choices=[("check", "Intermediate check"), ("maintenance", "Maintenance")],
                            default="check",
                            max_length=20,
                            verbose_name="kind",
                        ),
                    ),
                    (
                        "title",
                        models.CharField(
                            help_text="Such as R at the triple point of water.", max_length=200, verbose_name="title"
                        ),
                    ),
                    ("instructions", models.TextField(blank=True, max_length=3000, verbose_name="instructions")),
                    (
                        "every",
                        models.PositiveSmallIntegerField(
                            validators=[
                                django.core.validators.MinValueValidator(1),
                                django.core.validators.MaxValueValidator(400),
                            ],
                            verbose_name="every",
                        ),
                    ),
                    (
                        "period",
                        models.CharField(
                            choices=[("days", "Days"), ("weeks", "Weeks"), ("months", "Months")],
                            default="months",
                            max_length=10,
                            verbose_name="period",
                        ),
                    ),
                    ("first_due", models.DateField(verbose_name="first due")),
                    (
                        "unit",
                        models.CharField(
                            blank=True,
                            choices=[
                                ("ratio", "Bridge ratio (Ω/Ω)"),
                                ("ohm", "Resistance (Ω)"),
                                ("celsius", "Temperature (°C)"),
                            ],
                            max_length=10,
                            verbose_name="quantity",
                        ),
                    ),
                    (
                        "celsius",
                        records.fields.DecimalText(blank=True, max_length=41, verbose_name="at the temperature"),
                    ),
                    (
                        "centre",
                        records.fields.DecimalText(
                            blank=True,
                            help_text="In the quantity's unit, as are the limits.",
                            max_length=41,
                            verbose_name="reference value",
                        ),
                    ),
                    (
                        "action_limit",
                        records.fields.DecimalText(
                            blank=True,
                            help_text="A check beyond it takes the instrument out of service.",
                            max_length=41,
                            verbose_name="action limit, ±",
                        ),
                    ),
                    (
                        "warning_limit",
                        records.fields.DecimalText(
                            blank=True,
                            help_text="If blank, two thirds of the action limit.",
                            max_length=41,
                            verbose_name="warning limit, ±",
                        ),
                    ),
                    ("is_active", models.BooleanField(default=True, verbose_name="in the plan")),
                    (
                        "instrument",
                        models.ForeignKey(
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="routines",
                            to="instruments.instrument",
                            verbose_name="instrument",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "planned check or maintenance",
                    "verbose_name_plural": "planned checks and maintenance",
                    "ordering": ["id"],
                },
            ),
            migrations.CreateModel(
                name="LogEntry",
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
                        "event",
                        models.CharField(
                            choices=[
                                ("maintenance", "Maintenance"),
                                ("damage", "Damage or malfunction"),
                                ("repair", "Repair"),
                                ("adjustment", "Adjustment"),
                                ("modification", "Modification or new software"),
                                ("move", "Move"),
                            ],
                            help_text="Damage takes the instrument out of service.",
                            max_length=20,
                            verbose_name="kind",
                        ),
                    ),
                    ("done_on", models.DateField(blank=True, verbose_name="date")),
                    ("done_by", models.CharField(blank=True, max_length=200, verbose_name="by")),
                    ("location", models.CharField(blank=True, max_length=200, verbose_name="new location")),
                    ("description", models.TextField(max_length=3000, verbose_name="description")),
                    ("is_void", models.BooleanField(default=False, verbose_name="entered by mistake: never use it")),
                    (
                        "instrument",
                        models.ForeignKey(
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="log",
                            to="instruments.instrument",
                            verbose_name="instrument",
                        ),
                    ),
                    (
                        "routine",
                        models.ForeignKey(
                            blank=True,
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="entries",
                            to="instruments.routine",
                            verbose_name="planned maintenance",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "log entry",
                    "verbose_name_plural": "log entries",
                    "ordering": ["-done_on", "-id"],
                },
            ),
            migrations.CreateModel(
                name="HistoricalLogEntry",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    (
                        "event",
                        models.CharField(
                            choices=[
                                ("maintenance", "Maintenance"),
                                ("damage", "Damage or malfunction"),
                                ("repair", "Repair"),
                                ("adjustment", "Adjustment"),
                                ("modification", "Modification or new software"),
                                ("move", "Move"),
                            ],
                            help_text="Damage takes the instrument out of service.",
                            max_length=20,
                            verbose_name="kind",
                        ),
                    ),
                    ("done_on", models.DateField(blank=True, verbose_name="date")),
                    ("done_by", models.CharField(blank=True, max_length=200, verbose_name="by")),
                    ("location", models.CharField(blank=True, max_length=200, verbose_name="new location")),
                    ("description", models.TextField(max_length=3000, verbose_name="description")),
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
                        "routine",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="instruments.routine",
                            verbose_name="planned maintenance",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "historical log entry",
                    "verbose_name_plural": "historical log entries",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="HistoricalCheck",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("done_on", models.DateField(blank=True, verbose_name="date")),
                    ("value", records.fields.DecimalText(max_length=41, verbose_name="value")),
                    ("remarks", models.CharField(blank=True, max_length=500, verbose_name="remarks")),
                    (
                        "centre",
                        records.fields.DecimalText(editable=False, max_length=41, verbose_name="reference value"),
                    ),
                    (
                        "action_limit",
                        records.fields.DecimalText(
                            blank=True, editable=False, max_length=41, verbose_name="action limit, ±"
                        ),
                    ),
                    (
                        "warning_limit",
                        records.fields.DecimalText(
                            blank=True, editable=False, max_length=41, verbose_name="warning limit, ±"
                        ),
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
                        "done_by",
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
                        "routine",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="instruments.routine",
                            verbose_name="planned check",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "historical check",
                    "verbose_name_plural": "historical checks",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="Check",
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
                    ("done_on", models.DateField(blank=True, verbose_name="date")),
                    ("value", records.fields.DecimalText(max_length=41, verbose_name="value")),
                    ("remarks", models.CharField(blank=True, max_length=500, verbose_name="remarks")),
                    (
                        "centre",
                        records.fields.DecimalText(editable=False, max_length=41, verbose_name="reference value"),
                    ),
                    (
                        "action_limit",
                        records.fields.DecimalText(
                            blank=True, editable=False, max_length=41, verbose_name="action limit, ±"
                        ),
                    ),
                    (
                        "warning_limit",
                        records.fields.DecimalText(
                            blank=True, editable=False, max_length=41, verbose_name="warning limit, ±"
                        ),
                    ),
                    ("is_void", models.BooleanField(default=False, verbose_name="entered by mistake: never use it")),
                    (
                        "done_by",
                        models.ForeignKey(
                            editable=False,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                            verbose_name="by",
                        ),
                    ),
                    (
                        "routine",
                        models.ForeignKey(
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="checks",
                            to="instruments.routine",
                            verbose_name="planned check",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "check",
                    "verbose_name_plural": "checks",
                    "ordering": ["done_on", "id"],
                },
            ),
            migrations.CreateModel(
                name="Study",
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
                    ("studied_on", models.DateField(verbose_name="date")),
                    (
                        "due_on",
                        models.DateField(
                            blank=True,
                            help_text="If blank, it follows from the instrument's interval.",
                            null=True,
                            verbose_name="next due",
                        ),
                    ),
                    ("thermometers", models.CharField(max_length=300, verbose_name="thermometers used")),
                    (
                        "positions",
                        models.TextField(
                            help_text="Where each one is. Attach a sketch once the study is saved.",
                            max_length=3000,
                            verbose_name="positions",
                        ),
                    ),
                    (
                        "departures",
                        models.TextField(blank=True, max_length=3000, verbose_name="departures from the procedure"),
                    ),
                    ("tracks_data", models.JSONField(blank=True, default=list, editable=False)),
                    (
                        "state",
                        django_fsm.FSMField(
                            choices=[("draft", "Draft"), ("approved", "Approved")],
                            default="draft",
                            max_length=50,
                            verbose_name="state",
                        ),
                    ),
                    (
                        "instrument",
                        models.ForeignKey(
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="studies",
                            to="instruments.instrument",
                            verbose_name="instrument",
                        ),
                    ),
                    (
                        "source",
                        models.ForeignKey(
                            blank=True,
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to="records.attachment",
                            verbose_name="file",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "study",
                    "verbose_name_plural": "studies",
                    "ordering": ["-studied_on", "-id"],
                },
            ),
            migrations.CreateModel(
                name="HistoricalCalibration",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("calibrated_on", models.DateField(verbose_name="calibrated on")),
                    (
                        "due_on",
                        models.DateField(
                            blank=True,
                            help_text="If blank, it follows from the instrument's interval.",
                            verbose_name="next due",
                        ),
                    ),
                    ("issuer", models.CharField(max_length=200, verbose_name="calibrated by")),
                    (
                        "certificate_number",
                        models.CharField(blank=True, max_length=100, verbose_name="certificate number"),
                    ),
                    (
                        "curve",
                        models.CharField(
                            choices=[
                                ("cvd", "Callendar–Van Dusen"),
                                ("its90:Ar-TPW", "ITS-90, Ar-TPW"),
                                ("its90:Hg-Ga", "ITS-90, Hg-Ga"),
                                ("its90:TPW-Ga", "ITS-90, TPW-Ga"),
                                ("its90:TPW-In", "ITS-90, TPW-In"),
                                ("its90:TPW-Sn", "ITS-90, TPW-Sn"),
                                ("its90:TPW-Zn", "ITS-90, TPW-Zn"),
                                ("its90:TPW-Al", "ITS-90, TPW-Al"),
                                ("its90:TPW-Ag", "ITS-90, TPW-Ag"),
                            ],
                            default="cvd",
                            max_length=20,
                            verbose_name="curve",
                        ),
                    ),
                    ("r0", records.fields.DecimalText(blank=True, max_length=41, verbose_name="R0")),
                    (
                        "a",
                        records.fields.DecimalText(
                            blank=True, help_text="For example 3.9083e-3.", max_length=41, verbose_name="A"
                        ),
                    ),
                    ("b", records.fields.DecimalText(blank=True, max_length=41, verbose_name="B")),
                    (
                        "c",
                        records.fields.DecimalText(
                            blank=True, help_text="Used below 0 °C.", max_length=41, verbose_name="C"
                        ),
                    ),
                    ("rtpw", records.fields.DecimalText(blank=True, max_length=41, verbose_name="Rtpw")),
                    ("its90_a", records.fields.DecimalText(blank=True, max_length=41, verbose_name="coefficient a")),
                    ("its90_b", records.fields.DecimalText(blank=True, max_length=41, verbose_name="coefficient b")),
                    ("its90_c", records.fields.DecimalText(blank=True, max_length=41, verbose_name="coefficient c")),
                    ("its90_d", records.fields.DecimalText(blank=True, max_length=41, verbose_name="coefficient d")),
                    (
                        "curve_below",
                        models.CharField(
                            blank=True,
                            choices=[("its90:Ar-TPW", "ITS-90, Ar-TPW"), ("its90:Hg-Ga", "ITS-90, Hg-Ga")],
                            max_length=20,
                            verbose_name="second sub-range, below 0.01 °C",
                        ),
                    ),
                    (
                        "below_a",
                        records.fields.DecimalText(blank=True, max_length=41, verbose_name="its coefficient a"),
                    ),
                    (
                        "below_b",
                        records.fields.DecimalText(blank=True, max_length=41, verbose_name="its coefficient b"),
                    ),
                    (
                        "corrections",
                        records.fields.RowsField(
                            blank=True,
                            default=list,
                            help_text="Correction = reference − indication. If the certificate gives errors, change their sign.",
                            verbose_name="corrections",
                        ),
                    ),
                    (
                        "uncertainties",
                        records.fields.RowsField(
                            blank=True,
                            default=list,
                            help_text="For a single point, give the same temperature twice.",
                            verbose_name="uncertainty by range",
                        ),
                    ),
                    (
                        "self_heating_celsius",
                        records.fields.DecimalText(blank=True, max_length=41, verbose_name="self-heating, at most"),
                    ),
                    (
                        "readout_ranges",
                        records.fields.RowsField(
                            blank=True,
                            default=list,
                            help_text="Ends, U and resolution are in the row's own unit. 8 ppm of the reading is 8e-6.",
                            verbose_name="uncertainty by range",
                        ),
                    ),
                    (
                        "drift_relative",
                        records.fields.DecimalText(
                            blank=True,
                            help_text="1 ppm is 1e-6.",
                            max_length=41,
                            verbose_name="drift until the next calibration, ±",
                        ),
                    ),
                    ("ohms", records.fields.DecimalText(blank=True, max_length=41, verbose_name="resistance")),
                    (
                        "uncertainty_relative",
                        records.fields.DecimalText(
                            blank=True, help_text="1 ppm is 1e-6.", max_length=41, verbose_name="relative uncertainty U"
                        ),
                    ),
                    (
                        "drift_per_year",
                        records.fields.DecimalText(
                            blank=True,
                            help_text="1 ppm is 1e-6.",
                            max_length=41,
                            verbose_name="drift in a year, with its sign",
                        ),
                    ),
                    (
                        "celsius",
                        records.fields.DecimalText(
                            blank=True,
                            help_text="If blank, the defined value.",
                            max_length=41,
                            verbose_name="temperature realised",
                        ),
                    ),
                    (
                        "uncertainty_celsius",
                        records.fields.DecimalText(blank=True, max_length=41, verbose_name="uncertainty U"),
                    ),
                    ("k", records.fields.DecimalText(blank=True, default="2", max_length=41, verbose_name="factor k")),
                    (
                        "drift_celsius",
                        records.fields.DecimalText(
                            blank=True, max_length=41, verbose_name="drift until the next calibration, ±"
                        ),
                    ),
                    (
                        "medium_ranges",
                        records.fields.RowsField(
                            blank=True, default=list, verbose_name="stability and uniformity by range"
                        ),
                    ),
                    ("notes", models.TextField(blank=True, max_length=5000, verbose_name="notes")),
                    ("is_void", models.BooleanField(default=False, verbose_name="entered by mistake: never use it")),
                    (
                        "state",
                        django_fsm.FSMField(
                            choices=[
                                ("entered", "Awaiting confirmation"),
                                ("confirmed", "Confirmed"),
                                ("rejected", "Rejected"),
                            ],
                            default="entered",
                            max_length=50,
                            verbose_name="state",
                        ),
                    ),
                    ("findings_data", models.JSONField(blank=True, default=list, editable=False)),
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
                        "study",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="instruments.study",
                            verbose_name="study",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "historical calibration",
                    "verbose_name_plural": "historical calibrations",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="Calibration",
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
                    ("calibrated_on", models.DateField(verbose_name="calibrated on")),
                    (
                        "due_on",
                        models.DateField(
                            blank=True,
                            help_text="If blank, it follows from the instrument's interval.",
                            verbose_name="next due",
                        ),
                    ),
                    ("issuer", models.CharField(max_length=200, verbose_name="calibrated by")),
                    (
                        "certificate_number",
                        models.CharField(blank=True, max_length=100, verbose_name="certificate number"),
                    ),
                    (
                        "curve",
                        models.CharField(
                            choices=[
                                ("cvd", "Callendar–Van Dusen"),
                                ("its90:Ar-TPW", "ITS-90, Ar-TPW"),
                                ("its90:Hg-Ga", "ITS-90, Hg-Ga"),
                                ("its90:TPW-Ga", "ITS-90, TPW-Ga"),
                                ("its90:TPW-In", "ITS-90, TPW-In"),
                                ("its90:TPW-Sn", "ITS-90, TPW-Sn"),
                                ("its90:TPW-Zn", "ITS-90, TPW-Zn"),
                                ("its90:TPW-Al", "ITS-90, TPW-Al"),
                                ("its90:TPW-Ag", "ITS-90, TPW-Ag"),
                            ],
                            default="cvd",
                            max_length=20,
                            verbose_name="curve",
                        ),
                    ),
                    ("r0", records.fields.DecimalText(blank=True, max_length=41, verbose_name="R0")),
                    (
                        "a",
                        records.fields.DecimalText(
                            blank=True, help_text="For example 3.9083e-3.", max_length=41, verbose_name="A"
                        ),
                    ),
                    ("b", records.fields.DecimalText(blank=True, max_length=41, verbose_name="B")),
                    (
                        "c",
                        records.fields.DecimalText(
                            blank=True, help_text="Used below 0 °C.", max_length=41, verbose_name="C"
                        ),
                    ),
                    ("rtpw", records.fields.DecimalText(blank=True, max_length=41, verbose_name="Rtpw")),
                    ("its90_a", records.fields.DecimalText(blank=True, max_length=41, verbose_name="coefficient a")),
                    ("its90_b", records.fields.DecimalText(blank=True, max_length=41, verbose_name="coefficient b")),
                    ("its90_c", records.fields.DecimalText(blank=True, max_length=41, verbose_name="coefficient c")),
                    ("its90_d", records.fields.DecimalText(blank=True, max_length=41, verbose_name="coefficient d")),
                    (
                        "curve_below",
                        models.CharField(
                            blank=True,
                            choices=[("its90:Ar-TPW", "ITS-90, Ar-TPW"), ("its90:Hg-Ga", "ITS-90, Hg-Ga")],
                            max_length=20,
                            verbose_name="second sub-range, below 0.01 °C",
                        ),
                    ),
                    (
                        "below_a",
                        records.fields.DecimalText(blank=True, max_length=41, verbose_name="its coefficient a"),
                    ),
                    (
                        "below_b",
                        records.fields.DecimalText(blank=True, max_length=41, verbose_name="its coefficient b"),
                    ),
                    (
                        "corrections",
                        records.fields.RowsField(
                            blank=True,
                            default=list,
                            help_text="Correction = reference − indication. If the certificate gives errors, change their sign.",
                            verbose_name="corrections",
                        ),
                    ),
                    (
                        "uncertainties",
                        records.fields.RowsField(
                            blank=True,
                            default=list,
                            help_text="For a single point, give the same temperature twice.",
                            verbose_name="uncertainty by range",
                        ),
                    ),
                    (
                        "self_heating_celsius",
                        records.fields.DecimalText(blank=True, max_length=41, verbose_name="self-heating, at most"),
                    ),
                    (
                        "readout_ranges",
                        records.fields.RowsField(
                            blank=True,
                            default=list,
                            help_text="Ends, U and resolution are in the row's own unit. 8 ppm of the reading is 8e-6.",
                            verbose_name="uncertainty by range",
                        ),
                    ),
                    (
                        "drift_relative",
                        records.fields.DecimalText(
                            blank=True,
                            help_text="1 ppm is 1e-6.",
                            max_length=41,
                            verbose_name="drift until the next calibration, ±",
                        ),
                    ),
                    ("ohms", records.fields.DecimalText(blank=True, max_length=41, verbose_name="resistance")),
                    (
                        "uncertainty_relative",
                        records.fields.DecimalText(
                            blank=True, help_text="1 ppm is 1e-6.", max_length=41, verbose_name="relative uncertainty U"
                        ),
                    ),
                    (
                        "drift_per_year",
                        records.fields.DecimalText(
                            blank=True,
                            help_text="1 ppm is 1e-6.",
                            max_length=41,
                            verbose_name="drift in a year, with its sign",
                        ),
                    ),
                    (
                        "celsius",
                        records.fields.DecimalText(
                            blank=True,
                            help_text="If blank, the defined value.",
                            max_length=41,
                            verbose_name="temperature realised",
                        ),
                    ),
                    (
                        "uncertainty_celsius",
                        records.fields.DecimalText(blank=True, max_length=41, verbose_name="uncertainty U"),
                    ),
                    ("k", records.fields.DecimalText(blank=True, default="2", max_length=41, verbose_name="factor k")),
                    (
                        "drift_celsius",
                        records.fields.DecimalText(
                            blank=True, max_length=41, verbose_name="drift until the next calibration, ±"
                        ),
                    ),
                    (
                        "medium_ranges",
                        records.fields.RowsField(
                            blank=True, default=list, verbose_name="stability and uniformity by range"
                        ),
                    ),
                    ("notes", models.TextField(blank=True, max_length=5000, verbose_name="notes")),
                    ("is_void", models.BooleanField(default=False, verbose_name="entered by mistake: never use it")),
                    (
                        "state",
                        django_fsm.FSMField(
                            choices=[
                                ("entered", "Awaiting confirmation"),
                                ("confirmed", "Confirmed"),
                                ("rejected", "Rejected"),
                            ],
                            default="entered",
                            max_length=50,
                            verbose_name="state",
                        ),
                    ),
                    ("findings_data", models.JSONField(blank=True, default=list, editable=False)),
                    (
                        "instrument",
                        models.ForeignKey(
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="calibrations",
                            to="instruments.instrument",
                            verbose_name="instrument",
                        ),
                    ),
                    (
                        "study",
                        models.OneToOneField(
                            blank=True,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="calibration",
                            to="instruments.study",
                            verbose_name="study",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "calibration",
                    "verbose_name_plural": "calibrations",
                    "ordering": ["-calibrated_on", "-id"],
                },
            ),
        )
    ]
