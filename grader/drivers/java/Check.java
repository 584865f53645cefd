package driver;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.util.Scanner;

/** One operation on one case, from its request to the last frame of its reply. */
final class Check implements Runnable {
    record Limits(long stack, int output, int threads) {}

    record Request(int operation, byte[] first, byte[] shortFile) {}

    // Most checks are over by then, and no limit is.
    private static final int FIRST_LOOK_MILLIS = 30;
    private static final int LOOK_MILLIS = 200;

    private final Wire wire;
    private final Request request;
    private final Answer answer;
    private final Limits limits;
    private final FreshStart start;
    private final Output output = new Output();

    // Let go on a failure, so that even a full heap has room to describe it.
    private byte[] reserve = new byte[64 << 10];
    private boolean readsTokens;
    // Null if the code returned.
    private Failure failure;

    Check(Wire wire, Request request, Answer answer, Limits limits, FreshStart start) {
        this.wire = wire;
        this.request = request;
        this.answer = answer;
        this.limits = limits;
        this.start = start;
    }

    /** Returns only if the JVM is fit for another check. */
    void perform() {
        var worker = new Thread(null, this, "check", limits.stack());
        worker.setContextClassLoader(answer.loader);
        worker.start();
        for (Threads.await(worker, FIRST_LOOK_MILLIS); worker.isAlive(); ) {
            look(worker);
            Threads.await(worker, LOOK_MILLIS);
        }
        if (failure == null) {
            failure = Threads.stray(start.newThreads());
        }
        finish(failure, (failure == null || failure.isOrdinary()) && start.canRestore());
    }

    /** The grader kills a JVM at its limits, so it must be told beforehand where the code is. */
    private void look(Thread worker) {
        try {
            tellPlace(Failure.place(worker.getStackTrace()));
        } catch (OutOfMemoryError theWorkersDoing) {
            // It is about to fail, and will say where.
        }
    }

    private void tellPlace(String place) {
        if (!place.isEmpty()) {
            wire.send('W', place + "\n");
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
        } catch (Throwable thrown) {
            reserve = null;
            // Describing it can run the student's getMessage, which may throw in turn.
            failure = Failure.UNTOLD;
            failure = Failure.of(thrown, readsTokens, start.newThreads().size() > limits.threads());
        }
    }

    private void call() throws ReflectiveOperationException {
        Object code = answer.construct(request.operation() == 'b'
                ? counts() : new Scanner(new String(request.first(), UTF_8)));
        wire.send('C', "");
        var printer = new PrintStream(output, false, UTF_8);
        if (request.operation() == 't') {
            readsTokens = answer.takesTokens();
            answer.translate(code, request.shortFile(), printer);
        } else {
            answer.save(code, printer);
        }
    }

    private int[] counts() {
        var numbers = ByteBuffer.wrap(request.first());
        int[] counts = new int[256];
        for (int symbol = 0; symbol < counts.length; symbol++) {
            counts[symbol] = Math.toIntExact(numbers.getLong());
        }
        return counts;
    }

    /** Any thread may end the check; the first to do so has the last word. */
    private void finish(Failure ending, boolean isFit) {
        synchronized (output) {
            String attempt = ending != null && ending.attempt() != null
                    ? ending.attempt() : answer.loader.attempt;
            if (attempt != null) {
                wire.send('B', attempt);
            }
            if (ending == null || ending.tag() == 'F') {
                wire.queue('O', output.toByteArray());
            }
            if (isFit) {
                wire.queue('A', new byte[0]);
            }
            if (ending == null) {
                wire.send('R', "");
            } else {
                tellPlace(ending.place());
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
        }

        @Override
        public void write(byte[] bytes, int offset, int length) {
            allow(length);
            super.write(bytes, offset, length);
        }

        private void allow(int length) {
            if (length > limits.output() - count) {
                finish(Failure.flood(), false);
            }
        }
    }
}
