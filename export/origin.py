"""Where a design came from, told without any path of this machine."""

from pathlib import Path

from majlogic.formats.sources import file_of, is_alist, matrix_source
from majlogic.formats.sparse import is_qc
from majlogic.gen.design import Design
from majlogic.gen.options import MATRIX_FILES, command_words


def code_file(design: Design) -> Path | None:
    """The user's TOML, alist or .qc file, if the code came from one."""
    return None if design.source is None else file_of(design.source, design.options)


def source(design: Design) -> str | None:
    """The CODE argument that works inside the bundle: a name, the copy of a file, or None."""
    if path := code_file(design):
        suffix = path.suffix.lower() if is_alist(path) or is_qc(path) else ".toml"
        return f"{design.stem}_code{suffix}"
    if design.options.given().keys() & {"poly", *MATRIX_FILES}:
        return None
    name = design.source or design.code.name
    return name.strip().lower().replace("_", "-")


def carried_files(design: Design) -> dict[str, Path | bytes]:
    """The files or rows that define the code, by the names of their copies in the bundle."""
    if path := code_file(design):
        return {str(source(design)): path}
    given = design.options.given()
    return {
        copy: matrix_source(given[name]) for name, copy in MATRIX_FILES.items() if name in given
    }


def command(design: Design, name: str = "generate", *more: str) -> str:
    """The command that makes the bundle again, when run in its folder."""
    code, options = filter(None, [source(design)]), command_words(design.options.written())
    return " ".join(["majlogic", name, *code, *options, *more, "-o", "."])
