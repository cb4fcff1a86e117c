"""Times the Python package on a published run, which must be alone under its prefix.

Each line of input names a workload and its arguments, and is answered with one figure.
"""

import argparse
import random
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass

import numpy as np
from confluent_kafka import OFFSET_BEGINNING, Consumer, KafkaError, Message, TopicPartition
from confluent_kafka.schema_registry import SchemaRegistryClient
from confluent_kafka.schema_registry.avro import AvroDeserializer
from confluent_kafka.serialization import MessageField, SerializationContext
from numpy.typing import NDArray

import afluente

CHECKED_IN_FULL = 500
"""One record in this many is also decoded by Confluent's deserializer, for comparison."""

Key = tuple[int, int, int]


@dataclass(frozen=True)
class Target:
    bootstrap: str
    registry: str
    prefix: str
    run: str

    def connect(self, prefix: str) -> afluente.Connection:
        return afluente.connect(self.bootstrap, self.registry, prefix=prefix)

    def consumer(self, topic: str, settings: dict[str, object]) -> tuple[Consumer, list[TopicPartition]]:
        """A connected consumer, and the starts of the topic's partitions."""
        tuning = {"fetch.queue.backoff.ms": 1, "fetch.wait.max.ms": 10, "queued.min.messages": 1_000_000}
        consumer = Consumer({"bootstrap.servers": self.bootstrap, "group.id": "plain", **tuning, **settings})
        name = f"{self.prefix}.{topic}"
        partitions = consumer.list_topics(name, 30).topics[name].partitions
        return consumer, [TopicPartition(name, partition, OFFSET_BEGINNING) for partition in partitions]

    def messages(self, topic: str) -> Iterator[Message]:
        consumer, starts = self.consumer(topic, {"enable.partition.eof": True})
        with closing(consumer):
            consumer.assign(starts)
            unfinished = {start.partition for start in starts}
            while unfinished:
                for message in consumer.consume(1000, 0.05):
                    if (error := message.error()) is None:
                        yield message
                    else:
                        require(error.code() == KafkaError._PARTITION_EOF, error.str())
                        unfinished.discard(message.partition() or 0)


class Reading:
    """Each workload opens the run anew, untimed, and returns the vectors that it read a second."""

    def __init__(self, target: Target) -> None:
        self._target = target
        self._random = random.Random(1)
        with self._opened() as run:
            self._stages = run.stage_count
            self._passes = dict.fromkeys(range(1, run.iterations + 1), run.forward_passes)
            self._passes[0] = run.simulation_scenarios
        self._vectors = sum(self._passes.values()) * self._stages
        self._expected = self._sample()

    def plain(self, isolation: str, queue_mb: str) -> float:
        settings = {"isolation.level": isolation, "queued.max.messages.kbytes": int(queue_mb) << 10}
        consumer, starts = self._target.consumer("forward", settings)
        with closing(consumer):
            start, seen = time.perf_counter(), 0
            consumer.assign(starts)
            while seen < self._vectors:
                batch = consumer.consume(min(1000, self._vectors - seen), 30)
                require(bool(batch), "the plain consumer got nothing for 30 s")
                seen += len(batch)
            return seen / (time.perf_counter() - start)

    def share(self, ranks: str) -> float:
        return self._share(self._random.randrange(int(ranks)), int(ranks))

    def whole_by_vector(self) -> float:
        with self._opened() as run:
            start, count, kept = time.perf_counter(), 0, {}
            for vector in run.iter_forward():
                count += 1
                if (key := (vector.iteration, vector.scenario, vector.stage)) in self._expected:
                    kept[key] = vector.noise
            seconds = time.perf_counter() - start
        require(count == self._vectors, f"iter_forward gave {count} of {self._vectors} vectors")
        self._check(kept, list(self._expected))
        return count / seconds

    def at_random(self, lookups: str) -> float:
        keys = self._random.sample(list(self._expected), min(int(lookups), len(self._expected)))
        with self._opened() as run:
            start = time.perf_counter()
            kept = {key: run.forward(*key).noise for key in keys}
            seconds = time.perf_counter() - start
        self._check(kept, keys)
        return len(keys) / seconds

    def _share(self, rank: int, ranks: int) -> float:
        share = [(i, s) for i, n in self._passes.items() for s in range(rank * n // ranks, (rank + 1) * n // ranks)]
        members = set(share)
        keys = [key for key in self._expected if key[:2] in members]
        stages: dict[tuple[int, int], list[int]] = {}
        for key in keys:
            stages.setdefault(key[:2], []).append(key[2])
        with self._opened() as run:
            start, passes, count, kept = time.perf_counter(), [], 0, {}
            for block in run.blocks(rank, ranks):
                for scenario, noise in zip(block.scenarios.tolist(), block.noise, strict=True):
                    passes.append(at := (block.iteration, scenario))
                    count += len(noise)
                    kept.update({(*at, stage): noise[stage].copy() for stage in stages.get(at, ())})
            seconds = time.perf_counter() - start
        require(passes == share and count == len(share) * self._stages, f"rank {rank} got other passes than its own")
        self._check(kept, keys)
        return count / seconds

    def _sample(self) -> dict[Key, list[float]]:
        decode, sample, count = AvroDeserializer(SchemaRegistryClient({"url": self._target.registry})), {}, 0
        for message in self._target.messages("forward"):
            count += 1
            if self._random.randrange(CHECKED_IN_FULL) == 0:
                key, value = (
                    decode(data, SerializationContext(message.topic() or "", field, message.headers()))
                    for data, field in ((message.key(), MessageField.KEY), (message.value(), MessageField.VALUE))
                )
                assert isinstance(key, dict)
                assert isinstance(value, dict)
                sample[key["iteration"], key["scenario"], key["stage_position"]] = value["noise"]
        require(count == self._vectors, f"the topic holds {count} records, and the run {self._vectors}")
        require(bool(sample), "the run is too small to measure")
        return sample

    def _check(self, kept: dict[Key, NDArray[np.float64]], keys: list[Key]) -> None:
        for key in keys:
            require(key in kept and np.array_equal(kept[key], self._expected[key]), f"vector {key} was read wrongly")

    @contextmanager
    def _opened(self) -> Iterator[afluente.Run]:
        with self._target.connect(self._target.prefix) as connection, connection.open(self._target.run) as run:
            run.require_complete()
            yield run


def opening_seconds(target: Target, prefix: str, run_id: str | None = None) -> float:
    """From connecting until the run is open and its index is read, as the first read of a vector needs."""
    start = time.perf_counter()
    with target.connect(prefix) as connection, connection.open(run_id) as run:
        status = run.status()
        seconds = time.perf_counter() - start
        # A copy has an index and no records, and only a reader of that index can know.
        expected = "complete" if prefix == target.prefix else "expired"
        require(status == expected and run_id in (None, run.id), "a wrong run opened")
    return seconds


def require(condition: bool, otherwise: str) -> None:
    if not condition:
        raise SystemExit(f"error: {otherwise}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("bootstrap", "registry", "prefix", "run"):
        parser.add_argument(name)
    args = parser.parse_args()
    target = Target(args.bootstrap, args.registry, args.prefix, args.run)

    reading = Reading(target)
    workloads: dict[str, Callable[..., float]] = {
        "plain": reading.plain,
        "share": reading.share,
        "vectors": reading.whole_by_vector,
        "random": reading.at_random,
        "open": lambda *arguments: opening_seconds(target, *arguments),
    }
    for question in sys.stdin:
        name, *arguments = question.split()
        print(workloads[name](*arguments), flush=True)


if __name__ == "__main__":
    main()
