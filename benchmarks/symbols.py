"""Cells and clock rate of the decoders over symbols, as full cores on the iCE40 HX8K.

    python benchmarks/symbols.py [reed-solomon] [concatenated] [real]

Each core is first run against its model in Icarus, which also checks its stated timing.
"""

import _script

import majlogic

TABLES = {
    "reed-solomon": [
        ("rs-15-11", {}),
        ("qr-rs", {}),
        ("dvb-rs", {"optimize": "area"}),
        ("dvb-rs", {}),
        ("ccsds-tm", {"interleave": 5}),
    ],
    "concatenated": [
        ("concat-49-9", {}),
        ("concat-120-44", {}),
        ("justesen-120-20", {}),
    ],
    "real": [
        ("realrm-16-11", {}),
        ("realrm-16-11", {"method": "plurality"}),
        ("realrm-32-16", {}),
        ("realrm-64-22", {}),
    ],
}


def table(rows: list[tuple[str, dict]]) -> None:
    print("| design | t | cells | block RAMs | MHz | clocks a word | latency |")
    print("|---" * 7 + "|")
    for name, options in rows:
        design = majlogic.design(name, **options)
        report = majlogic.campaign(design, engine="icarus", words=8)
        cost = majlogic.synthesize(design)
        flags = "".join(f" --{key} {value}".removesuffix(" True") for key, value in options.items())
        print(
            f"| `{name}{flags}` | {design.t} | {cost.cells} | {cost.brams} | {cost.fmax_mhz:.0f} "
            f"| {report.cycles_per_word} | {report.latency} |",
            flush=True,
        )
    print()


if __name__ == "__main__":
    arguments = _script.parser(__doc__, TABLES).parse_args()
    for rows in [[("rs-7-5", {})]] if arguments.quick else map(TABLES.__getitem__, arguments.parts):
        table(rows)
