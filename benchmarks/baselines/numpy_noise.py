"""Given a factor's rows and columns, prints the vectors that NumPy draws a second at its best batch size."""

import sys
import time

import numpy as np

SECONDS_EACH = 0.4


def rate(normals: int, slots: int, batch: int) -> float:
    generator = np.random.default_rng(7)
    # The product is dense, so its time does not depend on the entries.
    factor = generator.standard_normal((normals, slots))
    independent = np.empty((batch, normals))
    correlated = np.empty((batch, slots))
    batches = 0
    start = time.perf_counter()
    while time.perf_counter() - start < SECONDS_EACH:
        generator.standard_normal(out=independent)
        np.matmul(independent, factor, out=correlated)
        batches += 1
    return batches * batch / (time.perf_counter() - start)


if __name__ == "__main__":
    print(max(rate(int(sys.argv[1]), int(sys.argv[2]), batch) for batch in (32, 192, 1920)))
