"""A small SDDP solver that takes all its randomness from Afluente's topics.

The inflow model, any policy graph, the openings of the backward pass and the noise of the forward
pass come from the run, so the solver has no seed and no generator. It expects monthly stages of one
block, and one bus.
"""

import argparse
import os
import sys

from policy import INITIAL_STORAGE, THERMAL_PLANTS, Policy, SolverError
from training import Source, train

import afluente

# A run that was deleted may already be on its way back, and so be incomplete.
DELETED = (afluente.NoSuchRunError, afluente.ExpiredRunError, afluente.IncompleteRunError)


def solve(args: argparse.Namespace, source: Source, run: afluente.Run, earlier: Policy | None = None) -> Policy:
    policy = Policy(run)
    if earlier:
        policy.inherit(earlier)
        print(f"Starting from {len(policy.cuts)} of the last policy's {len(earlier.cuts)} cuts.", flush=True)
    for iteration, bound in enumerate(train(policy, run, source, args.workers), start=1):
        print(f"iteration {iteration:2}  lower bound {bound:.6f}", flush=True)
    if args.plan:
        print("\n".join(describe_plan(policy)), flush=True)
    return policy


def follow(args: argparse.Namespace, source: Source, kafka: afluente.Connection) -> None:
    if not kafka.editions(args.follow):
        print(f"Waiting for the first edition of {args.follow}, which 'afluente roll' publishes.", file=sys.stderr)
    policy, solved_run, count = None, None, 0
    for edition in kafka.follow(args.follow):
        print(f"Edition {edition.start_date}, revision {edition.revision}: run {edition.run}", flush=True)
        for warning in edition.warnings:
            print(f"warning: {warning}", file=sys.stderr)
        if edition.run == solved_run:
            print("Its run is the one last solved, so the plan stands.", flush=True)
        else:
            try:
                with kafka.open(edition.run) as run:
                    policy, solved_run = solve(args, source, run, policy), run.id
            except DELETED:
                print("Its run is deleted or has expired, so it is skipped.", flush=True)
                continue
        count += 1
        if count == args.editions:
            return


def describe_plan(policy: Policy) -> list[str]:
    plan, (start, end) = policy.plan(), policy.dates[0]
    names = [hydro.name or f"hydro {hydro.entity_id}" for hydro in policy.hydros]
    sources = [*(f"thermal at {cost:g} a MW" for _, cost in THERMAL_PLANTS[:-1]), "not served"]
    width = max(map(len, [*names, *sources]))

    def row(name: str, *cells: str | float) -> str:
        # Adding zero keeps a rounding error from printing as -0.0.
        texts = (cell if isinstance(cell, str) else f"{round(cell, 1) + 0.0:.1f}" for cell in cells)
        return f"  {name:{width}}" + "".join(f"{text:>10}" for text in texts)

    return [
        f"Plan from {start} to {end}, as the mean over the stage's openings:",
        row("Water in m3/s", "inflow", "borrowed", "turbined", "spilled", "stored"),
        *(row(name, *water) for name, water in zip(names, plan.water, strict=True)),
        row("Power in MW", "mean"),
        row("load", plan.load_mw),
        row("hydros", plan.water[:, 2].sum()),
        *(row(name, mw) for name, mw in zip(sources, plan.thermal_mw, strict=True)),
        f"  Stored is what is left at the end, in m3/s for one stage. Each reservoir starts with {INITIAL_STORAGE:g}.",
    ]


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description="Trains an SDDP policy on a published run, or on each edition.")
    what = parser.add_mutually_exclusive_group()
    what.add_argument("run", nargs="?", help="the run's id (default: the newest)")
    what.add_argument("--follow", metavar="STUDY", help="solve the study's newest edition, and then each later one")
    parser.add_argument("--editions", type=int, metavar="N", help="with --follow, stop after N (default: never)")
    parser.add_argument("--plan", action="store_true", help="print the first stage's decisions")
    parser.add_argument("--workers", type=int, default=1, help="processes that share the passes (default: 1)")
    parser.add_argument("--bootstrap-server", default="localhost:9092")
    parser.add_argument("--schema-registry", default="http://localhost:8081")
    parser.add_argument("--prefix", default="afluente")
    args = parser.parse_args()
    if args.workers < 1:
        parser.error("--workers must be 1 or more")
    if args.editions is not None and (args.editions < 1 or args.follow is None):
        parser.error("--editions must be 1 or more, and needs --follow")
    if args.follow is not None and not args.follow.strip():
        parser.error("--follow needs the name of a study")
    return args


def main() -> None:
    args = arguments()
    # An edition is complete when it is listed, but another run may still be on its way.
    source = Source(args.bootstrap_server, args.schema_registry, args.prefix, patience=0 if args.follow else 30)
    try:
        kafka = source.connect()
    except ValueError as error:
        sys.exit(f"Check --bootstrap-server and --schema-registry: {error}")
    try:
        with kafka:
            if args.follow:
                follow(args, source, kafka)
            else:
                with kafka.open(args.run, patience=source.patience) as run:
                    solve(args, source, run)
    except (afluente.AfluenteError, SolverError) as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        sys.exit(130)
    except BrokenPipeError:  # The reader has left, as `head` does, so the last flush must go nowhere.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(141)


if __name__ == "__main__":
    main()
