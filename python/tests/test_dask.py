import os
import random

import pytest
from distributed import Client, LocalCluster, WorkerPlugin

import lincomp
import lincomp.dask

DATA = random.Random(1).randbytes(60_011)


@pytest.fixture(scope="module")
def client():
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "worker_dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=2, threads_per_worker=1, processes=True, **local) as cluster, Client(cluster) as client:
        yield client


@pytest.fixture
def files(tmp_path):
    paths = [tmp_path / name for name in "abc"]
    for path, part in zip(paths, [DATA[:20_001], DATA[20_001:20_004], DATA[20_004:]], strict=True):
        path.write_bytes(part)
    return paths


@pytest.mark.parametrize(("block", "shard_bits", "bit_order"), [(500, 40_000, "msb"), (501, 33_333, "lsb")])
def test_shards_give_the_counts_of_one_run(client, files, block, shard_bits, bit_order):
    spread = lincomp.dask.nist_test(files, block=block, shard_bits=shard_bits, bit_order=bit_order, client=client)
    single = lincomp.nist_test(DATA, block=block, bit_order=bit_order)
    assert (spread.counts, spread.discarded, spread.p_value) == (single.counts, single.discarded, single.p_value)


def test_byte_ranges(client, files):
    counts = lincomp.dask.nist_counts([(files[0], 7, 9000), (files[2], 100, 5000)], shard_bits=9999, client=client)
    assert counts == lincomp.nist_counts(DATA[7:9000] + DATA[20_104:25_004])


def test_a_worker_lost_midway_changes_nothing(client, files, tmp_path):
    marker = tmp_path / "lost"

    class Dies(WorkerPlugin):
        finished = 0

        def transition(self, key, start, finish, **_):
            self.finished += finish == "memory"
            if self.finished == 3 and not marker.exists():
                marker.touch()
                os._exit(1)

    client.register_plugin(Dies())
    assert lincomp.dask.nist_counts(files, shard_bits=20_001, client=client) == lincomp.nist_counts(DATA)
    assert marker.exists()


def test_a_text_file_is_not_taken_for_raw_bytes(tmp_path):
    (tmp_path / "text").write_text("0110" * 500)
    with pytest.raises(ValueError, match="read as bits"):
        lincomp.dask.nist_test(tmp_path / "text")
    assert lincomp.dask.nist_counts(tmp_path / "text", format="bytes") == lincomp.nist_counts(b"0110" * 500)


def test_guesses_for_the_lines_of_a_file_are_those_of_one_run(client, tmp_path):
    lines = [f"A{base:06} ," + ",".join(str(base**n + n) for n in range(14)) for base in range(2, 12)]
    path = tmp_path / "stripped"
    path.write_text("\n".join(["# sequences", *lines[:4], "broken 1,2,x,4", *lines[4:]]))
    spread = lincomp.dask.guess_each(path, shard_lines=3, client=client, n=2)
    assert spread == lincomp.guess(path, 2, each=True)
    assert [bool(found) for found in spread] == [True] * 4 + [False] + [True] * 6 and "line 6" in spread[4].error
