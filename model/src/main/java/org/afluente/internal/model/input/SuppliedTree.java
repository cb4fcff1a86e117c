package org.afluente.internal.model.input;

/** Openings to use as they are: by stage position, opening and slot. */
public record SuppliedTree(double[][][] noise) {}
