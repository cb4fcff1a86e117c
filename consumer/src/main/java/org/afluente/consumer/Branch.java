package org.afluente.consumer;

/**
 * One outcome that follows a node of a policy graph: a child, with one of its openings.
 *
 * @param node the child's id
 * @param opening its index among the openings of the child's stage
 * @param probability the edge's, times the opening's given the child
 * @param noise one value per slot
 */
public record Branch(long node, int opening, double probability, double[] noise) {}
