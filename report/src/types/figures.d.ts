// The types of the report's page. Figures.java defines the JSON.

type ModelOrigin = "none" | "given" | "fitted_to_history" | "fitted_to_external";

interface Warned {
  warnings: { code: string; message: string }[];
  warning_kinds: Record<string, "action" | "fit" | "harmless">;
}

interface Figures extends Warned {
  format: string;
  study: Overview;
  verdict: { status: string; headline: string; notes: string[]; plants: Suspect[]; remedies: Remedy[] };
  plants: Plant[];
  total: Series | null;
  spatial: Spatial | null;
  tree: TreeStage[];
  noise: Noise[];
  annual_spatial: Spatial | null;
  scores: Score[];
  against: Against | null;
}

interface Against {
  label: string;
  scores: Score[];
  better: ("this" | "against" | "neither")[];
  plants: Statistics[];
  total: Statistics | null;
}

interface Overview {
  name: string;
  stage_dates: string[];
  seasons: string[];
  period_name: string;
  provenance: { statistics: ModelOrigin; coefficients: ModelOrigin };
  record_from: string | null;
  record_to: string | null;
  synthetic_records: number;
  compared_years: number;
  fan_phase: string;
  fan_scheme: "in_sample" | "out_of_sample" | "historical" | "external";
  fan_passes: number;
  truncates_inflows: boolean;
  label: string;
  noise_law: string;
}

type Concern = { check: string; message: string };
type Suspect = Named & { concerns: Concern[] };
type Plant = Named & { orders: number[]; annual: boolean; series: Series };
type Spread = Record<"record" | "p5" | "p50" | "p95", Figure>;
type SpreadRow = { name: string; spread: Spread; other?: Spread; format(value: Figure): string };
type Remedy = { setting: string; message: string };
type Score = { label: string; value: Figure; text: string; ideal_text: string };
type DroughtKey = "longest_run" | "mean_run" | "largest_deficit_hm3" | "mean_deficit_hm3";
type Drought = { spread: Spread; as_severe: Figure; histogram: Histogram };
type Negatives = { generated: Figure; generated_by_season: Figure[]; record_by_season: Figure[] };
type Spatial = { plant_ids: number[]; record: Figure[][]; generated: Figure[][] };
type Extreme = Named & { date: string; scenario: Figure; value: number; noise: number };

interface Series {
  fan: Fan;
  traces: { source: string; id: number; role: "driest" | "wettest" | "last"; values: Figure[] }[];
  forecast: Forecast | null;
  negative: Negatives;
  statistics: Statistics;
}

type Statistics = Record<"mean" | "std" | "skewness" | "lag1" | "autocorrelation", Spread[]> &
  Record<DroughtKey, Drought> &
  Record<"overall_mean" | "annual_std" | "annual_lag1", Spread>;

type TreeStage = { stage_id: number; openings: number; method: string } & Record<
  "mean" | "mean_min" | "mean_max" | "std" | "std_min" | "std_max" | "skewness",
  Figure
>;

interface Noise {
  entity_class: string;
  source: "record" | "historical" | "external";
  statistics: { count: number; mean: number; std: number; extreme_count: number };
  histogram: Histogram;
  extremes: Extreme[];
  at_floor: number;
  without_noise: number;
}
