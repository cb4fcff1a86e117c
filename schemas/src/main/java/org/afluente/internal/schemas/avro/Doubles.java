package org.afluente.internal.schemas.avro;

import java.util.AbstractList;
import java.util.List;
import java.util.RandomAccess;

/** An {@code array<double>} without boxing: the codecs copy one of these in bulk, and return one when they decode. */
public final class Doubles extends AbstractList<Double> implements RandomAccess {
    static final double[] NONE = {};
    private static final Doubles EMPTY = new Doubles(NONE);

    private final double[] values;

    private Doubles(double[] values) {
        this.values = values;
    }

    /** A view of {@code values}, not a copy. */
    public static List<Double> of(double[] values) {
        return values.length == 0 ? EMPTY : new Doubles(values);
    }

    /** The array behind a view; a copy of any other list. */
    public static double[] array(List<Double> list) {
        return list instanceof Doubles view
                ? view.values
                : list.stream().mapToDouble(Double::doubleValue).toArray();
    }

    @Override
    public Double get(int index) {
        return values[index];
    }

    @Override
    public int size() {
        return values.length;
    }
}
