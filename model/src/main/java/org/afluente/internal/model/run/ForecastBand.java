package org.afluente.internal.model.run;

import java.util.Arrays;
import org.afluente.internal.model.Vectors;

/** The mean, the lowest and the highest of a forecast's members, in m³/s by stage position. NaN where it has no value. */
public record ForecastBand(double[] mean, double[] low, double[] high) {

    public static ForecastBand empty(int stages) {
        double[] none = new double[stages];
        Arrays.fill(none, Double.NaN);
        return new ForecastBand(none, none.clone(), none.clone());
    }

    /** Sorts {@code members}, so that their order cannot change a bit. */
    public void set(int stage, double[] members) {
        Arrays.sort(members);
        mean[stage] = Vectors.sum(members) / members.length;
        low[stage] = members[0];
        high[stage] = members[members.length - 1];
    }

    public boolean has(int stage) {
        return !Double.isNaN(mean[stage]);
    }
}
