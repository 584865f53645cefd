package driver;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Map;
import java.util.Scanner;

/**
 * Runs one submission's checks, one after another.
 *
 * <p>The first request holds the names of the HuffmanCode and BitInputStream classes, then the
 * class files. Its reply lists the members that cannot be called. Every later request is a check.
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

        String answerName = new String(wire.field(), UTF_8);
        String streamName = new String(wire.field(), UTF_8);
        Map<String, byte[]> classes = wire.files();
        wire.send('R', String.join("\n", new Answer(classes, answerName, streamName).missing()));

        while (true) {
            var request = new Check.Request(wire.tag(), wire.field(), wire.field());
            var answer = new Answer(classes, answerName, streamName);
            start.restore();
            hook.check = new Check(wire, request, answer, limits, start);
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
