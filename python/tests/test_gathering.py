import numpy as np
import pytest

from afluente import _gathering


@pytest.mark.parametrize("batch", [1, 3, 400])
def test_records_come_in_any_order_and_rows_in_the_order_asked(batch, monkeypatch):
    monkeypatch.setattr(_gathering, "_BATCH_RECORDS", batch)
    gathering = _gathering.Gathering(
        np.array([2, 3, 5, 8]), lambda numbers, messages: {"pair": np.array([numbers, messages]).T}
    )
    gathering.add([8, 2], [80, 20])
    gathering.add([5], [50])
    assert gathering.rows(np.array([2, 3, 5, 8])) is None

    gathering.add([3], [30])
    assert gathering.rows(np.array([2, 3, 5, 8]))["pair"].tolist() == [[2, 20], [3, 30], [5, 50], [8, 80]]
    assert gathering.rows(np.array([8, 2, 8, 3]))["pair"].tolist() == [[8, 80], [2, 20], [8, 80], [3, 30]]
