"""Reads what Cobre and Afluente wrote into one shape: numbers by their keys."""

import json
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import pyarrow.compute as pc
import pyarrow.parquet as pq

from conformance.case import Case

type Key = tuple[int, ...]
type Values = Mapping[Key, float]


def read_values(path: Path, keys: str, value: str, *, phase: str | None = None) -> Values:
    table = pq.ParquetFile(path).read()
    if phase:
        table = table.filter(pc.equal(table["phase"], phase))
    key_columns = [table[name].to_pylist() for name in keys.split()]
    return dict(zip(zip(*key_columns, strict=True), table[value].to_pylist(), strict=True))


def where(values: Values, wanted: Callable[..., bool]) -> Values:
    """The entries whose key, passed as separate arguments, is wanted."""
    return {key: value for key, value in values.items() if wanted(*key)}


@dataclass(frozen=True)
class Outcome(ABC):
    case: Case
    tables: Path
    """The folder of the tables that both programs write."""

    def tree(self, table: str = "noise_openings") -> Values:
        """By (stage id, opening, slot)."""
        return read_values(self.tables / f"{table}.parquet", "stage_id opening_index entity_index", "value")

    def stats(self, column: str) -> Values:
        return self._model_column("inflow_seasonal_stats", "hydro_id stage_id", column)

    def ar(self, column: str = "coefficient") -> Values:
        return self._model_column("inflow_ar_coefficients", "hydro_id stage_id lag", column)

    def annual(self, column: str) -> Values:
        table = "inflow_annual_component", "hydro_id stage_id"
        # Cobre also writes rows of zeros for a constant hydro, which has no annual term.
        std = self._model_column(*table, "annual_std_m3s")
        return where(self._model_column(*table, column), lambda *key: std[key] > 0)

    def correlation(self) -> Values:
        """By (stage id, hydro, hydro), for the first stage of each season."""
        document = json.loads((self.tables / "correlation.json").read_text(encoding="utf-8"))
        schedule = {row["stage_id"]: row["profile_name"] for row in document.get("schedule", [])}
        stages = {stage.season: stage.id for stage in reversed(self.case.stages)}.values()
        return {
            (stage, first["id"], second["id"]): rho
            for stage in stages
            for group in document["profiles"][schedule.get(stage, "default")]["correlation_groups"]
            for first, row in zip(group["entities"], group["matrix"], strict=True)
            for second, rho in zip(group["entities"], row, strict=True)
        }

    @abstractmethod
    def inflows(self) -> Values:
        """Simulated, by (scenario, stage id, hydro)."""

    @abstractmethod
    def loads(self) -> Values:
        """Simulated, by (scenario, stage id, bus, block)."""

    @abstractmethod
    def ncs(self) -> Values:
        """Simulated, by (scenario, stage id, source, block)."""

    @abstractmethod
    def nodes(self) -> Values:
        """The node that a simulated pass visits, by (scenario, stage id)."""

    @abstractmethod
    def probabilities(self) -> Values:
        """Of the passes of an enumerated simulation, by (scenario,)."""

    def _model_column(self, table: str, keys: str, column: str) -> Values:
        # Rows before the study only give lags their statistics: simulated inflows test those.
        values = read_values(self.tables / f"{table}.parquet", keys, column)
        return where(values, lambda _, stage, *__: stage >= self.case.stages[0].id)


@dataclass(frozen=True)
class CobreOutcome(Outcome):
    lower_bound: float | None
    """None where the case asked for no simulation, so that nothing was trained."""

    def tree(self, table: str = "noise_openings") -> Values:
        # Cobre exports stage positions under the name stage_id.
        stages = self.case.stages
        return {(stages[at].id, *rest): value for (at, *rest), value in super().tree(table).items()}

    def inflows(self) -> Values:
        return self._simulated("hydros", "hydro_id", "incremental_inflow_m3s")

    def loads(self) -> Values:
        return self._simulated("buses", "bus_id block_id", "load_mw")

    def ncs(self) -> Values:
        return self._simulated("non_controllables", "non_controllable_id block_id", "available_mw")

    def nodes(self) -> Values:
        return read_values(self._simulation / "paths.parquet", "scenario_id stage_id", "node_id")

    def probabilities(self) -> Values:
        return read_values(self._simulation / "scenario_summary.parquet", "scenario_id", "probability")

    @property
    def _simulation(self) -> Path:
        return self.tables.parent / "simulation"

    def _simulated(self, table: str, keys: str, column: str) -> Values:
        return {
            (int(folder.name.removeprefix("scenario_id=")), *key): value
            for folder in (self._simulation / table).iterdir()
            for key, value in read_values(folder / "data.parquet", f"stage_id {keys}", column).items()
        }


@dataclass(frozen=True)
class AfluenteOutcome(Outcome):
    def inflows(self) -> Values:
        return self._simulated("inflows", "hydro_id", "value_m3s")

    def loads(self) -> Values:
        return self._simulated("loads", "bus_id block_id", "value_mw")

    def ncs(self) -> Values:
        return self._simulated("ncs", "ncs_id block_id", "value_mw")

    def nodes(self) -> Values:
        return self._simulated("forward_nodes", "", "node_id")

    def probabilities(self) -> Values:
        return {key[:1]: weight for key, weight in self._simulated("forward_nodes", "", "probability").items()}

    def reach(self, stage: int) -> Values:
        """The probability of each node of a tree's stage, by (node id,)."""
        rows = read_values(self.tables / "tree_nodes.parquet", "stage_id node_id", "probability")
        return {key[1:]: probability for key, probability in rows.items() if key[0] == stage}

    def noise_by_slot(self) -> Values:
        """Simulated, by (scenario, stage id, slot)."""
        return self._simulated("forward_noise", "entity_index", "value")

    def simulated_noise(self, entity_class: str) -> Values:
        """By (scenario, stage id, entity)."""
        slots = json.loads((self.tables / "manifest.json").read_text("utf-8"))["slots"]
        entities = {slot["entity_index"]: slot["id"] for slot in slots if slot["class"] == entity_class}
        noise = self.noise_by_slot()
        return {(*key[:2], entities[key[2]]): value for key, value in noise.items() if key[2] in entities}

    def inverted(self, column: str) -> Values:
        """The `value` or `noise` of a run with one source, by (scenario id, stage id, entity)."""
        path = self.tables / "inverted_noise.parquet"
        return read_values(path, "scenario_id stage_id entity_id", column)

    def warns_of(self, *words: str) -> bool:
        """Whether one line of the validation report holds all the words."""
        lines: Sequence[str] = (self.tables / "validation.json").read_text("utf-8").splitlines()
        return any(all(word in line for word in words) for line in lines)

    def _simulated(self, table: str, keys: str, column: str) -> Values:
        path = self.tables / f"{table}.parquet"
        return read_values(path, f"scenario_id stage_id {keys}", column, phase="simulation")
