"""The Kafka and registry clients, with their failures turned into ours."""

import base64
import logging
import struct
import time
from collections.abc import Mapping
from contextlib import suppress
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

from afluente._decoder import Decoder
from afluente._errors import UnavailableError

Place = tuple[str, int]
"""A topic and one of its partitions."""

STALL_SECONDS = 120.0
"""A publisher that died holds readers back until the broker aborts its transaction."""

_log = logging.getLogger("afluente")
_log.addHandler(logging.NullHandler())

_CONSUMER_DEFAULTS = {
    # The client demands a group, which is never joined: partitions are assigned by hand.
    "group.id": "afluente-reader",
    # A jump to another offset has to wait for the fetch in flight.
    "fetch.wait.max.ms": 25,
    "queued.max.messages.kbytes": 8192,
}
_CONSUMER_REQUIREMENTS = {
    "isolation.level": "read_committed",
    "allow.auto.create.topics": False,
    "enable.auto.commit": False,
    "enable.auto.offset.store": False,
    "enable.partition.eof": True,
    "auto.offset.reset": "earliest",
}
_LEADER_IS_CHANGING = (
    KafkaError.NOT_LEADER_FOR_PARTITION,
    KafkaError.LEADER_NOT_AVAILABLE,
    KafkaError.OFFSET_NOT_AVAILABLE,
)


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
        self.decoder = Decoder(registry)

    def close(self) -> None:
        self.decoder.close()

    def name(self, topic: str) -> str:
        return f"{self.prefix}.{topic}"

    def new_consumer(self, tuning: Mapping[str, Any]) -> Consumer:
        """The user's properties override the tuning."""
        return Consumer({**_CONSUMER_DEFAULTS, **tuning, **self._kafka, **_CONSUMER_REQUIREMENTS})

    def find_leaders(self, consumer: Consumer, name: str) -> None:
        """Call before assigning a new topic, which the client would otherwise look up as much as a second later."""
        with suppress(KafkaException):  # A broker that does not answer is reported by the read that follows.
            consumer.list_topics(name, self._timeout)

    def starts(self, topic: str) -> Offsets:
        return self._offsets(topic, OffsetSpec.earliest())

    def ends(self, topic: str) -> Offsets:
        """Includes open transactions, because a commit can lie behind one of them."""
        return self._offsets(topic, OffsetSpec.latest())

    def poll(self, consumer: Consumer, most: int, wait: float = 0.05) -> tuple[list[Message], dict[Place, int]]:
        """The records that have arrived, or do within `wait` seconds, and the offsets that partitions reached."""
        # Given a timeout, consume() would wait for all that it was asked for.
        events = consumer.consume(most, 0) or consumer.consume(1, wait)
        records = events
        if any(map(Message.error, events)):
            events = [event for event in events if self._marks_progress(event.error())]
            records = [event for event in events if event.error() is None]
        places = zip(map(Message.topic, events), map(Message.partition, events), strict=True)
        # The end of a partition carries the next offset, and a record its own.
        return records, {
            (topic or "", partition or 0): (latest.offset() or 0) + (latest.error() is None)
            for (topic, partition), latest in dict(zip(places, events, strict=True)).items()
        }

    def stalled(self) -> UnavailableError:
        return self.unavailable(f"nothing came for {STALL_SECONDS:.0f} s")

    def unavailable(self, cause: str) -> UnavailableError:
        self._admin.poll(0)  # Delivers the client's own account, such as a refused password.
        detail = f" ({self._last_error})" if self._last_error else ""
        return UnavailableError(
            f"Kafka at {self._kafka['bootstrap.servers']} cannot be read: {cause}{detail}. "
            "Check the address and the credentials, or start 'afluente serve'."
        )

    def _marks_progress(self, error: KafkaError | None) -> bool:
        """True of a record and of the end of a partition. Raises an error that the client will not get over."""
        if error is None or error.code() == KafkaError._PARTITION_EOF:
            return True
        if error.fatal() or error.code() == KafkaError.TOPIC_AUTHORIZATION_FAILED:
            raise self.unavailable(error.str())
        self._remember(error)
        return False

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
