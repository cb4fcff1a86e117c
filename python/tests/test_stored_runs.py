"""The table of cases that the Java reader is tested on too, laid out on a real broker."""

import base64
import json
import random
from contextlib import closing
from dataclasses import replace

import numpy as np
import pytest
from confluent_kafka import Producer, TopicCollection, TopicPartition
from confluent_kafka.schema_registry.avro import AvroDeserializer, AvroSerializer
from confluent_kafka.serialization import MessageField, SerializationContext
from estate import admin_of, create_topics, finish
from rewriting import schema
from support import ROOT

import afluente
from afluente import _verdicts
from afluente._catalog import Catalog
from afluente._index import PartIndex

TABLE = json.loads((ROOT / "runstore" / "src" / "test" / "resources" / "stored-runs.json").read_text("utf-8"))
JUNK = b"not Avro"
OTHER_RUN, OTHER_TOPIC_ID = "f" * 16, "A" * 22
FIRST_KEYS = {
    "forward": [{"iteration": 1, "scenario": 0, "stage_position": stage} for stage in range(4)],
    "models": [
        {"entity_class": c, "entity_id": e} for c, e in (("inflow", 4), ("inflow", 10), ("load", 1), ("load", 2))
    ],
    "observations": [{"scenario_id": scenario, "entity_id": hydro} for scenario in (0, 1) for hydro in (4, 10)],
}
"""The first four records of the mixed run, in the order of docs/stored-runs.md."""


class Table:
    """Writes the table's words as records of the mixed run."""

    def __init__(self, server, run):
        self.server = server
        self.ids = {"this": run.id, "other": OTHER_RUN}
        self.records = {topic: self._first_records(topic) for topic in FIRST_KEYS}
        self.manifest = run.manifest()
        self._admin = admin_of(server)
        self._producer = Producer({"bootstrap.servers": server.bootstrap, "enable.idempotence": True})
        self._serializers = {
            name: AvroSerializer(server.registry(), json.dumps(schema(name)))
            for name in ("RunKey", "RunValue", "PartKey", "PartValue")
        }

    def lay_out_parts(self, case, prefix):
        topic, log = f"{prefix}.{case['topic']}", case["log"] or []
        self.create(prefix, {"runs": 1, "parts": 1} | ({case["topic"]: len(log)} if log else {}))
        for partition, held in enumerate(log):
            for word in ["."] * held["first_offset"] + held["records"]:
                self.send(topic, partition, *self._record(case["topic"], word), word)
        sections = [{"topic": case["topic"], "records": 4, "records_per_part": 2}]
        self.send(f"{prefix}.runs", 0, *self.run_record("this", sections=sections, status=case["manifest"]))
        topic_ids = {"same": self._topic_id(topic) if log else None, "other": OTHER_TOPIC_ID}
        for entry in case["index"]:
            key = {"run": self.ids[entry["run"]], "topic": case["topic"], "part": entry["part"]}
            self.send_entry(prefix, key, topic_ids[entry["topic_id"]], entry["partitions"], entry["ranges"])
        self.flush()
        if cuts := [
            TopicPartition(topic, p, held["first_offset"]) for p, held in enumerate(log) if held["first_offset"]
        ]:
            finish(self._admin.delete_records(cuts))

    def lay_out_catalog(self, words, prefix):
        self.create(prefix, {"runs": 1})
        for word in words:
            key, value = self.run_record("this" if word.endswith("this") else "other")
            key = {"junk": JUNK, "unknown-id": b"\0\0\1\0\0\2x"}.get(word, key)
            self.send(f"{prefix}.runs", 0, key, JUNK if word.startswith(("junk", "bad-value")) else value, word)
        self.flush()

    def create(self, prefix, counts):
        create_topics(self._admin, {f"{prefix}.{topic}": count for topic, count in counts.items()})

    def run_record(self, which, **changes):
        return self._encode("RunKey", {"run": self.ids[which]}), self._encode("RunValue", self.manifest | changes)

    def send_entry(self, prefix, key, topic_id, partitions, ranges):
        fields = ("partition", "first_offset", "last_offset", "records")
        value = {"topic_id": topic_id, "partitions": partitions}
        value["ranges"] = [dict(zip(fields, each, strict=True)) for each in ranges]
        self.send(f"{prefix}.parts", 0, self._encode("PartKey", key), self._encode("PartValue", value))

    def send(self, topic, partition, key, value, word=""):
        if word.startswith("?"):
            key, value = (b"\0\1" + data[2:] for data in (key, value))  # An id above 16 million.
        self._producer.produce(topic, None if word.startswith("-") else value, key, partition)

    def flush(self):
        assert self._producer.flush(60) == 0

    def _record(self, topic, word):
        if word == ".":
            return JUNK, JUNK
        key, value = self.records[topic][0 if word == "x" else int(word[-1])]
        return key.replace(self.ids["this"].encode(), OTHER_RUN.encode()) if word == "x" else key, value

    def _first_records(self, topic):
        decode = AvroDeserializer(self.server.registry())
        held = [
            (decode(m.key(), SerializationContext(m.topic(), MessageField.KEY)), (m.key(), m.value()))
            for m in self.server.messages(topic)
            if self.ids["this"].encode() in (m.key() or b"")
        ]
        wanted = [fields | {"run": self.ids["this"]} for fields in FIRST_KEYS[topic]]
        return [next(record for key, record in held if fields.items() <= key.items()) for fields in wanted]

    def _encode(self, name, fields):
        return self._serializers[name](fields, SerializationContext(f"table.{name}", MessageField.VALUE))

    def _topic_id(self, topic):
        [described] = finish(self._admin.describe_topics(TopicCollection([topic])))
        return base64.urlsafe_b64encode(base64.b64decode(f"{described.topic_id}==")).decode().rstrip("=")


@pytest.fixture(scope="module")
def table(server, mixed):
    return Table(server, mixed)


def outcome(action, *arguments):
    try:
        return action(*arguments)
    except afluente.UnavailableError as error:
        if "this schema registry cannot decode" not in str(error):
            raise
        return "registry"
    except afluente.ExpiredRunError:
        return "expired"
    except afluente.IncompleteRunError:
        return "incomplete"
    except afluente.NoSuchRunError:
        return "no-such-run"


def section_of(run, topic):
    return next(section for section in run._sections.all if section.topic == topic)


@pytest.mark.parametrize("case", TABLE["parts"], ids=lambda case: case["name"])
def test_parts(table, mixed, case):
    topic, site = case["topic"], replace(table.server, prefix=f"table{TABLE['parts'].index(case)}")
    table.lay_out_parts(case, site.prefix)

    def as_records(run, numbers):
        messages = run._reader.read(section_of(run, topic), np.array(numbers))
        assert [(m.key(), m.value()) for m in messages] == [table.records[topic][number] for number in numbers]

    def one_by_one(run, stages):
        for at in stages:
            np.testing.assert_array_equal(run.forward(1, 0, at).noise, mixed.forward(1, 0, at).noise)

    def read(way, numbers):
        with connection.open() as run:
            way(run, numbers)
        return "whole"

    with site.connect() as connection:
        with connection.open() as run:
            catalog = run._reader.locator.catalog
            catalog.refresh()
            verdicts = _verdicts.of_all_parts(catalog, section_of(run, topic), connection._link.extent(topic))
            assert (verdicts, outcome(run.status)) == (case["verdicts"], case["status"])
        for way in (as_records, one_by_one) if topic == "forward" else (as_records,):
            assert [outcome(read, way, numbers) for numbers in ([0, 1], [2, 3])] == case["reads"]


@pytest.mark.parametrize("case", TABLE["catalogs"], ids=lambda case: case["name"])
def test_catalogs(table, case):
    site = replace(table.server, prefix=f"catalog{TABLE['catalogs'].index(case)}")
    table.lay_out_catalog(case["runs"], site.prefix)
    listed = case["listed"] if case["listed"] == "registry" else [table.ids[which] for which in case["listed"]]
    with site.connect() as connection:
        assert outcome(connection.runs) == listed
        assert outcome(lambda: connection.open(table.ids["this"]).close() or "opens") == case["open_this"]


def test_manifest_of_an_unknown_format_is_listed_and_refused_by_name(table):
    table.create("later", {"runs": 1})
    table.send("later.runs", 0, *table.run_record("other", format=99))
    table.flush()
    with replace(table.server, prefix="later").connect() as connection:
        assert connection.runs() == [OTHER_RUN]
        with pytest.raises(afluente.UnavailableError, match=f"{OTHER_RUN} was published in format 99"):
            connection.open()


def test_manifest_of_an_unknown_noise_law_is_listed_and_refused_by_name(table):
    table.create("law", {"runs": 1})
    table.send("law.runs", 0, *table.run_record("other", noise_law="gamma"))
    table.flush()
    with replace(table.server, prefix="law").connect() as connection:
        assert connection.runs() == [OTHER_RUN]
        with pytest.raises(afluente.UnavailableError, match=r"noise law 'gamma' by a later release\. Upgrade"):
            connection.open()


def test_other_runs_entries_are_decoded_rightly_in_bulk_and_one_by_one(table, monkeypatch):
    chance, expected = random.Random(5), []
    table.create("bulk", {"runs": 1, "parts": 1})
    table.send("bulk.runs", 0, *table.run_record("this"))
    for offset in range(200):
        topic_id = chance.choice([OTHER_TOPIC_ID, "B" * 22])
        ranges = [[chance.getrandbits(chance.randint(1, n)) for n in (9, 63, 63, 31)] for _ in range(offset % 70)]
        table.send_entry("bulk", {"run": OTHER_RUN, "topic": "forward", "part": offset - 1}, topic_id, 300, ranges)
        expected += [(each, offset) for each in ranges if topic_id == OTHER_TOPIC_ID]
    table.flush()
    with replace(table.server, prefix="bulk").connect() as connection, closing(Catalog(connection._link)) as catalog:
        catalog.refresh()
        catalog.follow(table.ids["this"])
        catalog.refresh()
        for way in ("_one_by_one", "_directly"):
            with monkeypatch.context() as patch:
                patch.setattr(PartIndex, way, lambda *_: None)
                claims = catalog.index.claims("forward", OTHER_TOPIC_ID)
            assert list(zip(claims.ranges.tolist(), claims.entry_offsets.tolist(), strict=True)) == expected
