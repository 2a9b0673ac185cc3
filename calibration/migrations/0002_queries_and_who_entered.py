import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("calibration", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="certificate",
            name="is_misaddressed",
            field=models.BooleanField(default=False, verbose_name="issued to the wrong customer"),
        ),
        migrations.AddField(
            model_name="historicalcertificate",
            name="is_misaddressed",
            field=models.BooleanField(default=False, verbose_name="issued to the wrong customer"),
        ),
        migrations.AddField(
            model_name="historicaljob",
            name="other_deviations",
            field=models.TextField(
                blank=True,
                help_text="Those that the readings and conditions do not show by themselves.",
                max_length=3000,
                verbose_name="deviations from the method",
            ),
        ),
        migrations.AddField(
            model_name="historicalseries",
            name="entered_by",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
                verbose_name="entered by",
            ),
        ),
        migrations.AddField(
            model_name="job",
            name="other_deviations",
            field=models.TextField(
                blank=True,
                help_text="Those that the readings and conditions do not show by themselves.",
                max_length=3000,
                verbose_name="deviations from the method",
            ),
        ),
        migrations.AddField(
            model_name="series",
            name="entered_by",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
                verbose_name="entered by",
            ),
        ),
        migrations.AlterField(
            model_name="historicaljob",
            name="departures",
            field=models.TextField(
                blank=True,
                help_text="It answers, and is printed with, each deviation from the method that has no reason of its own.",
                max_length=3000,
                verbose_name="reason for every deviation",
            ),
        ),
        migrations.AlterField(
            model_name="job",
            name="departures",
            field=models.TextField(
                blank=True,
                help_text="It answers, and is printed with, each deviation from the method that has no reason of its own.",
                max_length=3000,
                verbose_name="reason for every deviation",
            ),
        ),
    ]
