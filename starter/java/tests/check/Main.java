package check;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import javax.tools.ToolProvider;

/** The visible tests. You need not read or change them, and they are not graded. */
public final class Main {
    private static final int WATCH_MILLIS = 250;

    /** What Advice does. */
    interface Explainer {
        /** Reports on tests of which some have failed. */
        void explain(Runner runner, List<Test> chosen, boolean isPartial) throws IOException;

        /** Reports a failure of reuse that costs no points. */
        void remark(Runner runner, Run reuse) throws IOException;
    }

    private Main() {}

    /** What RunTests does. It gives the folder of these classes. */
    public static void run(File ownClasses, String[] args) throws InterruptedException {
        List<String> names = new ArrayList<>(List.of(args));
        boolean watches = names.remove("--watch");
        try {
            Settings.read();
            while (watches) {
                // Taken first, so that a save during the run starts another run.
                String seen = savedFiles();
                System.out.print(System.console() == null ? "" : "\033[2J\033[H");
                check(ownClasses, names);
                System.out.println("\nWatching. Save a file to check again, or press Ctrl-C to stop.");
                while (savedFiles().equals(seen)) {
                    Thread.sleep(WATCH_MILLIS);
                }
                // Some editors save in several steps.
                Thread.sleep(WATCH_MILLIS);
            }
            System.exit(check(ownClasses, names) ? 0 : 1);
        } catch (IOException problem) {
            System.err.println("error: " + problem.getMessage());
            System.exit(1);
        }
    }

    private static String savedFiles() {
        StringBuilder files = new StringBuilder();
        for (File file : Compiler.sources()) {
            files.append(file).append(file.lastModified()).append(' ').append(file.length());
        }
        return files.toString();
    }

    private static boolean check(File ownClasses, List<String> names) throws IOException {
        List<Test> tests = Test.all();
        List<Test> chosen = chosen(tests, names);
        File scratch = Files.createTempDirectory("huffman-tests").toFile();
        Runner runner = null;
        try {
            Compiler compiler = new Compiler(scratch);
            if (compiler.errors != null) {
                System.out.println(compiler.errors + "Your code does not compile, so no test was run.");
                return false;
            }
            runner = new Runner(ownClasses, scratch, compiler.prefix);
            return report(ownClasses, runner, tests, chosen);
        } finally {
            if (runner != null) {
                runner.close();
            }
            delete(scratch);
        }
    }

    static List<Test> chosen(List<Test> tests, List<String> names) throws IOException {
        Set<Test> chosen = new TreeSet<>(names.isEmpty() ? tests : List.of());
        Set<String> cases = new TreeSet<>();
        for (String name : names) {
            boolean isFound = false;
            for (Test test : tests) {
                cases.add(test.caseName);
                if (test.matches(name)) {
                    chosen.add(test);
                    isFound = true;
                }
            }
            if (!isFound) {
                throw new IOException(name.startsWith("--") ? "the only option is --watch"
                        : "no test has \"" + name + "\" in its name; the cases are "
                                + String.join(", ", cases));
            }
        }
        return new ArrayList<>(chosen);
    }

    private static boolean report(File ownClasses, Runner runner, List<Test> tests, List<Test> chosen)
            throws IOException {
        runner.runAll(chosen);
        boolean isPartial = chosen.size() < tests.size();
        boolean allPassed = true;
        Screen screen = new Screen();
        for (Test test : chosen) {
            allPassed &= test.passed();
            if (isPartial) {
                screen.line((test.passed() ? "ok      " : "FAILED  ") + test.name());
            }
            if (chosen.size() == 1 && test.passed()) {
                screen.printed(test.run, Integer.MAX_VALUE);
            }
        }
        if (!allPassed) {
            explainer(ownClasses, screen).explain(runner, chosen, isPartial);
        } else if (isPartial) {
            screen.tally(true, chosen);
        } else {
            for (Method method : Method.values()) {
                screen.progress(method, Screen.WORKS);
            }
            screen.line("");
            screen.tally(false, chosen);
            screen.line("");
            screen.line("Every visible test passes. The grader also has hidden cases.");
            Run reuse = tryReuse(runner, tests);
            if (reuse != null && !reuse.passed()) {
                explainer(ownClasses, screen).remark(runner, reuse);
            }
        }
        System.out.print(screen);
        return allPassed;
    }

    /** Runs reuse on the smallest case with more than two symbols. Null if there is none. */
    private static Run tryReuse(Runner runner, List<Test> tests) throws IOException {
        for (Test test : tests) {
            if (test.input.suits(Operation.REUSE) && test.input.code.size() > 2) {
                return runner.run(Operation.REUSE, test.input, false);
            }
        }
        return null;
    }

    /** Compiling Advice takes a while, and right code never needs it. */
    private static Explainer explainer(File ownClasses, Screen screen) throws IOException {
        // Classes are written in the order of their files, so the last one shows that all are there.
        if (!new File(ownClasses, "check/Advice.class").exists()) {
            String folder = ownClasses.getPath();
            ToolProvider.getSystemJavaCompiler().run(null, null, null, "-d", folder, "-cp", folder,
                    "-proc:none", "-XDstringConcat=inline",
                    "tests/check/Table.java", "tests/check/Blame.java",
                    "tests/check/Fault.java", "tests/check/Signs.java", "tests/check/Advice.java");
        }
        try {
            return (Explainer) Class.forName("check.Advice")
                    .getDeclaredConstructor(Screen.class).newInstance(screen);
        } catch (ReflectiveOperationException missing) {
            throw new IOException("tests/classes is incomplete; delete it and run the tests again");
        }
    }

    private static void delete(File file) {
        File[] inside = file.listFiles();
        for (File other : inside == null ? new File[0] : inside) {
            delete(other);
        }
        file.delete();
    }
}
