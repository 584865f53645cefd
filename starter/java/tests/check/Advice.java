package check;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;

/** Says what to fix next. This class and those that only it uses are compiled when first needed. */
public final class Advice implements Main.Explainer {
    private static final int PRINTED_LINES = 4;

    private final Screen screen;

    Advice(Screen screen) {
        this.screen = screen;
    }

    @Override
    public void explain(Runner runner, List<Test> chosen, boolean isPartial) throws IOException {
        List<Fault> faults = new Signs(runner, chosen).faults();
        if (!isPartial) {
            progress(chosen, faults);
        }
        screen.tally(isPartial, chosen);
        Fault first = faults.get(0);
        if (first.isStub() && first.method == Method.FROM_COUNTS && chosen.stream().noneMatch(Test::passed)) {
            advice("Begin here", first, "Open HuffmanCode.java, and replace the `throw` in this constructor"
                    + " with your own code.\nThen write `save`, and the `build` tests can pass.");
        } else {
            nextStep(first, isPartial);
        }
    }

    @Override
    public void remark(Runner runner, Run reuse) throws IOException {
        Fault fault = new Signs(runner, List.of()).explain(reuse, reuse.method, "");
        advice("Remark (it costs no points)", fault, fault.hint);
        screen.line("");
        screen.line("One built code was saved, used for two translations, and saved again:");
        example(fault.example);
    }

    /** Runs one test in this JVM with no limits, so that a debugger can follow it. */
    public static boolean debug(String name) throws IOException, ReflectiveOperationException {
        Settings.read();
        Test test = Main.chosen(Test.all(), List.of(name)).get(0);
        Run run = new Run(test.operation, test.input);
        new Answer(Main.class.getClassLoader(), "").call(run, new ByteArrayOutputStream(),
                false, () -> {});
        run.flaw = run.ending == Run.Ending.RETURNED ? Rules.flaw(run, Settings.isOn("exact_ties")) : null;
        Screen screen = new Screen();
        screen.line((run.passed() ? "ok      " : "FAILED  ") + test.name());
        if (!run.passed()) {
            new Advice(screen).example(run);
        }
        System.out.print(screen);
        return run.passed();
    }

    /** How far each of the four methods has come. */
    private void progress(List<Test> tests, List<Fault> faults) {
        for (Method method : Method.values()) {
            String state = "cannot be tested until another method works";
            for (Test test : tests) {
                boolean callsIt = test.operation.calls.contains(method) && test.input.hasWork(test.operation);
                if (callsIt && test.passed()) {
                    state = Screen.WORKS;
                }
            }
            for (Fault fault : faults) {
                if (fault.method == method && !state.endsWith("next")) {
                    state = (fault.isStub() ? "not written yet" : "has a mistake")
                            + (fault == faults.get(0) ? "  <- next" : "");
                } else if (fault.method == null && Operation.BUILD.calls.contains(method)) {
                    state = "may have a mistake";
                }
            }
            screen.progress(method, state);
        }
        screen.line("");
    }

    /** The one thing to fix next, with a small input that shows it. */
    private void nextStep(Fault fault, boolean isPartial) {
        advice("Fix next", fault, fault.hint);
        Test test = fault.test;
        screen.line("");
        screen.line("Smallest failing case: " + test.name());
        boolean isPlainer = !isPartial && 2 * fault.example.input.size(fault.example.operation) < test.size;
        if (isPlainer) {
            screen.line("The mistake is easier to see on this input:");
        }
        example(isPlainer ? fault.example : test.run);
    }

    private void advice(String label, Fault fault, String hint) {
        screen.line("");
        screen.line(label + ": " + fault.headline());
        wrapped(hint + "\nRead \"" + fault.section + "\" in README.md.");
    }

    /** What the run was given, and what went wrong. */
    private void example(Run run) {
        wrapped(run.input.describe(run.operation));
        if (run.flaw != null && run.operation != Operation.REUSE) {
            String expected = run.operation.translates() ? run.input.text : run.input.file;
            boolean isOneOfMany = run.operation.builds() && !Settings.isOn("exact_ties");
            String label = isOneOfMany ? "one right answer: " : "expected: ";
            int place = Text.sameStart(expected, run.output());
            screen.line("  " + label + Text.excerpt(expected, place));
            screen.line("  " + "yours:" + " ".repeat(label.length() - 6) + Text.excerpt(run.output(), place));
        }
        wrapped(run.flaw != null ? run.flaw.sentence : "`" + run.method.label + "` " + run.message);
        if (!run.location.isEmpty()) {
            screen.line("  at " + run.location);
        }
        if (!run.printed.isBlank()) {
            screen.line("  Your code printed:");
            screen.printed(run, PRINTED_LINES);
        }
    }

    /** Adds the text, indented, with its long lines broken between words. */
    private void wrapped(String lines) {
        for (String rest : lines.split("\n")) {
            while (rest.length() > Screen.WIDTH && rest.lastIndexOf(' ', Screen.WIDTH) > 0) {
                int end = rest.lastIndexOf(' ', Screen.WIDTH);
                screen.line("  " + Screen.harmless(rest.substring(0, end)));
                rest = rest.substring(end + 1);
            }
            screen.line("  " + Screen.harmless(rest));
        }
    }
}
