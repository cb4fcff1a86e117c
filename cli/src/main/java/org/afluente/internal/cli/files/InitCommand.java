package org.afluente.internal.cli.files;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.afluente.internal.cli.Flags;
import org.afluente.internal.cli.Subcommand;
import org.afluente.internal.cli.Terminal;
import org.afluente.internal.importer.CaseInitializer;
import org.afluente.internal.importer.InitRequest;
import org.afluente.internal.importer.InitResult;
import org.afluente.internal.importer.StudyCycle;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.law.NoiseLaw;
import org.afluente.internal.tables.text.TypedText;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "init",
        sortOptions = false,
        description = {
            "Make a case from an inflow record.",
            "The record is a table in text, gzip, .xlsx or Parquet (a row per plant and date, a column per plant, or a row per year), an export of HidroWeb, GRDC, USGS, ONS, JADE, PSR or VazEdit, or NEWAVE's vazoes.dat. Where it can be read in two ways, init stops and prints the flag that settles it. The study starts where the record ends."
        },
        footer = {
            "",
            "Examples:",
            "  afluente init study --history flows.csv",
            "  afluente init study --history upper.csv --history lower.csv --unit cfs --missing -1",
            "  afluente init study --history vazoes.dat --plants FURNAS,TUCURUI --years 1931-2021"
        })
public final class InitCommand extends Subcommand implements Runnable {
    private static final Pattern YEARS = Pattern.compile("(\\d{4})?(?:-|:|\\.\\.)(\\d{4})?");
    private static final int LAST_YEAR = 9000;
    private static final int ENDS_SHOWN = 6;

    @Parameters(index = "0", paramLabel = "DIR", description = "The folder to make the case in.")
    private Path directory;

    @Option(
            names = "--history",
            required = true,
            paramLabel = "FILE",
            description = "The record. Repeat it to join several files' plants.")
    private List<Path> histories;

    @Mixin
    private RecordOptions record;

    @Option(
            names = {"--stages", "--horizon"},
            paramLabel = "N",
            description = "Stages, of a month or a week each (default: ${DEFAULT-VALUE}).")
    private int stages = 60;

    @Option(names = "--openings", paramLabel = "N", description = "Openings per stage (default: ${DEFAULT-VALUE}).")
    private int openings = 20;

    @Option(
            names = "--forward-passes",
            paramLabel = "N",
            description = "Scenarios per iteration (default: ${DEFAULT-VALUE}).")
    private int forwardPasses = 20;

    @Option(names = "--iterations", paramLabel = "N", description = "Training iterations (default: ${DEFAULT-VALUE}).")
    private int iterations = 10;

    @Option(
            names = "--plants",
            paramLabel = "PLANT",
            split = ",",
            description = "Plants to keep, by number or name (default: all).")
    private List<String> plants = new ArrayList<>();

    @Option(
            names = "--years",
            paramLabel = "FROM-TO",
            description = "Years to keep, as 1931-2021, 1970- or -2021 (default: all).")
    private String years = "-";

    @Option(
            names = "--names",
            paramLabel = "FILE",
            description = "The postos.dat of a vazoes.dat (default: the one beside it).")
    private @Nullable Path names;

    @Option(
            names = "--stations",
            paramLabel = "N",
            description = "Stations in a vazoes.dat (default: 320 or 600, told from the files).")
    private int stations;

    @Option(
            names = "--cascade",
            paramLabel = "FILE",
            description =
                    "The confhd.dat of a vazoes.dat: gives the deck's plants, each with only the water that joins the river below the plants upstream.")
    private @Nullable Path cascade;

    @Option(
            names = "--follow-fict",
            description =
                    "With --cascade: a river that ends at a plant goes on from its FICT. copy, as in novomodelo-bridge.")
    private boolean followFict;

    @Option(
            names = "--cycle",
            paramLabel = "CYCLE",
            description = "The length of a stage: monthly (default) or weekly.")
    private StudyCycle cycle = StudyCycle.MONTHLY;

    @Option(
            names = "--noise",
            paramLabel = "LAW",
            converter = OfferedLaws.class,
            completionCandidates = OfferedLaws.class,
            description =
                    "normal (default), as in Cobre. For skewed inflows and longer droughts: calibrated, for months, or multiplicative, also for weeks. Cobre refuses such a case.")
    private NoiseLaw noise = NoiseLaw.NORMAL;

    @Override
    public void run() {
        InitResult result =
                CaseInitializer.create(request(), Runtime.getRuntime().availableProcessors());
        terminal.printWarnings(List.copyOf(result.notes().warnings), ", listed by --json");
        if (terminal.json()) {
            Map<String, Object> json = StudySummary.json(result.study());
            json.remove("study");
            json.put("case", directory.toString());
            json.put("plants", result.plants());
            json.put("found", result.notes().found);
            json.put("assumed", result.notes().assumed);
            json.put("warnings", result.notes().warnings);
            terminal.printJson(json);
            return;
        }
        print("Found", result.notes().found);
        print("Plants", table(result.plants()));
        print("Assumed", result.notes().assumed);
        String folder = Text.shellWord(Terminal.printable(directory.toString()));
        print(
                "Wrote the case to " + folder + ". Next",
                List.of("afluente report " + folder + " --out report.html", "afluente run " + folder));
    }

    /** Of many plants, those with the smallest and the largest means, where a wrong unit or column shows. */
    private static List<String> table(List<InitResult.Plant> plants) {
        List<InitResult.Plant> shown = new ArrayList<>(plants);
        if (plants.size() > 2 * ENDS_SHOWN) {
            shown.sort(Comparator.comparingDouble(InitResult.Plant::meanM3s).reversed());
            shown.subList(ENDS_SHOWN, shown.size() - ENDS_SHOWN).clear();
        }
        String columns = "%-10s  %-10s  %5s  %5s  %10s  %s";
        List<String> lines =
                new ArrayList<>(List.of(columns.formatted("From", "To", "Years", "Gaps", "Mean m3/s", "Plant")));
        for (InitResult.Plant plant : shown) {
            String mean = String.format(Locale.ROOT, Math.abs(plant.meanM3s()) < 10 ? "%.4f" : "%.2f", plant.meanM3s());
            lines.add(String.format(
                    Locale.ROOT,
                    columns,
                    plant.first(),
                    plant.last(),
                    String.format(Locale.ROOT, "%.1f", plant.years()),
                    plant.gaps(),
                    mean,
                    (plant.id() + " " + plant.name()).strip()));
        }
        if (shown.size() < plants.size()) {
            lines.add(
                    1 + ENDS_SHOWN,
                    "and " + (plants.size() - shown.size()) + " more with means in between, listed by --json");
        }
        return lines;
    }

    private InitRequest request() {
        if (followFict && cascade == null) {
            throw new InputException(
                    "--follow-fict", "it follows the links of a cascade", "Add --cascade with the deck's confhd.dat.");
        }
        Matcher range = YEARS.matcher(years.strip());
        if (!range.matches()) {
            throw new InputException(
                    "--years",
                    TypedText.quote(years) + " is not a range of years",
                    "Write it as 1931-2021, 1970- or -2021.");
        }
        int firstYear = range.group(1) == null ? 1 : Integer.parseInt(range.group(1));
        int lastYear = range.group(2) == null ? LAST_YEAR : Integer.parseInt(range.group(2));
        return new InitRequest(
                directory,
                histories,
                record.hints(),
                new InitRequest.StudySize(
                        Flags.within("--stages", stages, 1, SizeLimits.STAGES),
                        Flags.within("--openings", openings, 1, SizeLimits.OPENINGS),
                        Flags.within("--forward-passes", forwardPasses, 1, SizeLimits.SCENARIOS),
                        Flags.within("--iterations", iterations, 1, SizeLimits.ITERATIONS)),
                new InitRequest.Selection(plants, firstYear, Flags.within("--years", lastYear, firstYear, LAST_YEAR)),
                new InitRequest.NewaveHints(
                        names, Flags.within("--stations", stations, 0, SizeLimits.SLOTS), followFict),
                new InitRequest.StudyForm(cycle, cascade, noise));
    }

    private void print(String heading, Collection<String> lines) {
        terminal.out().println(heading + ":");
        lines.forEach(line -> terminal.out().println("  " + line));
    }
}
