package org.afluente.internal.producer.verify;

import java.util.List;

/**
 * The outcome of comparing a study with what Kafka holds.
 *
 * @param records how many were compared
 * @param faults how many differ, are there twice or are on the wrong partition
 * @param examples the first few of those
 */
public record Verification(String run, long records, long faults, List<String> examples) {
    public boolean passed() {
        return faults == 0;
    }
}
