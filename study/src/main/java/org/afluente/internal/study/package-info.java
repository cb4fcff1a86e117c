/** A study, and the three things that make one: a fitted model, a horizon and an initial state. */
package org.afluente.internal.study;
