"""Runs that are mirrored, guarded, damaged, deleted or read through the wrong registry."""

import json
import threading
import time
from contextlib import contextmanager
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, HTTPServer
from types import SimpleNamespace

import numpy as np
import pytest
from confluent_kafka import OFFSET_END, Producer, TopicPartition
from confluent_kafka.admin import AclOperation, NewPartitions
from estate import GuardedBroker, admin_of, create_topics, finish, mirror, partition_counts, until
from rewriting import EditionWriter
from support import EXAMPLE_CASE, command

import afluente
from afluente import _link, _search

ANOTHER_RUN = ("--set", "simulation.num_scenarios=2")


@pytest.fixture(scope="module")
def broker(tmp_path_factory):
    broker = GuardedBroker(tmp_path_factory.mktemp("guarded"))
    try:
        broker.start()
        yield broker
    finally:
        broker.kill()


def site_on(broker, server, prefix):
    return replace(server, bootstrap=broker.bootstrap, prefix=prefix)


def everything(run):
    """What each call gives, as plain data."""

    def fields(item):
        return vars(item) | {"values": item.values and vars(item.values)}

    manifest, stages = run.manifest(), range(run.stage_count)
    return {
        "blocks": [fields(block) for rank in range(2) for block in run.blocks(rank, 2)],
        "block": fields(run.block(2, [1], [3, 0])),
        "vectors": [fields(vector) for vector in (*run.iter_forward(), run.forward(1, 2, 3))],
        "model": [(each.entity_id, each.base, each.coefficients, each.sigma) for each in run.model()],
        "openings": [vars(run.openings(stage)) for stage in stages],
        "samples": [run.backward_sample(2, stage) for stage in stages if manifest["backward_samples"]],
        "nodes": [fields(node) for stage in stages if manifest["complete_tree"] for node in run.nodes(stage)],
        "status": run.status(),
    }


def assert_same(run, original):
    np.testing.assert_equal(everything(run), everything(original))


def test_healthy_run_costs_no_search(connection, mixed_id, monkeypatch):
    monkeypatch.delattr(_search.Search, "catch_up")
    with connection.open(mixed_id) as run:
        assert everything(run)["status"] == "complete"


def test_mirror_reads_in_place_with_read_rights_alone(server, broker, mixed, example):
    east = site_on(broker, server, "east.afluente")
    mirror(server, east)
    broker.allow_only("east.", AclOperation.READ)
    with east.connect() as connection:
        assert connection.runs() == [mixed.id, example.id]
        for original in (mixed, example):
            with connection.open(original.id) as run:
                assert_same(run, original)


def test_topic_that_may_not_be_read_or_described_is_not_empty(server, broker, example):
    west = site_on(broker, server, "west")
    mirror(server, west, ["runs", "parts", "models", "openings", "forward"])
    with west.connect() as connection:
        broker.allow_only("west.forward", AclOperation.WRITE)
        broker.allow_only("west.openings", AclOperation.CREATE)
        with connection.open(example.id) as run:
            for topic, ask in (
                ("forward", lambda: run.block(1)),
                ("forward", lambda: next(run.blocks())),
                ("openings", lambda: run.openings(0)),
                ("openings", run.status),
            ):
                with pytest.raises(afluente.UnavailableError, match=f"denied access to west.{topic}"):
                    ask()
        broker.allow_only("west.runs", AclOperation.WRITE)
        for ask in (connection.runs, connection.open):
            with pytest.raises(afluente.UnavailableError, match=r"denied access to west\.runs"):
                ask()


def test_studys_topics_that_may_not_be_used_are_named(server, broker):
    site = site_on(broker, server, "locked")
    may = ("river", 1, "2031-05-01", "2031-06-01", 100.0)
    create_topics(admin_of(site), {"locked.measurements": 1})
    EditionWriter(site).write("river", 0, "a" * 16)
    with site.connect() as connection:
        broker.allow_only("locked.editions", AclOperation.WRITE)
        for ask in (connection.editions, connection.follow, lambda study: connection.open(study=study)):
            with pytest.raises(afluente.UnavailableError, match=r"denied access to locked\.editions"):
                ask("river")

        broker.allow_only("locked.measurements", AclOperation.READ)
        with pytest.raises(afluente.UnavailableError, match=r"denied access to locked\.measurements.* to write"):
            connection.send(*may)


def test_emptied_log_is_reported_to_an_open_run_and_read_again_after_repair(server, broker, example):
    site = site_on(broker, server, "cut")
    site.publish(EXAMPLE_CASE, "--complete-tree")

    def assert_lost(run):
        for ask in (lambda: list(run.blocks()), lambda: run.block(1), run.require_complete):
            with pytest.raises(afluente.ExpiredRunError, match=r"gone from cut\.forward\."):
                ask()
        np.testing.assert_array_equal(run.block(1, stages=[1]).noise, example.block(1, stages=[1]).noise)

    with site.connect(timeout=60) as connection, connection.open() as run:
        assert len(list(run.blocks())) >= 10
        broker.kill()
        (broker.logs / "cut.forward-0" / f"{0:020}.log").write_bytes(b"")
        broker.start()
        assert_lost(run)

        later = site.publish(EXAMPLE_CASE, *ANOTHER_RUN)
        with connection.open(run.id) as fresh, connection.open(later) as usurper:
            assert_lost(fresh)
            assert usurper.status() == "complete"

            site.publish(EXAMPLE_CASE, "--complete-tree")
            assert_same(fresh, example)
        assert_same(run, example)


def test_open_run_outlives_added_partitions_lost_topics_and_its_own_deletion(server, example):
    site, admin = replace(server, prefix="changing"), admin_of(server)
    site.publish(EXAMPLE_CASE, "--complete-tree", "--partitions", "2")
    with site.connect() as connection, connection.open() as run:
        assert len(list(run.blocks())) >= 10
        finish(admin.create_partitions([NewPartitions("changing.forward", 3)]))
        until(lambda: partition_counts(admin)["changing.forward"] == 3)
        assert run.status() == "complete"

        command("delete", run.id, "--yes", *site.flags)
        assert (connection.runs(), run.status()) == ([], "expired")
        with pytest.raises(afluente.NoSuchRunError):
            connection.open(run.id)
        with pytest.raises(afluente.ExpiredRunError):
            run.block(1)

        site.publish(EXAMPLE_CASE, "--complete-tree")
        assert {message.partition() for message in site.messages("forward")} == {0, 1, 2}
        assert_same(run, example)

        finish(admin.delete_topics(["changing.parts"]))
        until(lambda: "changing.parts" not in partition_counts(admin))
        assert run.status() == "complete"
        with connection.open() as without_index:
            assert_same(without_index, example)


def test_expired_observations_leave_a_run_complete_and_a_models_tombstone_does_not(server, mixed):
    site = replace(server, prefix="north")
    mirror(server, site)
    admin = admin_of(server)
    partitions = range(partition_counts(admin)["north.observations"])
    finish(admin.delete_records([TopicPartition("north.observations", p, OFFSET_END) for p in partitions]))
    with site.connect() as connection, connection.open(mixed.id) as run:
        assert run.status() == "complete"

        producer = Producer({"bootstrap.servers": server.bootstrap})
        producer.produce(
            "north.models", None, next(m.key() for m in site.messages("models") if mixed.id.encode() in m.key())
        )
        assert producer.flush(60) == 0
        with pytest.raises(afluente.ExpiredRunError, match=r"gone from north\.models\."):
            run.require_complete()


@contextmanager
def registry_that_answers(status, body):
    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(status)
            self.end_headers()
            self.wfile.write(body.encode())

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as registry:
        threading.Thread(target=registry.serve_forever, args=(0.02,)).start()
        try:
            yield f"http://127.0.0.1:{registry.server_port}"
        finally:
            registry.shutdown()


def assert_registry_is_blamed(site, run_id, message):
    with site.connect() as connection:
        for ask in (connection.runs, connection.open, lambda: connection.open(run_id, patience=60)):
            with pytest.raises(afluente.UnavailableError, match=message):
                ask()


@pytest.mark.parametrize(
    ("status", "body", "message"),
    [
        (404, json.dumps({"error_code": 40403, "message": "Schema not found"}), "schema registry cannot decode"),
        (404, "<html>Not Found</html>", "schema registry cannot be read"),
        (403, json.dumps({"error_code": 403, "message": "Forbidden"}), "schema registry cannot be read"),
        (200, "<html>Sign in</html>", "schema registry cannot"),
    ],
)
def test_another_registry_is_not_taken_for_a_missing_run(server, example_id, status, body, message):
    with registry_that_answers(status, body) as url:
        assert_registry_is_blamed(replace(server, registry_url=url), example_id, message)


def test_wrong_registry_path_is_not_taken_for_a_missing_run(server, example_id):
    site = replace(server, registry_url=f"{server.registry_url}/wrong")
    assert_registry_is_blamed(site, example_id, "schema registry cannot be read")


def test_strangers_are_skipped_though_the_registry_refuses_their_ids(server):
    site = replace(server, prefix="strangers")
    create_topics(admin_of(server), {"strangers.runs": 1})
    producer = Producer({"bootstrap.servers": server.bootstrap})
    for key in (b"\0\0\0\0\x63text", b"\1" + b"x" * 20):
        producer.produce("strangers.runs", b"\0", key)
    assert producer.flush(60) == 0
    with registry_that_answers(403, "{}") as url, replace(site, registry_url=url).connect() as connection:
        assert connection.runs() == []


class OldTieredConsumer:
    """Plays a broker before Kafka 3.8, whose remote reads take 100 ms and are cancelled by a shorter wait."""

    def __init__(self, consumer, wait_ms, cancelled):
        self._consumer, self._wait_ms, self._cancelled = consumer, wait_ms, cancelled
        self._is_remote = False

    def __getattr__(self, name):
        return getattr(self._consumer, name)

    def incremental_assign(self, places):
        self._is_remote = places[0].topic.endswith(".forward")
        self._consumer.incremental_assign(places)

    def consume(self, most, timeout):
        if self._is_remote and self._wait_ms < 100:
            self._cancelled.append(self._wait_ms)
            time.sleep(timeout)
            return []
        return self._consumer.consume(most, timeout)


@pytest.mark.parametrize("shows_settings", [True, False])
def test_tiered_reads_of_an_old_broker_get_a_long_wait(server, broker, example, shows_settings, monkeypatch):
    expected, cancelled, real = example.block(1).noise, [], _link.Consumer
    site = server
    if shows_settings:
        settings = SimpleNamespace(result=lambda: {"remote.storage.enable": SimpleNamespace(value="true")})
        monkeypatch.setattr(_link.AdminClient, "describe_configs", lambda _, asked, **__: {asked[0]: settings})
    else:
        site = site_on(broker, server, "tiered")
        mirror(server, site, ["runs", "forward"])
        broker.allow_only("tiered.", AclOperation.READ)
    monkeypatch.setattr(_link, "Consumer", lambda c: OldTieredConsumer(real(c), c["fetch.wait.max.ms"], cancelled))

    with site.connect() as connection, connection.open(example.id) as run:
        np.testing.assert_array_equal(run.block(1).noise, expected)
        assert bool(cancelled) != shows_settings
        cancelled.clear()
        np.testing.assert_array_equal(next(run.blocks()).noise, expected)
        assert not cancelled


def test_topic_that_is_not_tiered_keeps_the_short_wait(connection, example_id):
    connection._link.note_empty_fetches("forward")
    assert connection._link.fetch_wait_ms("forward") < 100
