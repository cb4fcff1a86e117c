/** The live page: one thread reads the topics into a snapshot, and requests are answered from that alone. */
package org.afluente.internal.service.web;
