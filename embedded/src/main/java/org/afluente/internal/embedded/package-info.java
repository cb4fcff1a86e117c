/** A Kafka broker and a schema registry inside the process, and the data folder that holds them. */
package org.afluente.internal.embedded;
