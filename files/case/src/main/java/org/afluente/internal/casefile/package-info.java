/** Reads a case folder into the model's input. {@code CaseReader} is the way in; most other classes read one file. */
package org.afluente.internal.casefile;
