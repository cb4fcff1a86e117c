"""The Kafka and registry clients, with their failures turned into ours."""

import base64
import logging
import struct
import time
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from confluent_kafka import (
    Consumer,
    IsolationLevel,
    KafkaError,
    KafkaException,
    Message,
    TopicCollection,
    TopicPartition,
)
from confluent_kafka.admin import AdminClient, OffsetSpec  # type: ignore[attr-defined]
from confluent_kafka.schema_registry import SchemaRegistryClient
from confluent_kafka.schema_registry.avro import AvroDeserializer
from confluent_kafka.schema_registry.error import SchemaRegistryError
from confluent_kafka.serialization import MessageField, SerializationContext, SerializationError

from afluente._errors import UnavailableError

Record = dict[str, Any]

_log = logging.getLogger("afluente")
_log.addHandler(logging.NullHandler())

_CONSUMER_DEFAULTS = {
    # The client demands a group, which is never joined: partitions are assigned by hand.
    "group.id": "afluente-reader",
    # Reads jump about, so the read-ahead is small and a jump never waits long for a fetch.
    "queued.max.messages.kbytes": 8192,
    "fetch.wait.max.ms": 25,
    "fetch.queue.backoff.ms": 10,
}
_CONSUMER_REQUIREMENTS = {
    "isolation.level": "read_committed",
    "enable.auto.commit": False,
    "enable.partition.eof": True,
    "auto.offset.reset": "earliest",
}
_LEADER_IS_CHANGING = (
    KafkaError.NOT_LEADER_FOR_PARTITION,
    KafkaError.LEADER_NOT_AVAILABLE,
    KafkaError.OFFSET_NOT_AVAILABLE,
)
_MALFORMED = (SerializationError, EOFError, ValueError, IndexError, OverflowError)


@dataclass(frozen=True)
class Offsets:
    """One offset for each partition of a topic. A missing topic has no id and no partitions."""

    topic_id: str | None
    by_partition: Mapping[int, int]


class Link:
    def __init__(self, prefix: str, kafka: Mapping[str, Any], registry: Mapping[str, Any], timeout: float) -> None:
        self.prefix = prefix
        self._timeout = timeout
        self._last_error = ""
        self._kafka = {"logger": _log, "error_cb": self._remember, **kafka}
        try:
            self._admin = AdminClient(self._kafka)
        except KafkaException as error:
            raise ValueError(f"a Kafka property is wrong: {error.args[0].str()}") from None
        self._registry = SchemaRegistryClient(dict(registry))
        self._deserialize = AvroDeserializer(self._registry)

    def close(self) -> None:
        self._registry.close()

    def name(self, topic: str) -> str:
        return f"{self.prefix}.{topic}"

    def new_consumer(self) -> Consumer:
        return Consumer({**_CONSUMER_DEFAULTS, **self._kafka, **_CONSUMER_REQUIREMENTS})

    def starts(self, topic: str) -> Offsets:
        return self._offsets(topic, OffsetSpec.earliest())

    def ends(self, topic: str) -> Offsets:
        """Includes open transactions, because a commit can lie behind one of them."""
        return self._offsets(topic, OffsetSpec.latest())

    def poll(self, consumer: Consumer) -> tuple[Message | None, TopicPartition | None]:
        """The next record, if one comes in a moment, and the offset that its partition reached."""
        message = consumer.poll(0.05)
        if message is None:
            return None, None
        error = message.error()
        topic, partition, offset = message.topic() or "", message.partition(), message.offset()
        if error is None:
            return message, TopicPartition(topic, partition or 0, (offset or 0) + 1)
        if error.code() == KafkaError._PARTITION_EOF:
            return None, TopicPartition(topic, partition or 0, offset or 0)
        if error.fatal() or error.code() == KafkaError.TOPIC_AUTHORIZATION_FAILED:
            raise self.unavailable(error.str())
        self._remember(error)
        return None, None

    def key(self, message: Message) -> Record:
        """Empty where a stranger wrote something else to the topic."""
        return self._decode(message, message.key(), MessageField.KEY) or {}

    def value(self, message: Message) -> Record:
        value = self._decode(message, message.value(), MessageField.VALUE)
        if value is None:
            raise UnavailableError(
                f"The record at offset {message.offset()} of {message.topic()}, partition "
                f"{message.partition()}, cannot be decoded. Check that the registry is the one "
                "that the run was published with."
            )
        return value

    def unavailable(self, cause: str) -> UnavailableError:
        self._admin.poll(0)  # Delivers the client's own account, such as a refused password.
        detail = f" ({self._last_error})" if self._last_error else ""
        return UnavailableError(
            f"Kafka at {self._kafka['bootstrap.servers']} cannot be read: {cause}{detail}. "
            "Check the address and the credentials, or start 'afluente serve'."
        )

    def _remember(self, error: KafkaError) -> None:
        if error.code() != KafkaError._ALL_BROKERS_DOWN:
            self._last_error = error.str()

    def _offsets(self, topic: str, spec: OffsetSpec) -> Offsets:
        deadline = time.monotonic() + self._timeout
        while True:
            try:
                return self._ask_offsets(self.name(topic), spec)
            except KafkaException as error:
                code = error.args[0].code()
                if code == KafkaError.UNKNOWN_TOPIC_OR_PART:
                    return Offsets(None, {})
                if code not in _LEADER_IS_CHANGING or time.monotonic() > deadline:
                    raise self.unavailable(error.args[0].str()) from error
            time.sleep(0.1)

    def _ask_offsets(self, name: str, spec: OffsetSpec) -> Offsets:
        topics = self._admin.describe_topics(TopicCollection([name]), request_timeout=self._timeout)
        described = topics[name].result()
        answers = self._admin.list_offsets(
            {TopicPartition(name, partition.id): spec for partition in described.partitions},
            isolation_level=IsolationLevel.READ_UNCOMMITTED,
            request_timeout=self._timeout,
        )
        offsets = {at.partition: answer.result().offset for at, answer in answers.items()}
        # Java writes a topic id in URL-safe base64, and librdkafka does not.
        uuid = described.topic_id
        bits = struct.pack(">qq", uuid.get_most_significant_bits(), uuid.get_least_significant_bits())
        return Offsets(base64.urlsafe_b64encode(bits).decode().rstrip("="), offsets)

    def _decode(self, message: Message, data: bytes | None, field: MessageField) -> Record | None:
        context = SerializationContext(message.topic() or "", field, message.headers())
        try:
            decoded = self._deserialize(data, context)
        except SchemaRegistryError as error:
            if error.http_status_code == 404:
                return None
            raise _registry_unavailable(error) from error
        except _MALFORMED:
            return None
        except Exception as error:  # The type of a network error depends on the client's release.
            raise _registry_unavailable(error) from error
        return decoded if isinstance(decoded, dict) else None


def _registry_unavailable(error: Exception) -> UnavailableError:
    return UnavailableError(f"The schema registry cannot be read: {error}. Check its URL and the credentials.")
