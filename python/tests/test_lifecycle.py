"""Runs that are still being published, are large, or have lost records."""

import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest
from confluent_kafka import OFFSET_END, Producer, TopicPartition
from confluent_kafka.admin import AdminClient
from support import EXAMPLE_CASE, write_wide_case

import afluente
from afluente import _reader


@pytest.fixture(scope="module")
def wide_case(tmp_path_factory):
    return write_wide_case(tmp_path_factory.mktemp("cases") / "wide")


def is_published(run, iteration):
    try:
        return run.forward(iteration, 0, 0).noise.shape == (120,)
    except afluente.IncompleteRunError:
        return False


def test_run_is_read_while_it_is_being_published(server, wide_case):
    live = replace(server, prefix="live")
    with live.connect() as connection, ThreadPoolExecutor() as background:
        assert connection.runs() == []
        first_shard = background.submit(live.publish, wide_case, "--shard", "1/2")
        with connection.open(patience=120) as patient:
            assert patient.id == first_shard.result()
            with connection.open() as impatient:
                assert impatient.status() == "incomplete"
                assert {is_published(impatient, iteration) for iteration in range(1, 21)} == {True, False}

            second_shard = background.submit(live.publish, wide_case, "--shard", "2/2")
            seen = [(v.iteration, v.scenario) for v in patient.iter_forward([3])]
            assert seen == [(i, s) for i in range(1, 21) for s in range(50)]
            second_shard.result()
            assert patient.status() == "complete"


def test_memory_holds_a_part_and_not_the_run(server, wide_case, monkeypatch):
    wide = replace(server, prefix="wide")
    wide.publish(wide_case)
    monkeypatch.setattr(_reader, "_CACHE_BYTES", 500_000)
    with wide.connect() as connection, connection.open() as run:
        run.forward(1, 0, 0)
        tracemalloc.start()
        try:
            read = sum(run.forward(i, 0, t).noise.size for i in range(1, 21) for t in range(4))
            _, peak = tracemalloc.get_traced_memory()
        finally:
            tracemalloc.stop()
    # The lookups touch every part and partition: 3.8 MB of noise, were it all kept.
    assert read == 80 * 120
    assert peak < 2_000_000


def test_worker_needs_only_its_partitions_and_others_learn_what_expired(server):
    aging = replace(server, prefix="aging")
    aging.publish(EXAMPLE_CASE, "--set", "simulation.num_scenarios=1")
    admin = AdminClient({"bootstrap.servers": server.bootstrap})
    with aging.connect() as connection, connection.open() as run:
        cuts = [TopicPartition("aging.forward", p, at) for p, at in ((0, 5), (2, OFFSET_END))]
        for deletion in admin.delete_records(cuts).values():
            deletion.result()

        assert len(list(run.iter_forward([1, 3]))) == 2 * (10 * 6 + 1)
        assert run.status() == "expired"
        for stage in (0, 2):
            with pytest.raises(afluente.ExpiredRunError, match=r"gone from aging\.forward"):
                run.forward(1, 0, stage)

        admin.delete_topics(["aging.openings"])["aging.openings"].result()
        with pytest.raises(afluente.ExpiredRunError, match=r"gone from aging\.openings"):
            run.openings(1)

        stranger = Producer({"bootstrap.servers": server.bootstrap})
        for key in (b"not Avro", b"\0\0\0\x7f\x7funknown schema", None):
            stranger.produce("aging.runs", b"noise", key or b"")
        assert stranger.flush(30) == 0
        assert connection.runs() == [run.id]
