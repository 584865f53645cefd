package driver;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.Locale;

/**
 * System.out and System.err, which print nothing more once a report's worth is printed.
 *
 * <p>Debug printing must cost no points, so from then on not even formatting is done.
 */
final class Console extends PrintStream {
    private static final OutputStream STANDARD_ERROR = new FileOutputStream(FileDescriptor.err);

    private final Budget budget;

    Console() {
        this(new Budget());
    }

    private Console(Budget budget) {
        super(budget, false, UTF_8);
        this.budget = budget;
    }

    @Override
    public void print(String text) {
        if (budget.left > 0) {
            super.print(text);
        }
    }

    @Override
    public void print(Object value) {
        if (budget.left > 0) {
            super.print(value);
        }
    }

    @Override
    public void println(String text) {
        if (budget.left > 0) {
            super.println(text);
        }
    }

    @Override
    public void println(Object value) {
        if (budget.left > 0) {
            super.println(value);
        }
    }

    @Override
    public PrintStream format(String format, Object... args) {
        return budget.left > 0 ? super.format(format, args) : this;
    }

    @Override
    public PrintStream format(Locale locale, String format, Object... args) {
        return budget.left > 0 ? super.format(locale, format, args) : this;
    }

    /** A closed PrintStream throws and catches an exception at every print, which is slow. */
    @Override
    public void close() {}

    private static final class Budget extends OutputStream {
        // A little more than a report shows.
        int left = 2100;

        @Override
        public void write(int value) throws IOException {
            write(new byte[] {(byte) value});
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            int shown = Math.min(left, length);
            left -= shown;
            if (shown > 0) {
                STANDARD_ERROR.write(bytes, offset, shown);
            }
        }
    }
}
