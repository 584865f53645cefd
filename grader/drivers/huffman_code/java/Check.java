package driver;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.lang.reflect.InvocationTargetException;

/** One operation on one case, from its request to the last frame of its reply. */
final class Check implements Runnable {
    record Limits(long stack, int output, int threads) {}

    // Most checks are over by then, and no time limit is that short.
    private static final int FIRST_LOOK_MILLIS = 30;
    private static final int LOOK_MILLIS = 200;

    private final Wire wire;
    private final Request request;
    private final Answer answer;
    // Null unless a trace is being made.
    private final Trace trace;
    private final Limits limits;
    private final FreshStart start;

    // Held while the frames that belong together are sent. The student's code cannot reach it.
    private final Object sending = new Object();
    // While reuse waits for its bits, the grader expects no frame.
    private boolean isPaused;
    // Of the call that is in progress.
    private volatile Output output = new Output();
    // Released after a failure, so that even a full heap has room to describe it.
    private byte[] reserve = new byte[64 << 10];
    private boolean readsScanner;
    // Null if the code returned.
    private Failure failure;

    Check(Wire wire, Request request, Answer answer, Trace trace, Limits limits, FreshStart start) {
        this.wire = wire;
        this.request = request;
        this.answer = answer;
        this.trace = trace;
        this.limits = limits;
        this.start = start;
    }

    /** Returns only if the JVM is fit for another check. */
    void perform() {
        var worker = new Thread(null, this, "check", limits.stack());
        worker.setContextClassLoader(answer.loader);
        worker.start();
        try {
            for (Threads.await(worker, FIRST_LOOK_MILLIS); worker.isAlive(); ) {
                look(worker);
                Threads.await(worker, LOOK_MILLIS);
            }
            if (failure == null) {
                failure = Threads.stray(start.newThreads());
            }
            finish(failure, (failure == null || failure.isOrdinary()) && start.canRestore());
        } catch (OutOfMemoryError heapIsKeptFull) {
            reserve = null;
            finish(Failure.NO_MEMORY, false);
        } catch (RuntimeException ours) {
            finish(Failure.ours(ours.toString()), false);
        }
    }

    /** The grader kills a JVM at its limits, so it must be told beforehand where the code is. */
    private void look(Thread worker) {
        try {
            StackTraceElement[] stack = worker.getStackTrace();
            synchronized (sending) {
                if (!isPaused) {
                    queueNewSteps();
                    Stacks.tell(wire, Stacks.place(stack), stack);
                    wire.flush();
                }
            }
        } catch (OutOfMemoryError theWorkersDoing) {
            // It is about to fail, and will say where.
        }
    }

    void exited() {
        finish(Failure.exit(), false);
    }

    @Override
    public void run() {
        wire.send('S', "");
        try {
            call();
        } catch (InvocationTargetException | Error thrown) {
            reserve = null;
            // Describing it can run the student's getMessage, which may throw in turn.
            failure = Failure.UNTOLD;
            boolean hasTooManyThreads = start.newThreads().size() > limits.threads();
            failure = Failure.of(thrown, readsScanner, hasTooManyThreads);
        } catch (ReflectiveOperationException | IOException | RuntimeException ours) {
            // Whatever the student's code throws arrives as one of the two kinds above.
            failure = Failure.ours(ours.toString());
        }
    }

    private void call() throws ReflectiveOperationException, IOException {
        Object code = answer.construct(switch (request.operation()) {
            case BUILD, REUSE -> request.counts();
            case LOAD, TRANSLATE -> request.codeFile();
        });
        wire.send('C', "");
        switch (request.operation()) {
            case BUILD, LOAD -> answer.save(code, printer());
            case TRANSLATE -> translate(code, request.shortFile());
            case REUSE -> reuse(code);
        }
    }

    private void reuse(Object code) throws ReflectiveOperationException, IOException {
        answer.save(code, printer());
        byte[] saved = takeOutput();
        synchronized (sending) {
            isPaused = true;
            queueNewSteps();
            wire.queue('O', saved);
            wire.send('P', "");
        }
        byte[] shortFile = wire.field();
        synchronized (sending) {
            isPaused = false;
        }
        for (int time = 0; time < 2; time++) {
            translate(code, shortFile);
            wire.queue('N', takeOutput());
            wire.flush();
        }
        answer.save(code, printer());
    }

    private void translate(Object code, byte[] shortFile) throws ReflectiveOperationException {
        readsScanner = answer.takesScanner();
        Object bits = readsScanner ? request.scanner(shortFile) : answer.stream(shortFile, trace);
        answer.translate(code, bits, printer());
        readsScanner = false;
    }

    /** Each call gets a new one, since the last call may have closed its own. */
    private PrintStream printer() {
        return new PrintStream(output, false, UTF_8);
    }

    private byte[] takeOutput() {
        byte[] written = output.toByteArray();
        output = new Output();
        return written;
    }

    private void queueNewSteps() {
        if (trace != null) {
            trace.queueNewSteps(wire);
        }
    }

    /** Any thread may end the check. The first to do so decides how it ended. */
    private void finish(Failure ending, boolean isFit) {
        boolean sendsOutput = ending == null || ending.tag() == 'F';
        byte[] written = sendsOutput ? output.toByteArray() : null;
        synchronized (sending) {
            String attempt = ending != null && ending.attempt() != null
                    ? ending.attempt() : answer.loader.attempt;
            if (attempt != null) {
                wire.queue('B', attempt);
            }
            queueNewSteps();
            if (sendsOutput) {
                wire.queue('O', written);
            }
            if (isFit) {
                wire.queue('A', "");
            }
            if (ending == null) {
                wire.send('R', "");
            } else {
                Stacks.tell(wire, ending.place(), ending.stack());
                wire.send(ending.tag(), ending.place() + "\n" + ending.message());
            }
            if (!isFit) {
                Runtime.getRuntime().halt(0);
            }
        }
    }

    /** Ends the check at the limit, since the code could catch an exception and carry on. */
    private final class Output extends ByteArrayOutputStream {
        @Override
        public void write(int value) {
            allow(1);
            super.write(value);
            if (trace != null) {
                trace.wrote(new byte[] {(byte) value}, 0, 1);
            }
        }

        @Override
        public void write(byte[] bytes, int offset, int length) {
            allow(length);
            super.write(bytes, offset, length);
            if (trace != null) {
                trace.wrote(bytes, offset, length);
            }
        }

        private void allow(int length) {
            if (length > limits.output() - count) {
                finish(Failure.flood(), false);
            }
        }
    }
}
