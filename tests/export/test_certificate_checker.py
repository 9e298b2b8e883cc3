"""The stand-alone checker passes every kind of certificate, and no false one."""

import json
import random
import sys
from dataclasses import replace
from itertools import combinations

import bundles
import numpy as np
import pytest

from majlogic.export.certificate import certificate, certificate_files
from majlogic.gen.decoders.majority.plan import Vote
from majlogic.sim.models.majority.voting import flips
from support import design


def _checker(made):
    """A function that says whether the checker, as it is shipped, passes a certificate."""
    names = {"__name__": "checker"}
    exec(certificate_files(made)["check_certificate.py"], names)

    def passes(fields):
        try:
            return names["check"](json.loads(json.dumps(fields))) >= fields["t"]
        except ValueError:
            return False

    return passes


@pytest.mark.parametrize(
    ("name", "options", "t"),
    [
        ("ds-73-45", {}, 4),
        ("ds-73-45", {"method": "iterative"}, 4),
        ("rm-31-16", {"method": "multi-step"}, 3),
        ("rm-63-42", {"method": "scr"}, 3),
        ("rm-32-6", {}, 7),
        ("golay-23-12", {"method": "scr-trap"}, 3),
        ("golay-24-12", {}, 3),
        ("cyclic-21-8", {"method": "common-symbol"}, 2),
        ("bch-31-21", {"method": "threshold", "shorten": 4}, 2),
        ("ols-32-16", {}, 2),
        ("dmr-emb", {}, 2),
        ("rs-15-5", {"first_root": 3, "root_step": 2}, 5),
        ("rs-48-32", {"field": 0x11D, "shorten_at": "end", "interleave": 3}, 8),
        ("bch-63-16", {"method": "berlekamp-massey", "shorten": 3, "extend": True}, 11),
        ("golay-23-12", {"method": "berlekamp-massey"}, 2),
        ("concat-120-44", {}, 9),
        ("concat-120-44", {"method": "naive"}, 5),
        ("realrm-16-5", {"noise": 3}, 3),
    ],
)
def test_it_proves_t_and_no_more(name, options, t):
    made = design(name, **options)
    passes, fields = _checker(made), certificate(made)
    assert fields["t"] == t
    assert passes(fields)
    assert not passes(fields | {"t": t + 1})
    assert not passes(fields | {"k": fields["k"] + 1})


def _mutant(plan, n, dice):
    """The plan with a tap moved, an input dropped or doubled, or another threshold."""
    index = dice.randrange(len(plan.gates))
    gate, fault = plan.gates[index], dice.randrange(4)
    if fault == 0:
        gate = replace(gate, threshold=gate.threshold + dice.choice([-2, -1, 1, 2]))
    elif isinstance(gate, Vote):
        inputs, at = list(gate.inputs), dice.randrange(len(gate.inputs))
        stray = replace(inputs[at], check=inputs[at].check ^ 1 << dice.randrange(n))
        inputs[at] = [stray, replace(stray, check=0, taps=()), inputs[at - 1]][fault - 1]
        gate = replace(gate, inputs=tuple(inputs))
    else:
        scores = list(gate.subcodes[0].scores)
        scores[dice.randrange(len(scores))] = dice.randrange(max(scores) + 1)
        gate = replace(
            gate, subcodes=(replace(gate.subcodes[0], scores=bytes(scores)), *gate.subcodes[1:])
        )
    return replace(plan, gates=(*plan.gates[:index], gate, *plan.gates[index + 1 :]))


@pytest.mark.parametrize(
    ("name", "method"),
    [
        ("bch-15-7", "one-step"),
        ("ds-21-11", "one-step"),
        ("bch-15-5", "multi-step"),
        ("hamming-15-11", "scr"),
        ("cyclic-21-8", "common-symbol"),
    ],
)
def test_it_passes_a_mutated_plan_only_if_that_still_corrects_every_pattern(name, method):
    made, dice = design(name, method=method), random.Random(0)
    passes, n = _checker(made), made.code.n
    places = [found for weight in range(made.t + 1) for found in combinations(range(n), weight)]
    patterns = np.array([[p in found for found in places] for p in range(n)], np.uint8)
    refused = 0
    for _ in range(40):
        plan = _mutant(made.plan, n, dice)
        if passes(certificate(replace(made, plan=plan))):
            for row in made.code.rows:
                codeword = np.array([[row >> p & 1] for p in range(n)], np.uint8)
                found = flips(plan, np.packbits(patterns ^ codeword, axis=1))
                assert (np.unpackbits(found, axis=1, count=len(places)) == patterns).all()
        else:
            refused += 1
    assert refused >= 15


@pytest.mark.parametrize(
    ("name", "options", "change"),
    [
        ("bch-15-7", {}, {"polynomial": "1d3"}),
        ("bch-15-7", {}, {"flips": [["0"]]}),
        ("bch-15-7", {"shorten": 2}, {"origins": [0] * 13}),
        ("ds-21-11", {"method": "iterative"}, {"passes": [5, 1]}),
        ("golay-23-12", {"method": "scr-trap"}, {"trap": 1}),
        ("golay-23-12", {"method": "scr-trap"}, {"message": "7ff800"}),
        ("rs-15-11", {}, {"roots": [1, 2, 3, 5]}),
        ("rs-15-11", {}, {"field": 0b11111}),
        ("rs-15-11", {}, {"gap": 1}),
        ("rs-15-11", {"interleave": 2}, {"interleave": 1}),
        ("bch-15-7", {"method": "berlekamp-massey"}, {"polynomial": "1d3"}),
        ("bch-15-7", {"method": "berlekamp-massey"}, {"roots": [1, 2, 3, 4, 5, 6]}),
        ("bch-15-7", {"method": "berlekamp-massey"}, {"n": 16, "k": 8}),
        ("concat-120-44", {}, {"distances": [5] * 15}),
        ("realrm-16-5", {"noise": 3}, {"noise": 4}),
    ],
)
def test_it_refuses_a_changed_fact(name, options, change):
    made = design(name, **options)
    assert not _checker(made)(certificate(made) | change)


def test_it_runs_with_no_package_and_sets_its_status(tmp_path):
    for name, text in certificate_files(design("bch-15-7")).items():
        (tmp_path / name).write_text(text)
    alone = (sys.executable, "-I", "-S", "check_certificate.py")
    assert bundles.run(tmp_path, *alone) == "PASS: 'bch-15-7' corrects any 2 errors\n"
    for text in ("[]", "{", json.dumps(certificate(design("bch-15-7")) | {"t": 3})):
        (tmp_path / "other.json").write_text(text)
        assert bundles.run(tmp_path, *alone, "other.json", status=1).startswith("FAIL: ")


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("bch-15-7", {"method": "one-step"}),
        ("bch-15-7", {"method": "berlekamp-massey"}),
        ("rs-15-11", {}),
        ("rds", {}),
        ("concat-120-44", {}),
        ("realrm-16-5", {}),
    ],
)
def test_a_malformed_field_never_gives_a_traceback(name, options, tmp_path, monkeypatch, capsys):
    made, names = design(name, **options), {"__name__": "checker"}
    exec(certificate_files(made)["check_certificate.py"], names)
    fields, path = certificate(made), tmp_path / "certificate.json"
    monkeypatch.setattr(sys, "argv", ["check_certificate.py", str(path)])
    for key in fields:
        for value in (None, "x", [None], {}):
            path.write_text(json.dumps(fields | {key: value}))
            status = names["main"]()
            assert capsys.readouterr().out.startswith("FAIL: " if status else "PASS: ")
            assert status or key not in ("n", "k", "t", "field", "roots")
