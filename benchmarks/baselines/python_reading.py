"""Prints how fast the Python package reads a published run, beside a plain consumer that discards the bytes.

The run must be alone under its prefix. Opening is timed under a second prefix, PREFIX-many, which
this script fills with copies of the run's manifest and index, and deletes afterwards.
"""

import argparse
import random
import statistics
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from functools import partial

import numpy as np
from confluent_kafka import OFFSET_BEGINNING, Consumer, KafkaError, Message, Producer, TopicPartition
from confluent_kafka.admin import AdminClient, NewTopic  # type: ignore[attr-defined]
from confluent_kafka.schema_registry import SchemaRegistryClient
from confluent_kafka.schema_registry.avro import AvroDeserializer
from confluent_kafka.serialization import MessageField, SerializationContext
from numpy.typing import NDArray

import afluente

WORKERS = 64
LOOKUPS = 200
RUNS = 1000
PLAIN_QUEUES_MB = (8, 64, 1024)
"""The plain consumer is given the queue size that suits it best."""
CHECKED_IN_FULL = 500
"""One record in this many is also decoded by Confluent's deserializer, for comparison."""

Key = tuple[int, int, int]


@dataclass(frozen=True)
class Target:
    bootstrap: str
    registry: str
    prefix: str
    run: str

    def connect(self, suffix: str = "") -> afluente.Connection:
        return afluente.connect(self.bootstrap, self.registry, prefix=self.prefix + suffix)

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
    """Each contender opens the run anew, untimed, and returns the vectors that it read a second."""

    def __init__(self, target: Target) -> None:
        self._target = target
        self._random = random.Random(1)
        with self._opened() as run:
            self._stages = run.stage_count
            self._passes = dict.fromkeys(range(1, run.iterations + 1), run.forward_passes)
            self._passes[0] = run.simulation_scenarios
        self._vectors = sum(self._passes.values()) * self._stages
        self._expected = self._sample()

    def plain(self, isolation: str, queue_mb: int) -> float:
        settings = {"isolation.level": isolation, "queued.max.messages.kbytes": queue_mb << 10}
        consumer, starts = self._target.consumer("forward", settings)
        with closing(consumer):
            start, seen = time.perf_counter(), 0
            consumer.assign(starts)
            while seen < self._vectors:
                batch = consumer.consume(min(1000, self._vectors - seen), 30)
                require(bool(batch), "the plain consumer got nothing for 30 s")
                seen += len(batch)
            return seen / (time.perf_counter() - start)

    def whole_in_blocks(self) -> float:
        return self._share(0, 1)

    def one_share(self) -> float:
        return self._share(self._random.randrange(WORKERS), WORKERS)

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

    def at_random(self) -> float:
        keys = self._random.sample(list(self._expected), min(LOOKUPS, len(self._expected)))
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
        with self._target.connect() as connection, connection.open(self._target.run) as run:
            run.require_complete()
            yield run


@contextmanager
def many_runs(target: Target) -> Iterator[list[str]]:
    """The ids of RUNS runs under PREFIX-many. Each has the manifests and the index of the real one."""
    admin = AdminClient({"bootstrap.servers": target.bootstrap})
    names = {topic: f"{target.prefix}-many.{topic}" for topic in ("runs", "parts")}
    for created in admin.create_topics([NewTopic(name, 1) for name in names.values()]).values():
        created.result()
    try:
        ids = [f"{number:016x}" for number in random.Random(2).sample(range(1 << 62), RUNS)]
        producer = Producer({"bootstrap.servers": target.bootstrap})
        for topic, name in names.items():
            records = [(message.key() or b"", message.value()) for message in target.messages(topic)]
            for run in ids:
                for key, value in records:
                    producer.produce(name, value, key.replace(target.run.encode(), run.encode()))
                while len(producer) > 10_000:
                    producer.poll(0.01)
        require(producer.flush(60) == 0, "the copies were not written")
        with target.connect("-many") as connection:
            require(sorted(connection.runs()) == sorted(ids), "the copies are not listed")
        yield ids
    finally:
        for deleted in admin.delete_topics(list(names.values())).values():
            deleted.result()


def opening_seconds(target: Target, suffix: str, run_id: str | None) -> float:
    """From connecting until the run is open and its index is read, as the first read of a vector needs."""
    start = time.perf_counter()
    with target.connect(suffix) as connection, connection.open(run_id) as run:
        status = run.status()
        seconds = time.perf_counter() - start
        # A copy has an index and no records, and only a reader of that index can know.
        require(status == ("expired" if suffix else "complete") and run_id in (None, run.id), "a wrong run opened")
    return seconds


def in_turns(rounds: int, contenders: list[Callable[[], float]]) -> list[list[float]]:
    """Each contender's results. They take turns, so that a slow spell hits all, after a round that only warms up."""
    results = [[contender() for contender in contenders] for _ in range(rounds + 1)]
    return [list(column) for column in zip(*results[1:], strict=True)]


def require(condition: bool, otherwise: str) -> None:
    if not condition:
        raise SystemExit(f"error: {otherwise}")


def line(work: str, result: str, target: str, rounds: list[float], number: str) -> None:
    print(f"{work:<52} {result:<46} {f'target {target}' if target else ''}")
    print(f"    {len(rounds)} rounds: {min(rounds):{number}} to {max(rounds):{number}}", flush=True)


def ratio(work: str, ours: list[float], plain: list[float], target: str) -> None:
    a, b = statistics.median(ours), statistics.median(plain)
    ratios = [x / y for x, y in zip(ours, plain, strict=True)]
    line(work, f"{a:,.0f} / {b:,.0f} records/s = {a / b:.3f}", target, ratios, ".3f")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("bootstrap", "registry", "prefix", "run"):
        parser.add_argument(name)
    parser.add_argument("--rounds", type=int, default=5)
    args = parser.parse_args()
    target = Target(args.bootstrap, args.registry, args.prefix, args.run)

    reading = Reading(target)
    ours = [reading.whole_in_blocks, reading.whole_by_vector, reading.one_share, reading.at_random]
    levels = ("read_committed", "read_uncommitted")
    blocks, vectors, share, lookups, *plains = in_turns(
        args.rounds, [*ours, *(partial(reading.plain, level, size) for level in levels for size in PLAIN_QUEUES_MB)]
    )
    plain = max(plains[: len(PLAIN_QUEUES_MB)], key=statistics.median)
    ceiling = max(plains[len(PLAIN_QUEUES_MB) :], key=statistics.median)
    ratio("Python, whole run in blocks / plain consumer", blocks, plain, ">= 0.25")
    ratio("Python, whole run by vector / plain consumer", vectors, plain, ">= 0.25")
    ratio(f"Python, one share of {WORKERS} / plain consumer", share, plain, ">= 0.05")
    line("Python, one vector at random", f"{statistics.median(lookups):,.0f} vectors/s", ">= 140", lookups, ",.0f")
    line("Python, ceiling: an uncommitted reader", f"{statistics.median(ceiling):,.0f} records/s", "", ceiling, ",.0f")

    with many_runs(target) as ids:
        alone, by_id, newest = in_turns(
            args.rounds,
            [
                lambda: opening_seconds(target, "", target.run),
                lambda: opening_seconds(target, "-many", ids[RUNS // 2]),
                lambda: opening_seconds(target, "-many", None),
            ],
        )
    for work, seconds, limit in (
        ("the only run", alone, ""),
        (f"one run of {RUNS:,} by id", by_id, "< 0.5 s"),
        (f"the newest run of {RUNS:,}", newest, "< 0.5 s"),
    ):
        line(f"Python, opening {work}", f"{statistics.median(seconds):.2f} s", limit, seconds, ".2f")


if __name__ == "__main__":
    main()
