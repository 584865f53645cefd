package driver;

import java.util.HashSet;
import java.util.Map;

/** Finds the student's own lines in a stack trace. A place is a file, a colon and a line. */
final class Stacks {
    private static final int MOST_CALLS = 30;

    /** The source file of each class that the student wrote. A runner has only one student. */
    static volatile Map<String, String> files = Map.of();

    private Stacks() {}

    /** The student's innermost place, or "". */
    static String place(StackTraceElement... stack) {
        for (StackTraceElement frame : stack) {
            String file = files.get(frame.getClassName());
            if (file != null && frame.getLineNumber() > 0
                    && Loader.NAME.equals(frame.getClassLoaderName())) {
                return file + ":" + frame.getLineNumber();
            }
        }
        return "";
    }

    /** The innermost frame is only where the stack ran out. The cause is a frame that repeats. */
    static String repeatedPlace(StackTraceElement[] stack) {
        var seen = new HashSet<String>();
        for (StackTraceElement frame : stack) {
            String place = place(frame);
            if (!place.isEmpty() && !seen.add(place)) {
                return place;
            }
        }
        return place(stack);
    }

    /** Queues the frames that say where the code is, unless it is in none of the student's. */
    static void tell(Wire wire, String place, StackTraceElement[] stack) {
        if (place.isEmpty()) {
            return;
        }
        wire.queue('W', place + "\n");
        int calls = 0;
        boolean isPrinting = false;
        for (StackTraceElement frame : stack) {
            isPrinting |= frame.getClassName().equals("driver.Console");
            String call = place(frame);
            if (!call.isEmpty() && calls++ < MOST_CALLS) {
                wire.queue('Q', call + "\n" + function(frame));
            }
        }
        if (isPrinting) {
            wire.queue('Z', "");
        }
    }

    /** The name that the student wrote, where the JVM has another. */
    private static String function(StackTraceElement frame) {
        String name = frame.getMethodName();
        if (name.startsWith("lambda$") && name.lastIndexOf('$') > "lambda$".length()) {
            name = name.substring("lambda$".length(), name.lastIndexOf('$'));
        }
        if (name.startsWith("<") || name.equals("new") || name.equals("static")) {
            String type = frame.getClassName();
            return type.substring(Math.max(type.lastIndexOf('.'), type.lastIndexOf('$')) + 1);
        }
        return name;
    }
}
