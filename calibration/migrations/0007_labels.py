import django.core.validators
from django.db import migrations, models

import calibration.models.job
import records.fields
from records.migrating import Relabelled


class Migration(migrations.Migration):
    dependencies = [
        ("calibration", "0006_prices"),
    ]

    operations = [
        Relabelled(
            migrations.AlterField(
                model_name="consultation",
                name="contact",
                field=models.CharField(max_length=200, verbose_name="person consulted"),
            ),
            migrations.AlterField(
                model_name="consultation",
                name="summary",
                field=models.TextField(max_length=2000, verbose_name="summary of the consultation"),
            ),
            migrations.AlterField(
                model_name="historicalconsultation",
                name="contact",
                field=models.CharField(max_length=200, verbose_name="person consulted"),
            ),
            migrations.AlterField(
                model_name="historicalconsultation",
                name="summary",
                field=models.TextField(max_length=2000, verbose_name="summary of the consultation"),
            ),
            migrations.AlterField(
                model_name="historicaljob",
                name="decision_rule",
                field=models.CharField(
                    blank=True,
                    choices=[
                        ("simple", "Simple acceptance"),
                        ("guard_band", "Binary, with guard band"),
                        ("four_outcomes", "Non-binary, with guard band"),
                        ("iec_supplier", "IEC 60751, as a supplier"),
                        ("iec_user", "IEC 60751, as a user"),
                    ],
                    max_length=20,
                    verbose_name="decision rule",
                ),
            ),
            migrations.AlterField(
                model_name="historicaljob",
                name="finished_on",
                field=models.DateField(blank=True, null=True, verbose_name="end date, if later"),
            ),
            migrations.AlterField(
                model_name="historicaljob",
                name="item_unit",
                field=models.CharField(
                    blank=True, choices=calibration.models.job.item_units, max_length=10, verbose_name="item's signal"
                ),
            ),
            migrations.AlterField(
                model_name="historicaljob",
                name="lead_limit_ohms",
                field=records.fields.DecimalText(
                    blank=True, max_length=41, verbose_name="uncertainty of the lead resistance, ±"
                ),
            ),
            migrations.AlterField(
                model_name="historicaljob",
                name="lead_ohms",
                field=records.fields.DecimalText(
                    blank=True,
                    help_text="Of both leads together, for a two-wire thermometer.",
                    max_length=41,
                    verbose_name="lead resistance",
                ),
            ),
            migrations.AlterField(
                model_name="historicaljob",
                name="recalibration_months",
                field=models.PositiveSmallIntegerField(
                    blank=True,
                    help_text="Only if the customer wants a date on the certificate and the label.",
                    null=True,
                    validators=[
                        django.core.validators.MinValueValidator(1),
                        django.core.validators.MaxValueValidator(240),
                    ],
                    verbose_name="recalibration interval, in months",
                ),
            ),
            migrations.AlterField(
                model_name="historicaljob",
                name="reference_unit",
                field=models.CharField(
                    choices=[
                        ("ratio", "Bridge ratio (Ω/Ω)"),
                        ("ohm", "Resistance (Ω)"),
                        ("celsius", "Temperature (°C)"),
                        ("kilohm", "Resistance (kΩ)"),
                        ("microvolt", "Voltage (µV)"),
                        ("millivolt", "Voltage (mV)"),
                        ("volt", "Voltage (V)"),
                        ("milliamp", "Current (mA)"),
                    ],
                    default="ratio",
                    max_length=10,
                    verbose_name="references' signal",
                ),
            ),
            migrations.AlterField(
                model_name="historicaljob",
                name="tolerance_per_degree",
                field=records.fields.DecimalText(
                    blank=True,
                    help_text="For a tolerance of the form a + b·|t|, this is b.",
                    max_length=41,
                    verbose_name="proportional term",
                ),
            ),
            migrations.AlterField(
                model_name="historicalprocedure",
                name="drift_limit",
                field=records.fields.DecimalText(
                    blank=True,
                    help_text="If blank, the whole width of the medium's stability.",
                    max_length=41,
                    verbose_name="maximum drift during a series",
                ),
            ),
            migrations.AlterField(
                model_name="historicalprocedure",
                name="reference_difference_limit",
                field=records.fields.DecimalText(
                    blank=True,
                    help_text="If blank, the expanded uncertainty of that difference.",
                    max_length=41,
                    verbose_name="maximum difference between the references",
                ),
            ),
            migrations.AlterField(
                model_name="historicalprocedure",
                name="zero_change_limit",
                field=records.fields.DecimalText(
                    blank=True,
                    help_text="If blank, there is no limit.",
                    max_length=41,
                    verbose_name="maximum change at the zero point",
                ),
            ),
            migrations.AlterField(
                model_name="historicalrequestitem",
                name="decision_rule",
                field=models.CharField(
                    blank=True,
                    choices=[
                        ("simple", "Simple acceptance"),
                        ("guard_band", "Binary, with guard band"),
                        ("four_outcomes", "Non-binary, with guard band"),
                        ("iec_supplier", "IEC 60751, as a supplier"),
                        ("iec_user", "IEC 60751, as a user"),
                    ],
                    max_length=20,
                    verbose_name="decision rule",
                ),
            ),
            migrations.AlterField(
                model_name="historicalrequestitem",
                name="recalibration_months",
                field=models.PositiveSmallIntegerField(
                    blank=True,
                    help_text="Only if the customer wants a date on the certificate and the label.",
                    null=True,
                    validators=[
                        django.core.validators.MinValueValidator(1),
                        django.core.validators.MaxValueValidator(240),
                    ],
                    verbose_name="recalibration interval, in months",
                ),
            ),
            migrations.AlterField(
                model_name="historicalrequestitem",
                name="tolerance_per_degree",
                field=records.fields.DecimalText(
                    blank=True,
                    help_text="For a tolerance of the form a + b·|t|, this is b.",
                    max_length=41,
                    verbose_name="proportional term",
                ),
            ),
            migrations.AlterField(
                model_name="job",
                name="decision_rule",
                field=models.CharField(
                    blank=True,
                    choices=[
                        ("simple", "Simple acceptance"),
                        ("guard_band", "Binary, with guard band"),
                        ("four_outcomes", "Non-binary, with guard band"),
                        ("iec_supplier", "IEC 60751, as a supplier"),
                        ("iec_user", "IEC 60751, as a user"),
                    ],
                    max_length=20,
                    verbose_name="decision rule",
                ),
            ),
            migrations.AlterField(
                model_name="job",
                name="finished_on",
                field=models.DateField(blank=True, null=True, verbose_name="end date, if later"),
            ),
            migrations.AlterField(
                model_name="job",
                name="item_unit",
                field=models.CharField(
                    blank=True, choices=calibration.models.job.item_units, max_length=10, verbose_name="item's signal"
                ),
            ),
            migrations.AlterField(
                model_name="job",
                name="lead_limit_ohms",
                field=records.fields.DecimalText(
                    blank=True, max_length=41, verbose_name="uncertainty of the lead resistance, ±"
                ),
            ),
            migrations.AlterField(
                model_name="job",
                name="lead_ohms",
                field=records.fields.DecimalText(
                    blank=True,
                    help_text="Of both leads together, for a two-wire thermometer.",
                    max_length=41,
                    verbose_name="lead resistance",
                ),
            ),
            migrations.AlterField(
                model_name="job",
                name="recalibration_months",
                field=models.PositiveSmallIntegerField(
                    blank=True,
                    help_text="Only if the customer wants a date on the certificate and the label.",
                    null=True,
                    validators=[
                        django.core.validators.MinValueValidator(1),
                        django.core.validators.MaxValueValidator(240),
                    ],
                    verbose_name="recalibration interval, in months",
                ),
            ),
            migrations.AlterField(
                model_name="job",
                name="reference_unit",
                field=models.CharField(
                    choices=[
                        ("ratio", "Bridge ratio (Ω/Ω)"),
                        ("ohm", "Resistance (Ω)"),
                        ("celsius", "Temperature (°C)"),
                        ("kilohm", "Resistance (kΩ)"),
                        ("microvolt", "Voltage (µV)"),
                        ("millivolt", "Voltage (mV)"),
                        ("volt", "Voltage (V)"),
                        ("milliamp", "Current (mA)"),
                    ],
                    default="ratio",
                    max_length=10,
                    verbose_name="references' signal",
                ),
            ),
            migrations.AlterField(
                model_name="job",
                name="tolerance_per_degree",
                field=records.fields.DecimalText(
                    blank=True,
                    help_text="For a tolerance of the form a + b·|t|, this is b.",
                    max_length=41,
                    verbose_name="proportional term",
                ),
            ),
            migrations.AlterField(
                model_name="procedure",
                name="drift_limit",
                field=records.fields.DecimalText(
                    blank=True,
                    help_text="If blank, the whole width of the medium's stability.",
                    max_length=41,
                    verbose_name="maximum drift during a series",
                ),
            ),
            migrations.AlterField(
                model_name="procedure",
                name="reference_difference_limit",
                field=records.fields.DecimalText(
                    blank=True,
                    help_text="If blank, the expanded uncertainty of that difference.",
                    max_length=41,
                    verbose_name="maximum difference between the references",
                ),
            ),
            migrations.AlterField(
                model_name="procedure",
                name="zero_change_limit",
                field=records.fields.DecimalText(
                    blank=True,
                    help_text="If blank, there is no limit.",
                    max_length=41,
                    verbose_name="maximum change at the zero point",
                ),
            ),
            migrations.AlterField(
                model_name="requestitem",
                name="decision_rule",
                field=models.CharField(
                    blank=True,
                    choices=[
                        ("simple", "Simple acceptance"),
                        ("guard_band", "Binary, with guard band"),
                        ("four_outcomes", "Non-binary, with guard band"),
                        ("iec_supplier", "IEC 60751, as a supplier"),
                        ("iec_user", "IEC 60751, as a user"),
                    ],
                    max_length=20,
                    verbose_name="decision rule",
                ),
            ),
            migrations.AlterField(
                model_name="requestitem",
                name="recalibration_months",
                field=models.PositiveSmallIntegerField(
                    blank=True,
                    help_text="Only if the customer wants a date on the certificate and the label.",
                    null=True,
                    validators=[
                        django.core.validators.MinValueValidator(1),
                        django.core.validators.MaxValueValidator(240),
                    ],
                    verbose_name="recalibration interval, in months",
                ),
            ),
            migrations.AlterField(
                model_name="requestitem",
                name="tolerance_per_degree",
                field=records.fields.DecimalText(
                    blank=True,
                    help_text="For a tolerance of the form a + b·|t|, this is b.",
                    max_length=41,
                    verbose_name="proportional term",
                ),
            ),
        ),
    ]
