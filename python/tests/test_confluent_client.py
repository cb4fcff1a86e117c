"""Confluent's Python client, unmodified, against the embedded registry and the topology."""

import subprocess
import sys

import pytest
from confluent_kafka.admin import AdminClient
from confluent_kafka.schema_registry import header_schema_id_serializer, prefix_schema_id_serializer
from numpy.testing import assert_allclose
from support import ROOT, SCHEMAS, may_noise, observe


@pytest.mark.parametrize(
    ("source", "serializer", "header_count"),
    [("prefix", prefix_schema_id_serializer, 0), ("header", header_schema_id_serializer, 2)],
)
def test_topology_accepts_what_the_client_produces(server, example_id, source, serializer, header_count):
    trajectory = {"run": example_id, "entity_class": "inflow", "source": source, "scenario_id": 0}
    for hydro, m3s in ((2, 50.0), (1, 140.0)):
        value = {"first_stage_position": 0, "values": [m3s]}
        headers = observe(server, trajectory | {"entity_id": hydro}, value, serializer)
        assert len(headers) == header_count

    vector = server.wait_for("inverted", **trajectory)

    assert vector["values"] == [140.0, 50.0]
    assert_allclose(vector["noise"], may_noise([140.0, 50.0]), rtol=1e-12)


def test_documented_feed_gets_a_vector_as_soon_as_each_stage_is_whole(server, example):
    script = ROOT / "examples" / "feed" / "send_inflows.py"
    topic = f"{server.prefix}.observations"
    command = [sys.executable, script, server.bootstrap, server.registry_url, topic, example.id]
    with subprocess.Popen(command, stdin=subprocess.PIPE, text=True) as feed:
        print("0 1 101.5\n1 1 88\n0 2 71", file=feed.stdin, flush=True)
        may = server.wait_for("inverted", source="gauges", stage_position=0)
        sent = [key for key, _ in server.records("inverted") if key["source"] == "gauges"]
        assert len(sent) == 1
        print("1 2 64", file=feed.stdin, flush=True)
        june = server.wait_for("inverted", source="gauges", stage_position=1)

    assert feed.returncode == 0
    assert_allclose(may["noise"], may_noise([101.5, 71]), rtol=1e-12)
    assert_allclose(example.model()[0].realise([may["noise"][0], june["noise"][0]]), [101.5, 88])
    assert script.read_text("utf-8") in (ROOT / "docs" / "pipelines.md").read_text("utf-8")


def test_client_decodes_the_keys_and_values_of_every_topic_of_runs(server, example_id, mixed_id):
    unknown = {"run": mixed_id, "entity_class": "inflow", "source": "typo", "scenario_id": 0}
    observe(server, unknown | {"entity_id": 999}, {"first_stage_position": 0, "values": [1.0]})
    assert "999" in server.wait_for("rejected", run=mixed_id)["reason"]

    admin = AdminClient({"bootstrap.servers": server.bootstrap})
    subjects = server.registry().get_subjects()
    names = {
        name
        for topic in admin.list_topics(timeout=30).topics
        for prefix, _, name in [topic.partition(".")]
        if prefix == server.prefix and f"{topic}-value" in subjects
    }
    assert len(names) == sum('"name": "run"' in key.read_text("utf-8") for key in SCHEMAS.glob("*Key.avsc"))
    for name in names:
        records = list(server.records(name))
        assert records, f"{name} is empty"
        assert all(key["run"] in (example_id, mixed_id) and value for key, value in records), name
