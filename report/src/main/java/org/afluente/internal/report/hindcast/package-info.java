/** Hindcasts: a model is fitted to the earlier years of its history, and its scenarios are scored on the later ones. */
package org.afluente.internal.report.hindcast;
