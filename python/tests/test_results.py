import doctest
import importlib
import os
import pickle
import pkgutil
import random
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from xml.etree import ElementTree

import pytest

import lincomp

ROOT = Path(__file__).parents[2]
NOISE = random.Random(1).randbytes(2000)


def everything():
    synthesizer = lincomp.Synthesizer("2^8")
    synthesizer.extend([1, 2, 4, 9])
    results = [
        lincomp.find([2, 2, 1, 2, 1, 191, 393, 132]),
        lincomp.predict([0, 1, 1, 2, 3, 5], 3),
        lincomp.profile("110100010", quotients=True),
        lincomp.ideal([1, 2, 4], field=9, trace=True, groebner=True, all=True, nonzero_at=(0, 1)),
        lincomp.rueppel(16),
        lincomp.describe(standard="prbs7"),
        lincomp.identify(lincomp.generate("lfsr", 200, standard="dvb")),
        lincomp.nist_test(NOISE, streams=2),
        lincomp.jump_test(NOISE),
        lincomp.plane_test(NOISE, word="u16le"),
    ]
    return [
        *results,
        lincomp.nist_counts(NOISE),
        lincomp.generate("rueppel", 13),
        lincomp.generate("perfect", 5, field=7),
        synthesizer,
    ]


def test_results_pickle_and_declare_their_attributes():
    for result in everything():
        again = pickle.loads(pickle.dumps(result))
        assert (repr(again), str(again)) == (repr(result), str(result))
        if isinstance(result, lincomp.Result):
            declared = {key for kind in type(result).__mro__ for key in getattr(kind, "__annotations__", {})}
            assert again == result and set(result.keys()) <= declared


def is_kept(old, new):
    """Whether all that was stored is still so. Floats may differ in their last digits, and keys may be added."""
    if isinstance(old, dict):
        return all(key in new and is_kept_under(key, value, new[key]) for key, value in old.items())
    if isinstance(old, list):
        return len(old) == len(new) and all(map(is_kept, old, new))
    return old == (pytest.approx(new, rel=1e-9) if isinstance(old, float) else new)


def is_kept_under(key, old, new):
    """The table of standards may grow at its end, and the false alarm bound pays a few bits for all that is tried."""
    if key == "standards":
        return new[: len(old)] == old
    return new < old + 4 if key == "false_alarm_log2" else is_kept(old, new)


def test_stored_pickles_still_open():
    """The file is written once, for each version of the format, and is never written again."""
    stored = pickle.loads((Path(__file__).parent / "format-1.pickle").read_bytes())
    for old, new in zip(stored, everything(), strict=True):
        if isinstance(new, lincomp.Result):
            assert type(old) is type(new) and is_kept(old.to_dict(), new.to_dict())
        else:
            assert repr(old) == repr(new)


def test_notebooks_get_latex_and_svg():
    assert lincomp.find([4, 2, 1]).minimal_polynomial._repr_latex_() == r"$x - \frac{1}{2}$"
    for result in (lincomp.profile(NOISE), lincomp.nist_test(NOISE), lincomp.plane_test(NOISE, word="u8")):
        assert ElementTree.fromstring(result._repr_svg_()).tag.endswith("svg")


def test_long_lists_are_built_only_when_read():
    found = lincomp.find(NOISE)
    assert "complexity=" in repr(found) and "minimal_polynomial" not in vars(found)
    assert len(found.minimal_polynomial) == found.complexity + 1 and "minimal_polynomial" in vars(found)


def test_what_find_gives_can_be_fed_back():
    terms = [5, 1, 3, 2, 6, 4, 5, 1]
    found = lincomp.find(terms, field=7)
    assert lincomp.generate("lfsr", 8, connection=found.connection_polynomial, state=found.state) == terms


def test_an_unconfirmed_prediction_warns():
    with pytest.warns(UserWarning, match="not even unique"):
        assert lincomp.predict([1, 2, 5]).values == []


def test_the_synthesizer_follows_find():
    synthesizer, terms = lincomp.Synthesizer(), lincomp.generate("perfect", 300, seed=2)
    synthesizer.extend(terms[:200])
    for term in terms[200:]:
        synthesizer.push(term)
    assert synthesizer.f == lincomp.find(terms).minimal_polynomial
    with pytest.raises(ValueError, match="only bits"):
        synthesizer.push(2)


def test_other_threads_run_meanwhile(tmp_path):
    """The work cannot end until this thread has written its input, however fast the build is."""
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    with ThreadPoolExecutor() as pool:
        found = pool.submit(lincomp.complexity, pipe)
        pipe.write_text("1101" * 50)
        assert found.result(timeout=60) == 4


def test_ctrl_c_stops_long_work():
    script = "import lincomp, threading; threading.Timer(0.5, print).start(); lincomp.rueppel(10**9, pair=True)"
    restore = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler); "
    with subprocess.Popen(
        [sys.executable, "-uc", restore + script], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as child:
        try:
            child.stdout.readline()
            child.send_signal(signal.SIGINT)
            assert b"KeyboardInterrupt" in child.communicate(timeout=30)[1]
        finally:
            child.kill()


def test_examples_run(monkeypatch):
    monkeypatch.chdir(ROOT)
    modules = [importlib.import_module(f"lincomp.{module.name}") for module in pkgutil.iter_modules(lincomp.__path__)]
    outcomes = [doctest.testmod(module) for module in [lincomp, *modules]]
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
        example = doctest.DocTestParser().get_doctest(page.read_text().replace("```", ""), {}, page.name, None, 0)
        outcomes.append(doctest.DocTestRunner().run(example))
    assert sum(outcome.failed for outcome in outcomes) == 0 and sum(outcome.attempted for outcome in outcomes) > 25


def test_matrices_give_one_result_in_each_form(tmp_path):
    import galois
    import numpy
    import pandas

    step = numpy.array([[1, 2], [3, 5]])
    matrices = numpy.array([numpy.linalg.matrix_power(step, k) % 101 for k in range(9)])
    found = lincomp.find(matrices, field=101)
    assert (found.shape, found.terms, found.degrees, found.confirmed) == ([2, 2], 9, [1, 1], True)
    numpy.save(tmp_path / "matrices.npy", matrices)
    frame = pandas.DataFrame(matrices.reshape(9, 4), columns=list("abcd"))
    for other in (
        lincomp.find(tmp_path / "matrices.npy", field=101),
        lincomp.find(galois.GF(101)(matrices)),
        lincomp.find(list(galois.GF(101)(matrices)), shape="2x2"),
        lincomp.find(numpy.asfortranarray(matrices), field=101),
        lincomp.find(matrices.tolist(), shape=(2, 2), field=101),
        lincomp.find(frame, shape=(2, 2), column=list("abcd"), field=101),
    ):
        assert other == found
    assert lincomp.predict(matrices, field=101).values == [(numpy.linalg.matrix_power(step, 9) % 101).tolist()]
    with pytest.raises(ValueError, match="differ in size"):
        lincomp.find([[1, 2], [3], [4, 5, 6]], shape=(2, 1))
