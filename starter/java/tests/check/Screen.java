package check;

import java.util.ArrayList;
import java.util.List;

/** The text that is printed once the tests have run. */
final class Screen {
    static final int WIDTH = 96;
    static final String WORKS = "works so far";

    private final StringBuilder text = new StringBuilder();

    @Override
    public String toString() {
        return text.toString();
    }

    void line(String line) {
        text.append(line).append(System.lineSeparator());
    }

    void progress(Method method, String state) {
        String name = method.label + " ".repeat(22 - method.label.length());
        line("  " + (method.ordinal() + 1) + ". " + name + state);
    }

    void tally(boolean isPartial, List<Test> tests) {
        List<String> parts = new ArrayList<>();
        int passed = 0;
        int skipped = 0;
        for (Operation operation : Operation.values()) {
            int before = passed;
            int all = 0;
            for (Test test : tests) {
                if (test.operation == operation) {
                    all++;
                    passed += test.passed() ? 1 : 0;
                    skipped += test.run == null ? 1 : 0;
                }
            }
            if (all > 0) {
                parts.add(operation.label + " " + (passed - before) + " of " + all);
            }
        }
        line((isPartial ? "Chosen" : "Visible") + " tests: " + passed + " passed, "
                + (tests.size() - passed) + " failed (" + String.join(", ", parts) + ")");
        if (skipped > 0) {
            line(skipped + " of them were not run, because their operation ran out of time on three cases.");
        }
    }

    /** The first lines that the run printed on the console. */
    void printed(Run run, int mostLines) {
        List<String> lines = Code.lines(run.printed);
        for (int at = 0; at < lines.size() && at <= mostLines; at++) {
            String line = at == mostLines ? "..." : harmless(lines.get(at));
            line("  | " + line.substring(0, Math.min(line.length(), WIDTH)));
        }
    }

    /** A terminal would obey control characters. */
    static String harmless(String line) {
        return line.replaceAll("\\p{Cc}", " ");
    }
}
