package driver;

import java.util.Map;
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
    private Runner() {}

    static void serve(Wire wire, Check.Limits limits) throws Exception {
        // The first Scanner loads hundreds of classes, which no check should pay for.
        new Scanner("0\n").nextLine();
        var hook = new ExitHook();
        Runtime.getRuntime().addShutdownHook(hook);
        var start = new FreshStart();

        var submission = Submission.read(wire);
        Stacks.files = submission.files();
        var first = new Answer(submission, new Loader(submission.classes()));
        wire.send('R', String.join(" ", first.describe()));

        boolean isOneBitPerLine = false;
        for (int tag = wire.tag(); tag >= 0; tag = wire.tag()) {
            if (tag == 's') {
                isOneBitPerLine = wire.text().equals("lines");
                wire.send('R', "");
                continue;
            }
            var request = Request.read(tag, wire, isOneBitPerLine);
            Map<String, byte[]> traced = !request.isTraced() ? null
                    : first.takesScanner() ? ScannerCalls.traced(submission.classes())
                    : submission.classes();
            var answer = new Answer(
                    submission, new Loader(traced != null ? traced : submission.classes()));
            start.restore();
            Trace trace = traced != null ? new Trace() : null;
            hook.check = new Check(wire, request, answer, trace, limits, start);
            hook.check.perform();
        }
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
