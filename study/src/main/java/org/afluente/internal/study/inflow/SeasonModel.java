package org.afluente.internal.study.inflow;

/**
 * One hydro's model in one season or stage, in standardised form.
 *
 * @param mean NaN, like {@code std}, where the season's statistics are unknown
 * @param phi lag 1 first
 * @param ratio σ / s; NaN while it is still to be derived
 * @param annualStd 0 without an annual term
 */
public record SeasonModel(
        double mean, double std, double[] phi, double ratio, double alpha, double annualMean, double annualStd) {
    public static final int ANNUAL_LAGS = 12;
    /** An unexplained share of the variance that is no more than this is rounding error. */
    public static final double ROUNDING = 1e-14;

    public static final SeasonModel UNKNOWN = new SeasonModel(Double.NaN, Double.NaN, new double[0], 1, 0, 0, 0);

    public boolean known() {
        return !Double.isNaN(mean);
    }

    public boolean hasAnnualTerm() {
        return annualStd > 0;
    }

    public int lagCount() {
        return Math.max(phi.length, hasAnnualTerm() ? ANNUAL_LAGS : 0);
    }

    /** ψ in original units, for a lag whose standard deviation is {@code lagStd}. */
    public double psi(int lag, double lagStd) {
        double classical = lag <= phi.length && lagStd > 0 ? phi[lag - 1] * std / lagStd : 0;
        return hasAnnualTerm() ? classical + alpha * std / annualStd / ANNUAL_LAGS : classical;
    }

    /** The same coefficient between standardised values. */
    public double standardised(int lag, double lagStd) {
        double classical = lag <= phi.length ? phi[lag - 1] : 0;
        return hasAnnualTerm() && std > 0 && lagStd > 0
                ? classical + alpha * lagStd / annualStd / ANNUAL_LAGS
                : classical;
    }

    public SeasonModel withStats(double newMean, double newStd) {
        return new SeasonModel(newMean, newStd, phi, ratio, alpha, annualMean, annualStd);
    }

    public SeasonModel withTerms(double[] newPhi, double newRatio) {
        return new SeasonModel(mean, std, newPhi, newRatio, alpha, annualMean, annualStd);
    }

    /** The annual term stays. */
    public SeasonModel withoutLags() {
        return withTerms(new double[0], 1);
    }

    public SeasonModel withAnnual(double newAlpha, double newMean, double newStd) {
        return new SeasonModel(mean, std, phi, ratio, newAlpha, newMean, newStd);
    }
}
