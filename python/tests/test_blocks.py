"""Blocks, against the tables that Java writes without Kafka."""

import json
import random
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest
from confluent_kafka.schema_registry import header_schema_id_serializer
from confluent_kafka.schema_registry.avro import AvroDeserializer
from numpy.testing import assert_array_equal
from rewriting import Rewriter
from support import SCHEMAS, by_coordinates, generate, write_mixed_case

import afluente
from afluente import _cursors, _fetcher, _gathering, _run
from afluente._decoder import Decoder
from afluente._fetcher import Fetcher

PASSES, SIMULATED, STAGES = 11, 5, 17
SETTINGS = (
    f"training.forward_passes={PASSES}",
    f"simulation.num_scenarios={SIMULATED}",
    # Replayed inflows would need a topology under each prefix.
    "simulation.scenario_source.inflow.scheme=in_sample",
)
OPTIONS = ("--values", *(word for setting in SETTINGS for word in ("--set", setting)))
RUN, OTHER_RUN = "00000000000000aa", "00000000000000bb"


def load_blocks(stage):
    return 3 if stage % 5 == 4 else 2


@pytest.fixture(scope="module")
def case(tmp_path_factory):
    return write_mixed_case(tmp_path_factory.mktemp("cases") / "uneven", load_blocks)


@pytest.fixture(scope="module")
def tables(case):
    return generate(case, case.parent / "tables", *OPTIONS)


@pytest.fixture(scope="module")
def noise(tables):
    return by_coordinates(tables["forward_noise"], "value")


@pytest.fixture(scope="module")
def source(server, case):
    source = replace(server, prefix="blocks")
    source.publish(case, *OPTIONS)
    return source


@pytest.fixture(scope="module")
def run(source):
    with source.connect() as connection, connection.open() as run:
        yield run


@pytest.fixture(scope="module")
def records(source):
    return list(source.records("forward"))


def vectors(blocks):
    return [
        ((block.iteration, scenario, stage), block.noise[row, column].tolist())
        for block in blocks
        for row, scenario in enumerate(block.scenarios)
        for column, stage in enumerate(block.stages)
    ]


def share(noise, rank=0, ranks=1, stages=range(STAGES)):
    return [
        ((iteration, scenario, stage), noise[iteration, scenario, stage])
        for iteration, count in ((1, PASSES), (2, PASSES), (0, SIMULATED))
        for scenario in range(rank * count // ranks, (rank + 1) * count // ranks)
        for stage in stages
    ]


def assert_ranks_make_the_run(run, noise, seed, monkeypatch):
    chance = random.Random(seed)
    for ranks in (
        1,
        chance.randint(2, SIMULATED),
        chance.randint(SIMULATED + 1, PASSES),
        PASSES + chance.randint(1, 9),
    ):
        monkeypatch.setattr(_run, "_BLOCK_BYTES", chance.choice([1, 30_000, 1 << 24]))
        # Both ways of fetching, and the limits that only a large run would reach.
        monkeypatch.setattr(_fetcher, "_LONGEST_SHORT_STRETCH", chance.choice([0, 10, 256]) if ranks > 1 else 0)
        monkeypatch.setattr(_cursors, "_SPARE_BYTES", chance.choice([0, 1 << 24]))
        monkeypatch.setattr(_gathering, "_BATCH_RECORDS", 7)
        for module in (_cursors, _fetcher):
            monkeypatch.setattr(module, "LONGEST_SKIP", chance.choice([1, 256]))
        stages = chance.choice([None, chance.sample(range(STAGES), chance.randint(1, 5))])
        together = []
        for rank in range(ranks):
            blocks = list(run.blocks(rank, ranks, stages))
            assert all(len(block.scenarios) for block in blocks)
            assert vectors(blocks) == share(noise, rank, ranks, stages or range(STAGES))
            together += vectors(blocks)
        assert sorted(together) == sorted(item for item in noise.items() if stages is None or item[0][2] in stages)


def test_ranks_make_the_run_as_the_publisher_wrote_it(run, noise, monkeypatch):
    assert_ranks_make_the_run(run, noise, 1, monkeypatch)


@pytest.mark.parametrize(("seed", "disorder"), [(2, "other run"), (3, "aborted"), (4, "out of order")])
def test_ranks_make_the_run_whatever_lies_inside_its_ranges(source, run, records, noise, seed, disorder, monkeypatch):
    chance = random.Random(seed)
    writer = Rewriter(source, f"busy{seed}", passes_per_part=chance.randint(2, 7))
    parts = writer.announce(RUN, run.manifest(), records)
    if disorder == "other run":
        negated = [(key, value | {"noise": [-x for x in value["noise"]]}) for key, value in records]
        writer.commit(parts + writer.announce(OTHER_RUN, run.manifest(), negated), mix=chance)
    elif disorder == "aborted":
        writer.commit(parts, mix=chance, abort_within=True)
    else:
        writer.commit([(run_id, index, chance.sample(part, len(part))) for run_id, index, part in parts[::-1]])

    with writer.server.connect() as connection, connection.open(RUN) as copy:
        assert_ranks_make_the_run(copy, noise, seed, monkeypatch)
        for key in chance.sample(sorted(noise), 20):
            assert copy.forward(*key).noise.tolist() == noise[key]


def test_ranks_follow_a_publisher_and_get_each_block_before_the_next_exists(source, run, records, noise):
    writer = Rewriter(source, "following", passes_per_part=PASSES)
    first, second, simulation = writer.announce(RUN, run.manifest() | {"status": "publishing"}, records)
    got_first = threading.Barrier(4, timeout=60)

    def work(rank):
        with connection.open(RUN, patience=60) as patient:
            blocks = patient.blocks(rank, 3)
            head = next(blocks)
            got_first.wait()
            return vectors([head, *blocks])

    with writer.server.connect() as connection, ThreadPoolExecutor(3) as workers:
        shares = workers.map(work, range(3))
        writer.commit([first])
        with connection.open(RUN) as impatient:
            blocks = impatient.blocks()
            assert next(blocks).iteration == 1
            with pytest.raises(afluente.IncompleteRunError, match=r"part 1 of following\.forward"):
                next(blocks)
        got_first.wait()
        writer.commit([simulation])
        writer.commit([second], abort_within=True)
        assert list(shares) == [share(noise, rank, 3) for rank in range(3)]


def test_block_keeps_the_order_given_and_pads_the_shorter_stages(run, tables, noise):
    scenarios, stages = [7, 2, 7], [16, 4, 0]
    block = run.block(2, scenarios, stages)

    assert (block.iteration, block.scenarios.tolist(), block.stages.tolist()) == (2, scenarios, stages)
    assert (block.noise.shape, block.values.loads_mw.shape, block.replayed) == ((3, 3, 4), (3, 3, 2, 3), {})
    inflows = by_coordinates(tables["inflows"], "value_m3s")
    power = {name: by_coordinates(tables[name], "value_mw") for name in ("loads", "ncs")}
    for row, column in np.ndindex(3, 3):
        key, blocks = (2, scenarios[row], stages[column]), load_blocks(stages[column])
        assert_array_equal(block.noise[row, column], noise[key])
        assert_array_equal(run.openings(key[2]).noise[block.opening[row, column]], noise[key])
        assert_array_equal(block.values.inflows_m3s[row, column], inflows[key])
        for name, table in power.items():
            padded = getattr(block.values, f"{name}_mw")[row, column]
            assert_array_equal(padded[:, :blocks].ravel(), table[key])
            assert np.isnan(padded[:, blocks:]).all()
            assert_array_equal(getattr(run.forward(*key).values, f"{name}_mw"), padded[:, :blocks])


def test_block_names_the_scenarios_replayed_and_may_be_empty(run, mixed, example):
    replayed = mixed.block(0).replayed
    assert list(replayed) == ["inflow"]
    assert replayed["inflow"].tolist() == [[scenario] * STAGES for scenario in range(3)]
    assert (run.block(1, []).noise.shape, run.block(1, stages=[]).noise.shape) == ((0, STAGES, 4), (PASSES, 0, 4))
    assert example.block(1).values is None
    with pytest.raises(ValueError, match="1 or more, not 0"):
        run.blocks(0, 0)


def test_passes_of_a_chain_have_no_node_and_weigh_the_same(run):
    assert (run.has_graph, run.iteration_limit, run.block(1).nodes, run.forward(1, 0, 0).node) == (False, 2, None, None)
    assert run.block(2, [7, 2]).probabilities.tolist() == [1 / PASSES] * 2
    assert run.block(0, [4]).probabilities.tolist() == [1 / SIMULATED]
    with pytest.raises(IndexError, match="has no policy graph: use openings"):
        run.branches(0)


def test_large_share_comes_as_several_blocks(run, monkeypatch):
    monkeypatch.setattr(_run, "_BLOCK_BYTES", 50_000)  # Four passes of 17 records of about 620 bytes.
    assert [len(block.scenarios) for block in run.blocks()] == [4, 4, 3, 4, 4, 3, 4, 1]


def test_only_the_offsets_of_a_share_are_asked_for(run, monkeypatch):
    asked = []
    scan = Fetcher.scan

    def note(self, topic, topic_id, stretches, *rest):
        stretches = list(stretches)
        asked.extend(stretch.last - stretch.first + 1 for stretch in stretches)
        return scan(self, topic, topic_id, stretches, *rest)

    monkeypatch.setattr(Fetcher, "scan", note)
    run.block(2, [4, 5])
    assert sum(asked) == 2 * STAGES


def test_next_block_is_read_while_the_caller_holds_this_one(source, monkeypatch):
    decoded = threading.Semaphore(0)
    columns = Decoder.columns
    monkeypatch.setattr(Decoder, "columns", lambda *arguments: (columns(*arguments), decoded.release())[0])
    with source.connect() as connection, connection.open() as run:
        blocks = run.blocks(stages=[0])
        assert next(blocks).iteration == 1
        assert [decoded.acquire(timeout=seconds) for seconds in (60, 60, 0.2)] == [True, True, False]


def reordered_with_a_new_field(schema):
    first, *others = schema["fields"]
    return schema | {"fields": [{"name": "note", "type": "string", "default": "x"}, *others, first]}


def newest_version(schema):
    """As a serializer that knows only the present classes writes a chain: with no node."""
    return json.loads((SCHEMAS / f"{schema['name']}.avsc").read_text("utf-8"))


def everything(run):
    def fields(item):
        return vars(item) | {"values": vars(item.values)}

    return [fields(item) for item in (*run.blocks(), *run.iter_forward(), run.forward(0, 2, 9))]


@pytest.mark.parametrize(
    ("prefix", "options"),
    [
        ("evolved", {"edit": reordered_with_a_new_field}),
        ("headers", {"edit": newest_version, "ids": header_schema_id_serializer}),
    ],
)
def test_confluents_deserializer_reads_other_writers_to_the_same_result(server, mixed, prefix, options, monkeypatch):
    records = [(key, value) for key, value in server.records("forward") if key["run"] == mixed.id]
    writer = Rewriter(server, prefix, passes_per_part=4, **options)
    writer.commit(writer.announce(RUN, mixed.manifest(), records))
    topics = []
    deserialize = AvroDeserializer.__call__

    def note(self, data, context):
        topics.append(context.topic)
        return deserialize(self, data, context)

    monkeypatch.setattr(AvroDeserializer, "__call__", note)
    with writer.server.connect() as connection, connection.open() as copy:
        np.testing.assert_equal(everything(copy), everything(mixed))
    assert topics.count(f"{prefix}.forward") >= 2 * len(records)
    assert "afluente.forward" not in topics


def test_openings_and_nodes_are_the_same_by_both_paths(connection, example_id, monkeypatch):
    def read():
        with connection.open(example_id) as run:
            nodes = [vars(node) | {"values": vars(node.values)} for node in run.nodes(2)]
            model = [vars(equation) | {"_law": vars(equation._law)} for equation in run.model()]
            return nodes, vars(run.openings(2)), model

    with monkeypatch.context() as patch:
        patch.delattr(Decoder, "_fill_generically")
        direct = read()
    monkeypatch.setattr(connection._link.decoder, "_is_own", lambda prefix, layout: False)
    np.testing.assert_equal(read(), direct)


def test_vector_of_another_length_is_refused(source, run, records):
    writer = Rewriter(source, "short", passes_per_part=PASSES)
    # As many bytes as a right one, so that only the arrays' counts tell.
    moved = [(k, v | {"noise": v["noise"][1:], "inflows_m3s": [0.0, *v["inflows_m3s"]]}) for k, v in records]
    writer.commit(writer.announce(RUN, run.manifest(), moved)[:1])
    with (
        writer.server.connect() as connection,
        connection.open() as copy,
        pytest.raises(afluente.UnavailableError, match=r"of short\.forward, partition 0, cannot be decoded"),
    ):
        copy.block(1, [0], [0])
