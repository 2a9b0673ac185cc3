import django.core.validators
from django.db import migrations, models

import records.fields
from records.migrating import Relabelled


class Migration(migrations.Migration):
    dependencies = [
        ("proficiency", "0004_humidity"),
    ]

    operations = [
        Relabelled(
            migrations.AlterField(
                model_name="externalround",
                name="provider_assessment",
                field=models.TextField(
                    blank=True,
                    help_text="Its accreditation, for one.",
                    max_length=2000,
                    verbose_name="evidence of the provider's competence",
                ),
            ),
            migrations.AlterField(
                model_name="historicalexternalround",
                name="provider_assessment",
                field=models.TextField(
                    blank=True,
                    help_text="Its accreditation, for one.",
                    max_length=2000,
                    verbose_name="evidence of the provider's competence",
                ),
            ),
            migrations.AlterField(
                model_name="historicalparticipant",
                name="absences",
                field=records.fields.RowsField(blank=True, default=list, verbose_name="unavailable dates"),
            ),
            migrations.AlterField(
                model_name="historicalround",
                name="consensus_reason",
                field=models.TextField(
                    blank=True,
                    help_text="A calibration scheme normally needs a traceable value (ISO/IEC 17043, 7.2.3.2).",
                    max_length=2000,
                    verbose_name="justification of the consensus value",
                ),
            ),
            migrations.AlterField(
                model_name="historicalround",
                name="fewest_participants",
                field=models.PositiveSmallIntegerField(
                    default=2,
                    validators=[
                        django.core.validators.MinValueValidator(1),
                        django.core.validators.MaxValueValidator(1000),
                    ],
                    verbose_name="minimum number of participants",
                ),
            ),
            migrations.AlterField(
                model_name="historicalround",
                name="ice_limit",
                field=records.fields.DecimalText(
                    default="0.03",
                    help_text="Of its reading at the ice point.",
                    max_length=41,
                    verbose_name="stability limit at a hand-over",
                ),
            ),
            migrations.AlterField(
                model_name="historicalround",
                name="repeatability_limit",
                field=records.fields.DecimalText(
                    default="0.01",
                    help_text="In its characterisation.",
                    max_length=41,
                    verbose_name="repeatability limit at the ice point",
                ),
            ),
            migrations.AlterField(
                model_name="historicalround",
                name="resolution_limit",
                field=records.fields.DecimalText(default="0.01", max_length=41, verbose_name="required resolution"),
            ),
            migrations.AlterField(
                model_name="historicalround",
                name="stability_limit",
                field=records.fields.DecimalText(
                    default="0.03", help_text="At any point.", max_length=41, verbose_name="stability limit over a loop"
                ),
            ),
            migrations.AlterField(
                model_name="participant",
                name="absences",
                field=records.fields.RowsField(blank=True, default=list, verbose_name="unavailable dates"),
            ),
            migrations.AlterField(
                model_name="round",
                name="consensus_reason",
                field=models.TextField(
                    blank=True,
                    help_text="A calibration scheme normally needs a traceable value (ISO/IEC 17043, 7.2.3.2).",
                    max_length=2000,
                    verbose_name="justification of the consensus value",
                ),
            ),
            migrations.AlterField(
                model_name="round",
                name="fewest_participants",
                field=models.PositiveSmallIntegerField(
                    default=2,
                    validators=[
                        django.core.validators.MinValueValidator(1),
                        django.core.validators.MaxValueValidator(1000),
                    ],
                    verbose_name="minimum number of participants",
                ),
            ),
            migrations.AlterField(
                model_name="round",
                name="ice_limit",
                field=records.fields.DecimalText(
                    default="0.03",
                    help_text="Of its reading at the ice point.",
                    max_length=41,
                    verbose_name="stability limit at a hand-over",
                ),
            ),
            migrations.AlterField(
                model_name="round",
                name="repeatability_limit",
                field=records.fields.DecimalText(
                    default="0.01",
                    help_text="In its characterisation.",
                    max_length=41,
                    verbose_name="repeatability limit at the ice point",
                ),
            ),
            migrations.AlterField(
                model_name="round",
                name="resolution_limit",
                field=records.fields.DecimalText(default="0.01", max_length=41, verbose_name="required resolution"),
            ),
            migrations.AlterField(
                model_name="round",
                name="stability_limit",
                field=records.fields.DecimalText(
                    default="0.03", help_text="At any point.", max_length=41, verbose_name="stability limit over a loop"
                ),
            ),
        ),
    ]
