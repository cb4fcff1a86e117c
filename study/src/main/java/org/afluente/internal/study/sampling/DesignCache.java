package org.afluente.internal.study.sampling;

import java.util.EnumMap;
import java.util.Map;
import org.afluente.internal.model.input.SamplingMethod;
import org.afluente.internal.study.noise.Design;
import org.afluente.internal.study.noise.Halton;
import org.afluente.internal.study.noise.LatinHypercube;
import org.afluente.internal.study.noise.Sobol;
import org.jspecify.annotations.Nullable;

/** The design of each stratified method, built when first needed. */
final class DesignCache {
    private final int dimensions;
    private final Map<SamplingMethod, Design> built = new EnumMap<>(SamplingMethod.class);

    DesignCache(int dimensions) {
        this.dimensions = dimensions;
    }

    /** Null for a method whose fresh draws are plain Monte Carlo. */
    synchronized @Nullable Design of(SamplingMethod method) {
        return switch (method) {
            case LHS -> built.computeIfAbsent(method, key -> new LatinHypercube());
            case QMC_SOBOL -> built.computeIfAbsent(method, key -> new Sobol(dimensions));
            case QMC_HALTON -> built.computeIfAbsent(method, key -> new Halton(dimensions));
            case SAA, HISTORICAL_RESIDUALS, SELECTIVE -> null;
        };
    }
}
