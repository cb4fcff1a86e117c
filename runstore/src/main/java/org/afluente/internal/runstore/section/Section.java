package org.afluente.internal.runstore.section;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.afluente.avro.RunValue;
import org.afluente.internal.model.run.RunDescription;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** A run's records on one topic, numbered from 0 in the order of their keys. The numbering is a stored format. */
public abstract sealed class Section<K extends SpecificRecord>
        permits ValidationSection, ListedSection, ObservedSection, TreeSection, ForwardSection, BackwardSection {
    /** The number of a key that is not one of the run's own. */
    public static final long FOREIGN = -1;

    /** Covers the key, the small fields, the schema ids, and the headers of a record and its batch. */
    public static final int OVERHEAD_BYTES = 256;

    public final SectionKind kind;
    final String run;
    final RunValue manifest;
    final int stages;

    Section(SectionKind kind, String run, RunValue manifest) {
        this.kind = kind;
        this.run = run;
        this.manifest = manifest;
        stages = manifest.getStages().size();
    }

    /** How many records the manifest's description of the study calls for. */
    public abstract long count();

    /** As {@link #numberOf}, for a key that names this run. */
    abstract long number(K key);

    /** A bound on the bytes of a value's arrays and text, known before any record is drawn. */
    abstract long payloadBytes(RunDescription run);

    /** Every key's first field is its run. */
    public static String runOf(SpecificRecord key) {
        return (String) key.get(0);
    }

    public long numberOf(@Nullable K key) {
        return key != null && run.equals(runOf(key)) ? number(key) : FOREIGN;
    }

    /** The stage position of a record, where the topic is partitioned by stage. */
    public int stageOf(long number) {
        return (int) (number % stages);
    }

    /** Where records come in rows of one for each stage, the key of a row's first; otherwise null. */
    public @Nullable K firstKeyOf(long row) {
        return null;
    }

    public long largestBytes(RunDescription run) {
        return OVERHEAD_BYTES + payloadBytes(run);
    }

    /** How many records make about this many bytes, in whole trajectories where the topic has them. */
    public int recordsIn(long bytes, RunDescription run) {
        int unit = kind == SectionKind.FORWARD || kind == SectionKind.INVERTED ? stages : 1;
        return (int) Math.max(1, bytes / largestBytes(run) / unit) * unit;
    }

    /** How many records the manifest lists in this section's parts. */
    public long records() {
        return listed().getRecords();
    }

    public Part partHolding(long number) {
        int size = listed().getRecordsPerPart();
        long index = number / size;
        return new Part(this, index, index * size, Math.min(records(), (index + 1) * size));
    }

    public List<Part> parts() {
        long records = records();
        int size = listed().getRecordsPerPart();
        return LongStream.iterate(0, first -> first < records, first -> first + size)
                .mapToObj(this::partHolding)
                .toList();
    }

    /** Ascending numbers, by the parts that hold them. */
    public Map<Part, long[]> byPart(long[] numbers) {
        Map<Part, long[]> parts = new LinkedHashMap<>();
        for (int first = 0, end; first < numbers.length; first = end) {
            Part part = partHolding(numbers[first]);
            int next = Arrays.binarySearch(numbers, part.end());
            end = next < 0 ? -next - 1 : next;
            parts.put(part, Arrays.copyOfRange(numbers, first, end));
        }
        return parts;
    }

    long atStage(long trajectory, int stage) {
        return trajectory >= 0 && isWithin(stage, stages) ? trajectory * stages + stage : FOREIGN;
    }

    static boolean isWithin(long index, long count) {
        return index >= 0 && index < count;
    }

    private org.afluente.avro.Section listed() {
        for (var listed : manifest.getSections()) {
            if (listed.getTopic().equals(kind.topic.name())) {
                return listed;
            }
        }
        return new org.afluente.avro.Section(kind.topic.name(), 0L, 1);
    }
}
