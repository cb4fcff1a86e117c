"""What operators do to a cluster, and a second broker to do it to."""

import os
import re
import socket
import subprocess
import time
from pathlib import Path

from confluent_kafka import KafkaException, Producer, TopicPartition
from confluent_kafka.admin import (
    AclBinding,
    AclOperation,
    AclPermissionType,
    AdminClient,
    ConfigResource,
    NewTopic,
    OffsetSpec,
    ResourcePatternType,
    ResourceType,
)
from support import LAUNCHER


def until(condition):
    """The broker learns of a change a moment after the controller."""
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def finish(futures):
    return [future.result() for future in futures.values()]


def admin_of(server):
    return AdminClient({"bootstrap.servers": server.bootstrap})


def partition_counts(admin):
    return {name: len(topic.partitions) for name, topic in admin.list_topics(timeout=60).topics.items()}


def create_topics(admin, counts):
    """Waits for the leaders too: a partition that is only listed may refuse a first batch and take the second."""
    finish(admin.create_topics([NewTopic(name, count) for name, count in counts.items()]))
    until(lambda: counts.items() <= partition_counts(admin).items())
    ends = {TopicPartition(name, at): OffsetSpec.latest() for name, count in counts.items() for at in range(count)}
    until(lambda: not any(answer.exception() for answer in admin.list_offsets(ends, request_timeout=60).values()))


def mirror(source, target, topics=None):
    """Copies committed records as MirrorMaker does: the same bytes and partitions, at new offsets."""
    counts = {
        name.removeprefix(f"{source.prefix}."): count
        for name, count in partition_counts(admin_of(source)).items()
        if name.startswith(f"{source.prefix}.")
    }
    topics = topics or counts
    create_topics(admin_of(target), {f"{target.prefix}.{topic}": counts[topic] for topic in topics})
    producer = Producer({"bootstrap.servers": target.bootstrap, "enable.idempotence": True})
    for topic in topics:
        for message in source.messages(topic):
            producer.produce(f"{target.prefix}.{topic}", message.value(), message.key(), message.partition())
    assert producer.flush(60) == 0


class GuardedBroker:
    """A process of its own, which keeps its address and its logs when it is killed and started again."""

    def __init__(self, folder):
        self.logs = folder / "kafka"
        self._errors = folder / "stderr"
        with socket.create_server(("127.0.0.1", 0)) as one, socket.create_server(("127.0.0.1", 0)) as other:
            ports = [str(each.getsockname()[1]) for each in (one, other)]
        self.bootstrap = f"127.0.0.1:{ports[0]}"
        environment = os.environ | {"JAVA_OPTS": "-XshowSettings:properties"}
        settings = subprocess.run([LAUNCHER, "--version"], env=environment, capture_output=True, text=True).stderr
        java_home, class_path = (
            re.search(rf"java\.{name} = (.*(\n {{8}}.*)*)", settings)[1] for name in ("home", "class.path")
        )
        class_path = os.pathsep.join(line.strip() for line in class_path.splitlines())
        source = Path(__file__).with_name("GuardedBroker.java")
        java = [Path(java_home, "bin", "java"), "-Xmx512m", "-XX:TieredStopAtLevel=1", "-cp", class_path]
        self._command = [*java, source, self.logs, *ports]

    def start(self):
        with self._errors.open("w") as errors:
            self._process = subprocess.Popen(self._command, stdout=subprocess.PIPE, stderr=errors, text=True)
        assert "ready\n" in self._process.stdout, self._errors.read_text()

    def kill(self):
        self._process.kill()
        self._process.communicate()

    def allow_only(self, start, operation):
        """On the topics whose names start so. No consumer group of the package's may be used either."""
        lists = [
            AclBinding(kind, name, ResourcePatternType.PREFIXED, user, "*", allowed, AclPermissionType.ALLOW)
            for kind, name, user, allowed in (
                (ResourceType.GROUP, "afluente-reader", "User:other", AclOperation.READ),
                (ResourceType.TOPIC, start, "User:ANONYMOUS", operation),
            )
        ]
        admin = admin_of(self)
        topic = next(name for name in partition_counts(admin) if name.startswith(start))
        finish(admin.create_acls(lists))
        until(lambda: _hides_settings(admin, topic))


def _hides_settings(admin, topic):
    try:
        finish(admin.describe_configs([ConfigResource(ResourceType.TOPIC, topic)]))
    except KafkaException:
        return True
    return False
