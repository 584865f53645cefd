package check;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.Locale;

/** System.out and System.err for one run. As in the grader, a flood of printing costs no time. */
final class Console extends PrintStream {
    private static final int MOST_BYTES = 4000;

    private int printed;

    Console() {
        super(new FileOutputStream(FileDescriptor.out), false, StandardCharsets.UTF_8);
    }

    private boolean hasRoomFor(int bytes) {
        boolean hasRoom = printed < MOST_BYTES;
        printed += hasRoom ? bytes : 0;
        return hasRoom;
    }

    @Override
    public void write(int value) {
        if (hasRoomFor(1)) {
            super.write(value);
        }
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
        if (hasRoomFor(length)) {
            super.write(bytes, offset, length);
        }
    }

    @Override
    public void print(String text) {
        if (hasRoomFor(0)) {
            write(String.valueOf(text).getBytes(StandardCharsets.UTF_8));
        }
    }

    @Override
    public void write(byte[] bytes) {
        write(bytes, 0, bytes.length);
    }

    @Override
    public void print(Object value) {
        print(hasRoomFor(0) ? String.valueOf(value) : "");
    }

    @Override
    public void println(Object value) {
        println(hasRoomFor(0) ? String.valueOf(value) : "");
    }

    @Override
    public void println(String text) {
        print(text);
        print("\n");
    }

    @Override
    public PrintStream format(String format, Object... values) {
        return format(Locale.getDefault(), format, values);
    }

    @Override
    public PrintStream format(Locale locale, String format, Object... values) {
        print(hasRoomFor(0) ? String.format(locale, format, values) : "");
        return this;
    }

    /** The worker still needs the stream underneath. */
    @Override
    public void close() {}
}
