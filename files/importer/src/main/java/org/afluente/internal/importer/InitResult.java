package org.afluente.internal.importer;

import java.util.List;
import org.afluente.internal.model.run.RunDescription;

/** The case that was written, with what the record showed and what was assumed, in sentences. */
public record InitResult(RunDescription study, List<String> found, List<String> assumed) {}
