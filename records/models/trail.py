from django.db import models

from records import clock


class TrailEntry(models.Model):
    """One link of the chain: seals a history row and the entry before it with the installation's key."""

    sequence = models.BigIntegerField(primary_key=True)
    record_type = models.CharField(max_length=100)
    record_id = models.BigIntegerField()
    history_id = models.BigIntegerField()
    whole_type = models.CharField(max_length=100)  # the record in whose history this entry is shown
    whole_id = models.BigIntegerField()
    payload = models.TextField()  # sealed as stored, so that no later schema can invalidate it
    previous_seal = models.CharField(max_length=64)
    seal = models.CharField(max_length=64)

    class Meta:
        indexes = [
            models.Index(fields=["record_type", "record_id", "sequence"]),
            models.Index(fields=["whole_type", "whole_id", "sequence"]),
        ]

    def __str__(self) -> str:
        return f"trail entry {self.sequence}"


class Verification(models.Model):
    """One check of the whole trail."""

    at = models.DateTimeField(default=clock.now)
    entries = models.PositiveBigIntegerField()
    findings = models.PositiveIntegerField(default=0)
    first_findings = models.TextField(blank=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"verification {self.pk}"
