"""Runs the commands of docs/tutorial.md in an empty folder, and compares what they print with the page."""

import json
import os
import re
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

from support import LAUNCHER, ROOT

# Commands, their output, or both. Output that stands alone is the following solver's.
STEP = re.compile(r"(?=```)(?:```sh\n(.*?)```\n\n?)?(?:```text\n(.*?)```)?", re.DOTALL)


def pattern(shown):
    """Three dots stand for any text. Only two decimals of a long number count, since solvers round differently."""
    pieces = [re.escape(piece.strip("\n")) for piece in shown.split("...")]
    return re.sub(r"(?<=\\\.\d\d)\d{3,}", r"\\d+", ".*".join(pieces))


def start_server(commands, folder, stack):
    """On free ports. Returns what stands for the page's default addresses."""
    command = [*commands.split(), "--kafka-port", "0", "--registry-port", "0", "--json"]
    process = stack.enter_context(subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True))
    stack.callback(process.terminate)
    ready = json.loads(process.stdout.readline())
    kafka, registry = ready["bootstrap_server"], ready["schema_registry"]
    return f"sddp.py --bootstrap-server {kafka} --schema-registry {registry}"


def next_plan(solver):
    lines = []
    for line in solver.stdout:
        lines.append(line)
        if "Each reservoir starts with" in line:
            break
    return "".join(lines)


def test_the_commands_print_what_the_page_shows(tmp_path):
    (tmp_path / "afluente").symlink_to(LAUNCHER)
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    steps = [step for step in STEP.findall((ROOT / "docs" / "tutorial.md").read_text("utf-8")) if any(step)]
    solver_there, solver, compared = "sddp.py", None, 0

    with ExitStack() as server, ExitStack() as follower:
        for commands, shown in steps:
            script = commands.replace("sddp.py", solver_there)
            if commands.startswith("./afluente serve"):
                server.close()
                solver_there = start_server(commands, tmp_path, server)
                continue
            if "pip install" in commands:  # The tests' own environment has those packages.
                continue
            if "--follow" in commands:
                words = ["timeout", "180", *script.split()]
                solver = subprocess.Popen(words, cwd=tmp_path, env=environment, stdout=subprocess.PIPE, text=True)
                follower.callback(follower.enter_context(solver).terminate)
            if "--follow" in commands or not commands:
                printed = next_plan(solver)
            else:
                shell = ["bash", "-euo", "pipefail", "-c", script]
                done = subprocess.run(shell, cwd=tmp_path, env=environment, capture_output=True, text=True, timeout=180)
                assert done.returncode == 0, f"{commands}\n{done.stderr}"
                printed = done.stdout
            if shown:
                assert re.fullmatch(pattern(shown), printed.strip("\n"), re.DOTALL), printed
                compared += 1

    assert compared == 9
