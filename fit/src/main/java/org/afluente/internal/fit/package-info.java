/** Fits a model to a case, and checks that the case can have the one that it asks for. */
package org.afluente.internal.fit;
