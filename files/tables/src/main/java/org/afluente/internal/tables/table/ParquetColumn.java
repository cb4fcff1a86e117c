package org.afluente.internal.tables.table;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReaderImpl;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.format.Type;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.apache.parquet.schema.PrimitiveType;

/** A flat column of one row group, read as a number, a day or a text whatever type its writer chose. */
final class ParquetColumn {
    enum Content {
        NUMBER,
        DATE,
        TIMESTAMP,
        TEXT,
        OTHER
    }

    private static final long JULIAN_DAY_OF_1970 = 2_440_588;
    private static final long NANOS_A_SECOND = 1_000_000_000;
    private static final long EXACT_LIMIT = 1L << 53;
    private static final double[] POWERS_OF_TEN =
            DoubleStream.iterate(1, power -> 10 * power).limit(19).toArray();

    private final SchemaElement schema;
    private final LogicalType logical;
    private final Content content;
    private final ColumnReader reader;
    private final int presentLevel;
    private final boolean decimal;
    private final boolean unsigned;
    private long row;
    private double lastNumber = Double.NaN;
    private String lastText = "";

    ParquetColumn(SchemaElement schema, ParquetPages pages) {
        this.schema = schema;
        logical = schema.isSetLogicalType() ? schema.getLogicalType() : new LogicalType();
        decimal = logical.isSetDECIMAL() || schema.getConverted_type() == ConvertedType.DECIMAL;
        unsigned = logical.isSetINTEGER()
                ? !logical.getINTEGER().isIsSigned()
                : schema.getConverted_type() == ConvertedType.UINT_32;
        content = classify();
        presentLevel = schema.getRepetition_type() == FieldRepetitionType.REQUIRED ? 0 : 1;
        PrimitiveType type = new PrimitiveType(
                org.apache.parquet.schema.Type.Repetition.OPTIONAL,
                schema.getType() == Type.BYTE_ARRAY
                        ? PrimitiveType.PrimitiveTypeName.BINARY
                        : PrimitiveType.PrimitiveTypeName.valueOf(
                                schema.getType().name()),
                schema.getType_length(),
                schema.getName());
        reader = new ColumnReaderImpl(
                new ColumnDescriptor(new String[] {schema.getName()}, type, 0, presentLevel),
                pages,
                new PrimitiveConverter() {},
                null);
    }

    Content content() {
        return content;
    }

    /** Moves forward to a row of the group, and tells whether it has a value. */
    boolean seek(long target) {
        for (; row < target; row++) {
            if (reader.getCurrentDefinitionLevel() == presentLevel) {
                reader.skip();
            }
            reader.consume();
        }
        return reader.getCurrentDefinitionLevel() == presentLevel;
    }

    double number() {
        if (decimal) {
            return decimal();
        }
        return switch (schema.getType()) {
            case DOUBLE -> reader.getDouble();
            case FLOAT -> reader.getFloat();
            default -> (double) whole();
        };
    }

    /** Whether {@link #seconds} counts in UTC, and not on a local clock. */
    boolean holdsInstants() {
        return content == Content.TIMESTAMP
                && (!logical.isSetTIMESTAMP() || logical.getTIMESTAMP().isIsAdjustedToUTC());
    }

    boolean holdsDates() {
        return content == Content.DATE || content == Content.TIMESTAMP;
    }

    /** A date or timestamp, since the start of 1970. */
    long seconds() {
        if (content == Content.DATE) {
            return reader.getInteger() * ParquetClock.DAY;
        }
        if (schema.getType() == Type.INT96) {
            ByteBuffer bytes = reader.getBinary().toByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
            long seconds = bytes.getLong() / NANOS_A_SECOND;
            return (bytes.getInt() - JULIAN_DAY_OF_1970) * ParquetClock.DAY + seconds;
        }
        return Math.floorDiv(reader.getLong(), ticksPerSecond());
    }

    /** A timestamp is written as {@code clock} reads it. */
    String text(Supplier<ParquetClock> clock) {
        return switch (content) {
            case TEXT -> reader.getBinary().toStringUsingUTF8().strip();
            case DATE, TIMESTAMP -> {
                LocalDateTime local = LocalDateTime.ofEpochSecond(clock.get().local(seconds()), 0, ZoneOffset.UTC);
                yield local.toLocalDate()
                        + (local.toLocalTime().equals(LocalTime.MIDNIGHT) ? "" : " " + local.toLocalTime());
            }
            case NUMBER -> {
                double value = number();
                // A column of ids repeats its value from row to row.
                if (value != lastNumber) {
                    lastNumber = value;
                    lastText = value == (double) (long) value
                            ? Long.toString((long) value)
                            : NumberOutput.toString(value, true);
                }
                yield lastText;
            }
            case OTHER -> "(" + schema.getType() + ")";
        };
    }

    private double decimal() {
        int scale = logical.isSetDECIMAL() ? logical.getDECIMAL().getScale() : schema.getScale();
        boolean narrow = schema.getType() == Type.INT32 || schema.getType() == Type.INT64;
        if (narrow && scale >= 0 && scale < POWERS_OF_TEN.length && whole() > -EXACT_LIMIT && whole() < EXACT_LIMIT) {
            // Both operands are exact, so the quotient is the double nearest to the decimal.
            return (double) whole() / POWERS_OF_TEN[scale];
        }
        BigInteger unscaled = narrow
                ? BigInteger.valueOf(whole())
                : new BigInteger(reader.getBinary().getBytes());
        // Every JVM rounds parsed text correctly, which is not so of BigDecimal.doubleValue.
        return Double.parseDouble(new BigDecimal(unscaled, scale).toString());
    }

    private long whole() {
        if (schema.getType() == Type.INT64) {
            return reader.getLong();
        }
        return unsigned ? Integer.toUnsignedLong(reader.getInteger()) : reader.getInteger();
    }

    private long ticksPerSecond() {
        if (!logical.isSetTIMESTAMP()) {
            return schema.getConverted_type() == ConvertedType.TIMESTAMP_MILLIS ? 1_000 : 1_000_000;
        }
        TimeUnit unit = logical.getTIMESTAMP().getUnit();
        if (unit.isSetNANOS()) {
            return NANOS_A_SECOND;
        }
        return unit.isSetMILLIS() ? 1_000 : 1_000_000;
    }

    private Content classify() {
        ConvertedType converted = schema.getConverted_type();
        if (logical.isSetDATE() || converted == ConvertedType.DATE) {
            return Content.DATE;
        }
        if (logical.isSetTIMESTAMP()
                || converted == ConvertedType.TIMESTAMP_MILLIS
                || converted == ConvertedType.TIMESTAMP_MICROS) {
            return Content.TIMESTAMP;
        }
        if (decimal) {
            return Content.NUMBER;
        }
        return switch (schema.getType()) {
            case INT32, INT64, FLOAT, DOUBLE -> Content.NUMBER;
            case INT96 -> Content.TIMESTAMP;
            case BYTE_ARRAY -> Content.TEXT;
            case BOOLEAN, FIXED_LEN_BYTE_ARRAY -> Content.OTHER;
        };
    }
}
