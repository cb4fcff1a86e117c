/** A case that rolls forward: the edition that some measurements call for, and what it shows. */
package org.afluente.internal.edition;
