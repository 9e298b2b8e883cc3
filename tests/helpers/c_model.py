"""A design's C model, built strictly and under the sanitizers, behind the golden model's face."""

import subprocess

import numpy as np

import support
from majlogic.export.c_model import model_files
from majlogic.sim.models.base import Decoded, Model, dtype

FLAGS = [
    "-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror", "-O1",
    "-fsanitize=address,undefined", "-fno-sanitize-recover=all",
]  # fmt: skip

# Each array is allocated alone and exactly, so that the sanitizer sees any overrun.
DRIVER = """
#include <stdio.h>
#include <stdlib.h>
#include "{stem}.h"

int main(int argc, char **argv)
{{
    size_t unsent = (size_t)atoi(argv[1]);
    size_t n = {n} - unsent, k = {k} - unsent, given = {given} - unsent;
    size_t size = sizeof({stem}_word_t);
    void *message = malloc(k * size), *word = malloc(n * size), *result = malloc(given * size);
    void *erased = malloc(n);
    while (argc == 2 && fread(message, size, k, stdin) == k) {{
        {stem}_encode{suffix}(message, {message_length} word);
        fwrite(word, size, n, stdout);
    }}
    while (argc > 2 && fread(word, size, n, stdin) == n && fread(erased, 1, n, stdin) == n) {{
        int32_t count = {stem}_decode{suffix}(word, {erased} {word_length} result);
        fwrite(&count, sizeof count, 1, stdout);
        fwrite(result, size, given, stdout);
    }}
    free(message), free(word), free(result), free(erased);
    return 0;
}}
"""


class CModel(Model):
    def __init__(self, design, folder):
        super().__init__(design)
        support.need("gcc")
        code, stem, variable = design.code, design.stem, design.options.variable
        files = model_files(design)
        files["driver.c"] = DRIVER.format(
            stem=stem,
            n=code.n,
            k=code.k,
            given=design.result.length,
            erased="erased," * design.erasures,
            suffix="_shortened" * variable,
            message_length="(int)k," * variable,
            word_length="(int)n," * variable,
        )
        for name, text in files.items():
            (folder / name).write_text(text)
        self._program, self._type = folder / "driver", dtype(code.alphabet)
        _run(["gcc", *FLAGS, folder / "driver.c", folder / f"{stem}.c", "-o", self._program])

    def encode(self, messages):
        unsent = self.design.code.k - messages.shape[1]
        output = _run([self._program, str(unsent)], messages.astype(self._type).tobytes())
        return np.frombuffer(output, self._type).reshape(len(messages), -1)

    def decode(self, words, erased=None):
        erased = np.zeros(words.shape, bool) if erased is None else erased
        rows = zip(words.astype(self._type), erased.astype(np.uint8), strict=True)
        unsent = self.design.code.n - words.shape[1]
        given = b"".join(w.tobytes() + e.tobytes() for w, e in rows)
        output = _run([self._program, str(unsent), "decode"], given)
        layout = [("count", np.int32), ("word", self._type, (self.design.result.length - unsent,))]
        answers = np.frombuffer(output, layout)
        return Decoded(answers["word"], answers["count"] < 0, answers["count"].clip(0))


def _run(command, given=b""):
    done = subprocess.run(command, input=given, capture_output=True, timeout=120, check=False)
    assert done.returncode == 0, done.stderr.decode()
    return done.stdout
