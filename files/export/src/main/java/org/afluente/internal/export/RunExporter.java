package org.afluente.internal.export;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongConsumer;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.Parallel;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.run.InvertedVector;
import org.afluente.internal.model.run.Opening;
import org.afluente.internal.model.run.RunContent;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.model.validation.ValidationReport;
import org.afluente.internal.model.validation.ValidationTally;
import org.afluente.internal.tables.json.JsonOutput;
import org.afluente.internal.tables.output.ArrowTableWriter;
import org.afluente.internal.tables.output.Column;
import org.afluente.internal.tables.output.Staging;
import org.afluente.internal.tables.output.TableFormat;
import org.afluente.internal.tables.output.TableWriter;
import org.afluente.internal.tables.text.FileProblems;

/** Writes a run as tables, in one pass and in constant memory. Nothing appears until every file is whole. */
public final class RunExporter implements AutoCloseable {
    private final RunContent content;
    private final RunDescription run;
    private final ExportRequest request;
    private final LongConsumer progress;
    private final Set<ExportTable> tables;
    private final RunRows rows;
    private final LawRows lawRows;
    private final ExecutorService pool;
    private final Map<ExportTable, TableWriter> open = new EnumMap<>(ExportTable.class);
    private final Map<String, Long> rowCounts = new LinkedHashMap<>();
    private final List<Finding> notes = new ArrayList<>();
    private final Path staging;

    private RunExporter(RunContent content, ExportRequest request, LongConsumer progress, Path staging) {
        this.content = content;
        this.request = request;
        this.progress = progress;
        this.staging = staging;
        run = content.description();
        tables = request.tables(run);
        rows = new RunRows(run);
        lawRows = new LawRows(run);
        pool = Parallel.pool(request.threads());
    }

    /** Throws the InputException that an export of this run would, without writing anything. */
    public static void check(RunDescription run, ExportRequest request) {
        request.folder(run);
    }

    /** The number of records that {@link #export} reports as progress. */
    public static long recordCount(RunDescription run, ExportRequest request) {
        Set<ExportTable> tables = request.tables(run);
        return run.invertedCount()
                + (readsOpenings(run, tables) ? run.openingCount() : 0)
                + (readsForward(run, tables) ? run.forwardCount() : 0)
                + (readsNodes(tables) ? run.nodeCount() : 0)
                + (wants(tables, ExportTable.BACKWARD_SAMPLES) ? run.backwardCount() : 0);
    }

    public static ExportResult export(RunContent content, ExportRequest request, LongConsumer progress) {
        RunDescription run = content.description();
        check(run, request);
        try (Staging staging = new Staging(request.out());
                RunExporter exporter = new RunExporter(content, request, progress, staging.folder())) {
            ValidationReport report = exporter.writeTables();
            // The folder may have changed while the tables were written, so it is checked again under the lock.
            ExportFolder folder = request.folder(run);
            JsonOutput.write(staging.folder().resolve(ExportFolder.VALIDATION), RunJson.validation(run, report));
            JsonOutput.write(staging.folder().resolve(ExportFolder.MANIFEST), RunJson.manifest(run, folder.contents()));
            List<String> removed = staging.commit(() -> folder.commit(staging.folder()));
            if (!removed.isEmpty()) {
                exporter.notes.add(new Finding(
                        "stale-tables",
                        "Removed from " + request.out() + ", as an export of another run: " + String.join(", ", removed)
                                + "."));
            }
            return new ExportResult(report, exporter.rowCounts, exporter.notes);
        } catch (IOException failure) {
            throw FileProblems.unwritable(request.out(), failure);
        } catch (UncheckedIOException failure) {
            throw FileProblems.unwritable(request.out(), Objects.requireNonNull(failure.getCause()));
        }
    }

    @Override
    public void close() throws IOException {
        pool.shutdownNow();
        for (TableWriter writer : open.values()) {
            writer.close();
        }
    }

    private ValidationReport writeTables() throws IOException {
        ValidationTally tally = new ValidationTally(run);
        writeModel();
        if (readsOpenings(run, tables)) {
            writeOpenings();
        }
        stream(
                (Consumer<InvertedVector> row) -> {
                    content.inverted(row.andThen(tally::addInverted));
                    content.live().forEach(row);
                },
                vectors(VectorTable::inverted, ExportTable.INVERTED_NOISE),
                Map.of(ExportTable.INVERTED_NOISE, rows::inverted));
        if (readsForward(run, tables)) {
            stream(
                    content::forward,
                    vectors(VectorTable::forward, ExportTable.FORWARD_NOISE).andThen(tally::addForward),
                    Map.of(
                            ExportTable.FORWARD_NOISE,
                            rows::noise,
                            ExportTable.FORWARD_NODES,
                            rows::node,
                            ExportTable.INFLOWS,
                            rows.values(EntityClass.INFLOW),
                            ExportTable.EXTERNAL_INFLOW_SCENARIOS,
                            lawRows::externalInflows,
                            ExportTable.LOADS,
                            rows.values(EntityClass.LOAD),
                            ExportTable.NCS,
                            rows.values(EntityClass.NCS)));
        }
        if (readsNodes(tables)) {
            stream(
                    content::nodes,
                    vectors(VectorTable::nodes, ExportTable.TREE_NODES),
                    Map.of(
                            ExportTable.TREE_NODES, rows::node,
                            ExportTable.TREE_NODE_VALUES, rows::nodeValues,
                            ExportTable.TREE_NODE_NOISE, rows::noise));
        }
        if (wants(tables, ExportTable.BACKWARD_SAMPLES)) {
            stream(content::backward, sample -> {}, Map.of(ExportTable.BACKWARD_SAMPLES, rows::backward));
        }
        if (!run.law().usesClassicalModel() && request.only().isEmpty()) {
            notes.add(new Finding(
                    "no-cobre-tree",
                    "Cobre cannot train on " + run.law().label()
                            + " noise, so there is no noise_openings or inflow_ar_coefficients."
                            + " It can simulate on external_inflow_scenarios"
                            + (run.options().values() ? "." : ", which needs --values.")));
        }
        return tally.report();
    }

    private void writeModel() throws IOException {
        start(ExportTable.INFLOW_SEASONAL_STATS).ifPresent(rows::stats);
        start(ExportTable.INFLOW_AR_COEFFICIENTS).ifPresent(rows::autoregression);
        start(ExportTable.INFLOW_ANNUAL_COMPONENT).ifPresent(rows::annual);
        start(ExportTable.of(run.law(), "model")).ifPresent(lawRows::model);
        start(ExportTable.of(run.law(), "coefficients")).ifPresent(lawRows::coefficients);
        start(ExportTable.INFLOW_INITIAL_LAGS).ifPresent(lawRows::initialLags);
        start(ExportTable.INFLOW_HYDROS).ifPresent(lawRows::hydros);
        start(ExportTable.INFLOW_PHASES).ifPresent(lawRows::phases);
        start(ExportTable.LAG_TRANSITIONS).ifPresent(lawRows::transitions);
        start(ExportTable.CORRELATION_FACTOR).ifPresent(new FactorRows(run)::factor);
        start(ExportTable.CORRELATION_SCHEDULE).ifPresent(new FactorRows(run)::schedule);
        finishOpenTables();
        if (tables.contains(ExportTable.CORRELATION)) {
            JsonOutput.write(fileOf(ExportTable.CORRELATION), RunJson.correlation(run.correlation()));
        }
    }

    private void writeOpenings() throws IOException {
        BitSet unequal = new BitSet();
        stream(
                content::openings,
                vectors(VectorTable::openings, ExportTable.openingsOf(run)).andThen((Opening opening) -> {
                    int openings = run.stages().get(opening.stage()).openings();
                    if (Math.abs(opening.probability() * openings - 1) > 1e-9) {
                        unequal.set(opening.stage());
                    }
                }),
                Map.of(
                        ExportTable.openingsOf(run),
                        rows::noise,
                        ExportTable.OPENING_PROBABILITIES,
                        rows::probability,
                        ExportTable.INFLOW_ROWS,
                        lawRows::solverRows));
        if (!unequal.isEmpty() && run.graph() == null && tables.contains(ExportTable.NOISE_OPENINGS)) {
            notes.add(
                    new Finding(
                            "unequal-probabilities",
                            "The openings of " + Text.count(unequal.cardinality(), "stage")
                                    + " have unequal probabilities. Cobre ignores opening_probabilities and weighs the openings of noise_openings equally."));
        }
    }

    /** Reads one section of the run once, for all the tables that it feeds. */
    private <T> void stream(
            Consumer<Consumer<T>> section, Consumer<T> observer, Map<ExportTable, BiConsumer<T, TableWriter>> layouts)
            throws IOException {
        Consumer<T> all = observer.andThen(record -> progress.accept(1));
        for (Map.Entry<ExportTable, BiConsumer<T, TableWriter>> layout : layouts.entrySet()) {
            TableWriter out = start(layout.getKey()).orElse(null);
            if (out != null) {
                all = all.andThen(record -> layout.getValue().accept(record, out));
            }
        }
        section.accept(all);
        finishOpenTables();
    }

    /** In Arrow, starts the table with a row to each vector, and returns what writes the rows. Else does nothing. */
    private <T> Consumer<T> vectors(Function<VectorTable.Shape, VectorTable<T>> layouts, ExportTable table)
            throws IOException {
        if (request.format() != TableFormat.ARROW || !tables.contains(table)) {
            return vector -> {};
        }
        VectorTable<T> layout = layouts.apply(VectorTable.Shape.of(run));
        ArrowTableWriter out = layout.file(fileOf(table));
        open.put(table, out);
        return vector -> layout.write(vector, out);
    }

    /** Empty where the table is not wanted, or {@link #vectors} has started it. */
    private Optional<TableWriter> start(ExportTable table) throws IOException {
        if (!tables.contains(table) || open.containsKey(table)) {
            return Optional.empty();
        }
        List<Column> columns = table.columns(run).stream()
                .map(column -> column.name().equals("source")
                        ? column.with(content.live().stream().map(InvertedVector::source))
                        : column)
                .toList();
        TableWriter out = request.format().writer(fileOf(table), columns, pool);
        open.put(table, out);
        return Optional.of(out);
    }

    private Path fileOf(ExportTable table) {
        return staging.resolve(table.fileName(request.format()));
    }

    private void finishOpenTables() throws IOException {
        for (Map.Entry<ExportTable, TableWriter> entry : open.entrySet()) {
            rowCounts.put(
                    entry.getKey().fileName(request.format()), entry.getValue().finish());
            entry.getValue().close();
        }
        open.clear();
    }

    private static boolean readsOpenings(RunDescription run, Set<ExportTable> tables) {
        return wants(tables, ExportTable.openingsOf(run), ExportTable.OPENING_PROBABILITIES, ExportTable.INFLOW_ROWS);
    }

    private static boolean readsNodes(Set<ExportTable> tables) {
        return wants(tables, ExportTable.TREE_NODES, ExportTable.TREE_NODE_VALUES, ExportTable.TREE_NODE_NOISE);
    }

    private static boolean readsForward(RunDescription run, Set<ExportTable> tables) {
        return wants(
                        tables,
                        ExportTable.FORWARD_NOISE,
                        ExportTable.FORWARD_NODES,
                        ExportTable.INFLOWS,
                        ExportTable.EXTERNAL_INFLOW_SCENARIOS,
                        ExportTable.LOADS,
                        ExportTable.NCS)
                || new ValidationTally(run).needsForward();
    }

    private static boolean wants(Set<ExportTable> tables, ExportTable... anyOf) {
        return Arrays.stream(anyOf).anyMatch(tables::contains);
    }
}
