import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("proficiency", "0006_suppliers"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="historicalparticipant",
            name="undertaken_by",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                editable=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="historicalparticipant",
            name="undertaken_on",
            field=models.DateField(blank=True, null=True, verbose_name="undertaking given on"),
        ),
        migrations.AddField(
            model_name="historicalparticipant",
            name="undertaking",
            field=models.TextField(blank=True, verbose_name="undertaking against collusion"),
        ),
        migrations.AddField(
            model_name="participant",
            name="undertaken_by",
            field=models.ForeignKey(
                blank=True,
                editable=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="participant",
            name="undertaken_on",
            field=models.DateField(blank=True, null=True, verbose_name="undertaking given on"),
        ),
        migrations.AddField(
            model_name="participant",
            name="undertaking",
            field=models.TextField(blank=True, verbose_name="undertaking against collusion"),
        ),
    ]
