package org.afluente.internal.model;

public final class Vectors {

    private Vectors() {}

    /** Over the length of {@code left}, in order. */
    public static double dot(double[] left, double[] right) {
        double sum = 0;
        for (int i = 0; i < left.length; i++) {
            sum += left[i] * right[i];
        }
        return sum;
    }
}
