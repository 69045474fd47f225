"""Writing files whole or not at all."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from nomograms.errors import FileError


@contextmanager
def staged(path: Path, data: bytes) -> Iterator[Path]:
    """Write the data beside `path`, and move it into place only if the block ends without an error."""
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".nomograms-{os.urandom(6).hex()}{path.suffix}")
    try:
        if target.is_dir():
            raise FileError(f"Cannot write {path}: it is a folder. Choose another name.")
        if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
            raise FileError(f"Cannot write {path}: it is read-only, or no ordinary file. Choose another name.")
        if not target.parent.is_dir():
            raise FileError(f"Cannot write {path}: there is no folder {path.parent}. Make it, or choose another path.")
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        yield draft
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise FileError(f"Cannot write {path}: {error.strerror}. Choose a path that you may write to.") from None
    finally:
        with suppress(OSError):
            draft.unlink()


def write_whole(path: Path, data: bytes) -> None:
    with staged(path, data):
        pass


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise FileError(f"Cannot make the folder {folder}: {error.strerror}. Choose another path.") from None
