// The types of the scripts that all pages share.

/** Null stands for a figure that does not exist. */
type Figure = number | null;
type Content = Node | string;
type Option = Record<string, unknown>;
type Named = { id: number; name: string };
type Fan = Record<"p5" | "p25" | "p50" | "p75" | "p95" | "mean", Figure[]>;
type Forecast = Record<"mean" | "low" | "high", Figure[]>;
type Histogram = { from: number; width: number; counts: number[] };

/** Variables of page.css. */
type ColourName =
  | ("ink" | "quiet" | "edge" | "grid" | "card")
  | ("generated" | "inner" | "outer" | "record" | "wet" | "other")
  | ("lowest" | "low" | "middle" | "high" | "highest");

declare const echarts: {
  init(host: Element, theme: null, options: Option): Chart;
  getInstanceByDom(host: Element): Chart | undefined;
};

interface Chart {
  setOption(option: Option, replace: boolean): void;
  getWidth(): number;
  convertToPixel(axis: Option, value: number): number;
  on(event: "legendselectchanged", handler: (event: { selected: Record<string, boolean> }) => void): void;
  dispose(): void;
}

/** What the keyboard reads of a chart. Its columns are places on the horizontal axis. */
interface Reading {
  columns: number[];
  rows: number;
  lines(column: number, row: number): string[];
}

type ChartParts = Option & { reading?: Reading; legend?: { data: { name: string }[] }; grid?: Option };

interface Drawing {
  option(width: number): Option;
  reading?: Reading;
  /** The series that the reader has turned on or off in the legend. */
  shown?: Record<string, boolean>;
}

interface Column<Row> {
  title: string;
  cell(row: Row): Content;
  key?(row: Row): Figure | string;
  numeric?: boolean;
  /** Whether it holds sentences. */
  prose?: boolean;
}

interface TableOptions<Row> {
  /** Lets a row stay as it is when others come before it. */
  rowKey?(row: Row): string;
  /** How many rows are shown, once they are sorted. */
  most?: number;
}
