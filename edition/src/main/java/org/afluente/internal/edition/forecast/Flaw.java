package org.afluente.internal.edition.forecast;

import org.afluente.internal.edition.Fault;
import org.afluente.internal.model.InputException;

/** What is wrong with a value of a forecast, and where that value was given. */
public record Flaw(String place, Fault fault) {

    /** The fault, with the place in its words. */
    public Fault placed() {
        return fault.code().because("in " + place + ", " + fault.problem(), fault.fix());
    }

    public InputException refusal() {
        return new InputException(place, fault.problem(), fault.fix());
    }
}
