"""Prints the correlated vectors that NumPy draws a second, at the batch size that suits it best."""

import time

import numpy as np

SLOTS = 160
SECONDS_EACH = 0.4


def rate(batch: int) -> float:
    slots = np.arange(SLOTS)
    factor = np.linalg.cholesky(0.9 ** np.abs(slots[:, None] - slots)).T.copy()
    generator = np.random.default_rng(7)
    independent = np.empty((batch, SLOTS))
    correlated = np.empty((batch, SLOTS))
    batches = 0
    start = time.perf_counter()
    while time.perf_counter() - start < SECONDS_EACH:
        generator.standard_normal(out=independent)
        np.matmul(independent, factor, out=correlated)
        batches += 1
    return batches * batch / (time.perf_counter() - start)


if __name__ == "__main__":
    print(max(rate(batch) for batch in (32, 192, 1920)))
