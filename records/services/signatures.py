from records.access import Actor
from records.models import Record, Signature


def sign(user: Actor, record: Record, meaning: Signature.Meaning, comment: str = "", checksum: str = "") -> Signature:
    """For a step's effect. The step has already checked the role and, where it asks for one, the password."""
    return Signature.objects.create(
        subject_type=record._meta.label_lower,
        subject_id=record.pk,
        subject_version=record.version,
        signer_id=user.pk,
        signer_name=user.name,
        meaning=meaning,
        comment=comment,
        content_checksum=checksum,
    )
