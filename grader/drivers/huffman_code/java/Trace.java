package driver;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * The first bits that a check read and bytes that it wrote, each with the student's line.
 *
 * <p>Steps wait here for the driver's main thread to send them. The student's thread may be about
 * to run out of stack, and must not leave half a frame on the wire.
 */
final class Trace implements IntConsumer {
    private static final int MOST_STEPS = 2000;
    private static final int MOST_BYTES = 256 << 10;

    private final List<byte[]> steps = new ArrayList<>();
    private int sent;
    private int bytesLeft = MOST_BYTES;

    /** Records that a bit was read. */
    @Override
    public void accept(int bit) {
        add('r', new byte[] {(byte) ('0' + bit)}, 0, 1);
    }

    void wrote(byte[] bytes, int offset, int length) {
        add('w', bytes, offset, length);
    }

    synchronized void queueNewSteps(Wire wire) {
        while (sent < steps.size()) {
            wire.queue('T', steps.get(sent++));
        }
    }

    private synchronized void add(char event, byte[] bytes, int offset, int length) {
        int kept = Math.min(length, bytesLeft);
        if (kept == 0 || steps.size() == MOST_STEPS) {
            return;
        }
        String place = Stacks.place(new Throwable().getStackTrace());
        byte[] start = (place + "\n" + event).getBytes(UTF_8);
        byte[] step = Arrays.copyOf(start, start.length + kept);
        System.arraycopy(bytes, offset, step, start.length, kept);
        steps.add(step);
        bytesLeft -= kept;
    }
}
