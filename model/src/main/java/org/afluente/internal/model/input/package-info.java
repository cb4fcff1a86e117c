/** A case as plain data, whatever files it was read from. */
package org.afluente.internal.model.input;
