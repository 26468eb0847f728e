"""From a path to text: compression, size limit, encoding and line endings."""

import codecs
import gzip
import zlib
from pathlib import Path

from .._base.errors import InputError, TooLargeError, notify
from .._base.files import PathLike

MAX_BYTES = 2**30
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def check_bytes(size: int, place: object) -> None:
    if size > MAX_BYTES:
        raise TooLargeError(
            f"{place} holds more than {MAX_BYTES >> 20:,} MB, the most that is read"
        )


def read_bytes(path: PathLike) -> bytes:
    """Return a file's content, unpacked if it is gzipped."""
    try:
        check_bytes(Path(path).stat().st_size, path)
        with open(path, "rb") as stream:
            packed = stream.peek(2)[:2] == b"\x1f\x8b"
            source = gzip.GzipFile(fileobj=stream) if packed else stream
            chunks, size = [], 0
            while chunk := source.read(2**22):
                check_bytes(size := size + len(chunk), path)
                chunks.append(chunk)
            return b"".join(chunks)
    except (gzip.BadGzipFile, EOFError, zlib.error):
        raise InputError(f"{path}: the gzip data is damaged or cut short") from None
    except OSError as error:
        raise InputError(f"cannot read {path}: {(error.strerror or str(error)).lower()}") from None


def decode(data: bytes, place: object, encoding: str | None = None) -> str:
    """Return text whose lines end in a line feed. A byte-order mark outranks ``encoding``."""
    named = next((name for mark, name in _MARKS if data.startswith(mark)), encoding)
    if named is None and (head := data[:2000]).count(0) > len(head) // 5:
        named = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(named or "utf-8")
    except LookupError:
        raise InputError(f"unknown encoding {encoding!r}") from None
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        if named or b"\0" in data or _mostly_utf8(data):
            raise InputError(f"{place}, line {line}: not {named or 'UTF-8'} text") from None
        notify(
            f"{place}: not UTF-8 (line {line}), so read as Windows-1252; --encoding changes this"
        )
        text = data.decode("latin-1").translate(_WINDOWS)
    if "\0" in text:
        raise InputError(f"{place} is neither text nor a format that groupnet reads")
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


# Latin-1 keeps the five bytes that Windows-1252 leaves out, so distinct names stay distinct.
_WINDOWS = {b: bytes([b]).decode("cp1252", "ignore") or chr(b) for b in range(128, 160)}


def _mostly_utf8(data: bytes) -> bool:
    """Say whether valid accented characters outnumber stray bytes."""
    valid = data.decode(errors="ignore")
    accented = len(valid) - len(valid.encode("ascii", "ignore"))
    return accented >= len(data) - len(valid.encode())
