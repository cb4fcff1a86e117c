"""Trains a policy with processes that share a run's forward passes."""

import signal
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from itertools import groupby, takewhile
from multiprocessing import Pipe, get_context
from multiprocessing.connection import Connection

from policy import Cut, Policy, SolverError

import afluente


@dataclass(frozen=True)
class Source:
    """Where any process finds the runs."""

    bootstrap_server: str
    schema_registry: str
    prefix: str
    patience: float

    def connect(self) -> afluente.Connection:
        return afluente.connect(self.bootstrap_server, self.schema_registry, prefix=self.prefix)


def train(policy: Policy, run: afluente.Run, source: Source, processes: int) -> Iterator[float]:
    """Adds cuts to the policy, and yields the lower bound after each iteration."""
    ranks = min(processes, run.forward_passes)
    with ExitStack() as stack:
        workers = [start(stack, source, run.id, rank, ranks) for rank in range(ranks)]
        news = dict.fromkeys(workers, policy.cuts)
        idle = 0
        for _ in range(run.iteration_limit):
            cuts = trade(news)
            for worker in workers:
                news[worker] = [cut for other in workers if other is not worker for cut in cuts[other]]
                policy.add(cuts[worker])
            yield policy.lower_bound()
            # Once every worker has been along every path and found no cut, the bound is the optimum.
            idle = 0 if any(cuts.values()) else idle + 1
            if policy.repeats and idle == ranks:
                return


def start(stack: ExitStack, source: Source, run_id: str, rank: int, ranks: int) -> Connection:
    """Starts a worker, which ends with the stack."""
    ours, theirs = Pipe()
    # A Kafka client does not survive a fork, so each worker starts afresh and opens the run itself.
    process = get_context("spawn").Process(target=work, args=(source, run_id, rank, ranks, theirs), daemon=True)
    handler = signal.signal(signal.SIGINT, signal.SIG_IGN)  # The worker inherits this, and leaves Ctrl-C to us.
    process.start()
    signal.signal(signal.SIGINT, handler)
    stack.callback(process.terminate)
    theirs.close()
    return stack.enter_context(ours)


def trade(news: dict[Connection, list[Cut]]) -> dict[Connection, list[Cut]]:
    """Gives each worker the cuts that it lacks, and returns those of its next iteration."""
    for worker, cuts in news.items():
        with suppress(ConnectionError):  # One that has stopped may have left the cause to be read.
            worker.send(cuts)
    try:
        answers = {worker: worker.recv() for worker in news}
    except (EOFError, ConnectionError):
        raise SolverError("A worker stopped before the last iteration.") from None
    for answer in answers.values():
        if isinstance(answer, Exception):
            raise answer
    return answers


def work(source: Source, run_id: str, rank: int, ranks: int, parent: Connection) -> None:
    """Solves one rank's passes of each iteration, and trades its cuts for those of the other ranks."""
    with suppress(EOFError, ConnectionError):  # The parent is gone.
        try:
            with source.connect() as kafka, kafka.open(run_id, patience=source.patience) as run:
                policy = Policy(run)
                for turn in range(run.iteration_limit if policy.repeats else 1):
                    # Workers may break a tie in different ways, so each must in turn try its own on all the paths.
                    share = run.blocks((rank + turn) % ranks, ranks)
                    training = takewhile(lambda block: block.iteration > 0, share)
                    for _, blocks in groupby(training, lambda block: block.iteration):
                        policy.add(parent.recv())
                        parent.send([cut for block in blocks for cut in policy.improve(block)])
        except (afluente.AfluenteError, SolverError) as error:
            parent.send(error)
