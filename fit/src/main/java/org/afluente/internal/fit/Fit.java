package org.afluente.internal.fit;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.afluente.internal.fit.equations.CalibratedFit;
import org.afluente.internal.fit.equations.HydroFit;
import org.afluente.internal.fit.equations.MultiplicativeFit;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.Parallel;
import org.afluente.internal.model.calendar.StudyCalendar;
import org.afluente.internal.model.history.History;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.model.input.Estimation;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.study.FittedModel;
import org.afluente.internal.study.Horizon;
import org.afluente.internal.study.InitialState;
import org.afluente.internal.study.Study;
import org.afluente.internal.study.correlation.CorrelationProfiles;
import org.afluente.internal.study.inflow.ClassicalSeasons;
import org.afluente.internal.study.inflow.FitSample;
import org.afluente.internal.study.inflow.FittedHydro;
import org.afluente.internal.study.inflow.FittedLaw;
import org.afluente.internal.study.inflow.SeasonModel;
import org.afluente.internal.study.inflow.StageKeys;

/** Fits a case's model: each hydro's equations, and the correlation between the hydros. */
public final class Fit {
    private final CaseData data;
    private final FitSample sample;
    private final Estimation asked;

    private Fit(CaseData data, FitSample sample) {
        this.data = data;
        this.sample = sample;
        asked = data.settings().estimation();
    }

    /** The case's own study. The horizon comes first, so that its faults are found before the fit's time is spent. */
    public static Prepared prepare(CaseData data, RunOptions options, RunOptions.Names names, int threads) {
        return prepare(Horizon.of(data, options, names), threads);
    }

    public static Prepared prepare(Horizon horizon, int threads) {
        FittedModel model = of(horizon.data(), horizon.history(), threads);
        return new Prepared(
                model, horizon, new Study(model, horizon, InitialState.of(model, horizon, threads), threads), Map.of());
    }

    public static Study study(CaseData data, RunOptions options, int threads) {
        return prepare(data, options, RunOptions.Names.PLAIN, threads).study();
    }

    /** Every season is fitted, also those in which the case has no stage. */
    public static FittedModel of(CaseData data, History history, int threads) {
        StudyCalendar calendar = new StudyCalendar(data);
        FitSample sample = FitSamples.of(data, calendar, history);
        List<Finding> findings = EstimationChecks.of(data, calendar, sample);
        List<FittedHydro> hydros = Parallel.map(data.hydros().entities().size(), threads, new Fit(data, sample)::hydro);
        CorrelationProfiles profiles =
                new CorrelationEstimate(data, sample, new StageKeys(data, calendar, sample), hydros).profiles(findings);
        return new FittedModel(data, history, sample, hydros, profiles, findings);
    }

    private FittedHydro hydro(int index) {
        Entity hydro = data.hydros().entities().get(index);
        Map<Integer, SeasonModel> seasons = new HashMap<>();
        Map<Integer, Integer> observations = new LinkedHashMap<>();
        List<Finding> findings = new ArrayList<>();
        Estimation classical =
                sample.fitsTerms(data) && !sample.byStage() && asked.noise().usesClassicalModel()
                        ? asked
                        : Estimation.classical(0, false, 0);
        for (int cycle = 0; sample.fitsAnything(data) && cycle < sample.cycles().size(); cycle++) {
            List<Integer> keys = sample.cycles().get(cycle);
            HydroFit.Result result = HydroFit.of(hydro, sample.series().get(cycle)[index], keys.size(), classical);
            findings.addAll(result.findings());
            for (int season = 0; season < keys.size(); season++) {
                observations.put(keys.get(season), result.observations()[season]);
                if (result.observations()[season] > 0) {
                    seasons.put(keys.get(season), result.model().at(season));
                }
            }
        }
        return new FittedHydro(hydro, seasons, observations, law(index), findings);
    }

    private FittedLaw law(int index) {
        return switch (asked.noise()) {
            case NORMAL, LOGNORMAL_3P -> new ClassicalSeasons(asked.noise());
            case MULTIPLICATIVE -> MultiplicativeFit.of(sample, index, asked);
            case CALIBRATED -> CalibratedFit.of(sample.series().get(0)[index]);
        };
    }
}
