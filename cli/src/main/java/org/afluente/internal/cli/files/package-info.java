/** The commands that need no Kafka (init, check and generate), and the case and export flags that others share. */
package org.afluente.internal.cli.files;
