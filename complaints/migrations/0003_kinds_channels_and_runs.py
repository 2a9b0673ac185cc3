from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("complaints", "0002_values_and_corrections"),
    ]

    operations = [
        migrations.AddField(
            model_name="complaint",
            name="channel",
            field=models.CharField(blank=True, max_length=30, verbose_name="channel"),
        ),
        migrations.AddField(
            model_name="historicalcomplaint",
            name="channel",
            field=models.CharField(blank=True, max_length=30, verbose_name="channel"),
        ),
    ]
