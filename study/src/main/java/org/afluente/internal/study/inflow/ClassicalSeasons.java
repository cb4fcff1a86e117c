package org.afluente.internal.study.inflow;

import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.law.NoiseLaw;
import org.afluente.internal.model.law.NoiseTerm;
import org.afluente.internal.model.par.Dynamics;

/** A law whose seasons are the classical ones, given or fitted. Its one parameter is their σ. */
public record ClassicalSeasons(NoiseLaw law) implements FittedLaw {
    @Override
    public int lagCount(Collection<SeasonModel> classical) {
        return classical.stream().mapToInt(SeasonModel::lagCount).max().orElse(0);
    }

    @Override
    public double[] noise(CycleModel classical, int cycle, double[] series) {
        double[] noise = classical.noise(series);
        if (law.isAdditive()) {
            return noise;
        }
        double[] sigma = classical.seasons().stream()
                .mapToDouble(season -> season.std() * season.ratio())
                .toArray();
        NoiseTerm term = law.read(name -> sigma);
        for (int period = 0; period < noise.length; period++) {
            int season = period % sigma.length;
            if (!term.isDeterministic(season)) {
                double own = term.noise(season, series[period] - sigma[season] * noise[period], series[period]);
                noise[period] = Double.isFinite(own) ? own : Double.NaN;
            }
        }
        return noise;
    }

    /** The same under any such law, so no value of the record is left out. */
    @Override
    public double[] residuals(CycleModel classical, int cycle, double[] series) {
        return classical.residuals(series);
    }

    @Override
    public Dynamics dynamics(HydroStages hydro) {
        List<Stage> stages = hydro.calendar().stages();
        int lagCount = hydro.lagCount();
        double[] base = new double[stages.size()];
        double[] sigma = new double[stages.size()];
        double[] coefficients = new double[stages.size() * lagCount];
        SeasonModel[] timeline =
                IntStream.range(-lagCount, stages.size()).mapToObj(hydro::at).toArray(SeasonModel[]::new);
        Set<Integer> dropped = new TreeSet<>();
        for (int position = 0; position < stages.size(); position++) {
            SeasonModel stage =
                    hydro.model().byStageId().get(stages.get(position).id());
            if (stage == null) {
                continue;
            }
            base[position] = stage.mean();
            sigma[position] = stage.std() * stage.ratio();
            for (int lag = 1; lag <= lagCount; lag++) {
                SeasonModel earlier = timeline[lagCount + position - lag];
                double psi = stage.psi(lag, earlier.std());
                coefficients[position * lagCount + lag - 1] = psi;
                base[position] -= earlier.known() ? psi * earlier.mean() : 0;
                if (!earlier.known() && lag <= stage.phi().length) {
                    dropped.add(stages.get(position).id());
                }
            }
        }

        if (!dropped.isEmpty()) {
            hydro.model()
                    .warn(
                            "lag-statistics-missing",
                            "stages " + Text.list(dropped)
                                    + " lose lag terms that reach seasons without statistics;"
                                    + " give those as rows with negative stage ids");
        }
        return hydro.dynamics(base, law.read(name -> sigma), coefficients);
    }
}
