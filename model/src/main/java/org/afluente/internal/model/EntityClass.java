package org.afluente.internal.model;

/** The stochastic classes, in the order of their slots in a noise vector. */
public enum EntityClass implements Labelled {
    INFLOW("hydro"),
    LOAD("bus"),
    NCS("source");

    /** Every record's key has one, and hot loops allocate nothing. */
    private final String label = Labelled.super.label();

    private final String noun;

    EntityClass(String noun) {
        this.noun = noun;
    }

    @Override
    public String label() {
        return label;
    }

    /** Names an entity in a message, as in "hydro 66". */
    public String describe(int id) {
        return noun + " " + id;
    }
}
