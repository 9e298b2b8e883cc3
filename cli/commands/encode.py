from typing import Any

import click

import majlogic
from majlogic.cli.parameters import CodeCommand, Request, file_options, word_streams


@click.command("encode", cls=CodeCommand, usage="CODE [FILE]")
@file_options
def command(request: Request, **forms: Any) -> None:
    """Encode messages with the golden model.

    The messages come from FILE or standard input, by default one on each line.

    \b
    Examples:
      echo 1011001 | majlogic encode bch-15-7
      echo 0x001 | majlogic encode golay24 --to hex
      majlogic encode rs-255-239 firmware.hex --from ihex --to binary > firmware.bin
    """
    request, file = request.with_file()
    streams = word_streams(file, **forms)
    majlogic.encode_file(request.design(), **streams)
