"""The C99 model of the encoder and the decoder."""

from majlogic.export.decoders import exporter_of
from majlogic.export.rendering import render
from majlogic.gen.design import Design


def model_files(design: Design) -> dict[str, str]:
    """Return the C header and source, by file name."""
    return {
        f"{design.stem}.h": render("templates/model.h.j2", design),
        f"{design.stem}.c": _source(design),
    }


def _source(design: Design, part: str = "") -> str:
    """The C source. That of a part has only definitions, `encode_PART` and `decode_PART`."""
    parts = {name: _source(each, name).strip() for name, each in design.parts.items()}
    template = f"decoders/{design.architecture}/model.c.j2"
    return render(template, design, part=part, parts=parts, **exporter_of(design).constants(design))
