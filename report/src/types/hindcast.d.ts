// The types of the hindcast's page. HindcastFigures.java defines the JSON.

type ScoreKey = "skill" | "coverage_50" | "coverage_90" | "bias";
type LeadScores = Record<ScoreKey, Figure> & { lead: number; values: number; ranks: number[] };
type Judged = { verdict: { status: string; headline: string; notes: string[] }; leads: LeadScores[] };

interface JudgedModel extends Judged {
  total: Judged | null;
  plants: (Named & { leads: LeadScores[] })[];
}

interface Hindcast extends JudgedModel, Warned {
  format: string;
  study: Record<"name" | "period_name" | "label", string> &
    Record<"record_from" | "from" | "to" | "fits" | "scenarios", number>;
  against: (JudgedModel & { label: string }) | null;
}
