// Reads the bits of a .short file one at a time. The grader uses its own copy of this file.

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.NoSuchElementException;

/** The bits of a compressed message, without the file's header and padding. */
public class BitInputStream implements AutoCloseable {
    private final byte[] file;
    // Bit offsets into the file.
    private final long end;
    private long next = 8;

    /**
     * Opens the contents of a .short file: one byte that counts the padding bits at the end,
     * then the message, lowest bit of each byte first.
     *
     * @throws IllegalArgumentException if the first byte is missing or is not such a count
     */
    public BitInputStream(byte[] shortFile) {
        int mostPadding = shortFile.length > 1 ? 7 : 0;
        if (shortFile.length == 0 || shortFile[0] < 0 || shortFile[0] > mostPadding) {
            throw new IllegalArgumentException(
                    "not a .short file: its first byte must count the padding bits, 0 to 7");
        }
        file = shortFile.clone();
        end = 8L * file.length - file[0];
    }

    /**
     * Opens the .short file of this name.
     *
     * @throws UncheckedIOException if it cannot be read
     */
    public BitInputStream(String fileName) {
        this(read(fileName));
    }

    /** Whether any bits are left. */
    public boolean hasNextBit() {
        return next < end;
    }

    /**
     * Takes the next bit: 0 or 1.
     *
     * @throws NoSuchElementException if no bits are left
     */
    public int nextBit() {
        if (!hasNextBit()) {
            throw new NoSuchElementException(
                    "nextBit() was called with no bits left; check hasNextBit() first");
        }
        int bit = (file[(int) (next >> 3)] >> (next & 7)) & 1;
        next++;
        return bit;
    }

    /** Does nothing, since no file is held open. */
    @Override
    public void close() {}

    private static byte[] read(String fileName) {
        try {
            return Files.readAllBytes(Path.of(fileName));
        } catch (IOException cause) {
            throw new UncheckedIOException("cannot read " + fileName, cause);
        }
    }
}
