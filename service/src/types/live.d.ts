// The types of the live page. The records of the Java package web define the JSON.

type View = "studies" | "outlook" | "surprise" | "history" | "problems";
type RunStatus = "complete" | "incomplete" | "expired" | "deleted" | "unchecked";
type Period = "month" | "week" | "stage";
type Warning = { code: string; message: string };

interface Live {
  status: Status | null;
  /** Null while the server answers. */
  lostAtMs: number | null;
  documents: Map<View, { path: string; version?: string; content: any }>;
  /** What the view was last drawn from. */
  shown: string;
  /** Whether the reader has come back to this address, and not yet to the place. */
  isBack: boolean;
}

interface Status {
  now_ms: number;
  release: number;
  starting: boolean;
  versions: Record<View, string>;
  hold_up: string | null;
  problems: string[];
  unhealthy: string | null;
  rejected_lately: string;
  cluster_flags: string;
}

type StudyList = { known: boolean; studies: Study[]; runs: Run[]; plain_runs: number };

interface Study {
  name: string;
  edition: Edition;
  hydros: number;
  period: Period;
  late: boolean;
  largest: { hydro: Named; noise: number } | null;
  earlier_warnings: number;
  awaited: Named[];
  last_closed: string | null;
  estimated: Named[];
}

type Run = { run: string; study: string; status: RunStatus } & Record<
  "started_at_ms" | "stages" | "records" | "published" | "grew_at_ms",
  number
>;

interface Edition extends Record<"number" | "revision" | "published_at_ms", number> {
  start_date: string;
  run: string;
  status: RunStatus;
  horizon: string;
  causes: string[];
  estimated: Named[];
  forecast: string | null;
  warnings: Warning[];
  export: string;
}

type EditionHistory = { editions: Edition[]; total: number; per_sheet: number };

type Outlook = { hydros: Named[]; hydro: Named | null; closed: ClosedStage[]; coming: ComingStage[] };
type ClosedStage = { start_date: string; value_m3s: Figure; noise: Figure; estimated: boolean };
type ComingStage = { start_date: string } & Record<keyof Fan | "previous_p50" | `forecast_${keyof Forecast}`, Figure>;

type NoiseRow = Named & { values_m3s: Figure[]; noise: Figure[]; estimated: boolean[] };
type Surprise = { stages: string[]; hydros: NoiseRow[]; earlier: { start_date: string; warning: Warning }[] };

type Problems = { rejections: Rejection[] | null; kept: number };
type Rejection = Record<"id" | "code" | "reason" | "topic", string> &
  Record<"at_ms" | "partition" | "offset", number> &
  Record<"key" | "value", string | null>;
