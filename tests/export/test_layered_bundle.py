"""The bundle of an LDPC code: its C model, its certificate's checker and its copy of the code."""

import json
import sys

import bundles
import numpy as np
import pytest
from c_model import CModel
from sparse_codes import PUNCTURED, written

import majlogic
import support
from majlogic.export.manifest import read_design
from majlogic.sim import stimulus
from majlogic.sim.models import model

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("ccsds-tc-128-64", {"soft": 7, "lanes": 16, "shorten": 5, "false_accept": 0.01}),
        ("ccsds-ar4ja-1280-1024", {"soft": 4, "output": "codeword", "passes": 6}),
        ("ft8-174-91", {"correct": 1}),
    ],
)
def test_the_c_model_gives_the_model_s_answers(tmp_path, name, options):
    design, rng = support.design(name, **options), np.random.default_rng(0)
    golden, compiled = model(design), CModel(design, tmp_path)
    messages, (words, _) = stimulus.messages(design, 5, rng), stimulus.assortment(golden, 60, rng)
    expected = golden.decode(words)
    assert expected.failed.any() and expected.errors.any()
    assert (compiled.encode(messages) == golden.encode(messages)).all()
    assert not len(expected.differences(compiled.decode(words)))


def test_the_bundle_of_a_qc_file_stands_alone_and_its_checker_can_fail(tmp_path):
    source = written(tmp_path, "mine.qc", PUNCTURED)
    design, folder = majlogic.design(source, lanes=4, passes=3), tmp_path / "bundle"
    manifest = bundles.write(design, folder, words=12)
    source.unlink()
    assert read_design(folder).plan == design.plan
    assert bundles.icarus(folder, manifest)[-1].startswith("PASS")
    assert bundles.run(folder, sys.executable, "check_certificate.py").startswith("PASS")

    certificate = json.loads((folder / "certificate.json").read_text())
    for change, fault in [
        ({"layers": certificate["layers"][1:]}, "not the checks"),
        ({"write_delay": certificate["write_delay"] + 1}, "before it is written"),
        ({"sum_bits": certificate["sum_bits"] - 1}, "overflow"),
        ({"t": 1}, "only 0 is proved"),
    ]:
        (folder / "wrong.json").write_text(json.dumps(certificate | change))
        command = sys.executable, "check_certificate.py", "wrong.json"
        assert fault in bundles.run(folder, *command, status=1)
