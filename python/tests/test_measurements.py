"""What `send` puts on the topic, as Confluent's client reads it."""

import json
import math
from dataclasses import replace
from datetime import date, datetime
from importlib.resources import files

import numpy as np
import pytest
from confluent_kafka.admin import ConfigResource, ResourceType
from confluent_kafka.schema_registry import Schema
from estate import admin_of, finish, partition_counts
from rewriting import schema

import afluente

MAY = {"study": "river", "hydro": 1, "start": "2031-05-01", "end": "2031-06-01", "value": 100.0}


@pytest.mark.parametrize("name", ["MeasurementKey", "MeasurementValue"])
def test_package_has_the_projects_schema(name):
    assert json.loads((files("afluente") / "_schemas" / f"{name}.avsc").read_text("utf-8")) == schema(name)


def test_measurements_come_in_order_on_a_topic_that_keeps_them_for_ever(server):
    site = replace(server, prefix="sent")
    with site.connect() as kafka:
        kafka.send(**MAY)
        kafka.send("river", np.int64(2), date(2031, 5, 1), datetime(2031, 5, 2), np.float32(7.5), confirmed=True)
        kafka.send(**MAY | {"value": None})

        may = {"study": "river", "hydro_id": 1, "start_date": "2031-05-01", "end_date": "2031-06-01"}
        assert list(site.records("measurements")) == [
            (may, {"value_m3s": 100.0, "confirmed": False}),
            (may | {"hydro_id": 2, "end_date": "2031-05-02"}, {"value_m3s": 7.5, "confirmed": True}),
            (may, None),
        ]
    admin = admin_of(site)
    (settings,) = finish(admin.describe_configs([ConfigResource(ResourceType.TOPIC, "sent.measurements")]))
    assert partition_counts(admin)["sent.measurements"] == 1
    assert {
        "cleanup.policy": "delete",
        "retention.ms": "-1",
        "retention.bytes": "-1",
        "message.timestamp.type": "LogAppendTime",
    }.items() <= {name: entry.value for name, entry in settings.items() if not entry.is_default}.items()
    assert {"sent.measurements-key", "sent.measurements-value"} <= set(site.registry().get_subjects())


def test_without_registration_the_schemas_must_be_there(server):
    site, registry = replace(server, prefix="unregistered"), server.registry()
    with site.connect(registry={"auto.register.schemas": "false"}) as kafka:
        with pytest.raises(afluente.UnavailableError, match=r"register Afluente's MeasurementKey\.avsc first"):
            kafka.send(**MAY)
        assert "unregistered.measurements-key" not in registry.get_subjects()

        for side in ("Key", "Value"):
            text = json.dumps(schema(f"Measurement{side}"))
            registry.register_schema(f"unregistered.measurements-{side.lower()}", Schema(text, "AVRO"))
        kafka.send(**MAY)
    assert len(list(site.messages("measurements"))) == 1


@pytest.mark.parametrize(
    ("wrong", "error", "message"),
    [
        ({"end": "2031-05-01"}, ValueError, "must be after start"),
        ({"start": "01/05/2031"}, ValueError, "start must be a date"),
        ({"end": datetime(2031, 6, 1, 12)}, ValueError, "end must be a whole day"),
        ({"start": 2031}, TypeError, "start must be a date"),
        ({"value": math.nan}, ValueError, "must be finite"),
        ({"value": -math.inf}, ValueError, "must be finite"),
        ({"value": "100"}, TypeError, "must be a number"),
        ({"hydro": "North"}, TypeError, "hydro's id"),
        ({"hydro": 1 << 31}, ValueError, "hydro's id"),
        ({"study": ""}, ValueError, "is empty"),
        ({"study": "examples/basin"}, ValueError, "without its path"),
        ({"confirmed": "no"}, TypeError, "True or False"),
    ],
)
def test_wrong_argument_is_refused_before_anything_is_written(server, wrong, error, message):
    with replace(server, prefix="refused").connect() as kafka, pytest.raises(error, match=message):
        kafka.send(**MAY | wrong)
    assert "refused.measurements" not in partition_counts(admin_of(server))
