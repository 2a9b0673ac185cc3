from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("audits", "0001_initial"),
    ]

    operations = [
        migrations.AlterField(
            model_name="finding",
            name="evidence",
            field=models.TextField(
                help_text="If it is about a round, give the round's number. Only staff who may know its participants then see it.",
                max_length=5000,
                verbose_name="evidence",
            ),
        ),
        migrations.AlterField(
            model_name="historicalfinding",
            name="evidence",
            field=models.TextField(
                help_text="If it is about a round, give the round's number. Only staff who may know its participants then see it.",
                max_length=5000,
                verbose_name="evidence",
            ),
        ),
    ]
