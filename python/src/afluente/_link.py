"""The Kafka and registry clients, with their failures turned into ours."""

import base64
import logging
import struct
import time
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any

from confluent_kafka import (
    Consumer,
    IsolationLevel,
    KafkaError,
    KafkaException,
    Message,
    Producer,
    TopicCollection,
    TopicPartition,
)
from confluent_kafka.admin import (  # type: ignore[attr-defined]
    AdminClient,
    ConfigResource,
    NewTopic,
    OffsetSpec,
    ResourceType,
)

from afluente._decoder import Decoder
from afluente._errors import UnavailableError

Place = tuple[str, int]
"""A topic and one of its partitions."""

STALL_SECONDS = 120.0
"""A publisher that died holds readers back until the broker aborts its transaction."""

FETCH_WAIT = "fetch.wait.max.ms"
SHORT_WAIT_MS = 25
"""A jump to another offset has to wait for the fetch in flight."""
_LONG_WAIT_MS = 500
"""Before Kafka 3.8, a broker cancels a read from tiered storage when the fetch's wait is over (KAFKA-15776)."""

_log = logging.getLogger("afluente")
_log.addHandler(logging.NullHandler())

_CONSUMER_DEFAULTS = {
    # The client demands a group, which is never joined: partitions are assigned by hand.
    "group.id": "afluente-reader",
    FETCH_WAIT: SHORT_WAIT_MS,
    "queued.max.messages.kbytes": 8192,
    # A new client waits half of this before it opens its second connection.
    "reconnect.backoff.ms": 20,
}
_CONSUMER_REQUIREMENTS = {
    "isolation.level": "read_committed",
    "allow.auto.create.topics": False,
    "enable.auto.commit": False,
    "enable.auto.offset.store": False,
    "enable.partition.eof": True,
    "auto.offset.reset": "earliest",
}
_PRODUCER_REQUIREMENTS = {
    "acks": "all",
    "enable.idempotence": True,
    "allow.auto.create.topics": False,
    "delivery.report.only.error": False,
}
_NO_ANSWER = (KafkaError._TIMED_OUT, KafkaError._TRANSPORT, KafkaError._ALL_BROKERS_DOWN, KafkaError._RESOLVE)
_TOPIC_IS_CHANGING = (
    KafkaError.NOT_LEADER_FOR_PARTITION,
    KafkaError.LEADER_NOT_AVAILABLE,
    KafkaError.UNKNOWN_LEADER_EPOCH,
    KafkaError.FENCED_LEADER_EPOCH,
    KafkaError.OFFSET_NOT_AVAILABLE,
    KafkaError.UNKNOWN_TOPIC_OR_PART,
    KafkaError._UNKNOWN_PARTITION,
)


@dataclass(frozen=True)
class Extent:
    """The offsets that each partition of a topic holds. A missing topic has no id and no partitions."""

    topic_id: str | None
    offsets: Mapping[int, range]

    def reaches(self, partition: int, offset: int) -> bool:
        return partition in self.offsets and offset < self.offsets[partition].stop


@contextmanager
def _interruptible() -> Iterator[None]:
    """Ctrl-C that arrives while the admin client sends a request comes out of it inside a SystemError."""
    try:
        yield
    except SystemError as error:
        if isinstance(error.__cause__, KeyboardInterrupt | SystemExit):
            raise error.__cause__ from None
        raise


class Link:
    def __init__(self, prefix: str, kafka: Mapping[str, Any], registry: Mapping[str, Any], timeout: float) -> None:
        self.prefix = prefix
        self._timeout = timeout
        self._last_error = ""
        self._fetch_waits_ms: dict[str, int] = {}
        self._kafka = {"logger": _log, "error_cb": self._remember, **kafka}
        try:
            self._admin = AdminClient(self._kafka)
        except KafkaException as error:
            raise _wrong_property(error) from None
        self.decoder = Decoder(registry)

    def close(self) -> None:
        self.decoder.close()

    def name(self, topic: str) -> str:
        return f"{self.prefix}.{topic}"

    def new_consumer(self, tuning: Mapping[str, Any]) -> Consumer:
        """The user's properties override the tuning."""
        return Consumer({**_CONSUMER_DEFAULTS, **tuning, **self._kafka, **_CONSUMER_REQUIREMENTS})

    def new_producer(self, name: str) -> Producer:
        """For single records to this topic, which it gives up on after the time-out."""
        tuning = {"linger.ms": 0, "message.timeout.ms": max(1, round(1000 * self._timeout))}
        try:
            producer = Producer({**tuning, **self._kafka, **_PRODUCER_REQUIREMENTS})
        except KafkaException as error:
            raise _wrong_property(error) from None
        self.find_leaders(producer, name)
        return producer

    @_interruptible()
    def ensure(self, topic: str, settings: Mapping[str, str]) -> str:
        """The topic's id. One that is missing is created with one partition and the cluster's replication."""
        name = self.name(topic)
        if topic_id := self.extent(topic).topic_id:
            return topic_id
        try:
            new = NewTopic(name, 1, config=dict(settings))
            self._admin.create_topics([new], request_timeout=self._timeout)[name].result()
        except KafkaException as error:
            if error.args[0].code() != KafkaError.TOPIC_ALREADY_EXISTS:  # Another process may be creating it too.
                raise UnavailableError(
                    f"Kafka at {self._kafka['bootstrap.servers']} lacks {name}, and did not create it: "
                    f"{error.args[0].str().rstrip('.')}. Start 'afluente roll', or ask for the right to create it."
                ) from error
        deadline = time.monotonic() + self._timeout
        while not (topic_id := self.extent(topic).topic_id):
            if time.monotonic() > deadline:
                raise self.unavailable(f"{name} was created and did not appear")
            time.sleep(0.02)
        return topic_id

    def find_leaders(self, client: Consumer | Producer, name: str) -> int:
        """Call before assigning new partitions, which the client would otherwise look up a second later or more.

        Returns the number of partitions that the client now knows.
        """
        with suppress(KafkaException):  # A broker that does not answer is reported by the read that follows.
            return len(client.list_topics(name, self._timeout).topics[name].partitions)
        return 0

    def extent(self, topic: str, *, settled: bool = False) -> Extent:
        return self.extents([topic], settled=settled)[topic]

    def extents(self, topics: Collection[str], *, settled: bool = False) -> dict[str, Extent]:
        """The ends include open transactions, since a commit can lie behind one; `settled` ones stop before them."""
        isolation = IsolationLevel.READ_COMMITTED if settled else IsolationLevel.READ_UNCOMMITTED
        deadline = time.monotonic() + self._timeout
        while True:
            try:
                return self._ask_extents(topics, isolation)
            except KafkaException as error:
                if error.args[0].code() not in _TOPIC_IS_CHANGING or time.monotonic() > deadline:
                    raise self.unavailable(error.args[0].str()) from error
            time.sleep(0.1)

    def fetch_wait_ms(self, topic: str) -> int:
        if topic not in self._fetch_waits_ms:
            self._fetch_waits_ms[topic] = _LONG_WAIT_MS if self._needs_long_wait(topic) else SHORT_WAIT_MS
        return self._fetch_waits_ms[topic]

    def note_empty_fetches(self, topic: str) -> None:
        """Records are there and do not come. From now on the wait is long, unless the topic shows that it need not."""
        if self._needs_long_wait(topic) is not False:
            self._fetch_waits_ms[topic] = _LONG_WAIT_MS

    def poll(self, consumer: Consumer, most: int, wait: float = 0.05) -> tuple[list[Message], list[Message]]:
        """The records that have arrived, or do within `wait` seconds; and the same with the ends of partitions."""
        # Given a timeout, consume() would wait for all that it was asked for.
        events = consumer.consume(most, 0) or consumer.consume(1, wait)
        if not any(map(Message.error, events)):
            return events, events
        events = [event for event in events if self._marks_progress(event)]
        return [event for event in events if event.error() is None], events

    def stalled(self) -> UnavailableError:
        return self.unavailable(f"nothing came for {STALL_SECONDS:.0f} s")

    def unavailable(self, cause: str) -> UnavailableError:
        self._admin.poll(0)  # Delivers the client's own account, such as a refused password.
        detail = f" ({self._last_error})" if self._last_error else ""
        return UnavailableError(
            f"Kafka at {self._kafka['bootstrap.servers']} cannot be read: {cause}{detail}. "
            "Check the address and the credentials, or start 'afluente serve'."
        )

    def unwritten(self, name: str, error: KafkaError) -> UnavailableError:
        if error.code() == KafkaError.TOPIC_AUTHORIZATION_FAILED:
            return self._denied(name)
        return UnavailableError(
            f"Kafka at {self._kafka['bootstrap.servers']} did not acknowledge a record for {name}: {error.str()}. "
            "Check the brokers and the right to write the topic, and send it again."
        )

    def _marks_progress(self, event: Message) -> bool:
        """True of a record and of the end of a partition. Raises an error that the client will not get over."""
        error = event.error()
        if error is None or error.code() == KafkaError._PARTITION_EOF:
            return True
        if error.code() == KafkaError.TOPIC_AUTHORIZATION_FAILED:
            raise self._denied(event.topic() or f"a topic under the prefix {self.prefix}")
        if error.fatal():
            raise self.unavailable(error.str())
        self._remember(error)
        return False

    def _remember(self, error: KafkaError) -> None:
        if error.code() != KafkaError._ALL_BROKERS_DOWN:
            self._last_error = error.str()

    def _denied(self, name: str) -> UnavailableError:
        use = "write" if name == self.name("measurements") else "read"
        return UnavailableError(
            f"Kafka at {self._kafka['bootstrap.servers']} denied access to {name}. "
            f"Check the credentials, or ask for the right to {use} the topic."
        )

    @_interruptible()
    def _needs_long_wait(self, topic: str) -> bool | None:
        """None if the topic's settings cannot be seen, as with read rights alone."""
        if FETCH_WAIT in self._kafka:
            return False
        resource = ConfigResource(ResourceType.TOPIC, self.name(topic))
        try:
            settings = self._admin.describe_configs([resource], request_timeout=self._timeout)[resource].result()
        except KafkaException:
            return None
        tiered = settings.get("remote.storage.enable")
        # The client does not tell a broker's version, but this setting came with Kafka 3.9.
        return tiered is not None and tiered.value == "true" and "remote.log.copy.disable" not in settings

    @_interruptible()
    def _ask_extents(self, topics: Collection[str], isolation: IsolationLevel) -> dict[str, Extent]:
        described = self._describe([*map(self.name, topics)])
        places = [TopicPartition(name, each.id) for name, topic in described.items() for each in topic.partitions]
        starts, ends = [
            self._admin.list_offsets(
                dict.fromkeys(places, spec), isolation_level=isolation, request_timeout=self._timeout
            )
            if places
            else {}
            for spec in (OffsetSpec.earliest(), OffsetSpec.latest())
        ]
        offsets: dict[str, dict[int, range]] = {name: {} for name in described}
        for at in places:
            offsets[at.topic][at.partition] = range(starts[at].result().offset, ends[at].result().offset)
        extents = {name: Extent(_as_java_writes(topic.topic_id), offsets[name]) for name, topic in described.items()}
        return {topic: extents.get(self.name(topic), Extent(None, {})) for topic in topics}

    def _describe(self, names: list[str]) -> dict[str, Any]:
        """Leaves out the topics that do not exist."""
        described = {}
        for name, answer in self._admin.describe_topics(TopicCollection(names), request_timeout=self._timeout).items():
            try:
                described[name] = answer.result()
            except KafkaException as error:
                if error.args[0].code() == KafkaError.TOPIC_AUTHORIZATION_FAILED:
                    raise self._denied(name) from error
                if error.args[0].code() != KafkaError.UNKNOWN_TOPIC_OR_PART:
                    raise
        return described


def offset_after(event: Message) -> int:
    """The end of a partition carries the next offset, and a record its own."""
    return (event.offset() or 0) + (event.error() is None)


def is_outage(error: UnavailableError) -> bool:
    """Whether the brokers did not answer, where they might have refused."""
    cause = error.__cause__
    return isinstance(cause, KafkaException) and cause.args[0].code() in (*_NO_ANSWER, *_TOPIC_IS_CHANGING)


def _wrong_property(error: KafkaException) -> ValueError:
    return ValueError(f"a Kafka property is wrong: {error.args[0].str()}")


def _as_java_writes(topic_id: Any) -> str:
    """In URL-safe base64, which librdkafka does not use."""
    bits = struct.pack(">qq", topic_id.get_most_significant_bits(), topic_id.get_least_significant_bits())
    return base64.urlsafe_b64encode(bits).decode().rstrip("=")
