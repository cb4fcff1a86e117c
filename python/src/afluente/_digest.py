from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike
from siphash24 import siphash13


def past_inflows_digest(past_inflows_m3s: Mapping[int, ArrayLike]) -> int:
    """SipHash-1-3 of the values by ascending hydro id, signed as the manifest stores it."""
    # int() keeps ids that were read from JSON keys from sorting as text.
    hydros = sorted(past_inflows_m3s, key=int)
    values = b"".join(np.asarray(past_inflows_m3s[h], dtype="<f8").tobytes() for h in hydros)
    return int.from_bytes(siphash13(values).digest(), "little", signed=True)
