"""Pictures as a PDF/A file may hold them: in sRGB or grey, with eight bits to a channel."""

import io
from contextlib import suppress
from functools import lru_cache

from PIL import Image, ImageCms, ImageOps


def _from_cmyk(picture: Image.Image) -> Image.Image:
    """By its own profile if it has a usable one, which gives the colours that its designer saw."""
    with suppress(KeyError, OSError, ImageCms.PyCMSError):
        own = ImageCms.ImageCmsProfile(io.BytesIO(picture.info["icc_profile"]))
        if converted := ImageCms.profileToProfile(picture, own, ImageCms.createProfile("sRGB"), outputMode="RGB"):
            return converted
    return picture.convert("RGB")


def _from_deep_grey(picture: Image.Image) -> Image.Image:
    """Pillow's own conversion clips at 255, which leaves nearly everything white."""
    import numpy as np

    levels = np.asarray(picture)
    grey = Image.fromarray((levels >> 8).astype(np.uint8))
    if (clear := picture.info.get("transparency")) is not None:
        grey.putalpha(Image.fromarray(np.where(levels == clear, 0, 255).astype(np.uint8)))
    return grey


@lru_cache(4)
def converted_picture(content: bytes) -> bytes | None:
    """As a PNG, or None if it will do as it is."""
    with Image.open(io.BytesIO(content)) as picture:
        if picture.mode not in ("CMYK", "I", "I;16", "I;16B"):
            return None
        upright = ImageOps.exif_transpose(picture)
    found = io.BytesIO()
    (_from_cmyk if upright.mode == "CMYK" else _from_deep_grey)(upright).save(found, "PNG", icc_profile=None)
    return found.getvalue()
