"""Writing to the measurements topic."""

import math
from collections.abc import Mapping
from datetime import date, datetime, time
from importlib.resources import files
from numbers import Integral
from threading import Lock
from typing import Any, SupportsFloat

from confluent_kafka import KafkaError, KafkaException, Producer
from confluent_kafka.schema_registry import topic_subject_name_strategy
from confluent_kafka.schema_registry.avro import AvroSerializer
from confluent_kafka.serialization import MessageField, SerializationContext

from afluente._decoder import Record
from afluente._errors import UnavailableError
from afluente._link import Link

SERIALIZER_FLAGS = ("auto.register.schemas", "use.latest.version", "normalize.schemas")
"""Java counts these among the registry's properties, and Confluent's Python client among the serializer's."""

_TOPIC = "measurements"
_SETTINGS = {
    "cleanup.policy": "delete",
    "retention.ms": "-1",
    "retention.bytes": "-1",
    "message.timestamp.type": "LogAppendTime",
}
_SCHEMAS = {MessageField.KEY: "MeasurementKey.avsc", MessageField.VALUE: "MeasurementValue.avsc"}


class Sender:
    """Asks nothing of Kafka or the registry before the first measurement. Safe for several threads."""

    def __init__(self, link: Link, registry: Mapping[str, Any]) -> None:
        self._link = link
        self._flags = {name: _flag(name, registry[name]) for name in SERIALIZER_FLAGS if name in registry}
        if self._flags.get("auto.register.schemas", True):
            self._flags.pop("use.latest.version", None)  # As in Java, it counts only without registration.
        self._serializers: dict[MessageField, AvroSerializer] = {}
        self._producers: dict[str, Producer] = {}
        """At most one, by the topic's id: sequence numbers do not carry over to a topic that was replaced."""
        self._lock = Lock()

    def close(self) -> None:
        while self._producers:
            producer = self._producers.popitem()[1]
            producer.purge()
            producer.close()

    def send(self, key: Record, value: Record | None) -> None:
        name = self._link.name(_TOPIC)
        with self._lock:
            key_bytes = self._encode(key, MessageField.KEY)
            value_bytes = self._encode(value, MessageField.VALUE)
            # A broker would create the topic with a retention that loses measurements.
            topic_id = self._link.ensure(_TOPIC, _SETTINGS)
            if topic_id not in self._producers:
                self.close()
                self._producers[topic_id] = self._link.new_producer(name)
            if error := _deliver(self._producers[topic_id], name, key_bytes, value_bytes):
                self.close()  # Some errors leave a producer unusable.
                raise self._link.unwritten(name, error)

    def _encode(self, record: Record | None, field: MessageField) -> bytes | None:
        name, schema = self._link.name(_TOPIC), _SCHEMAS[field]
        if field not in self._serializers:
            text = (files("afluente") / "_schemas" / schema).read_text("utf-8")
            settings = {**self._flags, "subject.name.strategy": topic_subject_name_strategy}
            self._serializers[field] = AvroSerializer(self._link.decoder.registry, text, conf=settings)
        try:
            encoded: bytes | None = self._serializers[field](record, SerializationContext(name, field))
        except Exception as error:  # The type of a network error depends on the client's release.
            raise UnavailableError(
                f"The schema registry gave no id for {name}-{field.value}: {error}. Check its URL and the "
                f"credentials; with auto.register.schemas=false, register Afluente's {schema} first."
            ) from error
        return encoded


def measurement_key(study: str, hydro: int, start: date | str, end: date | str) -> Record:
    if isinstance(hydro, bool) or not isinstance(hydro, Integral):
        raise TypeError(f"hydro must be a hydro's id, which is an integer, not {hydro!r}")
    if int(hydro) not in range(-(1 << 31), 1 << 31):
        raise ValueError(f"hydro must be a hydro's id, which has 32 bits, not {hydro}")
    first, after = _day("start", start), _day("end", end)
    if after <= first:
        raise ValueError(f"end is the day after the last, so it must be after start: {after} is not after {first}")
    return {"study": study, "hydro_id": int(hydro), "start_date": str(first), "end_date": str(after)}


def measurement_value(value: float | None, confirmed: bool) -> Record | None:
    if confirmed not in (True, False):
        raise TypeError(f"confirmed must be True or False, not {confirmed!r}")
    if value is None:
        return None
    if isinstance(value, bool | str) or not isinstance(value, SupportsFloat):
        raise TypeError(f"value must be a number of m3/s, or None to withdraw the measurement, not {value!r}")
    if not math.isfinite(value):
        raise ValueError(f"value must be finite, not {value}: send nothing for a gap, or None to withdraw a value")
    return {"value_m3s": float(value), "confirmed": bool(confirmed)}


def _day(name: str, given: date | str) -> date:
    if isinstance(given, datetime):
        if given.time() != time.min:
            raise ValueError(f"{name} must be a whole day, not {given}")
        return given.date()
    if isinstance(given, date):
        return given
    if not isinstance(given, str):
        raise TypeError(f"{name} must be a date, or text such as '2031-05-01', not {given!r}")
    try:
        return date.fromisoformat(given)
    except ValueError:
        raise ValueError(f"{name} must be a date such as '2031-05-01', not {given!r}") from None


def _flag(name: str, given: object) -> bool:
    if (text := str(given).strip().lower()) not in ("true", "false"):
        raise ValueError(f"the registry's property {name} must be true or false, not {given!r}")
    return text == "true"


def _deliver(producer: Producer, name: str, key: bytes | None, value: bytes | None) -> KafkaError | None:
    """The producer's own time-out bounds the wait."""
    answers: list[KafkaError | None] = []
    try:
        producer.produce(name, value, key, 0, on_delivery=lambda error, _: answers.append(error))
        while not answers:
            producer.flush(0.2)
    except KafkaException as error:
        answers.append(error.args[0])
    return answers[0]
