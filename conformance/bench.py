"""Runs both programs on a case."""

import importlib
import itertools
import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

from conformance.case import Case
from conformance.case_files import write_case
from conformance.outcome import AfluenteOutcome, CobreOutcome
from conformance.releases import Release

REPOSITORY = Path(__file__).resolve().parent.parent


class RefusedError(Exception):
    """One of the programs did not run a case."""


class NoDataError(Exception):
    """A folder of the reference data is absent."""


class Bench:
    """An installed release and this checkout's Afluente, with a folder for their files.

    Here and in the checks, `cobre` is that release, also where it is Novomodelo.
    """

    def __init__(self, release: Release, folder: Path, shared: Path) -> None:
        self.release = release
        self._program = importlib.import_module(release.program.lower())
        if self._program.__version__ != release.value:
            raise ImportError(f"{release} is needed, and {self._program.__version__} is installed")
        self._shared = shared
        self._folder = folder
        self._numbers = itertools.count(1)

    @property
    def new(self) -> bool:
        """Whether the release is 0.18 or later."""
        return self.release is not Release.OLD

    @property
    def novomodelo(self) -> bool:
        return self.release is Release.NOVOMODELO

    def data(self, name: str) -> Path:
        folder = self._shared / "data" / name
        if not folder.is_dir():
            raise NoDataError(folder)
        return folder

    def write(self, case: Case) -> Path:
        return write_case(case, self.release, self.fresh("case"))

    def write_with_tree(self, case: Case, export: AfluenteOutcome, table: str = "noise_openings") -> Path:
        """Writes the case with a tree that Afluente exported as its supplied one."""
        source = {"openings": {"source": "file"}} if self.new else None
        directory = self.write(replace(case, training_source=source))
        shutil.copy(export.tables / f"{table}.parquet", directory / "scenarios" / "noise_openings.parquet")
        return directory

    def both(self, case: Case) -> tuple[CobreOutcome, AfluenteOutcome]:
        """Gives the very same files to both programs."""
        directory = self.write(case)
        return self.cobre(case, directory), self.afluente(case, directory)

    def cobre(self, case: Case, directory: Path | None = None) -> CobreOutcome:
        out = self.fresh("cobre")
        lower_bound = None
        try:
            study = self._program.Study(directory or self.write(case), out)
            if case.simulated_scenarios:
                policy = study.train()
                study.simulate(policy)
                lower_bound = policy.final_lower_bound
        except getattr(self._program.errors, f"{self.release.program}Error") as error:
            raise RefusedError(f"{self.release.program}: {error}") from error
        return CobreOutcome(case, out / "stochastic", lower_bound)

    def cobre_refusal(self, case: Case, directory: Path | None = None) -> str:
        """Cobre's reason for not running the case; empty where it does run it."""
        try:
            self.cobre(case, directory)
        except RefusedError as refusal:
            return str(refusal)
        return ""

    def afluente(self, case: Case, directory: Path | None = None, *, flags: str = "") -> AfluenteOutcome:
        out = self.fresh("afluente")
        arguments = ["generate", str(directory or self.write(case)), "--out", str(out), "--values", *flags.split()]
        done = subprocess.run([REPOSITORY / "afluente", *arguments], capture_output=True, text=True)
        if done.returncode != 0:
            raise RefusedError(f"Afluente, exit code {done.returncode}: {done.stderr.strip()}")
        return AfluenteOutcome(case, out)

    def afluente_refusal(self, case: Case) -> str:
        try:
            self.afluente(case)
        except RefusedError as refusal:
            return str(refusal)
        return ""

    def fresh(self, name: str) -> Path:
        """A path that nothing has used."""
        return self._folder / f"{next(self._numbers)}-{name}"
