package org.afluente.internal.study.correlation;

/** Works through D in tiles: a few rows for a few vectors, whose sums stay in registers for a whole pass over the columns. */
abstract class TiledProduct implements Product {
    /** So many of D's entries stay in a core's own cache while the whole batch passes. */
    private static final int BLOCK_ENTRIES = 36_000;

    final int width;
    private final int rows;
    private final int tileRows;
    private final int tileVectors;
    private final int blockTiles;

    /** Each tile's rows of D, column after column, so that a tile reads one array from start to end. */
    private final double[][] panels;

    TiledProduct(double[][] columns, int tileRows, int tileVectors) {
        this.tileRows = tileRows;
        this.tileVectors = tileVectors;
        rows = columns[0].length;
        width = columns.length;
        blockTiles = Math.max(1, BLOCK_ENTRIES / (width * tileRows));
        panels = new double[(rows + tileRows - 1) / tileRows][width * tileRows];
        for (int tile = 0; tile < panels.length; tile++) {
            for (int j = 0; j < width; j++) {
                System.arraycopy(columns[j], firstRow(tile), panels[tile], j * tileRows, tileRows);
            }
        }
    }

    @Override
    public void multiply(double[][] in, double[][] out, int count) {
        for (int block = 0; block < panels.length; block += blockTiles) {
            int end = Math.min(block + blockTiles, panels.length);
            for (int first = 0; first < count; first += tileVectors) {
                // Tiles innermost, so that each vector is written in long stretches.
                for (int tile = block; tile < end; tile++) {
                    tile(panels[tile], firstRow(tile), in, out, first, Math.min(first + tileVectors, count) - 1);
                }
            }
        }
    }

    /** For the vectors {@code first} to {@code last}. If those are too few for a tile, the last is worked out again. */
    abstract void tile(double[] panel, int row, double[][] in, double[][] out, int first, int last);

    /** The last tile overlaps the one before, and so needs no mask. */
    private int firstRow(int tile) {
        return Math.min(tile * tileRows, rows - tileRows);
    }
}
