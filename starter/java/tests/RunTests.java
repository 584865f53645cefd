// Compiles your code and runs each visible test in a JVM of its own.
//
//     java tests/RunTests.java            every test
//     java tests/RunTests.java gophers    those whose name holds this text

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/** The test runner. It uses no other source file, so that Java 17 can launch it directly. */
public final class RunTests {
    private static final Path SETTINGS = Path.of("tests", "assignment.properties");
    private static final int LARGE_TEXT = 32 * 1024;
    private static final int PRINTS_SHOWN = 1000;
    private static final int SECONDS_TO_START = 3;

    private final Properties settings = new Properties();
    private final Path cases;
    private final Path scratch;

    private record Test(String behaviour, String operation, String caseName) {
        String name() {
            return behaviour + "::" + caseName;
        }
    }

    private RunTests(Path scratch) throws IOException {
        try (InputStream in = Files.newInputStream(SETTINGS)) {
            settings.load(in);
        }
        this.cases = Path.of(settings.getProperty("cases"));
        this.scratch = scratch;
    }

    /** Exits with 0 only if every chosen test passes. */
    public static void main(String[] args) throws Exception {
        if (!Files.exists(SETTINGS) || !Files.exists(Path.of("HuffmanCode.java"))) {
            System.err.println("error: run this from the folder that holds HuffmanCode.java");
            System.exit(2);
        }
        Path scratch = Files.createTempDirectory("huffman-tests");
        boolean passed;
        try {
            var runner = new RunTests(scratch);
            passed = runner.compile() && runner.runAll(String.join(" ", args));
        } finally {
            try (Stream<Path> files = Files.walk(scratch)) {
                files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
            }
        }
        System.exit(passed ? 0 : 1);
    }

    /** Like the grader, compiles only the files that HuffmanCode needs, in no package. */
    private boolean compile() throws IOException {
        for (String name : stems(Path.of("."), ".java")) {
            String source = decode(Files.readAllBytes(Path.of(name + ".java")));
            Files.writeString(scratch.resolve(name + ".java"),
                    source.replaceFirst("(?m)^[ \\t]*package\\s+[\\w.]+\\s*;", ""));
        }
        var messages = new ByteArrayOutputStream();
        int status = ToolProvider.getSystemJavaCompiler().run(null, messages, messages,
                "--release", "17", "-encoding", "UTF-8", "-g", "-proc:none", "-nowarn",
                "-classpath", scratch.toString(), "-d", scratch.toString(),
                scratch.resolve("HuffmanCode.java").toString(),
                "tests/VisibleTest.java", "tests/VisibleRules.java");
        if (status != 0) {
            System.out.print(messages.toString().replace(scratch + File.separator, ""));
            System.out.println("Your code does not compile, so no test was run.");
        }
        return status == 0;
    }

    private static String decode(byte[] source) throws IOException {
        boolean wide = source.length > 0 && (source[0] & 0xfe) == 0xfe;
        String text = new String(source, wide ? UTF_16 : UTF_8).replace("\uFEFF", "");
        return text.contains("\uFFFD") ? new String(source, "windows-1252") : text;
    }

    private boolean runAll(String filter) throws Exception {
        List<Test> tests = allTests().stream().filter(t -> t.name().contains(filter)).toList();
        if (tests.isEmpty()) {
            System.out.println("No test has \"" + filter + "\" in its name.");
            return false;
        }
        int failed = 0;
        for (Test test : tests) {
            String failure = run(test);
            System.out.println((failure.isEmpty() ? "ok      " : "FAILED  ") + test.name());
            if (!failure.isEmpty()) {
                failed++;
                System.out.println(failure.indent(8));
            }
        }
        System.out.printf("%n%d passed, %d failed%n", tests.size() - failed, failed);
        return failed == 0;
    }

    private List<Test> allTests() throws IOException {
        List<Test> tests = new ArrayList<>();
        for (String name : stems(cases, ".code")) {
            boolean hasCounts = size(name + ".txt") > 0 || size(name + ".counts") > 0;
            if (hasCounts && !settings.containsKey("counts_too_large." + name)) {
                tests.add(new Test("build_makes_an_optimal_code", "build", name));
            }
            tests.add(new Test("load_keeps_the_code", "load", name));
            if (size(name + ".short") > 0) {
                tests.add(new Test("translate_restores_the_text", "translate", name));
            }
        }
        tests.sort(Comparator.comparing(Test::operation));
        return tests;
    }

    /** Why the test failed, or "" if it passed. */
    private String run(Test test) throws Exception {
        Path verdict = scratch.resolve("verdict");
        Files.deleteIfExists(verdict);
        Process child = new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx" + settings.getProperty("memory_mb") + "m", "-XX:+UseSerialGC",
                "-XX:-OmitStackTraceInFastThrow", "-cp", scratch.toString(),
                "VisibleTest", test.operation(), test.caseName(), verdict.toString())
                .redirectErrorStream(true).start();
        child.getOutputStream().close();
        var prints = new FutureTask<>(() -> firstPrints(child.getInputStream()));
        new Thread(prints).start();

        // The grader counts processor time. This is time on the clock, so it is more generous.
        long text = size(test.caseName() + ".txt") + size(test.caseName() + ".message");
        String limit = settings.getProperty(
                text >= LARGE_TEXT ? "large_cpu_seconds" : "cpu_seconds");
        long seconds = SECONDS_TO_START + Math.round(3 * Double.parseDouble(limit));
        String failure;
        if (!child.waitFor(seconds, TimeUnit.SECONDS)) {
            child.toHandle().destroyForcibly();
            child.waitFor();
            failure = "Stopped after " + seconds + " s (the grader allows " + limit
                    + " s). Look for a loop that never ends.";
        } else if (Files.exists(verdict)) {
            failure = Files.readString(verdict);
        } else {
            failure = "The program ended before your method returned. Do not call System.exit.";
        }
        boolean showPrints = !failure.isEmpty() && !prints.get().isEmpty();
        return showPrints ? failure + "\nYour code printed:\n" + prints.get().indent(2) : failure;
    }

    private static String firstPrints(InputStream prints) throws IOException {
        String shown = new String(prints.readNBytes(PRINTS_SHOWN), UTF_8)
                .replaceAll("[\\p{Cc}&&[^\\r\\n\\t]]", "?");
        long more = prints.transferTo(OutputStream.nullOutputStream());
        return more == 0 ? shown : shown + "\n... and " + more + " more bytes";
    }

    /** The size of a case's file: 0 if there is none. */
    private long size(String name) {
        return cases.resolve(name).toFile().length();
    }

    private static List<String> stems(Path folder, String ending) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(Files::isRegularFile)
                    .map(file -> file.getFileName().toString())
                    .filter(name -> name.endsWith(ending) && !name.startsWith("._"))
                    .map(name -> name.substring(0, name.length() - ending.length()))
                    .sorted().toList();
        }
    }
}
