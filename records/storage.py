import os

from django.core.files import File
from django.core.files.storage import FileSystemStorage


class DurableStorage(FileSystemStorage):
    """A file is on the disk before the record that names it commits, so that a power cut cannot part them."""

    def _save(self, name: str, content: "File[bytes]") -> str:
        stored: str = super()._save(name, content)  # type: ignore[misc]
        with open(self.path(stored), "rb+") as file:  # noqa: PTH123
            os.fsync(file.fileno())
        return stored
