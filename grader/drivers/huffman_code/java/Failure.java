package driver;

import java.io.FileNotFoundException;
import java.lang.reflect.InvocationTargetException;
import java.net.SocketException;
import java.nio.file.FileSystemException;
import java.util.NoSuchElementException;

/**
 * How a check went wrong. The judge's table of crashes reads the messages.
 *
 * @param tag the last frame of the reply
 * @param place the student's file and line, or ""
 * @param stack the calls that were in progress
 * @param attempt what the sandbox refused, or null
 * @param isOrdinary whether it is a plain exception, which leaves the JVM as it was
 */
record Failure(char tag, String place, StackTraceElement[] stack, String message, String attempt,
        boolean isOrdinary) {
    static final String SOCKET_ATTEMPT = "opening a socket";
    static final String PROGRAM_ATTEMPT = "starting a program";
    static final Failure UNTOLD = crash("threw an exception that cannot be described");
    static final Failure NO_MEMORY = at('M', "");

    private static final int MOST_MESSAGE_CHARS = 1000;
    // Causes can form a ring.
    private static final int MOST_CAUSES = 10;

    static Failure crash(String message, StackTraceElement... stack) {
        return at('F', message, stack);
    }

    static Failure flood() {
        return at('L', "", new Throwable().getStackTrace());
    }

    /** A failure of the driver or of the machine, for which the student is not blamed. */
    static Failure ours(String message) {
        return at('X', message);
    }

    /** Only for a shutdown hook to call. */
    static Failure exit() {
        var caller = new StackTraceElement[0];
        for (StackTraceElement[] stack : Thread.getAllStackTraces().values()) {
            for (StackTraceElement frame : stack) {
                if (frame.getClassName().equals("java.lang.Shutdown")) {
                    caller = stack;
                }
            }
        }
        return crash("ended the program with System.exit", caller);
    }

    static Failure of(Throwable thrown, boolean readsScanner, boolean hasTooManyThreads) {
        Throwable shown = thrown;
        String attempt = null;
        Throwable cause = thrown;
        for (int depth = 0; cause != null && depth < MOST_CAUSES; depth++) {
            if (cause instanceof VirtualMachineError exhausted) {
                return ofExhaustion(exhausted, hasTooManyThreads);
            }
            attempt = attempt != null ? attempt : attempt(cause);
            if (cause == shown && isWrapper(cause)) {
                shown = cause.getCause();
            }
            cause = cause.getCause();
        }
        StackTraceElement[] stack = shown.getStackTrace();
        String message = readsScanner && shown.getClass() == NoSuchElementException.class
                && beginsIn(stack, "java.util.Scanner")
                ? "read from the Scanner with no bits left" : describe(shown);
        return new Failure(
                'F', Stacks.place(stack), stack, message, attempt, shown instanceof Exception);
    }

    private static Failure at(char tag, String message, StackTraceElement... stack) {
        return new Failure(tag, Stacks.place(stack), stack, message, null, false);
    }

    private static Failure ofExhaustion(VirtualMachineError error, boolean hasTooManyThreads) {
        StackTraceElement[] stack = error.getStackTrace();
        if (error instanceof StackOverflowError) {
            String place = Stacks.repeatedPlace(stack);
            return new Failure('F', place, stack, "overflowed the stack", null, false);
        } else if (!(error instanceof OutOfMemoryError)) {
            return crash(describe(error), stack);
        } else if (stack.length > 0 && stack[0].getMethodName().equals("start0")) {
            return hasTooManyThreads ? crash("started too many threads", stack)
                    : ours("this machine refused a thread; raise `ulimit -u -v` or lower --jobs");
        } else if (Wire.isShortage(String.valueOf(error.getMessage()))) {
            return ours("this machine refused memory; raise `ulimit -v` or lower --jobs");
        }
        return at('M', "", stack);
    }

    private static boolean isWrapper(Throwable thrown) {
        return thrown.getCause() != null && (thrown instanceof InvocationTargetException
                || thrown instanceof ExceptionInInitializerError
                || thrown.getCause().toString().equals(thrown.getMessage()));
    }

    private static boolean beginsIn(StackTraceElement[] stack, String type) {
        return stack.length > 0 && stack[0].getClassName().equals(type);
    }

    private static String describe(Throwable thrown) {
        String name = thrown.getClass().getName();
        String message = thrown.getMessage();
        String text = "threw " + name.substring(name.lastIndexOf('.') + 1)
                + (message == null ? "" : ": " + message);
        return text.substring(0, Math.min(text.length(), MOST_MESSAGE_CHARS));
    }

    private static String attempt(Throwable thrown) {
        String message = String.valueOf(thrown.getMessage());
        if (thrown instanceof SocketException) {
            return SOCKET_ATTEMPT;
        } else if (message.startsWith("Cannot run program")) {
            return PROGRAM_ATTEMPT;
        }
        // The message begins with the path. In a chroot, a file outside seems not to exist.
        boolean isOutside = message.startsWith("..")
                || message.startsWith("/") && !message.startsWith(System.getProperty("user.dir"));
        boolean isAboutFile =
                thrown instanceof FileNotFoundException || thrown instanceof FileSystemException;
        return isAboutFile && isOutside ? "using a file outside its own folder" : null;
    }
}
