package org.afluente.internal.schemas.avro;

import org.apache.avro.Schema;

/** Checks a record of a foreign schema before Avro reads it, since Avro allocates any length that the bytes claim. */
final class LengthCheck {
    private static final int MAX_DEPTH = 64;

    private final BinaryInput in;

    // Nulls and empty records take no bytes, so the bytes alone do not bound the work.
    private long stepsLeft;

    private LengthCheck(BinaryInput in) {
        this.in = in;
        stepsLeft = 10_000 + 16L * in.remaining();
    }

    static void run(Schema writer, BinaryInput in) {
        new LengthCheck(in).walk(writer, 0);
        in.requireEnd();
    }

    private void walk(Schema schema, int depth) {
        if (depth > MAX_DEPTH || --stepsLeft < 0) {
            throw new BadRecordException("it is nested too deeply");
        }
        switch (schema.getType()) {
            case NULL -> {}
            case BOOLEAN -> in.take(1);
            case INT, ENUM -> in.readInt();
            case LONG -> in.readLong();
            case FLOAT -> in.take(Float.BYTES);
            case DOUBLE -> in.take(Double.BYTES);
            case FIXED -> in.take(schema.getFixedSize());
            case STRING, BYTES -> in.take(in.readInt());
            case UNION ->
                walk(schema.getTypes().get(in.readBranch(schema.getTypes().size())), depth + 1);
            case RECORD -> schema.getFields().forEach(field -> walk(field.schema(), depth + 1));
            case ARRAY -> walkBlocks(false, schema.getElementType(), depth + 1);
            case MAP -> walkBlocks(true, schema.getValueType(), depth + 1);
        }
    }

    private void walkBlocks(boolean keyed, Schema item, int depth) {
        while (true) {
            long count = in.readLong();
            if (count == 0) {
                return;
            }
            // Avro skips an unwanted block by its stated size, so a wrong size would lead it to unchecked bytes.
            long expectedLeft = count < 0 ? -in.readLong() + in.remaining() : 0;
            for (long left = count; left != 0; left -= Long.signum(count)) {
                if (keyed) {
                    in.take(in.readInt());
                }
                walk(item, depth);
            }
            if (count < 0 && in.remaining() != expectedLeft) {
                throw new BadRecordException("a block's size is not the one that it states");
            }
        }
    }
}
