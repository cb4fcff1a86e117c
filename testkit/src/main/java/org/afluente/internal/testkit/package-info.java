/** A real cluster for the tests of other modules, and a proxy that makes its registry fail. */
package org.afluente.internal.testkit;
