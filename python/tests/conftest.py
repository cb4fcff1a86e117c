import json
import signal
import subprocess
from dataclasses import replace

import pytest
from support import EXAMPLE_CASE, LAUNCHER, Server, generate, write_mixed_case, write_multiplicative_case

MIXED_OPTIONS = ("--values", "--backward-samples", "4")


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """A real `afluente serve`, on free loopback ports."""
    folder = tmp_path_factory.mktemp("serve")
    ports = ["--kafka-port", "0", "--registry-port", "0"]
    # It is idle for most of the session, and would otherwise wake a hundred times a second.
    calm = folder / "calm.properties"
    calm.write_text("poll.ms=100\n")
    command = [LAUNCHER, "serve", "--data-dir", folder / "data", *ports, "--command-config", calm, "--json"]
    with (
        (folder / "stderr").open("w") as log,
        subprocess.Popen(command, stdout=subprocess.PIPE, stderr=log, text=True) as process,
    ):
        try:
            line = process.stdout.readline()
            assert line, (folder / "stderr").read_text()
            ready = json.loads(line)
            yield Server(ready["bootstrap_server"], ready["schema_registry"], ready["prefix"])
        finally:
            process.terminate()


@pytest.fixture
def _ctrl_c():
    """A shell starts a background job with the signal ignored, and its children inherit that."""
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, handler)


@pytest.fixture(scope="session")
def example_id(server):
    return server.publish(EXAMPLE_CASE, "--complete-tree")


@pytest.fixture(scope="session")
def mixed_case(tmp_path_factory):
    return write_mixed_case(tmp_path_factory.mktemp("cases") / "mixed")


@pytest.fixture(scope="session")
def mixed_id(server, mixed_case, example_id):
    """Published after the example, and so the newest."""
    return server.publish(mixed_case, *MIXED_OPTIONS)


@pytest.fixture(scope="session")
def mixed_tables(mixed_case, tmp_path_factory):
    """The same run as Java writes it without Kafka."""
    return generate(mixed_case, tmp_path_factory.mktemp("out") / "tables", *MIXED_OPTIONS)


@pytest.fixture(scope="session")
def connection(server):
    with server.connect() as connection:
        yield connection


@pytest.fixture(scope="session")
def example(connection, example_id):
    with connection.open(example_id) as run:
        yield run


@pytest.fixture(scope="session")
def mixed(connection, mixed_id):
    with connection.open(mixed_id) as run:
        yield run


@pytest.fixture(scope="session")
def multiplicative_case(tmp_path_factory):
    return write_multiplicative_case(tmp_path_factory.mktemp("cases") / "multiplicative")


@pytest.fixture(scope="session")
def multiplicative_server(server):
    return replace(server, prefix="multiplicative")


@pytest.fixture(scope="session")
def multiplicative(multiplicative_server, multiplicative_case):
    run_id = multiplicative_server.publish(multiplicative_case, "--complete-tree")
    with multiplicative_server.connect() as connection, connection.open(run_id) as run:
        yield run


@pytest.fixture(scope="session")
def calibrated(multiplicative_server, multiplicative_case):
    """Beside the multiplicative runs, whose topics are already there."""
    law = ("--set", "estimation.noise=calibrated")
    run_id = multiplicative_server.publish(multiplicative_case, "--complete-tree", *law)
    with multiplicative_server.connect() as connection, connection.open(run_id) as run:
        yield run
