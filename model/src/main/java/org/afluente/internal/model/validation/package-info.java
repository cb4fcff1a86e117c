/** Collects statistics and warnings from a run's vectors. */
package org.afluente.internal.model.validation;
