package org.afluente.internal.fit;

import org.afluente.internal.study.FittedModel;
import org.afluente.internal.study.Horizon;
import org.afluente.internal.study.Study;

/** A study, with the parts that it was made from and does not keep. */
public record Prepared(FittedModel model, Horizon horizon, Study study) {}
