/** Compares a published run with its study. */
package org.afluente.internal.producer.verify;
