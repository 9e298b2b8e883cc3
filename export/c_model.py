"""The C99 model of the encoder and the decoder."""

from dataclasses import replace
from functools import partial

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
    parts = {
        name: _source(_with_stem(each, design.stem), name).strip()
        for name, each in design.parts.items()
    }
    template = f"decoders/{design.architecture}/model.c.j2"
    values = exporter_of(design).constants(design) | {"whole_part": partial(whole_part, design)}
    return render(template, design, part=part, parts=parts, **values)


def _with_stem(design: Design, stem: str) -> Design:
    return replace(design, options=replace(design.options, name=stem))


def whole_part(design: Design, name: str) -> str:
    """A part's whole model, with its own types and sizes, and `STEM_NAME` as its stem."""
    stem = f"{design.stem}_{name}"
    header, source = model_files(_with_stem(design.parts[name], stem)).values()
    return (
        header[header.index("#ifndef") :] + source.partition(f'#include "{stem}.h"\n')[2].rstrip()
    )
