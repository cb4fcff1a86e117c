"""The records and digests that the Java tests read too."""

import json
import struct

import pytest
from confluent_kafka.schema_registry import Schema
from confluent_kafka.schema_registry.avro import AvroDeserializer, AvroSerializer
from confluent_kafka.serialization import MessageField, SerializationContext
from support import ROOT

from afluente._digest import past_inflows_digest

FILES = sorted((ROOT / "schemas" / "src" / "test" / "resources").glob("records-*.json"))
VECTORS = [json.loads(path.read_text("utf-8")) for path in FILES]
RECORDS = [record for vectors in VECTORS for record in vectors["records"]]
DIGESTS = [digest for vectors in VECTORS for digest in vectors.get("digests", [])]


def test_vectors_cover_every_schema():
    schemas = {path.stem for path in (ROOT / "schemas" / "src" / "main" / "avro").glob("*.avsc")}
    assert {record["schema"] for record in RECORDS} == schemas
    assert DIGESTS


@pytest.mark.parametrize("record", RECORDS, ids=lambda record: record["schema"])
def test_record_decodes_to_its_fields_and_encodes_to_the_same_bytes(server, record):
    registry, topic = server.registry(), f"vectors.{record['schema']}"
    schema = json.dumps(record["writer_schema"])
    schema_id = registry.register_schema(f"{topic}-value", Schema(schema))
    framed = struct.pack(">bi", 0, schema_id) + bytes.fromhex(record["hex"])
    context = SerializationContext(topic, MessageField.VALUE)

    fields = AvroDeserializer(registry)(framed, context)

    plain = json.loads(json.dumps(fields, default=lambda data: data.decode("latin-1")))
    assert plain == record["fields"]
    assert AvroSerializer(registry, schema)(fields, context) == framed


@pytest.mark.parametrize("vector", DIGESTS)
def test_digest_equals_javas(vector):
    assert past_inflows_digest(vector["past_inflows"]) == vector["digest"]
