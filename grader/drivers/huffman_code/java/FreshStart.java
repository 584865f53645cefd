package driver;

import java.io.FileDescriptor;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Properties;
import java.util.TimeZone;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinWorkerThread;

/** The state that a check shares with the whole JVM, as it was before the first. */
final class FreshStart {
    // More would make a later check pay to collect it, or leave that check less room.
    private static final long MOST_HEAP_IN_USE = 40 << 20;

    private final Properties properties = System.getProperties();
    private final Locale locale = Locale.getDefault();
    private final List<Thread> threads = Threads.all();

    void restore() {
        System.setProperties((Properties) properties.clone());
        Locale.setDefault(locale);
        TimeZone.setDefault(null);
        Thread.setDefaultUncaughtExceptionHandler(null);
        var console = new Console();
        System.setOut(console);
        System.setErr(console);
        System.setIn(InputStream.nullInputStream());
    }

    /** Whether {@link #restore} would be enough after the check that has just run. */
    boolean canRestore() {
        for (Thread thread : newThreads()) {
            // What a parallel stream leaves behind.
            boolean isIdleHelper = thread instanceof ForkJoinWorkerThread helper
                    && helper.getPool() == ForkJoinPool.commonPool()
                    && helper.getPool().isQuiescent();
            if (!isIdleHelper) {
                return false;
            }
        }
        var heap = Runtime.getRuntime();
        return FileDescriptor.out.valid() && FileDescriptor.err.valid()
                && heap.totalMemory() - heap.freeMemory() < MOST_HEAP_IN_USE;
    }

    List<Thread> newThreads() {
        var started = new ArrayList<>(Threads.all());
        started.removeAll(threads);
        return started;
    }
}
