/** The only code of this module that talks to Kafka. It fetches offsets and records, and decides nothing about runs. */
package org.afluente.internal.runstore.kafka;
