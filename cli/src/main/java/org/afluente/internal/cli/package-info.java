/** The entry point, and what all commands share: printing, progress, logging and the wording of failures. */
package org.afluente.internal.cli;
