package driver;

import java.util.Scanner;

/**
 * Stands in for a Scanner's methods during a trace, and reports the bits that they return.
 *
 * <p>Scanner is final and reads ahead, so the only way to learn which line took a bit is to
 * change the student's calls. {@link ScannerCalls} does that.
 */
public final class TracedScanner {
    // The student's constructor reads from another Scanner, which holds no bits.
    private static volatile Scanner bits;
    private static volatile Trace trace;

    private TracedScanner() {}

    static void follow(Scanner scanner, Trace newTrace) {
        bits = scanner;
        trace = newTrace;
    }

    /** Stands in for the method of the same name. */
    public static String next(Scanner scanner) {
        return reported(scanner, scanner.next());
    }

    /** Stands in for the method of the same name. */
    public static String nextLine(Scanner scanner) {
        return reported(scanner, scanner.nextLine());
    }

    /** Stands in for the method of the same name. */
    public static int nextInt(Scanner scanner) {
        return reported(scanner, scanner.nextInt());
    }

    /** Stands in for the method of the same name. */
    public static byte nextByte(Scanner scanner) {
        return reported(scanner, scanner.nextByte());
    }

    private static <T> T reported(Scanner scanner, T token) {
        if (scanner == bits) {
            for (char digit : token.toString().toCharArray()) {
                if (digit == '0' || digit == '1') {
                    trace.accept(digit - '0');
                }
            }
        }
        return token;
    }
}
