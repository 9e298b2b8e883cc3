"""Writing results whole or not at all, and never over a file of the user's."""

import hashlib
import os
import secrets
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from majlogic.gen.errors import InputError

_LEDGER_HEADING = "# The files that majlogic wrote here, and may replace while they are unchanged."
_WAVEFORM_ENDING = b"\n$comment Written by majlogic. $end\n"


@contextmanager
def staged_folder(folder: Path, stale: Iterable[Path] = ()) -> Iterator[Path]:
    """Give a scratch folder, whose files move into `folder` only if the block ends well.

    Files of the same name are replaced, those in `stale` are removed, and all others stay.
    """
    existing = next(path for path in (folder, *folder.absolute().parents) if path.exists())
    if not existing.is_dir():
        raise InputError(f"{existing} is a file, so nothing can be written inside it")
    # The scratch folder is on the target's file system, where a move cannot stop halfway. It is
    # not from mkdtemp, whose files on Windows stay readable by their owner alone after a move.
    scratch = existing / f".majlogic-{secrets.token_hex(8)}"
    try:
        (staged := scratch / "new").mkdir(parents=True)
    except OSError as error:
        raise InputError(f"cannot write in {existing}: {error.strerror}") from None
    try:
        yield staged
        _move_all({staged / name: folder / name for name in _file_names(staged)}, stale, scratch)
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


@contextmanager
def staged_file(path: Path) -> Iterator[Path]:
    """Give a scratch path that becomes `path` only if the block ends well.

    A link is followed, and a pipe or a device is written to, so that neither is replaced.
    """
    if path.is_dir():
        raise InputError(f"{path} is a folder, where a file has to go")
    if path.exists() and not path.is_file():
        with tempfile.TemporaryDirectory(prefix="majlogic-") as spool:
            yield (file := Path(spool, path.name))
            if file.exists():
                with file.open("rb") as source, path.open("wb") as target:
                    shutil.copyfileobj(source, target)
    else:
        path = Path(os.path.realpath(path)) if path.is_symlink() else path
        with staged_folder(path.parent) as scratch:
            yield scratch / path.name


@contextmanager
def staged_waveform(path: str | os.PathLike[str] | None) -> Iterator[Path | None]:
    """Stage a VCD file, if one is asked for. A comment at its end lets a later run replace it."""
    if not path:
        yield None
        return
    if (path := Path(path)).is_file() and path.stat().st_size and not _is_our_waveform(path):
        raise InputError(
            f"{path} would be replaced, but it is not marked as a waveform of majlogic's; "
            "move it, or choose another name"
        )
    with staged_file(path) as scratch:
        yield scratch
        if scratch.exists() and not _is_our_waveform(scratch):
            with scratch.open("ab") as file:
                file.write(_WAVEFORM_ENDING)


def _is_our_waveform(path: Path) -> bool:
    with suppress(OSError), path.open("rb") as file:
        file.seek(-len(_WAVEFORM_ENDING), os.SEEK_END)
        return file.read() == _WAVEFORM_ENDING
    return False


def refuse_to_replace(paths: list[Path]) -> None:
    """Raise the error for files that are in the way of majlogic's own, if there are any."""
    if paths:
        them = "it" if len(paths) == 1 else "them"
        raise InputError(
            f"{', '.join(map(str, paths))} would be replaced, but majlogic did not write {them} "
            f"in this state; move {them}, choose another place or give --force"
        )


class OutputFolder:
    """A folder in which one command's files replace those of its earlier run, and no others.

    A ledger in the folder, in the format of `sha256sum`, tells which files those are.

    Args:
        folder: Where the files go.
        kind: The kind of output, such as `bundle`, after which the ledger is named.
        force: Replace any file that is in the way.
        unlisted: The names of the earlier files, if release 0.1.0 wrote them without a ledger.
    """

    def __init__(
        self, folder: Path, kind: str, *, force: bool = False, unlisted: Iterable[str] = ()
    ) -> None:
        self.path, self.ledger, self._force = folder, f"{kind}.sha256", force
        lines = []
        with suppress(OSError, ValueError):
            lines = (folder / self.ledger).read_text(encoding="utf-8").splitlines()
        if lines[:1] == [_LEDGER_HEADING]:
            digests = {line[66:]: line[:64] for line in lines[1:]}
            names = [n for n in digests if self._holds(n) and digests[n] in _digests(folder / n)]
            self.ours = {self.ledger, *names}
        else:
            self.ours = set(filter(self._holds, unlisted))

    def check(self, names: Iterable[str]) -> None:
        """Refuse before any long work if files of these names could not be written."""
        with staged_folder(self.path):
            self._refuse_others(names)

    @contextmanager
    def staged(self) -> Iterator[Path]:
        """Give a scratch folder, whose files replace the earlier ones if the block ends well."""
        stale: list[Path] = []
        with staged_folder(self.path, stale) as scratch:
            yield scratch
            names = _file_names(scratch)
            lines = [f"{_digests(scratch / name)[0]}  {name}" for name in names]
            (scratch / self.ledger).write_bytes("\n".join([_LEDGER_HEADING, *lines, ""]).encode())
            self._refuse_others([*names, self.ledger])
            stale += [self.path / name for name in self.ours - {*names, self.ledger}]

    def _holds(self, name: str) -> bool:
        """Whether the name is of a file inside the folder; a ledger must reach nothing else."""
        path = self.path / name
        return os.path.isfile(path) and path.resolve().is_relative_to(self.path.resolve())  # noqa: PTH113

    def _refuse_others(self, names: Iterable[str]) -> None:
        if not self._force:
            paths = [self.path / name for name in names if name not in self.ours]
            refuse_to_replace([path for path in paths if path.is_file() or path.is_symlink()])


def _digests(file: Path) -> list[str]:
    """The SHA-256 of a file as it is, and as it was before Git gave it Windows line ends."""
    content = file.read_bytes()
    return [hashlib.sha256(each).hexdigest() for each in (content, content.replace(b"\r\n", b"\n"))]


def _file_names(folder: Path) -> list[str]:
    files = (path for path in folder.rglob("*") if path.is_file())
    return sorted(file.relative_to(folder).as_posix() for file in files)


def _move_all(moves: dict[Path, Path], stale: Iterable[Path], aside: Path) -> None:
    """Move the files. Those that they displace wait in `aside`, and go back if a move fails."""
    for target in moves.values():
        if target.exists() and not target.is_file():
            kind = "a folder" if target.is_dir() else "a pipe or a device"
            raise InputError(f"{target} is {kind}, where a file has to go")
        if blocker := next((path for path in target.parents if path.is_file()), None):
            raise InputError(f"{blocker} is a file, where a folder has to go")
    with ExitStack() as undo:
        for index, old in enumerate([*stale, *moves.values()]):
            if os.path.lexists(old):
                undo.callback(old.replace(aside / str(index)).replace, old)
        for source, target in moves.items():
            for parent in reversed(target.parents):
                if not parent.exists():
                    parent.mkdir(exist_ok=True)
                    undo.callback(parent.rmdir)
            undo.callback(source.replace(target).unlink)
        undo.pop_all()
    for old in stale:
        with suppress(OSError):
            old.parent.rmdir()
