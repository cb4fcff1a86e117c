package org.afluente.internal.cli.files;

import java.io.PrintWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.afluente.internal.export.RunJson;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.input.CorrelationBasis;
import org.afluente.internal.model.input.Estimation;
import org.afluente.internal.model.input.SamplingMethod;
import org.afluente.internal.model.input.Settings;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.run.EntityModel;
import org.afluente.internal.model.run.Phase;
import org.afluente.internal.model.run.Provenance;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.model.validation.NoiseStatistics;
import org.afluente.internal.model.validation.ValidationReport;
import org.afluente.internal.model.validation.WarningKind;

/** Describes a study and its validation on the screen. */
final class StudySummary {
    private StudySummary() {}

    /** The exported files name the run by {@code run_id} alone, and their bytes are released; results also say {@code run}. */
    static Map<String, Object> json(RunDescription run) {
        Map<String, Object> json = RunJson.summary(run);
        json.put("run", run.id());
        return json;
    }

    static void print(PrintWriter out, RunDescription run, ValidationReport report) {
        List<Stage> stages = run.stages();
        line(out, "Study", run.study() + ", run " + run.id());
        Stage last = stages.get(stages.size() - 1);
        line(out, "Stages", stages.size() + ", from " + stages.get(0).start() + " to " + last.end());
        String slots = Arrays.stream(EntityClass.values())
                .map(entityClass -> run.slots(entityClass).size() + " " + entityClass.label())
                .collect(Collectors.joining(", "));
        line(out, "Slots", slots);
        line(out, "Model", model(run));
        String origin = words(run.provenance().openings());
        line(
                out,
                "Openings",
                String.format(Locale.ROOT, "%,d, %s", run.openingCount(), origin) + (matches(run) ? ", matched" : ""));
        line(out, "Training", phase(Phase.TRAINING, run));
        line(out, "Simulation", phase(Phase.SIMULATION, run));
        if (run.hasNodes()) {
            line(out, run.graph() == null ? "Tree" : "Graph", Text.count(run.nodeCount(), "node"));
        }
        report.noise().forEach(source -> line(out, "Inverted", noise(source, run)));
        List<Finding> warnings = report.warnings();
        line(out, "Validation", warnings.isEmpty() ? "ok" : WarningKind.summarise(warnings));
        if (warnings.stream().anyMatch(warning -> WarningKind.of(warning.code()) == WarningKind.FIT)) {
            line(out, "", "afluente report judges the fit, finds suspect values, and names the models to try");
        }
    }

    private static boolean matches(RunDescription run) {
        return run.settings().matchedOpenings()
                && run.provenance().openings() == Provenance.Origin.GENERATED
                && run.stages().stream()
                        .anyMatch(stage -> stage.openings() > 1
                                && stage.method() != SamplingMethod.SELECTIVE
                                && stage.method() != SamplingMethod.HISTORICAL_RESIDUALS);
    }

    static void line(PrintWriter out, String label, String text) {
        out.println(String.format(Locale.ROOT, "%-12s%s", label, text));
    }

    private static String model(RunDescription run) {
        List<EntityModel> hydros = run.entities(EntityClass.INFLOW);
        int order = hydros.stream()
                .flatMap(hydro -> hydro.autoregression().stream())
                .mapToInt(terms -> terms.coefficients().length)
                .max()
                .orElse(0);
        boolean annual = hydros.stream().anyMatch(hydro -> !hydro.annual().isEmpty());
        Provenance origin = run.provenance();
        Estimation fit = run.settings().estimation();
        String kind =
                run.law().usesClassicalModel() ? (annual ? "PAR(p)-A" : "PAR(p)") + " up to order " + order : lags(fit);
        kind += run.law().isDefault() ? "" : " with " + run.law().label() + " noise";
        kind += fit.correlation() == CorrelationBasis.FLOWS ? ", correlation of flows" : "";
        kind += run.correlation().isThin() ? ", thin factor" : "";
        if (origin.statistics() == origin.coefficients() && origin.statistics() == origin.correlation()) {
            return kind + ", " + words(origin.statistics());
        }
        return kind + "; statistics " + words(origin.statistics()) + ", coefficients " + words(origin.coefficients())
                + ", correlation " + words(origin.correlation());
    }

    private static String lags(Estimation fit) {
        return fit.noise().ownLags().isPresent()
                ? "PAR(" + fit.maxOrder() + ")"
                : (fit.annual() ? "PAR(p)-A" : "PAR(p)") + " up to order " + fit.maxOrder();
    }

    private static String phase(Phase phase, RunDescription run) {
        Settings settings = run.settings();
        if (phase.trajectories(settings) == 0) {
            return "off";
        }
        String schemes = Arrays.stream(EntityClass.values())
                .filter(entityClass -> !run.slots(entityClass).isEmpty())
                .map(entityClass -> ", " + entityClass.label() + " "
                        + phase.source(settings).scheme(entityClass).label())
                .collect(Collectors.joining());
        String iterations = phase == Phase.TRAINING ? Text.count(settings.iterations(), "iteration") + " of " : "";
        return iterations
                + Text.count(
                        phase.scenarios(settings), phase.source(settings).enumerates() ? "enumerated path" : "scenario")
                + schemes;
    }

    private static String noise(ValidationReport.SourceNoise source, RunDescription run) {
        NoiseStatistics.Summary noise = source.statistics();
        String scenarios = Text.count(
                source.scenarios(), source.source() + " " + source.entityClass().label() + " scenario");
        if (!NoiseStatistics.canJudge(
                run.settings().training().enumerates(),
                run.slots(source.entityClass()).stream().map(EntityModel::dynamics))) {
            return scenarios + ": the noise is the value itself, as the case states mean 0 and deviation 1";
        }
        return String.format(
                Locale.ROOT,
                "%s: noise mean %.3f, std %.3f, %,d of %,d beyond %.0f",
                scenarios,
                noise.mean(),
                noise.std(),
                noise.extremeCount(),
                noise.count(),
                NoiseStatistics.EXTREME);
    }

    private static String words(Provenance.Origin origin) {
        return origin.label().replace('_', ' ');
    }
}
