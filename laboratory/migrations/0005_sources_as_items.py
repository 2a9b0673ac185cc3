from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("laboratory", "0004_kinds_channels_and_runs"),
    ]

    operations = [
        migrations.AddField(
            model_name="historicalscopeentry",
            name="site",
            field=models.CharField(
                blank=True,
                choices=[("laboratory", "Only in the laboratory"), ("customer", "Only on the customer's site")],
                help_text="If blank, it holds at both. A job that names a place is on the customer's site.",
                max_length=10,
                verbose_name="site",
            ),
        ),
        migrations.AddField(
            model_name="scopeentry",
            name="site",
            field=models.CharField(
                blank=True,
                choices=[("laboratory", "Only in the laboratory"), ("customer", "Only on the customer's site")],
                help_text="If blank, it holds at both. A job that names a place is on the customer's site.",
                max_length=10,
                verbose_name="site",
            ),
        ),
    ]
