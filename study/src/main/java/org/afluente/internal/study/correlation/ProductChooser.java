package org.afluente.internal.study.correlation;

import org.jspecify.annotations.Nullable;

/** Multiplies with plain loops, and in tiles once {@link TileWarmUp} has found those faster. */
final class ProductChooser implements Product {
    /** A smaller matrix does not fill a tile. */
    private static final int SMALLEST_TILED = 16;

    /** Tiles need a second copy of the matrix, which is not made beyond this size. */
    private static final int LARGEST_TILED = 512;

    /** In a run of fewer multiplications, compiling the tiles takes more time than they save. */
    private static final double WORTH_WARMING_UP = 1e10;

    private final double[][] columns;
    private final Product portable;
    private volatile @Nullable Product tiled;

    ProductChooser(double[][] columns) {
        this.columns = columns;
        portable = new ColumnProduct(columns);
    }

    /** Starts the warm-up if a run of this many vectors gains by it. */
    void expect(long vectors) {
        if (fitsTiles() && (double) vectors * columns.length * columns.length >= WORTH_WARMING_UP) {
            TileWarmUp.start(columns);
        }
    }

    @Override
    public void multiply(double[][] in, double[][] out, int count) {
        Product chosen = tiled;
        if (chosen == null && fitsTiles() && TileWarmUp.succeeded()) {
            chosen = TileWarmUp.load(columns).orElse(portable);
            tiled = chosen;
        }
        (chosen == null ? portable : chosen).multiply(in, out, count);
    }

    private boolean fitsTiles() {
        return columns.length >= SMALLEST_TILED && columns.length <= LARGEST_TILED;
    }
}
