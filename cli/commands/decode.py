from typing import Any

import click

import majlogic
from majlogic.cli.parameters import CodeCommand, Request, word_options, word_streams


@click.command("decode", cls=CodeCommand, usage="CODE [FILE]")
@word_options
def command(request: Request, **forms: Any) -> None:
    """Decode words with the golden model.

    The words come from FILE or standard input, by default one on each line. Each gives a line with
    the WORD, its STATUS (ok, corrected or failed) and the COUNT of changed positions, with tabs
    between. Raw output cannot show a status, so the exit status is then 1 if any word failed.

    \b
    Examples:
      echo 100000011101011 | majlogic decode bch-15-7
      echo '10??000111010?0' | majlogic decode bch-15-7 --erasures
      majlogic decode golay24 --soft 4 received.f32
      majlogic decode nand-512-8 dump.bin --mask ones --page 2048+64 --check-at 12 --to hex
    """
    request, file = request.with_file()
    streams = word_streams(file, **forms)
    majlogic.decode_file(request.design(), **streams)
