package driver;

import java.util.Arrays;
import java.util.List;

/** Lists threads, waits for them, and tells which ones are strays. */
final class Threads {
    // Many short waits, not one long one: on a busy machine each gives the others a turn.
    private static final int WAITS = 20;
    private static final int WAIT_MILLIS = 4;

    private Threads() {}

    static List<Thread> all() {
        ThreadGroup root = Thread.currentThread().getThreadGroup().getParent();
        var threads = new Thread[2 * root.activeCount() + 16];
        return Arrays.asList(threads).subList(0, root.enumerate(threads));
    }

    /** Waits up to this long for the thread to end. */
    static void await(Thread thread, long millis) {
        try {
            thread.join(millis);
        } catch (InterruptedException byTheStudent) {
            // Callers ask again.
        }
    }

    /**
     * The failure of leaving one of these behind, or null. A stray is a thread that would keep a
     * program from ending and is still in the student's code after time to finish. So a daemon
     * is not one, and neither is a pool's idle worker.
     */
    static Failure stray(List<Thread> threads) {
        for (Thread thread : threads) {
            for (int waits = 0; !thread.isDaemon() && isAtWork(thread); waits++) {
                StackTraceElement[] stack = thread.getStackTrace();
                if (waits >= WAITS && !Stacks.place(stack).isEmpty()) {
                    return Failure.crash("returned, but left a thread running", stack);
                }
                await(thread, WAIT_MILLIS);
            }
        }
        return null;
    }

    /** A runnable thread may not have reached the student's code yet. */
    private static boolean isAtWork(Thread thread) {
        return thread.getState() == Thread.State.RUNNABLE
                || !Stacks.place(thread.getStackTrace()).isEmpty();
    }
}
