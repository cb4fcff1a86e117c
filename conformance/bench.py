"""Runs both programs on a case."""

import itertools
import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import cobre

from conformance.case import Case
from conformance.case_files import NEW, write_case
from conformance.outcome import AfluenteOutcome, CobreOutcome

REPOSITORY = Path(__file__).resolve().parent.parent


class RefusedError(Exception):
    """One of the programs did not run a case."""


class Bench:
    """The installed Cobre release and this checkout's Afluente, with a folder for their files."""

    def __init__(self, folder: Path, shared: Path) -> None:
        self.release: str = cobre.__version__
        self.shared = shared
        self._folder = folder
        self._numbers = itertools.count(1)

    @property
    def new(self) -> bool:
        return self.release == NEW

    def write(self, case: Case) -> Path:
        return write_case(case, self.release, self._fresh("case"))

    def write_with_tree(self, case: Case, export: AfluenteOutcome) -> Path:
        """Writes the case with a tree that Afluente exported as its supplied one."""
        source = {"openings": {"source": "file"}} if self.new else None
        directory = self.write(replace(case, training_source=source))
        shutil.copy(export.tables / "noise_openings.parquet", directory / "scenarios")
        return directory

    def both(self, case: Case) -> tuple[CobreOutcome, AfluenteOutcome]:
        """Gives the very same files to both programs."""
        directory = self.write(case)
        return self.cobre(case, directory), self.afluente(case, directory)

    def cobre(self, case: Case, directory: Path | None = None) -> CobreOutcome:
        out = self._fresh("cobre")
        lower_bound = None
        try:
            study = cobre.Study(directory or self.write(case), out)
            if case.simulated_scenarios:
                policy = study.train()
                study.simulate(policy)
                lower_bound = policy.final_lower_bound
        except cobre.errors.CobreError as error:
            raise RefusedError(f"Cobre: {error}") from error
        return CobreOutcome(case, out / "stochastic", lower_bound)

    def cobre_refusal(self, case: Case) -> str:
        """Cobre's reason for not running the case; empty where it does run it."""
        try:
            self.cobre(case)
        except RefusedError as refusal:
            return str(refusal)
        return ""

    def afluente(self, case: Case, directory: Path | None = None) -> AfluenteOutcome:
        out = self._fresh("afluente")
        arguments = ["generate", str(directory or self.write(case)), "--out", str(out), "--values"]
        done = subprocess.run([REPOSITORY / "afluente", *arguments], capture_output=True, text=True)
        if done.returncode != 0:
            raise RefusedError(f"Afluente, exit code {done.returncode}: {done.stderr.strip()}")
        return AfluenteOutcome(case, out)

    def _fresh(self, name: str) -> Path:
        return self._folder / f"{next(self._numbers)}-{name}"
