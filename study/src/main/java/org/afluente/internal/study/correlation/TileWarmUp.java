package org.afluente.internal.study.correlation;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;

/**
 * Gets a {@link TiledProduct} compiled on a thread of its own. The Vector API is far slower until then, and stays so
 * without the optimising compiler or the instructions, so tiles are used only once they have beaten the plain loops.
 */
final class TileWarmUp {
    private static final String VECTOR_MODULE = "jdk.incubator.vector";
    private static final int SIZE = 128;
    private static final int VECTORS = 4;
    private static final Duration PATIENCE = Duration.ofSeconds(20);

    /** Leaves the processor to the compiler and to the real work. */
    private static final Duration PAUSE = Duration.ofMillis(10);

    /** All matrices of one kind share the compiled code. */
    static final TileWarmUp PLAIN = new TileWarmUp("PlainTiles");

    static final TileWarmUp FUSED = new TileWarmUp("FusedTiles");

    /** By name, since the class cannot be linked before the Vector API is loaded. */
    private final String className;

    private final AtomicBoolean started = new AtomicBoolean();
    private volatile boolean succeeded;

    private TileWarmUp(String className) {
        this.className = className;
    }

    /** Only the first call does anything. */
    void start() {
        if (started.compareAndSet(false, true)) {
            double[][] columns = new double[SIZE][SIZE];
            Thread thread = new Thread(
                    () -> load(columns).ifPresent(tiled -> race(tiled, new ColumnProduct(columns))),
                    "afluente-warm-up");
            thread.setDaemon(true);
            thread.start();
        }
    }

    boolean succeeded() {
        return succeeded;
    }

    /** Empty where the JVM does not give the Vector API, or its registers are too wide for so small a matrix. */
    Optional<Product> load(double[][] columns) {
        try {
            // A JDK internal, which the start script exports: --add-modules would warn at every start.
            if (ModuleLayer.boot().findModule(VECTOR_MODULE).isEmpty()) {
                Class.forName("jdk.internal.module.Modules")
                        .getMethod("loadModule", String.class)
                        .invoke(null, VECTOR_MODULE);
            }
            return Optional.of(Class.forName(TileWarmUp.class.getPackageName() + "." + className)
                    .asSubclass(Product.class)
                    .getDeclaredConstructor(double[][].class)
                    .newInstance((Object) columns));
        } catch (ReflectiveOperationException | LinkageError unavailable) {
            return Optional.empty();
        }
    }

    private void race(Product tiled, Product portable) {
        double[][] in = new double[VECTORS][SIZE];
        double[][] out = new double[VECTORS][SIZE];
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        long fastestPortable = Long.MAX_VALUE;
        while (!succeeded && System.nanoTime() < deadline) {
            for (int lap = 0; lap < 4; lap++) {
                fastestPortable = Math.min(fastestPortable, nanos(portable, in, out));
            }
            for (int lap = 0; lap < 4; lap++) {
                succeeded |= nanos(tiled, in, out) < fastestPortable;
            }
            LockSupport.parkNanos(PAUSE.toNanos());
        }
    }

    private static long nanos(Product product, double[][] in, double[][] out) {
        long start = System.nanoTime();
        product.multiply(in, out, in.length);
        return System.nanoTime() - start;
    }
}
