package org.afluente.internal.runstore;

import java.util.ArrayList;
import java.util.List;
import org.afluente.avro.RunValue;
import org.afluente.avro.Section;
import org.afluente.internal.schemas.kafka.Topic;

/** The records numbered {@code first} up to but not including {@code end}, which one transaction commits. */
public record Part(Topic<?, ?> topic, long index, long first, long end) {
    public int size() {
        return (int) (end - first);
    }

    public static long count(RunValue manifest, Topic<?, ?> topic) {
        Section section = section(manifest, topic);
        return (section.getRecords() + section.getRecordsPerPart() - 1) / section.getRecordsPerPart();
    }

    public static long records(RunValue manifest, Topic<?, ?> topic) {
        return section(manifest, topic).getRecords();
    }

    public static Part holding(RunValue manifest, Topic<?, ?> topic, long number) {
        Section section = section(manifest, topic);
        long index = number / section.getRecordsPerPart();
        long first = index * section.getRecordsPerPart();
        return new Part(topic, index, first, Math.min(section.getRecords(), first + section.getRecordsPerPart()));
    }

    public static List<Part> all(RunValue manifest, List<? extends Topic<?, ?>> topics) {
        List<Part> parts = new ArrayList<>();
        for (Topic<?, ?> topic : topics) {
            Section section = section(manifest, topic);
            for (long first = 0; first < section.getRecords(); first += section.getRecordsPerPart()) {
                parts.add(holding(manifest, topic, first));
            }
        }
        return parts;
    }

    private static Section section(RunValue manifest, Topic<?, ?> topic) {
        for (Section section : manifest.getSections()) {
            if (section.getTopic().equals(topic.name())) {
                return section;
            }
        }
        return new Section(topic.name(), 0L, 1);
    }
}
