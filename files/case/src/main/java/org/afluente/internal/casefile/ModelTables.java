package org.afluente.internal.casefile;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.input.AnnualTerm;
import org.afluente.internal.model.input.ArTerms;
import org.afluente.internal.model.input.CaseFile;
import org.afluente.internal.model.input.SeasonalStats;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.tables.table.Table;
import org.afluente.internal.tables.text.TypedText;

/** Reads the tables that give one class's model, into rows sorted by entity and stage. */
record ModelTables(Roster roster, StagesFile stages) {
    private static final int HEAP_PER_ROW = 250;
    private static final int ROWS_BETWEEN_HEAP_CHECKS = 1 << 12;

    List<SeasonalStats> stats(Table table, CaseFolder folder) {
        String unit =
                switch (roster.entityClass()) {
                    case INFLOW -> "_m3s";
                    case LOAD -> "_mw";
                    case NCS -> "";
                };
        int mean = table.require("mean" + unit);
        int std = table.require("std" + unit);
        SortedMap<EntityStage, SeasonalStats> rows = rows(table, key -> {
            if (table.number(std) < 0) {
                throw table.error(std, "a standard deviation cannot be negative", "Give 0 or more.");
            }
            if (roster.entityClass() == EntityClass.NCS && (table.number(mean) < 0 || table.number(mean) > 1)) {
                throw table.error(mean, "the mean is outside 0 to 1", "Give it as a fraction of the capacity.");
            }
            return new SeasonalStats(key.entityId(), key.stageId(), table.number(mean), table.number(std));
        });
        if (!rows.isEmpty()) {
            roster.members().forEach(member -> checkCoverage(table.name(), member, rows.keySet(), folder));
        } else if (roster.size() > 0
                && (roster.entityClass() != EntityClass.INFLOW || !folder.hasTable(CaseFile.INFLOW_HISTORY))) {
            folder.warn("missing-statistics", table.name() + " has no rows, so it gives no model.");
        }
        return List.copyOf(rows.values());
    }

    List<AnnualTerm> annual(Table table) {
        int coefficient = table.require("annual_coefficient");
        int mean = table.require("annual_mean_m3s");
        int std = table.require("annual_std_m3s");
        return List.copyOf(rows(table, key -> {
                    if (table.number(std) < 0) {
                        throw table.error(std, "a standard deviation cannot be negative", "Give a positive value.");
                    }
                    double psi = table.number(coefficient);
                    return new AnnualTerm(key.entityId(), key.stageId(), psi, table.number(mean), table.number(std));
                })
                .values());
    }

    List<ArTerms> autoregression(Table table) {
        int hydro = table.require("hydro_id");
        int stage = table.require("stage_id");
        int lag = table.require("lag");
        int coefficient = table.require("coefficient");
        int ratio = table.find("residual_std_ratio");
        if (ratio == Table.ABSENT) {
            refuseMisspeltRatio(table);
        }
        SortedMap<EntityStage, ArTerms> groups = new TreeMap<>();
        while (table.next()) {
            EntityStage key = key(table, hydro, stage, groups.size());
            int order = table.integer(lag);
            if (order < 1 || order > SizeLimits.LAGS) {
                throw table.error(lag, "lag " + order + " is outside 1 to " + SizeLimits.LAGS, "Count lags from 1.");
            }
            double stdRatio = ratio == Table.ABSENT ? Double.NaN : table.numberOrNaN(ratio);
            if (stdRatio <= 0 || stdRatio > 1) {
                throw table.error(
                        ratio, "the ratio is outside (0, 1]", "Correct it, or remove the column to have it derived.");
            }
            ArTerms known =
                    groups.getOrDefault(key, new ArTerms(key.entityId(), key.stageId(), new double[0], stdRatio));
            double[] coefficients = extended(known.coefficients(), order);
            if (!Double.isNaN(coefficients[order - 1]) && coefficients[order - 1] != table.number(coefficient)) {
                throw table.duplicate(hydro, stage, lag);
            }
            if (Double.compare(stdRatio, known.residualStdRatio()) != 0) {
                throw table.conflict(
                        row -> row.integer(hydro) == key.entityId() && row.integer(stage) == key.stageId(),
                        "the lags of one hydro and stage differ in residual_std_ratio");
            }
            coefficients[order - 1] = table.number(coefficient);
            groups.put(key, new ArTerms(key.entityId(), key.stageId(), coefficients, stdRatio));
        }
        groups.values().forEach(terms -> requireEveryLag(table.name(), terms));
        return List.copyOf(groups.values());
    }

    /** A copy with room for {@code lags}, and NaN for those not yet given. */
    private static double[] extended(double[] known, int lags) {
        double[] coefficients = Arrays.copyOf(known, Math.max(lags, known.length));
        Arrays.fill(coefficients, known.length, coefficients.length, Double.NaN);
        return coefficients;
    }

    /** The column is optional, so a misspelling would silently swap the stored ratio for a derived one. */
    private static void refuseMisspeltRatio(Table table) {
        if (TypedText.likely("residual_std_ratio", table.header()).isPresent()) {
            table.require("residual_std_ratio");
        }
    }

    private static void requireEveryLag(String file, ArTerms terms) {
        for (int lag = 1; lag < terms.coefficients().length; lag++) {
            if (Double.isNaN(terms.coefficients()[lag - 1])) {
                throw new InputException(
                        file,
                        "hydro " + terms.hydroId() + " at stage " + terms.stageId() + " has lag "
                                + terms.coefficients().length + " but not lag " + lag,
                        "Give every lag from 1 up, with coefficient 0 where it has no effect.");
            }
        }
    }

    private <T> SortedMap<EntityStage, T> rows(Table table, Function<EntityStage, T> reader) {
        int entity = table.require(roster.idColumn());
        int stage = table.require("stage_id");
        SortedMap<EntityStage, T> rows = new TreeMap<>();
        while (table.next()) {
            EntityStage key = key(table, entity, stage, rows.size());
            T row = reader.apply(key);
            T earlier = rows.putIfAbsent(key, row);
            if (earlier != null && !earlier.equals(row)) {
                throw table.duplicate(entity, stage);
            }
        }
        return rows;
    }

    private EntityStage key(Table table, int entityColumn, int stageColumn, int rowsSoFar) {
        if (rowsSoFar % ROWS_BETWEEN_HEAP_CHECKS == 0) {
            SizeLimits.requireHeap(table.name(), "the table", (double) HEAP_PER_ROW * rowsSoFar);
        }
        return new EntityStage(roster.id(table, entityColumn), stages.modelStageId(table, stageColumn));
    }

    /** A missing row would be read as zero, so it is refused. A bus or source with no rows only draws a warning. */
    private void checkCoverage(String file, Roster.Listing member, Set<EntityStage> given, CaseFolder folder) {
        List<Stage> active = stages.study().stream()
                .filter(stage -> member.isActive(stage.id()))
                .toList();
        List<Stage> missing = active.stream()
                .filter(stage -> !given.contains(new EntityStage(member.entity().id(), stage.id())))
                .toList();
        if (missing.isEmpty()) {
            return;
        }
        String problem = member.entity().describe() + " has no row for stage "
                + missing.get(0).id()
                + (missing.size() > 1 ? " and " + Text.count(missing.size() - 1L, "other stage") : "");
        if (roster.entityClass() == EntityClass.INFLOW || missing.size() < active.size()) {
            throw new InputException(file, problem, "Give a row for every stage at which it is active.");
        }
        folder.warn("missing-statistics", file + ": " + problem + ".");
    }
}
