package driver;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.util.Scanner;

/**
 * Runs one submission's checks, one after another.
 *
 * <p>The first request is a {@link Submission}, and its reply says what can be called. Every later
 * request is a check, or is the letter s and a field that says how a Scanner is to hold its bits.
 *
 * <p>The runner's classes use no lambda or stream, as the first would slow every start.
 */
final class Runner {
    private static final int WARM_UP_ROUNDS = 24;

    private Runner() {}

    static void serve(Wire wire, Check.Limits limits) throws Exception {
        warmUp(wire);
        var hook = new ExitHook();
        Runtime.getRuntime().addShutdownHook(hook);
        var start = new FreshStart();

        var submission = Submission.read(wire);
        Stacks.files = submission.files();
        var first = new Answer(submission);
        wire.send('R', String.join(" ", first.describe()));

        boolean isOneBitPerLine = false;
        for (int tag = wire.tag(); tag >= 0; tag = wire.tag()) {
            if (tag == 's') {
                isOneBitPerLine = wire.text().equals("lines");
                wire.send('R', "");
                continue;
            }
            var request = Request.read(tag, wire, isOneBitPerLine);
            // A Scanner cannot report its bits, and a trace without them would mislead.
            boolean hidesBits = request.translates() && first.takesScanner();
            Trace trace = request.isTraced() && !hidesBits ? new Trace() : null;
            var answer = new Answer(submission);
            start.restore();
            hook.check = new Check(wire, request, answer, trace, limits, start);
            hook.check.perform();
        }
    }

    /**
     * The first Scanner loads hundreds of classes, which no check should pay for. While no
     * submission is waiting, more rounds also get the library's busiest methods compiled.
     */
    private static void warmUp(Wire wire) throws IOException {
        var output = new PrintStream(new ByteArrayOutputStream(), false, UTF_8);
        int rounds = 0;
        do {
            for (var lines = new Scanner("97\n0110\n".repeat(16)); lines.hasNextLine(); ) {
                output.println(Integer.parseInt(lines.nextLine()));
                output.println(lines.nextLine());
            }
        } while (++rounds < WARM_UP_ROUNDS && !wire.hasRequest());
    }

    /** Runs while the thread that called System.exit still shows where it did. */
    private static final class ExitHook extends Thread {
        volatile Check check;

        @Override
        public void run() {
            check.exited();
        }
    }
}
