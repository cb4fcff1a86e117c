/** The roller, which publishes the editions that a study's measurements call for. All its state is in Kafka. */
package org.afluente.internal.service.roller;
