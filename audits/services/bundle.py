"""A vertical audit's evidence as a ZIP, cut at the trail's entry at which the walk was made."""

import hashlib
import json
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from typing import IO, Any

from django.apps import apps
from django.core.serializers.json import DjangoJSONEncoder
from django.utils import translation

from audits.models import VerticalAudit
from audits.services.walks.shared import entries_of_all
from records.access import Actor
from records.history import sealed_rows
from records.models import Attachment, Record
from records.services.files import DamagedFile, read_file
from records.services.printing import stored_pdf
from ui.api.serializers import plain_data


def _json(data: object) -> bytes:
    return json.dumps(data, cls=DjangoJSONEncoder, ensure_ascii=False, indent=1).encode()


def _wholes(user: Actor, record: VerticalAudit) -> list[Record]:
    """Those to which its evidence belongs, if the person may see them."""
    cited = {(one.record_type, one.record_id) for station in record.content.stations for one in station.evidence}
    found: set[Any] = {record.certificate or record.round}
    for label, pk in cited - {("", 0)}:
        whole = apps.get_model(label).objects.filter(pk=pk).first()
        while whole and (above := whole.part_of()):
            whole = above
        found.add(whole)
    if record.round and not record.participant:
        found.update(record.round.participants.all())
    return [one for one in found if one and one.visible_to(user).filter(pk=one.pk).exists()]


def _files(user: Actor, record: VerticalAudit) -> Iterator[tuple[str, bytes]]:
    yield "report.pdf", stored_pdf(record)
    with translation.override(record.content.language):
        yield "walk.json", _json(plain_data(record.content))
    judged = record.judgements.values("step", "grounds", "auditor__name", "created_at")
    yield "judgements.json", _json(list(judged))
    histories = defaultdict(list)
    for entry, row in sealed_rows(entries_of_all(_wholes(user, record)).filter(sequence__lte=record.content.sequence)):
        values = {field.attname: getattr(row, field.attname) for field in row._meta.concrete_fields}
        own = {"record_type": entry.record_type, "sequence": entry.sequence, "seal": entry.seal, "values": values}
        histories[f"records/{entry.whole_type}-{entry.whole_id}.json"].append(own)
        if row.instance_type is Attachment and row.history_type == "+":
            name = f"files/{row.id}-" + re.sub(r"[^\w.-]+", "_", row.name)[-80:]
            try:
                yield name, read_file(row.instance)
            except DamagedFile as damage:
                yield f"{name}.missing.txt", str(damage).encode()
    for name, history in sorted(histories.items()):
        yield name, _json(history)


def write_bundle(user: Actor, record: VerticalAudit, target: IO[bytes]) -> None:
    """`sha256sum -c SHA256SUMS` checks it."""
    sums = []
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as bundle:
        for name, content in _files(user, record):
            bundle.writestr(name, content)
            sums.append(f"{hashlib.sha256(content).hexdigest()}  {name}\n")
        bundle.writestr("SHA256SUMS", "".join(sums))
