"""Season definitions and the stages that follow them."""

from datetime import date, timedelta

from conformance.case import Json, Stage, month_start

MONTHLY: Json = {
    "cycle_type": "monthly",
    "seasons": [{"id": m, "label": f"M{m + 1}", "month_start": m + 1} for m in range(12)],
}
WEEKLY: Json = {
    "cycle_type": "weekly",
    "seasons": [{"id": w, "label": f"W{w + 1}", "month_start": 1 + w * 12 // 52} for w in range(52)],
}


def _custom(season: int, first_month: int, last_month: int) -> Json:
    return {
        "id": season,
        "label": f"S{season}",
        "month_start": first_month,
        "day_start": 1,
        "month_end": last_month,
        "day_end": (month_start(2000, last_month + 1) - timedelta(days=1)).day,
    }


QUARTERLY: Json = {"cycle_type": "custom", "seasons": [_custom(q, 3 * q + 1, 3 * q + 3) for q in range(4)]}
MONTHS_AND_QUARTERS: Json = {
    "cycle_type": "custom",
    "seasons": [_custom(m, m + 1, m + 1) for m in range(12)]
    + [_custom(12 + q, 3 * q + 1, 3 * q + 3) for q in range(4)],
}


def months(year: int, month: int, count: int, *, first_id: int = 0, openings: int = 5) -> list[Stage]:
    starts = [month_start(year, month + i) for i in range(count + 1)]
    return [Stage(first_id + i, starts[i], starts[i + 1], starts[i].month - 1, openings) for i in range(count)]


def quarters(year: int, month: int, count: int, *, first_id: int = 0, first_season: int = 0) -> list[Stage]:
    """`first_season` is the id of the season that starts in January."""
    starts = [month_start(year, month + 3 * i) for i in range(count + 1)]
    return [Stage(first_id + i, starts[i], starts[i + 1], first_season + starts[i].month // 3) for i in range(count)]


def weeks(first_day: date, count: int, *, cycle: Json) -> list[Stage]:
    """Weekly stages, each in the season of its first day under MONTHLY or WEEKLY."""
    starts = [first_day + timedelta(weeks=i) for i in range(count + 1)]

    def season(day: date) -> int:
        return min(day.isocalendar().week, 52) - 1 if cycle is WEEKLY else day.month - 1

    return [Stage(i, starts[i], starts[i + 1], season(starts[i])) for i in range(count)]
