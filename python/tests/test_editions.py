"""Listing, following and opening editions that the tests write themselves."""

import os
import signal
import threading
import time
from dataclasses import replace
from datetime import date, datetime, timezone

import pytest
from confluent_kafka import OFFSET_END, KafkaError, KafkaException, TopicPartition
from estate import admin_of, finish, mirror, partition_counts, until
from rewriting import EditionWriter

import afluente
from afluente import _editions

A, B, C = (digit * 16 for digit in "abc")


@pytest.fixture
def site(server, request):
    return replace(server, prefix=request.node.name)


@pytest.fixture
def kafka(site):
    with site.connect() as connection:
        yield connection


def revisions(editions):
    return [edition.revision for edition in editions]


def test_editions_are_listed_newest_first_with_their_fields(site, kafka):
    assert kafka.editions("river") == []
    writer = EditionWriter(site)
    writer.write("river", 7, A)
    writer.write("other", 0, C)
    writer.write("river", 8, C)
    writer.write("river", 8, None)
    changes = {"changes": ["closed", "corrected"], "corrected": [2], "estimated": [1, 3]}
    changes["warnings"] = [{"code": "low-measurement", "message": "a slip?", "hydro_id": 2}]
    writer.write("river", 0, B, parent=A, through="2031-05-31", published_at_ms=1_000_000_000_123, **changes)

    newest, first = kafka.editions("river")

    assert newest == afluente.Edition(
        study="river",
        run=B,
        start_date=date(2031, 6, 1),
        revision=0,
        parent=A,
        estimated=(1, 3),
        changes=("closed", "corrected"),
        corrected=(2,),
        through=date(2031, 5, 31),
        published_at=datetime(2001, 9, 9, 1, 46, 40, 123_000, timezone.utc),
        warnings=("a slip?",),
    )
    assert (first.run, first.parent, first.through) == (A, None, None)


def test_follower_gets_the_newest_at_the_call_and_each_later_one_once(site, kafka):
    writer = EditionWriter(site)
    writer.write("river", 0, A)
    writer.write("river", 1, B)
    follower = kafka.follow("river", timeout=0.5)
    writer.write("river", 2, B)
    assert revisions([next(follower), next(follower)]) == [1, 2]

    roller = writer.begin()
    writer.write("river", 99, A, producer=roller)
    roller.abort_transaction(60)
    writer.write("other", 50, A)
    writer.write("river", 2, B)
    writer.write("river", 3, C)
    writer.write("river", 4, A)
    roller.begin_transaction()
    writer.write("river", 98, A, producer=roller)

    assert revisions(follower) == [3, 4]
    roller.abort_transaction(60)


def test_follower_waits_for_the_topic_and_outlives_it(site, kafka, monkeypatch):
    monkeypatch.setattr(_editions, "_LOOK_SECONDS", 0.05)
    follower = kafka.follow("river", timeout=60)
    later = threading.Timer(0.2, lambda: EditionWriter(site).write("river", 0, A))
    later.start()
    assert next(follower).run == A
    later.join()

    admin, topic = admin_of(site), f"{site.prefix}.editions"
    finish(admin.delete_topics([topic]))
    until(lambda: topic not in partition_counts(admin))
    EditionWriter(site).write("river", 0, B)
    assert next(follower).run == B


def test_follower_waits_through_an_outage_but_does_not_end_in_one(site, kafka, monkeypatch):
    def time_out(*_):
        raise KafkaException(KafkaError(KafkaError._TIMED_OUT))

    follower = kafka.follow("river", timeout=0.3)
    monkeypatch.setattr(kafka._link, "_ask_extents", time_out)
    started = time.monotonic()
    with pytest.raises(afluente.UnavailableError, match="Timed out"):
        next(follower)
    assert time.monotonic() - started >= 0.3


@pytest.mark.usefixtures("_ctrl_c")
def test_ctrl_c_stops_a_follower(site, kafka):
    EditionWriter(site)
    follower = kafka.follow("river", timeout=20)
    started = time.monotonic()
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        next(follower)
    assert time.monotonic() - started < 10


@pytest.mark.parametrize(("cause", "raised"), [(KeyboardInterrupt, KeyboardInterrupt), (TypeError, SystemError)])
def test_ctrl_c_inside_the_admin_client_is_still_ctrl_c(kafka, monkeypatch, cause, raised):
    def describe_topics(*_, **__):
        raise SystemError("returned a result with an exception set") from cause

    monkeypatch.setattr(kafka._link._admin, "describe_topics", describe_topics)
    with pytest.raises(raised):
        next(kafka.follow("river", timeout=1))


def test_record_that_cannot_be_decoded_is_an_error_until_it_is_deleted(site, kafka):
    writer = EditionWriter(site)
    key = writer.write("river", 0, A)
    writer.write_bytes(b"stranger", b"text")
    follower = kafka.follow("river", timeout=60)
    assert next(follower).run == A

    unknown_schema = b"\0\0\0\x7f\x7f"
    for bad_key in (unknown_schema + key[5:], key[:-1] + b"\2"):
        writer.write_bytes(bad_key, unknown_schema)
        for ask in (kafka.editions, kafka.follow, lambda study: kafka.open(study=study)):
            with pytest.raises(afluente.UnavailableError, match="schema registry cannot decode"):
                ask("river")
        writer.write_bytes(bad_key, None)
        assert revisions(kafka.editions("river")) == [0]

    writer.write_bytes(key, unknown_schema)
    with pytest.raises(afluente.UnavailableError, match="schema registry cannot decode"):
        next(follower)
    wrong = replace(site, registry_url=f"{site.registry_url}/wrong")
    with wrong.connect() as astray, pytest.raises(afluente.UnavailableError, match="registry cannot be read"):
        astray.editions("river")


def test_study_without_an_edition_opens_its_newest_run(connection, example_id, mixed_id):
    with connection.open(study="case") as run:
        assert run.id == example_id
    with pytest.raises(afluente.NoSuchRunError, match="no run of the study cas under the prefix afluente"):
        connection.open(study="cas", patience=0.1)
    with pytest.raises(ValueError, match="not both"):
        connection.open(example_id, study="case")


def test_study_opens_its_newest_edition_whose_run_is_whole(server, site, kafka, example_id, mixed_id):
    mirror(server, site)
    writer = EditionWriter(site)
    for revision, run_id in enumerate((example_id, mixed_id, A)):
        writer.write("river", revision, run_id)
    with kafka.open(study="river") as run:
        assert run.id == mixed_id

    # Only the newer run has backward samples.
    admin = admin_of(site)
    finish(admin.delete_records([TopicPartition(f"{site.prefix}.backward", 0, OFFSET_END)]))
    with kafka.open(study="river") as run:
        assert run.id == example_id
