"""Writes published runs again under another prefix, laid out as a busy cluster or another writer would."""

import json
from collections import defaultdict
from dataclasses import replace

from confluent_kafka import Producer
from confluent_kafka.schema_registry import prefix_schema_id_serializer
from confluent_kafka.schema_registry.avro import AvroSerializer
from confluent_kafka.serialization import MessageField, SerializationContext
from estate import admin_of, create_topics
from support import SCHEMAS

from afluente._link import Link

PARTITIONS = 3


def schema(name):
    return json.loads((SCHEMAS / f"{name}.avsc").read_text("utf-8"))


class Rewriter:
    """A publisher of manifests, forward vectors and their index, made of Confluent's classes."""

    def __init__(self, source, prefix, passes_per_part, *, edit=lambda schema: schema, ids=prefix_schema_id_serializer):
        self.server = replace(source, prefix=prefix)
        self._create_topics()
        registry = source.registry()
        self._serializers = {
            (topic, field): AvroSerializer(
                registry, json.dumps(edit(schema(name + suffix))), conf={"schema.id.serializer": ids}
            )
            for topic, name in (("runs", "Run"), ("parts", "Part"), ("forward", "Forward"))
            for field, suffix in ((MessageField.KEY, "Key"), (MessageField.VALUE, "Value"))
        }
        self._producer = Producer({"bootstrap.servers": source.bootstrap, "transactional.id": prefix, "linger.ms": 20})
        self._producer.init_transactions(60)
        self._passes_per_part = passes_per_part

    def announce(self, run, manifest, records):
        """Writes the manifest, and returns the run's parts: (run, index, records in order)."""
        size = self._passes_per_part * len(manifest["stages"])
        sections = [{"topic": "forward", "records": len(records), "records_per_part": size}]
        self._producer.begin_transaction()
        self._send("runs", 0, {"run": run}, manifest | {"sections": sections})
        self._producer.commit_transaction(60)
        ordered = sorted(
            ((key | {"run": run}, value) for key, value in records),
            key=lambda r: (r[0]["iteration"] == 0, r[0]["iteration"], r[0]["scenario"], r[0]["stage_position"]),
        )
        return [(run, first // size, ordered[first : first + size]) for first in range(0, len(ordered), size)]

    def commit(self, parts, *, mix=None, abort_within=False):
        """`mix` is a generator of random numbers, by which the parts' records take turns, each part in its order.

        `abort_within` puts an aborted transaction, of the same keys with other noise, in the middle of the ranges.
        """
        turns = [at for at, (_, _, records) in enumerate(parts) for _ in records]
        if mix:
            mix.shuffle(turns)
        remaining = [iter(records) for _, _, records in parts]
        offsets = [defaultdict(list) for _ in parts]
        self._producer.begin_transaction()
        for count, at in enumerate(turns):
            if abort_within and count == len(turns) // 2:
                self._producer.commit_transaction(60)
                self._abort([record for _, _, records in parts for record in records])
                self._producer.begin_transaction()
            self._send_forward(*next(remaining[at]), offsets[at])
        assert self._producer.flush(60) == 0
        for (run, index, _), placed in zip(parts, offsets, strict=True):
            ranges = [
                {"partition": p, "first_offset": min(each), "last_offset": max(each), "records": len(each)}
                for p, each in sorted(placed.items())
            ]
            location = {"topic_id": self._topic_id, "partitions": PARTITIONS, "ranges": ranges}
            self._send("parts", 0, {"run": run, "topic": "forward", "part": index}, location)
        self._producer.commit_transaction(60)

    def _abort(self, records):
        self._producer.begin_transaction()
        for key, value in records:
            self._send_forward(key, value | {"noise": [99.0] * len(value["noise"])}, defaultdict(list))
        assert self._producer.flush(60) == 0
        self._producer.abort_transaction(60)

    def _send_forward(self, key, value, offsets):
        def note(error, message):
            offsets[message.partition()].append(message.offset())

        self._send("forward", key["stage_position"] % PARTITIONS, key, value, on_delivery=note)

    def _send(self, topic, partition, key, value, **options):
        name, headers = f"{self.server.prefix}.{topic}", []
        key, value = (
            self._serializers[topic, field](datum, SerializationContext(name, field, headers))
            for field, datum in ((MessageField.KEY, key), (MessageField.VALUE, value))
        )
        self._producer.produce(name, value, key, partition, headers=headers, **options)

    def _create_topics(self):
        kafka, prefix = {"bootstrap.servers": self.server.bootstrap}, self.server.prefix
        sizes = {"runs": 1, "parts": 1, "forward": PARTITIONS}
        create_topics(admin_of(self.server), {f"{prefix}.{topic}": count for topic, count in sizes.items()})
        self._topic_id = Link(prefix, kafka, {"url": self.server.registry_url}, 30).extent("forward").topic_id


class EditionWriter:
    """Lists editions as a roller does, but of any runs and at any moment."""

    def __init__(self, server):
        self.topic = f"{server.prefix}.editions"
        self._server = server
        self._key, self._value = (
            AvroSerializer(server.registry(), json.dumps(schema(name))) for name in ("EditionKey", "EditionValue")
        )
        create_topics(admin_of(server), {self.topic: 1})
        self._producer = self._new_producer()

    def write(self, study, revision, run, *, producer=None, **fields):
        """Returns the bytes of the key. A run of None makes a tombstone."""
        key = {"study": study, "start_date": "2031-06-01", "revision": revision}
        value = {"run": run, "changes": [], "corrected": [], "estimated": [], "estimates_digest": 0}
        value |= {"horizon": "fixed", "case_digest": "", "published_at_ms": 0} | fields
        key_bytes = self._key(key, SerializationContext(self.topic, MessageField.KEY))
        value_bytes = self._value(run and value, SerializationContext(self.topic, MessageField.VALUE))
        self.write_bytes(key_bytes, value_bytes, producer)
        return key_bytes

    def write_bytes(self, key, value, producer=None):
        producer = producer or self._producer
        producer.produce(self.topic, value, key)
        assert producer.flush(60) == 0

    def begin(self):
        """A producer with an open transaction."""
        producer = self._new_producer({"transactional.id": self.topic})
        producer.init_transactions(60)
        producer.begin_transaction()
        return producer

    def _new_producer(self, settings=None):
        producer = Producer({"bootstrap.servers": self._server.bootstrap, "log_level": 0, **(settings or {})})
        producer.list_topics(self.topic, 60)
        return producer
