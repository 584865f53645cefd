// Packs bits into the contents of a .short file.

import java.util.BitSet;

/** Collects bits one at a time. */
public class BitOutputStream {
    private final BitSet bits = new BitSet();
    private int length;

    /** Starts a message with no bits. */
    public BitOutputStream() {}

    /**
     * Appends one bit.
     *
     * @throws IllegalArgumentException if it is neither 0 nor 1
     */
    public void writeBit(int bit) {
        if (bit != 0 && bit != 1) {
            throw new IllegalArgumentException("a bit is 0 or 1, not " + bit);
        }
        bits.set(length++, bit == 1);
    }

    /** The contents of the .short file. */
    public byte[] finish() {
        byte[] file = new byte[1 + (length + 7) / 8];
        file[0] = (byte) Math.floorMod(-length, 8);
        // A BitSet also packs lowest bit first, but leaves off the zero bytes at the end.
        byte[] packed = bits.toByteArray();
        System.arraycopy(packed, 0, file, 1, packed.length);
        return file;
    }
}
