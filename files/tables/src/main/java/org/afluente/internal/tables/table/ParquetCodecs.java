package org.afluente.internal.tables.table;

import com.github.luben.zstd.Zstd;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.GZIPInputStream;
import net.jpountz.lz4.LZ4Factory;
import net.jpountz.lz4.LZ4SafeDecompressor;
import org.apache.parquet.format.CompressionCodec;
import org.brotli.dec.BrotliInputStream;
import org.xerial.snappy.Snappy;

/** Decompresses Parquet pages. */
final class ParquetCodecs {
    private static final int HADOOP_FRAME_HEADER = 8;

    private ParquetCodecs() {}

    /** {@code size} is what the page's header promises. */
    static byte[] decompress(CompressionCodec codec, byte[] input, int size) throws IOException {
        if (codec == CompressionCodec.UNCOMPRESSED || size == 0) {
            return input;
        }
        byte[] output = new byte[size];
        long written =
                switch (codec) {
                    case ZSTD -> Zstd.decompress(output, input);
                    // Snappy's native code trusts the output to be large enough.
                    case SNAPPY ->
                        Snappy.uncompressedLength(input) == size
                                ? Snappy.uncompress(input, 0, input.length, output, 0)
                                : -1;
                    case GZIP -> drain(new GZIPInputStream(new ByteArrayInputStream(input)), output);
                    case BROTLI -> drain(new BrotliInputStream(new ByteArrayInputStream(input)), output);
                    case LZ4_RAW -> lz4().decompress(input, output);
                    case LZ4 ->
                        isHadoopFramed(input, size) ? hadoopLz4(input, output) : lz4().decompress(input, output);
                    default -> throw new IOException("the " + codec + " codec is not supported");
                };
        if (written != size) {
            throw new IOException("a page does not have its stated size");
        }
        return output;
    }

    private static int drain(InputStream input, byte[] output) throws IOException {
        try (input) {
            return input.readNBytes(output, 0, output.length);
        }
    }

    /** Under the old LZ4 label, Spark writes Hadoop's frames and other writers a bare block. */
    private static boolean isHadoopFramed(byte[] input, int size) {
        if (input.length < HADOOP_FRAME_HEADER) {
            return false;
        }
        ByteBuffer frames = ByteBuffer.wrap(input);
        int plain = frames.getInt();
        int packed = frames.getInt();
        return plain > 0 && plain <= size && packed > 0 && packed <= frames.remaining();
    }

    private static int hadoopLz4(byte[] input, byte[] output) {
        ByteBuffer frames = ByteBuffer.wrap(input);
        int written = 0;
        while (written < output.length) {
            int frameEnd = written + frames.getInt();
            while (written < frameEnd) {
                int packed = frames.getInt();
                written += lz4().decompress(input, frames.position(), packed, output, written);
                frames.position(frames.position() + packed);
            }
        }
        return written;
    }

    private static LZ4SafeDecompressor lz4() {
        return LZ4Factory.safeInstance().safeDecompressor();
    }
}
