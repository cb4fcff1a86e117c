package org.afluente.internal.schemas.avro;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.afluente.avro.ForwardValue;
import org.afluente.avro.ObservationValue;
import org.afluente.internal.schemas.Samples;
import org.afluente.internal.schemas.registry.RegistryClient;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.util.RandomData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class AvroBinaryTest {
    private static final AvroBinary<ObservationValue> SERIES = AvroBinary.of(ObservationValue.class);

    @ParameterizedTest
    @MethodSource("org.afluente.internal.schemas.Samples#types")
    <T extends SpecificRecord> void bytesAndRecordsAreAvrosOwn(Class<T> type) throws IOException {
        AvroBinary<T> binary = AvroBinary.of(type);
        Schema plain = new Schema.Parser().parse(RegistryClient.portable(binary.schema()));
        for (Object datum : new RandomData(plain, 20, 7L)) {
            byte[] avros = Samples.avro(plain, datum);

            T ours = binary.reader(binary.schema()).read(avros, 0);

            assertThat(ours.toString()).isEqualTo(datum.toString());
            assertThat(binary.encode(Samples.BARE, ours)).isEqualTo(avros);
        }
    }

    @Test
    void bulkVectorsKeepEveryBit() throws IOException {
        double[] noise =
                new Random(1).longs(1_000).mapToDouble(Double::longBitsToDouble).toArray();
        System.arraycopy(new double[] {-0.0, Double.NaN, Double.MIN_VALUE, Double.NEGATIVE_INFINITY}, 0, noise, 0, 4);
        ForwardValue value = new ForwardValue(2, -1, 1983, -1, Doubles.of(noise), List.of(1.0), List.of(), List.of());
        AvroBinary<ForwardValue> binary = AvroBinary.of(ForwardValue.class);

        byte[] bytes = binary.encode(Samples.BARE, value);

        assertThat(bytes).isEqualTo(Samples.avro(value.getSchema(), value));
        assertThat(Arrays.stream(Doubles.array(
                                binary.reader(binary.schema()).read(bytes, 0).getNoise()))
                        .mapToLong(Double::doubleToRawLongBits)
                        .toArray())
                .isEqualTo(Arrays.stream(noise)
                        .mapToLong(Double::doubleToRawLongBits)
                        .toArray());
    }

    @Test
    void arrayWrittenInSizedBlocksIsRead() throws IOException {
        ObservationValue value =
                new ObservationValue(0, new Random(2).doubles(100).boxed().toList());
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        BinaryEncoder blocks = new EncoderFactory().configureBlockSize(64).blockingBinaryEncoder(bytes, null);
        new GenericDatumWriter<>(value.getSchema()).write(value, blocks);
        blocks.flush();

        assertThat(bytes.size()).isGreaterThan(SERIES.encode(Samples.BARE, value).length);
        assertThat(SERIES.reader(SERIES.schema()).read(bytes.toByteArray(), 0).getValues())
                .isEqualTo(value.getValues());
        LengthCheck.run(value.getSchema(), new BinaryInput(bytes.toByteArray(), 0, bytes.size()));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "00feffffff0f",
                "00feffffffffffffffff01",
                "00ffffffffffffffffff0100",
                "ffffffffffffffffffffff",
                "0002",
                "000000",
                ""
            })
    void absurdLengthsAreRefusedWithoutAllocating(String hex) {
        byte[] bytes = HexFormat.of().parseHex(hex);
        Schema floats = stranger(
                "{\"name\":\"at\",\"type\":\"int\"},{\"name\":\"values\",\"type\":{\"type\":\"array\",\"items\":\"float\"}}");

        assertThatThrownBy(() -> SERIES.reader(SERIES.schema()).read(bytes, 0)).isInstanceOf(BadRecordException.class);
        assertThatThrownBy(() -> SERIES.reader(floats).read(bytes, 0)).isInstanceOf(BadRecordException.class);
    }

    @Test
    void itemsThatTakeNoBytesAndEndlessNestingAreRefused() {
        Schema nulls = stranger("{\"name\":\"x\",\"type\":{\"type\":\"array\",\"items\":\"null\"}}");
        Schema endless = stranger("{\"name\":\"x\",\"type\":\"Mine\"}");

        assertThatThrownBy(() -> SERIES.reader(nulls).read(HexFormat.of().parseHex("feffffffffffffff7f00"), 0))
                .isInstanceOf(BadRecordException.class);
        assertThatThrownBy(() -> SERIES.reader(endless).read(new byte[1], 0)).isInstanceOf(BadRecordException.class);
    }

    @ParameterizedTest
    @MethodSource("org.afluente.internal.schemas.Samples#types")
    void damagedBytesEitherDecodeOrAreBadRecords(Class<? extends SpecificRecord> type) throws IOException {
        AvroBinary<?> binary = AvroBinary.of(type);
        String text = RegistryClient.portable(binary.schema());
        Schema wider = new Schema.Parser()
                .parse(text.replaceFirst(
                        "\"fields\":\\[",
                        "\"fields\":[{\"name\":\"extra\",\"type\":{\"type\":\"map\",\"values\":\"bytes\"}},"));
        Random random = new Random(3);
        for (Schema writer : List.of(new Schema.Parser().parse(text), wider)) {
            AvroBinary.Reader<?> reader = binary.reader(writer);
            byte[] sound = Samples.avro(
                    writer, new RandomData(writer, 1, 5L).iterator().next());
            assertThat(reader.read(sound, 0)).isInstanceOf(type);
            int refused = 0;
            for (int trial = 0; trial < 200; trial++) {
                byte[] damaged = Arrays.copyOf(sound, trial % 4 == 0 ? 1 + random.nextInt(sound.length) : sound.length);
                damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();
                try {
                    reader.read(damaged, 0);
                } catch (BadRecordException e) {
                    refused++;
                }
            }
            assertThat(refused).isPositive();
        }
    }

    private static Schema stranger(String fields) {
        return new Schema.Parser().parse("{\"type\":\"record\",\"name\":\"Mine\",\"fields\":[" + fields + "]}");
    }
}
