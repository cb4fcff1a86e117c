/** Turns a case into a study: checks what spans files, combines given and fitted parts, and derives the run id. */
package org.afluente.internal.model.study;
