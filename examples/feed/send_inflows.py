"""Sends lines of `stage_position hydro_id m3s` from standard input to the observations topic."""

import sys

from confluent_kafka import SerializingProducer
from confluent_kafka.schema_registry import SchemaRegistryClient
from confluent_kafka.schema_registry.avro import AvroSerializer

servers, registry_url, topic, run = sys.argv[1:]
registry = SchemaRegistryClient({"url": registry_url})
latest = {"auto.register.schemas": False, "use.latest.version": True}
avro = AvroSerializer(registry, conf=latest)
config = {"bootstrap.servers": servers, "key.serializer": avro, "value.serializer": avro}
producer = SerializingProducer(config)
trajectory = {"run": run, "entity_class": "inflow", "source": "gauges", "scenario_id": 0}
for stage, hydro, m3s in map(str.split, filter(str.strip, sys.stdin)):
    value = {"first_stage_position": int(stage), "values": [float(m3s)]}
    producer.produce(topic, trajectory | {"entity_id": int(hydro)}, value)
    if producer.flush(30):
        sys.exit(f"Kafka at {servers} did not take the value within 30 s.")
