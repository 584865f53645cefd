package driver;

import java.io.FileNotFoundException;
import java.lang.reflect.InvocationTargetException;
import java.net.SocketException;
import java.nio.file.FileSystemException;
import java.util.HashSet;
import java.util.NoSuchElementException;

/**
 * How a check went wrong, in one line. The grader's java/crashes.rs reads the messages.
 *
 * @param tag the last frame of the reply
 * @param place the student's file and line, or ""
 * @param attempt what the sandbox refused, or null
 * @param isOrdinary whether it is a plain exception, which leaves the JVM as it was
 */
record Failure(char tag, String place, String message, String attempt, boolean isOrdinary) {
    static final String SOCKET_ATTEMPT = "opening a socket";
    static final String PROGRAM_ATTEMPT = "starting a program";
    static final Failure UNTOLD = crash("", "threw an exception that cannot be described");

    private static final int MOST_MESSAGE_CHARS = 1000;
    // Causes can form a ring.
    private static final int MOST_CAUSES = 10;

    static Failure crash(String place, String message) {
        return new Failure('F', place, message, null, false);
    }

    static Failure flood() {
        return new Failure('L', place(new Throwable().getStackTrace()), "", null, false);
    }

    /** Only for a shutdown hook to call. */
    static Failure exit() {
        String place = "";
        for (StackTraceElement[] trace : Thread.getAllStackTraces().values()) {
            for (StackTraceElement frame : trace) {
                if (frame.getClassName().equals("java.lang.Shutdown")) {
                    place = place(trace);
                }
            }
        }
        return crash(place, "ended the program with System.exit");
    }

    static Failure of(Throwable thrown, boolean readsTokens, boolean hasTooManyThreads) {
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
        StackTraceElement[] trace = shown.getStackTrace();
        String message = readsTokens && shown.getClass() == NoSuchElementException.class
                && beginsIn(trace, "java.util.Scanner")
                ? "read from the Scanner with no bits left" : describe(shown);
        return new Failure('F', place(trace), message, attempt, shown instanceof Exception);
    }

    /** The innermost line of the student's own in a stack trace, or "". */
    static String place(StackTraceElement... trace) {
        for (StackTraceElement frame : trace) {
            String file = frame.getFileName();
            if (Loader.NAME.equals(frame.getClassLoaderName()) && frame.getLineNumber() > 0
                    && !file.equals("BitInputStream.java")
                    && !file.equals("BitOutputStream.java")) {
                String type = frame.getClassName();
                // The entry is at the top, whatever its package.
                String folder = file.equals("HuffmanCode.java")
                        ? "" : type.substring(0, type.lastIndexOf('.') + 1).replace('.', '/');
                return folder + file + ":" + frame.getLineNumber();
            }
        }
        return "";
    }

    private static Failure ofExhaustion(VirtualMachineError error, boolean hasTooManyThreads) {
        StackTraceElement[] trace = error.getStackTrace();
        if (error instanceof StackOverflowError) {
            return crash(recursiveCall(trace), "overflowed the stack");
        } else if (!(error instanceof OutOfMemoryError)) {
            return crash(place(trace), describe(error));
        } else if (trace.length > 0 && trace[0].getMethodName().equals("start0")) {
            return crash(place(trace),
                    hasTooManyThreads ? "started too many threads" : "was refused a thread");
        }
        return new Failure('M', place(trace), "", null, false);
    }

    /** The innermost frame is wherever the stack ran out; the culprit is one that repeats. */
    private static String recursiveCall(StackTraceElement[] trace) {
        var seen = new HashSet<String>();
        for (StackTraceElement frame : trace) {
            String place = place(frame);
            if (!place.isEmpty() && !seen.add(place)) {
                return place;
            }
        }
        return place(trace);
    }

    private static boolean isWrapper(Throwable thrown) {
        return thrown.getCause() != null && (thrown instanceof InvocationTargetException
                || thrown instanceof ExceptionInInitializerError
                || thrown.getCause().toString().equals(thrown.getMessage()));
    }

    private static boolean beginsIn(StackTraceElement[] trace, String type) {
        return trace.length > 0 && trace[0].getClassName().equals(type);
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
