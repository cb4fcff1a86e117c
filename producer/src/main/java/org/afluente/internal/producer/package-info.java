/** Publishes a run exactly once, repairs it after records expire, and deletes a prefix. */
package org.afluente.internal.producer;
