// The types of the hindcast's page. HindcastFigures.java defines the JSON.

type ScoreKey = "skill" | "coverage_50" | "coverage_90" | "bias";
type LeadScores = Record<ScoreKey, Figure> & { lead: number; values: number; ranks: number[] };
type Judged = { verdict: { status: string; headline: string; notes: string[] }; leads: LeadScores[] };

interface JudgedModel extends Judged {
  model: string;
  total: Judged | null;
  plants: (Named & { leads: LeadScores[] })[];
}

interface Hindcast extends JudgedModel, Warned {
  format: string;
  study: { name: string; period_name: string } & Record<"record_from" | "from" | "to" | "fits" | "scenarios", number>;
  against: (JudgedModel & { settings: string[] }) | null;
}
