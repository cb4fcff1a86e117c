/** An entity's equation, which turns noise into a value and back, and the lags that it carries between stages. */
package org.afluente.internal.model.par;
