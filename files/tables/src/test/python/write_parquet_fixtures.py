"""Write one small inflow history in the Parquet style of each common tool.

Run as `python write_parquet_fixtures.py ../resources/parquet TOOL...`, with those tools installed.
Hydros 1 and 2 have 14 months from December 1931, with flow 100 * hydro - 12.25 * month.
"""

import datetime
import decimal
import shutil
import sys
import tempfile
from pathlib import Path

import pandas as pd

ROWS = [
    (hydro, datetime.date(1931 + (month + 11) // 12, (month + 11) % 12 + 1, 1), 100.0 * hydro - 12.25 * month)
    for month in range(14)
    for hydro in (2, 1)
]
PLAIN = pd.DataFrame(ROWS, columns=["hydro_id", "date", "value_m3s"])
STAMPED = PLAIN.assign(date=pd.to_datetime(PLAIN["date"]).astype("datetime64[ns]"))


def pandas(out: Path) -> None:
    STAMPED.sample(frac=1, random_state=1).to_parquet(out / "pandas-snappy-shuffled-index.parquet", index=True)
    STAMPED.astype({"value_m3s": "float32", "hydro_id": "uint8"}).set_index(["hydro_id", "date"]).to_parquet(
        out / "pandas-gzip-float.parquet", compression="gzip"
    )
    for zone in ("Europe/Oslo", "America/Manaus"):
        STAMPED.assign(date=STAMPED["date"].dt.tz_localize(zone)).to_parquet(
            out / f"pandas-midnight-in-{zone.split('/')[1].lower()}.parquet", compression="brotli"
        )
    PLAIN.astype(str).astype({"hydro_id": "category"}).to_parquet(out / "pandas-text.parquet", compression=None)


def pyarrow(out: Path) -> None:
    import pyarrow as pa
    import pyarrow.parquet as pq

    table = pa.Table.from_pandas(PLAIN).replace_schema_metadata()
    pq.write_table(
        table.add_column(0, "tags", pa.array([{"a": [1, 2], "b": "x"}] * len(ROWS))),
        out / "pyarrow-v2-delta-nested.parquet",
        data_page_version="2.0",
        compression="zstd",
        use_dictionary=False,
        column_encoding={"hydro_id": "DELTA_BINARY_PACKED", "value_m3s": "BYTE_STREAM_SPLIT"},
        row_group_size=15,
        data_page_size=16,
        write_batch_size=4,
        write_page_checksum=True,
        store_schema=False,
    )
    decimals = pa.array([decimal.Decimal(str(row[2])) for row in ROWS], pa.decimal128(30, 4))
    pq.write_table(table.set_column(2, "value_m3s", decimals), out / "pyarrow-wide-decimal.parquet")
    gap = pa.array([None if index == 3 else row[2] for index, row in enumerate(ROWS)])
    pq.write_table(table.set_column(2, "value_m3s", gap), out.parent / "null-in-row-4.parquet")


def polars(out: Path) -> None:
    import polars as pl

    frame = pl.DataFrame(ROWS, schema=list(PLAIN.columns), orient="row")
    frame.write_parquet(out / "polars-zstd.parquet")
    frame.with_columns(pl.col("date").cast(pl.Datetime("ms"))).write_parquet(
        out / "polars-lz4-raw.parquet", compression="lz4"
    )


def duckdb(out: Path) -> None:
    from duckdb import from_df

    from_df(PLAIN).select("hydro_id, date::timestamp as date, value_m3s::decimal(9, 2) as value_m3s").write_parquet(
        str(out / "duckdb-decimal.parquet")
    )


def fastparquet(out: Path) -> None:
    STAMPED.to_parquet(out / "fastparquet-lz4.parquet", engine="fastparquet", compression="LZ4")


def zones(out: Path) -> None:
    import polars as pl
    import pyarrow as pa
    import pyarrow.parquet as pq

    auckland = STAMPED.assign(date=STAMPED["date"].dt.tz_localize("Pacific/Auckland"))
    auckland.to_parquet(out / "fastparquet-auckland.parquet", engine="fastparquet")
    auckland.to_parquet(out / "pandas-int96-auckland.parquet", use_deprecated_int96_timestamps=True)
    pl.from_pandas(auckland).write_parquet(out / "polars-auckland.parquet")
    for zone, name in (("+14:00", "east"), ("-11:00", "west")):
        table = pa.Table.from_pandas(STAMPED.assign(date=STAMPED["date"].dt.tz_localize(zone)))
        pq.write_table(table.replace_schema_metadata(), out / f"pyarrow-far-{name}.parquet")

    other = Path(__file__).parents[4] / "importer/src/test/resources/zones"
    other.mkdir(exist_ok=True)
    oslo = STAMPED.assign(date=STAMPED["date"].dt.tz_localize("Europe/Oslo").dt.tz_convert("UTC"))
    oslo.to_parquet(other / "oslo-as-utc.parquet")
    hours = pd.date_range("2001-01-01", "2001-02-28 18:00", freq="6h", tz="Pacific/Auckland")
    readings = pd.DataFrame({"date": hours, "flow": 100 * hours.month + hours.hour})
    readings.to_parquet(other / "six-hourly.parquet")
    noon = STAMPED.assign(date=(STAMPED["date"] + pd.Timedelta(hours=12)).dt.tz_localize("UTC"))
    for name, frame in (("auckland", auckland), ("oslo", oslo), ("six-hourly", readings), ("noon", noon)):
        pq.write_table(pa.Table.from_pandas(frame), other / f"{name}-unnamed.parquet", store_schema=False)


def spark(out: Path) -> None:
    from pyspark.sql import SparkSession

    session = (
        SparkSession.builder.master("local[1]")
        .config("spark.ui.enabled", "false")
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.driver.bindAddress", "127.0.0.1")
        .getOrCreate()
    )
    values = ", ".join(f"({hydro}, timestamp '{date}', {flow:.2f})" for hydro, date, flow in ROWS)
    frame = session.sql(f"select * from values {values} as history(hydro_id, date, value_m3s)")
    writers = {
        "spark-int96-lz4-parts": frame.repartition(2).write.option("compression", "lz4"),
        "spark-partitioned": frame.write.partitionBy("hydro_id"),
    }
    with tempfile.TemporaryDirectory() as scratch:
        for name, writer in writers.items():
            writer.parquet(f"{scratch}/{name}")
            shutil.rmtree(out / f"{name}.parquet", ignore_errors=True)
            shutil.copytree(f"{scratch}/{name}", out / f"{name}.parquet")
    session.stop()


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    for tool in sys.argv[2:]:
        globals()[tool](folder)
