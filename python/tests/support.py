"""The command line, cases for it, and Confluent's client as it comes."""

import calendar
import csv
import json
import math
import random
import shutil
import subprocess
import time
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise
from pathlib import Path

from confluent_kafka import OFFSET_BEGINNING, Consumer, KafkaError, Producer, TopicPartition
from confluent_kafka.schema_registry import SchemaRegistryClient, prefix_schema_id_serializer
from confluent_kafka.schema_registry.avro import AvroDeserializer, AvroSerializer
from confluent_kafka.serialization import MessageField, SerializationContext

import afluente

ROOT = Path(__file__).resolve().parents[2]
LAUNCHER = ROOT / "afluente"
EXAMPLE_CASE = ROOT / "examples" / "sddp" / "case"
EXAMPLE_GRAPH = ROOT / "examples" / "sddp" / "graph"
SCHEMAS = ROOT / "schemas" / "src" / "main" / "avro"
MIXED_PAST_INFLOWS = {10: [120.0, 90.0], 4: [60.0, 70.0]}

# The example's May: mean 120 and 60, deviation a quarter of that, lags as in its past_inflows.
# North: 120 + 0.5 * 30/35 * (130 - 140) + 0.2 * 30/40 * (150 - 160).
# South: 60 + 0.6 * 15/16.25 * (58 - 65).
MAY_PREDICTION = [120 - 30 / 7 - 1.5, 60 - 63 / 16.25]
MAY_SIGMA = [0.77 * 30, 0.8 * 15]


def command(*arguments):
    done = subprocess.run([LAUNCHER, *arguments], capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    return done.stdout


def generate(case, out, *options):
    command("generate", case, "--out", out, "--format", "csv", *options)
    return {path.stem: list(csv.DictReader(path.read_text("utf-8").splitlines())) for path in out.glob("*.csv")}


def by_coordinates(rows, name, first_stage_id=100):
    """A column of a forward table, by (iteration, scenario, stage position)."""
    vectors = {}
    for row in rows:
        key = int(row["iteration"]), int(row["scenario_id"]), int(row["stage_id"]) - first_stage_id
        vectors.setdefault(key, []).append(float(row[name]))
    return vectors


@dataclass(frozen=True)
class Server:
    bootstrap: str
    registry_url: str
    prefix: str

    @property
    def flags(self):
        addresses = ["--bootstrap-server", self.bootstrap, "--schema-registry", self.registry_url]
        return [*addresses, "--prefix", self.prefix]

    def publish(self, case, *options):
        return json.loads(command("publish", case, *self.flags, *options, "--json"))["run"]

    def connect(self, **options):
        return afluente.connect(self.bootstrap, self.registry_url, prefix=self.prefix, **options)

    def registry(self):
        return SchemaRegistryClient({"url": self.registry_url})

    def records(self, name, *, follow=False):
        """Decoded keys and values up to the topic's end, or for as long as the caller asks."""
        decode = AvroDeserializer(self.registry())
        for message in self.messages(name, follow=follow):
            yield tuple(
                decode(data, SerializationContext(message.topic(), field, message.headers()))
                for data, field in ((message.key(), MessageField.KEY), (message.value(), MessageField.VALUE))
            )

    def messages(self, name, *, follow=False):
        topic = f"{self.prefix}.{name}"
        settings = {"group.id": "test", "enable.partition.eof": True, "fetch.wait.max.ms": 20}
        consumer = Consumer({"bootstrap.servers": self.bootstrap, **settings})
        try:
            unfinished = set(consumer.list_topics(topic, 30).topics[topic].partitions)
            consumer.assign([TopicPartition(topic, p, OFFSET_BEGINNING) for p in unfinished])
            deadline = time.monotonic() + 90
            while unfinished or follow:
                assert time.monotonic() < deadline, f"nothing more came on {topic}"
                message = consumer.poll(0.1)
                if message is None:
                    continue
                if message.error():
                    assert message.error().code() == KafkaError._PARTITION_EOF, message.error()
                    unfinished.discard(message.partition())
                    continue
                yield message
        finally:
            consumer.close()

    def wait_for(self, name, **key_fields):
        records = self.records(name, follow=True)
        return next(value for key, value in records if key_fields.items() <= key.items())


def may_noise(inflows):
    return [(a - d) / s for a, d, s in zip(inflows, MAY_PREDICTION, MAY_SIGMA, strict=True)]


def observe(server, key, value, schema_id_serializer=prefix_schema_id_serializer):
    """Registers the project's schema files, as a producer with default settings does."""
    topic, headers = f"{server.prefix}.observations", []
    key_bytes, value_bytes = (
        AvroSerializer(
            server.registry(),
            (SCHEMAS / f"Observation{name}.avsc").read_text("utf-8"),
            conf={"schema.id.serializer": schema_id_serializer},
        )(datum, SerializationContext(topic, field, headers))
        for name, datum, field in (("Key", key, MessageField.KEY), ("Value", value, MessageField.VALUE))
    )
    producer = Producer({"bootstrap.servers": server.bootstrap})
    producer.produce(topic, value_bytes, key_bytes, headers=headers)
    assert producer.flush(30) == 0
    return headers


def write_wide_case(directory):
    """4,000 forward vectors of 1 kB, which make several parts."""
    hydros = range(120)
    files = {
        "config.json": _config(passes=50, iterations=20),
        "stages.json": _stages([(date(2031, m, 1), m - 1) for m in range(1, 6)]),
        "system/hydros.json": {"hydros": [{"id": hydro} for hydro in hydros]},
        "scenarios/inflow_seasonal_stats.csv": ["hydro_id,stage_id,mean_m3s,std_m3s"]
        + [f"{hydro},{stage},100,10" for hydro in hydros for stage in range(4)],
    }
    return _write(directory, files)


def write_mixed_case(directory, load_blocks=lambda position: 2):
    """Weeks, months and quarters, ids from 100, all three classes, and an external simulation."""
    weeks = [date(2031, 1, 11) + timedelta(weeks=week) for week in range(7)]
    starts = [(day, day.month - 1) for day in weeks]
    starts += [(date(2031, m, 1), m - 1) for m in range(3, 10)]
    starts += [(date(2031, 10, 1), 15), *((date(2032, m, 1), 12 + m // 3) for m in (1, 4, 7))]
    ids = range(100, 100 + len(starts) - 1)
    simulation = {"scenario_source": {"inflow": {"scheme": "external"}}, "num_scenarios": 3}
    recent = {"start_date": "2031-01-01", "end_date": "2031-01-11", "value_m3s": 150.0}
    factors = [{"block_id": 0, "factor": 1.25}, {"block_id": 1, "factor": 0.75}]
    pair = [{"type": "inflow", "id": 4}, {"type": "inflow", "id": 10}]
    group = {"name": "rivers", "entities": pair, "matrix": [[1, 0.5], [0.5, 1]]}
    files = {
        "config.json": _config(passes=3, iterations=2) | {"simulation": simulation | {"enabled": True}},
        "stages.json": _stages(starts, ids[0], load_blocks),
        "initial_conditions.json": {
            "past_inflows": [{"hydro_id": hydro, "values_m3s": lags} for hydro, lags in MIXED_PAST_INFLOWS.items()],
            "recent_observations": [recent | {"hydro_id": hydro} for hydro in (4, 10)],
        },
        "system/hydros.json": {"hydros": [{"id": 10, "name": "Três Quedas"}, {"id": 4}]},
        "system/buses.json": {"buses": [{"id": 1}, {"id": 2}]},
        "system/non_controllable_sources.json": {
            "non_controllable_sources": [{"id": 7, "bus_id": 1, "max_generation_mw": 50.0}]
        },
        "scenarios/correlation.json": {"method": "spectral", "profiles": {"default": {"correlation_groups": [group]}}},
        "scenarios/load_factors.json": {"load_factors": [{"bus_id": 2, "stage_id": 101, "block_factors": factors}]},
        "scenarios/inflow_seasonal_stats.csv": ["hydro_id,stage_id,mean_m3s,std_m3s"]
        + [f"{h},{s},{s + h},{s - 85}" for h in (4, 10) for s in ids],
        "scenarios/inflow_ar_coefficients.csv": ["hydro_id,stage_id,lag,coefficient,residual_std_ratio"]
        + [f"{h},{s},{lag},{0.4 / lag},0.8" for h in (4, 10) for s in ids for lag in (1, 2)],
        "scenarios/load_seasonal_stats.csv": ["bus_id,stage_id,mean_mw,std_mw"]
        + [f"{bus},{s},300,{std}" for bus, std in ((1, 0), (2, 20)) for s in ids],
        "scenarios/non_controllable_stats.csv": ["ncs_id,stage_id,mean,std"] + [f"7,{s},0.5,0.05" for s in ids],
        "scenarios/external_inflow_scenarios.csv": ["stage_id,scenario_id,hydro_id,value_m3s"]
        + [f"{s},{k},{h},{90 + s * (k + h) % 37}" for s in ids for k in range(3) for h in (4, 10)],
    }
    return _write(directory, files)


def write_multiplicative_case(directory):
    """The example solver's case, fitted to a skewed and persistent record instead of its given model."""
    shutil.copytree(EXAMPLE_CASE, directory, ignore=shutil.ignore_patterns("inflow_*", "correlation.json"))
    draws, rows = random.Random(5), ["hydro_id,date,value_m3s"]
    for hydro, median in ((1, 105), (2, 55)):
        anomaly = 0.0
        for month in range(40 * 12):
            anomaly = 0.7 * anomaly + 0.35 * draws.gauss(0, 1)
            rows.append(f"{hydro},{date(1990 + month // 12, month % 12 + 1, 1)},{median * math.exp(anomaly):.2f}")
    estimation = {"max_order": 2, "noise": "multiplicative", "correlation": "flows"}
    config = _config(passes=6, iterations=15) | {"estimation": estimation}
    config["simulation"] = {"enabled": True, "num_scenarios": 1}
    return _write(directory, {"config.json": config, "scenarios/inflow_history.csv": rows})


def write_year_case(directory):
    """The example solver's case over all twelve months, so that its horizon can move. Its tree has 8 leaves."""
    shutil.copytree(EXAMPLE_CASE, directory)
    stages = json.loads((directory / "stages.json").read_text("utf-8"))
    starts = [date(2031 + month // 12, month % 12 + 1, 1) for month in range(4, 17)]
    stages["stages"] = [
        {"id": at, "start_date": str(start), "end_date": str(end), "season_id": start.month - 1}
        | {"num_scenarios": 2 if at in (0, 2, 6) else 1}
        for at, (start, end) in enumerate(pairwise(starts))
    ]
    means = {
        (h, s): base * (1 + 0.3 * math.cos(s * math.pi / 6)) for h, base in ((1, 110), (2, 55)) for s in range(-2, 12)
    }
    files = {
        "config.json": _config(passes=3, iterations=12),
        "stages.json": stages,
        "scenarios/inflow_seasonal_stats.csv": ["hydro_id,stage_id,mean_m3s,std_m3s"]
        + [f"{h},{s},{mean:.1f},{mean / 5:.1f}" for (h, s), mean in means.items()],
        "scenarios/inflow_ar_coefficients.csv": ["hydro_id,stage_id,lag,coefficient,residual_std_ratio"]
        + [f"{h},{s},{lag},{0.4 / lag},0.8" for h in (1, 2) for s in range(12) for lag in (1, 2)],
        "scenarios/load_seasonal_stats.csv": ["bus_id,stage_id,mean_mw,std_mw"] + [f"1,{s},230,12" for s in range(12)],
    }
    return _write(directory, files)


def write_graph_case(directory, nodes, edges, training, simulation, phi=0.0):
    """One hydro from January to March 2025, with mean 100 and deviation 20, and a load of 170 MW.

    A node is its id, its stage, and its external inflow or None. An edge is two ids and a probability.
    """
    stages = _stages([(date(2025, m, 1), m - 1) for m in range(1, 5)], load_blocks=lambda position: 1)
    declared, external = [], []
    for node, stage, inflow in nodes:
        declared.append({"id": node, "stage_id": stage})
        if inflow is not None:
            scenario = sum(each["stage_id"] == stage for each in declared) - 1
            declared[-1] |= {"scenario_id": scenario, "label": f"{inflow} m³/s"}
            external.append(f"{stage},{scenario},0,{inflow}")
    transitions = [dict(zip(("source_id", "target_id", "probability"), edge, strict=True)) for edge in edges]
    stages["policy_graph"] = {"type": "finite_horizon", "nodes": declared, "transitions": transitions}
    for stage in stages["stages"]:
        del stage["num_scenarios"]
        stage |= {} if external else {"num_openings": 3}
    source = {"seed": 1, "inflow": {"scheme": "external" if external else "in_sample"}}
    limit = {"type": "iteration_limit", "limit": 8}
    files = {
        "config.json": {
            "training": {"tree_seed": 42, "stopping_rules": [limit], "scenario_source": source, "selection": training},
            "simulation": {"enabled": True, "selection": simulation},
        },
        "stages.json": stages,
        "system/hydros.json": {"hydros": [{"id": 0}]},
        "system/buses.json": {"buses": [{"id": 0}]},
        "scenarios/inflow_seasonal_stats.csv": ["hydro_id,stage_id,mean_m3s,std_m3s"]
        + [f"0,{s},100,20" for s in range(3)],
        "scenarios/load_seasonal_stats.csv": ["bus_id,stage_id,mean_mw,std_mw"] + [f"0,{s},170,0" for s in range(3)],
    }
    if external:
        files["scenarios/external_inflow_scenarios.csv"] = ["stage_id,scenario_id,hydro_id,value_m3s", *external]
    if phi:
        files["initial_conditions.json"] = {"past_inflows": [{"hydro_id": 0, "values_m3s": [100.0]}]}
        files["scenarios/inflow_ar_coefficients.csv"] = ["hydro_id,stage_id,lag,coefficient"]
        files["scenarios/inflow_ar_coefficients.csv"] += [f"0,{s},1,{phi}" for s in range(3)]
    return _write(directory, files)


def _config(passes, iterations):
    limit = {"type": "iteration_limit", "limit": iterations}
    return {"training": {"forward_passes": passes, "stopping_rules": [limit]}}


def _stages(starts, first_id=0, load_blocks=lambda position: 2):
    """`starts` holds each stage's first day and season, and then the day after the last stage."""
    spans = [(m, m) for m in range(1, 13)] + [(m, m + 2) for m in (1, 4, 7, 10)]
    seasons = [
        {"id": season, "label": f"S{season}", "month_start": first, "month_end": last}
        | {"day_start": 1, "day_end": calendar.monthrange(2000, last)[1]}
        for season, (first, last) in enumerate(spans)
    ]
    stages = [
        {"id": first_id + at, "start_date": str(start), "end_date": str(end), "season_id": season}
        | {"num_scenarios": 2 + season % 3}
        | {"blocks": [{"id": b, "name": f"B{b}", "hours": 84} for b in range(load_blocks(at))]}
        for at, ((start, season), (end, _)) in enumerate(pairwise(starts))
    ]
    return {"season_definitions": {"cycle_type": "custom", "seasons": seasons}, "stages": stages}


def _write(directory, files):
    for name, content in files.items():
        (directory / name).parent.mkdir(parents=True, exist_ok=True)
        text = json.dumps(content) if name.endswith(".json") else "\n".join(content) + "\n"
        (directory / name).write_text(text, encoding="utf-8")
    return directory
