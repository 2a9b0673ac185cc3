from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("records", "0003_sheet_read"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="historicalnotice",
            name="is_settled",
            field=models.BooleanField(default=False, editable=False, verbose_name="settled"),
        ),
        migrations.AddField(
            model_name="historicalnotice",
            name="translations",
            field=models.JSONField(default=dict, editable=False),
        ),
        migrations.AddField(
            model_name="notice",
            name="is_settled",
            field=models.BooleanField(default=False, editable=False, verbose_name="settled"),
        ),
        migrations.AddField(
            model_name="notice",
            name="translations",
            field=models.JSONField(default=dict, editable=False),
        ),
        migrations.AddIndex(
            model_name="notice",
            index=models.Index(fields=["topic"], name="notices_by_topic"),
        ),
    ]
