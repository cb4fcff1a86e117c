"""Runs the commands of docs/tutorial.md in an empty folder, and compares what they print with the page."""

import json
import os
import re
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

from support import LAUNCHER, ROOT

STEP = re.compile(r"```sh\n(.*?)```\n(?:\n```text\n(.*?)```)?", re.DOTALL)


def pattern(shown):
    """Three dots stand for any text. Only two decimals of a long number count, since solvers round differently."""
    pieces = [re.escape(piece.strip("\n")) for piece in shown.split("...")]
    return re.sub(r"(?<=\\\.\d\d)\d{3,}", r"\\d+", ".*".join(pieces))


def start_server(folder, stack):
    """On free ports. Returns what stands for the page's default addresses."""
    command = [LAUNCHER, "serve", "--kafka-port", "0", "--registry-port", "0", "--json"]
    process = stack.enter_context(subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True))
    stack.callback(process.terminate)
    ready = json.loads(process.stdout.readline())
    kafka, registry = ready["bootstrap_server"], ready["schema_registry"]
    return {
        "localhost:9092": kafka,
        "http://localhost:8081": registry,
        "sddp.py": f"sddp.py --bootstrap-server {kafka} --schema-registry {registry}",
    }


def test_the_commands_print_what_the_page_shows(tmp_path):
    (tmp_path / "afluente").symlink_to(LAUNCHER)
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    steps = STEP.findall((ROOT / "docs" / "tutorial.md").read_text("utf-8"))
    addresses, variables, compared = {}, "", 0

    with ExitStack() as stack:
        for commands, shown in steps:
            if commands == "./afluente serve\n":
                addresses = start_server(tmp_path, stack)
            elif "pip install" not in commands:  # The tests' own environment has those packages.
                script = variables + commands
                for default, actual in addresses.items():
                    script = script.replace(default, actual)
                variables += "".join(re.findall(r"(?m)^\w+=\w+\n", commands))
                shell = ["bash", "-euo", "pipefail", "-c", script]
                done = subprocess.run(shell, cwd=tmp_path, env=environment, capture_output=True, text=True, timeout=180)
                assert done.returncode == 0, f"{commands}\n{done.stderr}"
                if shown:
                    assert re.fullmatch(pattern(shown), done.stdout.strip("\n"), re.DOTALL), done.stdout
                    compared += 1

    assert compared == 7
