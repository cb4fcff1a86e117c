"""A trajectory's values and noise: the run's own, and those of a feed."""

import csv
from dataclasses import replace

import pytest
from confluent_kafka import OFFSET_END, Producer, TopicPartition
from estate import admin_of, finish, mirror, until
from numpy.testing import assert_allclose, assert_array_equal
from support import may_noise, observe

import afluente


def test_own_trajectory_has_the_cases_values_and_the_noise_that_realises_them(mixed, mixed_case):
    rows = csv.DictReader((mixed_case / "scenarios" / "external_inflow_scenarios.csv").read_text("utf-8").splitlines())
    given = {(int(r["scenario_id"]), int(r["stage_id"]), int(r["hydro_id"])): float(r["value_m3s"]) for r in rows}
    for scenario in (0, 2):
        trajectory = mixed.inverted("external", scenario)
        expected = [[given[scenario, 100 + stage, hydro] for hydro in (4, 10)] for stage in range(mixed.stage_count)]
        assert trajectory.entity_ids.tolist() == [4, 10]
        assert trajectory.values.tolist() == expected
        for hydro in mixed.model()[:2]:
            assert_allclose(hydro.realise(trajectory.noise[:, hydro.slot]), trajectory.values[:, hydro.slot])


def test_trajectory_that_the_run_cannot_have_is_named(mixed, example):
    with pytest.raises(IndexError, match="no inflow scenario 3 of source 'external'"):
        mixed.inverted("external", 3)
    with pytest.raises(IndexError, match="no ncs that takes noise"):
        example.inverted("feed", 0, entity_class="ncs")
    with pytest.raises(ValueError, match="one of inflow, load, ncs"):
        example.inverted("feed", 0, entity_class="hydro")


def test_live_trajectory_grows_and_one_that_has_lost_a_stage_fails(server, example, mixed_id):
    def feed(entity_class, entity, first, values):
        key = {"run": example.id, "entity_class": entity_class, "source": "feed", "scenario_id": 5}
        observe(server, key | {"entity_id": entity}, {"first_stage_position": first, "values": values})

    def after(stages, **options):
        until(lambda: len(example.inverted("feed", 5, **options).values) >= stages)
        return example.inverted("feed", 5, **options)

    assert after(0).noise.shape == (0, 2)
    feed("inflow", 1, 0, [140.0, 90.0, 85.0])
    feed("inflow", 2, 0, [50.0])
    feed("load", 1, 0, [246.0])
    assert_allclose(after(1).noise, [may_noise([140.0, 50.0])], rtol=1e-12)
    assert_allclose(after(1, entity_class="load").noise, [[(246 - 240) / 12]])
    feed("inflow", 2, 1, [51.0, 52.0])
    assert_array_equal(after(3).values, [[140, 50], [90, 51], [85, 52]])
    assert len(example.inverted("feed", 6).values) == 0

    site = replace(server, prefix="holes")
    mirror(server, site, ["runs", "inverted"])
    with site.connect() as kafka, kafka.open(example.id) as live, kafka.open(mixed_id) as own:
        assert len(live.inverted("feed", 5).values) == 3
        admin = admin_of(site)
        finish(admin.delete_records([TopicPartition("holes.inverted", 1, OFFSET_END)]))
        for ask in (lambda: live.inverted("feed", 5), lambda: own.inverted("external", 0)):
            with pytest.raises(afluente.ExpiredRunError, match=r"gone from holes\.inverted"):
                ask()

        deleter = Producer({"bootstrap.servers": site.bootstrap})
        deleter.produce("holes.runs", None, next(m.key() for m in site.messages("runs") if live.id.encode() in m.key()))
        assert deleter.flush(60) == 0
        with pytest.raises(afluente.ExpiredRunError, match="list of runs"):
            live.inverted("feed", 6)
