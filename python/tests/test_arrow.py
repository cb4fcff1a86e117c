"""Arrow from the command line, read by pyarrow and by the Rust example, against CSV tables and Confluent's client."""

import json
import os
import pty
import subprocess
from pathlib import Path

import pyarrow as pa
import pytest
from support import EXAMPLE_CASE, LAUNCHER, ROOT, by_coordinates, command, generate, write_mixed_case, write_wide_case

OPTIONS = ("--values", "--backward-samples", "4")
VECTOR_TABLES = {"forward": "forward_noise", "openings": "noise_openings", "inverted": "inverted_noise"}


@pytest.fixture(scope="module")
def own_server(server):
    """A prefix apart, so that the newest run of the other tests stays the newest."""
    return type(server)(server.bootstrap, server.registry_url, "arrow")


@pytest.fixture(scope="module")
def files(mixed_case, tmp_path_factory):
    out = tmp_path_factory.mktemp("arrow") / "generated"
    command("generate", mixed_case, "--out", out, "--format", "arrow", *OPTIONS)
    return out


@pytest.fixture(scope="module")
def wide(own_server, tmp_path_factory):
    return own_server.publish(write_wide_case(tmp_path_factory.mktemp("cases") / "wide"))


def mapped(path):
    before = pa.total_allocated_bytes()
    table = pa.ipc.open_file(pa.memory_map(str(path))).read_all()
    assert pa.total_allocated_bytes() == before, "the columns were copied"
    table.validate(full=True)
    return table


def replay(server, *flags, **streams):
    arguments = [LAUNCHER, "replay", *server.flags, *flags]
    return subprocess.run(arguments, **({"stdout": subprocess.PIPE} | streams), stderr=subprocess.PIPE, timeout=300)


def streamed(server, *flags):
    done = replay(server, "--format", "arrow", *flags)
    assert (done.returncode, done.stderr) == (0, b"")
    return pa.ipc.open_stream(done.stdout).read_all()


def coordinates(row):
    return row["iteration"], row["scenario"], row["stage_position"]


def test_a_mapped_file_has_a_row_for_each_vector(files, mixed_tables):
    table = mapped(files / "forward_noise.arrow")

    assert table.schema.field("noise").type == pa.list_(pa.float64(), 4)
    for column, name, value in (("noise", "forward_noise", "value"), ("loads_mw", "loads", "value_mw")):
        rows = [(coordinates(row), row[column]) for row in table.to_pylist()]
        assert rows == list(by_coordinates(mixed_tables[name], value).items())


def test_the_other_tables_have_the_rows_of_csv(files, mixed_tables):
    others = mixed_tables.keys() - VECTOR_TABLES.values()
    assert {"inflows", "inflow_ar_coefficients", "backward_samples"} <= others
    for name in others:
        rows = mapped(files / f"{name}.arrow").to_pylist()
        assert len(rows) == len(mixed_tables[name])
        for row, texts in zip(rows, mixed_tables[name], strict=True):
            assert row == {column: type(row[column])(text) for column, text in texts.items()}


@pytest.mark.parametrize("topic", VECTOR_TABLES)
def test_files_and_streams_hold_the_topics_records(server, mixed_id, files, topic):
    records = [key | value for key, value in server.records(topic) if key["run"] == mixed_id]
    in_file = mapped(files / f"{VECTOR_TABLES[topic]}.arrow")
    in_stream = streamed(server, mixed_id, "--topic", topic)

    assert in_stream.schema == in_file.schema
    assert in_file.column_names == list(records[0])
    for table in (in_file, in_stream):
        assert sorted(table.to_pylist(), key=repr) == sorted(records, key=repr)


def test_nodes_are_the_same_in_a_file_a_stream_and_the_topic(server, example_id, tmp_path):
    command("generate", EXAMPLE_CASE, "--complete-tree", "--out", tmp_path, "--format", "arrow", "--only", "tree_nodes")
    records = [key | value for key, value in server.records("nodes") if key["run"] == example_id]

    table = mapped(tmp_path / "tree_nodes.arrow")
    assert table.to_pylist() == sorted(records, key=lambda record: record["node"])
    assert streamed(server, example_id, "--topic", "nodes").equals(table)


def test_export_writes_the_bytes_of_generate_and_replaces_its_own_files(server, mixed_id, files, tmp_path):
    command("generate", EXAMPLE_CASE, "--complete-tree", "--out", tmp_path, "--format", "arrow")
    command("export", mixed_id, *server.flags, "--out", tmp_path, "--format", "arrow")

    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {
        path.name: path.read_bytes() for path in files.iterdir()
    }


def test_stages_may_differ_in_load_blocks(tmp_path):
    case = write_mixed_case(tmp_path / "case", lambda position: 2 + position // 5)
    command("generate", case, "--out", tmp_path / "arrow", "--format", "arrow", "--values", "--only", "forward_noise")

    rows = mapped(tmp_path / "arrow" / "forward_noise.arrow").to_pylist()
    expected = by_coordinates(generate(case, tmp_path / "csv", "--values")["ncs"], "value_mw")
    assert {coordinates(row): row["ncs_mw"] for row in rows} == expected


def test_a_rank_gets_its_share_in_both_formats(own_server, wide):
    # Of 50 passes, the fourth of 7 workers takes those from 150 // 7 up to 200 // 7.
    share = [(i, s, stage) for i in range(1, 21) for s in range(21, 28) for stage in (1, 3)]
    noise = {coordinates(key): value["noise"] for key, value in own_server.records("forward")}
    flags = wide, "--rank", "3/7", "--stages", "1,3"

    lines = map(json.loads, replay(own_server, *flags).stdout.splitlines())
    for rows in (streamed(own_server, *flags).to_pylist(), [line["key"] | line["value"] for line in lines]):
        assert [(coordinates(row), row["noise"]) for row in rows] == [(key, noise[key]) for key in share]


def test_an_empty_share_is_a_stream_without_rows(own_server, wide):
    done = replay(own_server, wide, "--rank", "0/51", "--format", "arrow")

    table = pa.ipc.open_stream(done.stdout).read_all()
    assert (done.returncode, table.num_rows, table.schema.field("noise").type.list_size) == (0, 0, 120)


def test_a_closed_pipe_ends_the_stream_quietly(own_server, wide):
    arguments = [LAUNCHER, "replay", wide, *own_server.flags, "--format", "arrow"]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.read(8)
        process.stdout.close()
        assert (process.stderr.read(), process.wait(60)) == (b"", 0)


def test_a_full_disk_is_not_taken_for_a_closed_pipe(own_server, wide):
    with Path("/dev/full").open("wb") as full:
        done = replay(own_server, wide, "--format", "arrow", stdout=full)

    assert done.returncode == 1
    assert done.stderr.startswith(b"error: Standard output cannot be written")


def test_a_terminal_gets_no_binary(own_server):
    leader, follower = pty.openpty()
    try:
        done = replay(own_server, "--format", "arrow", stdout=follower)
    finally:
        os.close(leader)
        os.close(follower)

    assert done.returncode == 2
    assert b"standard output is a terminal" in done.stderr


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--rank", "4/4"], "they are 0 to 3, not 4"),
        (["--rank", "3"], "not of the form R/N"),
        (["--rank", "0/2", "--topic", "openings"], "have no scenario"),
        (["--format", "arrow", "--topic", "forward,openings"], "one topic of vectors"),
        (["--format", "csv"], "Use json or arrow"),
    ],
)
def test_mistakes_are_named(own_server, flags, message):
    done = replay(own_server, *flags)

    assert (done.returncode, done.stdout) == (2, b"")
    assert message in done.stderr.decode()


def test_the_rust_example_reads_a_share_from_a_pipe(own_server, wide):
    example = ROOT / "examples" / "rust"
    subprocess.run(["cargo", "build", "--quiet", "--target-dir", "target"], cwd=example, check=True)
    noise = {coordinates(key): value["noise"] for key, value in own_server.records("forward")}

    arguments = [LAUNCHER, "replay", wide, *own_server.flags, "--rank", "1/3", "--format", "arrow"]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE) as source:
        printed = subprocess.check_output(example / "target" / "debug" / "read-share", stdin=source.stdout, text=True)

    assert source.returncode == 0
    assert [tuple(map(float, line.split())) for line in printed.splitlines()] == [
        (i, s, 4, pytest.approx(sum(sum(noise[i, s, stage]) for stage in range(4)), abs=1e-9))
        for i in range(1, 21)
        for s in range(16, 33)
    ]
