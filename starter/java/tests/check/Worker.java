package check;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.File;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.time.Duration;
import java.util.HashSet;
import java.util.Locale;
import java.util.NoSuchElementException;
import java.util.Properties;
import java.util.Set;

/**
 * A second JVM, in which your code runs under the grader's limits. It loads your classes anew
 * for each run, so static fields start fresh. After a run that it cannot undo, it ends.
 */
public final class Worker implements Runnable {
    /** Printed when a reply is in its file. The next byte says whether the worker goes on. */
    static final String DONE = "\0\1done\2";
    static final String EXITED = "ended the whole program.";

    private static final String LOADER = "yours";
    private static final int LOOK_MILLIS = 50;
    /** With less work than this since it last did any, the code counts as asleep. */
    private static final double SOME_WORK = 0.05;

    private static volatile Worker current;

    private final File scratch;
    private final Run run;
    private final boolean separated;
    private final Answer answer;
    private final Thread thread = new Thread(null, this, "your code", Settings.megabytes("stack_mb"));
    private boolean hasReplied;

    private Worker(File scratch, DataInputStream request) throws Exception {
        this.scratch = scratch;
        URL[] classes = {new File(scratch, "classes").toURI().toURL()};
        ClassLoader loader = new URLClassLoader(LOADER, classes, ClassLoader.getPlatformClassLoader());
        answer = new Answer(loader, request.readUTF());
        thread.setContextClassLoader(loader);
        Operation operation = Operation.values()[request.readByte()];
        separated = request.readBoolean();
        int[] counts = new int[256];
        for (int symbol = 0; symbol < counts.length; symbol++) {
            counts[symbol] = request.readInt();
        }
        run = new Run(operation, new Input(counts, Run.readText(request), Run.readText(request)));
    }

    /** Takes the folder of the classes and the replies, and reads requests until there are none. */
    public static void main(String[] args) throws Exception {
        Settings.read();
        DataInputStream requests = new DataInputStream(new BufferedInputStream(System.in));
        Properties properties = System.getProperties();
        Runtime.getRuntime().addShutdownHook(new Thread() {
            @Override
            public void run() {
                if (current != null) {
                    current.stop(Run.Ending.CRASHED, EXITED);
                }
            }
        });
        while (requests.read() >= 0) {
            System.setProperties((Properties) properties.clone());
            Locale.setDefault(Locale.US);
            System.setIn(InputStream.nullInputStream());
            System.setOut(new Console());
            System.setErr(System.out);
            current = new Worker(new File(args[0]), requests);
            current.supervise();
        }
        Runtime.getRuntime().halt(0);
    }

    private void supervise() throws InterruptedException {
        int threads = Thread.activeCount();
        thread.start();
        thread.join(LOOK_MILLIS);
        String limit = run.input.isLarge(run.operation) ? "large_cpu_seconds" : "cpu_seconds";
        double start = thread.isAlive() ? usedSeconds() : 0;
        double atLastWork = start;
        for (int looks = 0, idleLooks = 0; thread.isAlive(); thread.join(LOOK_MILLIS)) {
            try {
                double now = usedSeconds();
                idleLooks = now - atLastWork < SOME_WORK ? idleLooks + 1 : 0;
                atLastWork = idleLooks == 0 ? now : atLastWork;
                // The second condition stops code that sleeps a little for each bit.
                if (now - start > Settings.number(limit)
                        || seconds(looks++) > 20 * Settings.number(limit) + Settings.number("idle_seconds")) {
                    stop(Run.Ending.TIMEOUT, "was still running after " + Settings.text(limit) + " s.");
                } else if (seconds(idleLooks) > Settings.number("idle_seconds")
                        && thread.getState() != Thread.State.RUNNABLE) {
                    stop(Run.Ending.TIMEOUT,
                            "was still asleep or waiting after " + Settings.text("idle_seconds") + " s.");
                }
            } catch (OutOfMemoryError causedByYourCode) {
                // The other thread is about to fail too, and will say where.
            }
        }
        boolean hasThreadsLeft = Thread.activeCount() > threads;
        if (hasThreadsLeft && run.ending == Run.Ending.RETURNED) {
            findStrayThread();
        }
        reply(!hasThreadsLeft && run.ending != Run.Ending.OUT_OF_MEMORY);
    }

    private static double seconds(int looks) {
        return looks * LOOK_MILLIS / 1000.0;
    }

    /** The processor time of this JVM, or the time on the clock where that is not known. */
    private static double usedSeconds() {
        Duration clock = Duration.ofNanos(System.nanoTime());
        return ProcessHandle.current().info().totalCpuDuration().orElse(clock).toMillis() / 1000.0;
    }

    private void findStrayThread() throws InterruptedException {
        Thread.sleep(2 * LOOK_MILLIS);
        for (Thread other : Thread.getAllStackTraces().keySet()) {
            String location = location(other.getStackTrace(), false);
            if (!other.isDaemon() && !location.isEmpty()) {
                end(Run.Ending.CRASHED, "returned, but left a thread running.", location);
            }
        }
    }

    @Override
    public void run() {
        try {
            answer.call(run, new Output(), separated, new Runnable() {
                @Override
                public void run() {
                    // If the JVM is halted, this reply shows how far the run had come.
                    writeReply();
                }
            });
        } catch (Throwable thrown) {
            Throwable cause = thrown;
            while (cause.getCause() != null && (cause instanceof ReflectiveOperationException
                    || cause instanceof ExceptionInInitializerError)) {
                cause = cause.getCause();
            }
            String location = location(cause.getStackTrace(), cause instanceof StackOverflowError);
            String name = cause.getClass().getSimpleName();
            String said = cause.getMessage() == null ? "" : ": " + cause.getMessage();
            if (cause instanceof OutOfMemoryError) {
                end(Run.Ending.OUT_OF_MEMORY, "ran out of memory.", location);
            } else if (run.readsScanner && run.method == Method.TRANSLATE
                    && cause.getClass() == NoSuchElementException.class) {
                end(Run.Ending.CRASHED, "read from the Scanner with no bits left.", location);
            } else {
                end(Run.Ending.CRASHED,
                        "threw " + name + said.substring(0, Math.min(said.length(), 300)), location);
            }
        }
    }

    /** The innermost line of your own. After an overflow, the innermost one that repeats. */
    private static String location(StackTraceElement[] stack, boolean mustRepeat) {
        Set<String> seen = new HashSet<>();
        for (StackTraceElement frame : stack) {
            String place = frame.getFileName() + ":" + frame.getLineNumber();
            if (LOADER.equals(frame.getClassLoaderName()) && !place.startsWith("BitInputStream.")
                    && (!mustRepeat || !seen.add(place))) {
                return place;
            }
        }
        return "";
    }

    private synchronized void end(Run.Ending ending, String message, String location) {
        run.ending = ending;
        run.message = message;
        run.location = location;
    }

    /** Ends a run that is still going, and this JVM with it. */
    private synchronized void stop(Run.Ending ending, String message) {
        end(ending, message, location(thread.getStackTrace(), false));
        reply(false);
    }

    private synchronized void reply(boolean goesOn) {
        if (!hasReplied) {
            hasReplied = true;
            writeReply();
            try {
                new FileOutputStream(FileDescriptor.out).write(Text.bytes(DONE + (goesOn ? "y" : "n")));
            } catch (IOException nobodyIsListening) {
                Runtime.getRuntime().halt(0);
            }
        }
        if (!goesOn) {
            Runtime.getRuntime().halt(0);
        }
    }

    private synchronized void writeReply() {
        File file = new File(scratch, "reply");
        try (DataOutputStream reply = new DataOutputStream(
                new BufferedOutputStream(new FileOutputStream(file)))) {
            reply.writeBoolean(hasReplied);
            run.write(reply);
        } catch (IOException cannotWrite) {
            file.delete();
            Runtime.getRuntime().halt(0);
        }
    }

    /** Stops the run at the limit, since your code could catch an exception and carry on. */
    private final class Output extends ByteArrayOutputStream {
        private final long most = Settings.megabytes("output_mb");

        @Override
        public void write(int value) {
            allow(1);
            super.write(value);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) {
            allow(length);
            super.write(bytes, offset, length);
        }

        private void allow(int length) {
            if (count + (long) length > most) {
                stop(Run.Ending.TOO_MUCH_OUTPUT,
                        "wrote more than " + Settings.text("output_mb") + " MB, and was stopped.");
            }
        }
    }
}
