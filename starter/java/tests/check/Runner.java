package check;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Has a worker make each run, so that a crash or an endless loop fails that run alone. */
final class Runner {
    private static final int HANGS = 3;
    private static final int MOST_PRINTED = 8000;

    /** Every run so far. */
    final List<Run> runs = new ArrayList<>();

    private final File ownClasses;
    private final File scratch;
    private final String prefix;
    private Process worker;

    // A translate that takes a Scanner passes if it can read its bits in either form.
    private boolean separated;
    private boolean hasWorked;
    private boolean hasHungInBoth;

    Runner(File ownClasses, File scratch, String prefix) {
        this.ownClasses = ownClasses;
        this.scratch = scratch;
        this.prefix = prefix;
    }

    /**
     * Runs the tests by the grader's rule for hangs: an operation is given up once it has hung on
     * three cases of different sizes, and has finished none that has work in it.
     */
    void runAll(List<Test> tests) throws IOException {
        for (Operation operation : Operation.values()) {
            List<Test> waiting = new ArrayList<>();
            for (Test test : tests) {
                if (test.operation == operation && test.run == null) {
                    waiting.add(test.input.hasWork(operation) ? waiting.size() : 0, test);
                }
            }
            for (int hangs = hangsInDoubt(operation); hangs < HANGS && !waiting.isEmpty(); ) {
                int last = waiting.size() - 1;
                while (last > 0 && waiting.get(last).input.isLarge(operation)) {
                    last--;
                }
                // The smallest, a middle one and the largest are as unlike as three can be.
                Test test = waiting.remove(hangs == 0 ? 0 : hangs == 1 ? (last + 1) / 2 : last);
                test.run = run(operation, test.input, Settings.isOn("exact_ties"));
                hangs = hangsInDoubt(operation);
            }
        }
    }

    private int hangsInDoubt(Operation operation) {
        return Settings.isOn("give_up_on_hangs") ? hangs(operation) : 0;
    }

    /** On how many sizes the operation has hung. 0 once it has finished something with work in it. */
    int hangs(Operation operation) {
        Set<Integer> sizes = new HashSet<>();
        for (Run run : runs) {
            if (run.operation == operation && run.ending == Run.Ending.TIMEOUT) {
                sizes.add(run.input.size(operation));
            } else if (run.operation == operation && run.input.hasWork(operation)) {
                return 0;
            }
        }
        return sizes.size();
    }

    Run run(Operation operation, Input input, boolean exactTies) throws IOException {
        Run run = attempt(operation, input, exactTies, separated);
        boolean hasHung = run.ending == Run.Ending.TIMEOUT;
        if (run.readsScanner && run.wasConstructed() && !run.passed() && !(hasHung && hasHungInBoth)) {
            Run other = attempt(operation, input, exactTies, !separated);
            hasHungInBoth |= hasHung && other.ending == Run.Ending.TIMEOUT;
            boolean getsFurther = !hasWorked
                    && Text.sameStart(input.text, other.output()) > Text.sameStart(input.text, run.output());
            separated ^= other.passed();
            run = other.passed() || getsFurther ? other : run;
        }
        hasWorked |= run.readsScanner && run.passed() && !input.text.isEmpty();
        runs.add(run);
        return run;
    }

    private Run attempt(Operation operation, Input input, boolean exactTies, boolean isSeparated)
            throws IOException {
        File reply = new File(scratch, "reply");
        reply.delete();
        if (worker == null) {
            worker = start();
        }
        DataOutputStream request = new DataOutputStream(worker.getOutputStream());
        request.write(0);
        request.writeUTF(prefix);
        request.write(operation.ordinal());
        request.writeBoolean(isSeparated);
        for (int count : input.counts == null ? new int[256] : input.counts) {
            request.writeInt(count);
        }
        Run.writeText(request, input.file);
        Run.writeText(request, operation.translates() ? input.text : "");
        request.flush();

        Run run = new Run(operation, input);
        run.printed = new String(Text.bytes(awaitReply()), StandardCharsets.UTF_8);
        if (reply.length() == 0) {
            throw new IOException("cannot run your code in a second JVM; check that there is free memory,"
                    + " and that the disk is not full\n" + run.printed);
        }
        DataInputStream told = new DataInputStream(new ByteArrayInputStream(Files.readAllBytes(reply.toPath())));
        boolean isFinal = told.readBoolean();
        run.read(told);
        if (!isFinal) {
            run.ending = Run.Ending.CRASHED;
            run.message = Worker.EXITED;
        }
        run.flaw = run.ending == Run.Ending.RETURNED ? Rules.flaw(run, exactTies) : null;
        return run;
    }

    /** Returns what was printed. */
    private String awaitReply() throws IOException {
        InputStream console = worker.getInputStream();
        StringBuilder printed = new StringBuilder();
        int matched = 0;
        for (int next = console.read(); next >= 0; next = console.read()) {
            if (matched == Worker.DONE.length()) {
                if (next != 'y') {
                    close();
                }
                return printed.toString().replace(Worker.DONE, "");
            }
            matched = next == Worker.DONE.charAt(matched) ? matched + 1 : next == 0 ? 1 : 0;
            if (printed.length() < MOST_PRINTED) {
                printed.append((char) next);
            }
        }
        close();
        return printed.toString();
    }

    private Process start() throws IOException {
        return new ProcessBuilder(new File(System.getProperty("java.home"), "bin/java").getPath(),
                "-Xmx" + Settings.text("memory_mb") + "m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1",
                "-XX:-UsePerfData", "-Xshare:auto", "-Dfile.encoding=UTF-8", "-Dline.separator=\n",
                "-cp", ownClasses.getPath(), "check.Worker", scratch.getPath())
                .redirectErrorStream(true).start();
    }

    void close() {
        if (worker != null) {
            worker.destroyForcibly().onExit().join();
            worker = null;
        }
    }
}
