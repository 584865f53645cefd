package check;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Names the mistakes behind failed tests, by running the grader's probes and looking them up. */
final class Signs {
    /** More leaves than any accident would add to a probe. */
    private static final int MANY_SYMBOLS = 95;

    private final Runner runner;
    private final Table table = new Table();
    private final Blame blame;
    private final List<Test> tests;

    Signs(Runner runner, List<Test> tests) throws IOException {
        this.tests = tests;
        this.runner = runner;
        this.blame = new Blame(runner, table);
    }

    /** The first mistake of each method, in the order to fix them. */
    List<Fault> faults() throws IOException {
        List<Fault> faults = new ArrayList<>();
        List<Method> blamed = new ArrayList<>();
        // A message with no bits shows least, so it comes last.
        for (boolean hasWork : new boolean[] {true, false}) {
            for (Test test : tests) {
                boolean isLookedAt = Blame.failed(test.run) && test.input.hasWork(test.operation) == hasWork
                        && (test.operation != Operation.REUSE || faults.isEmpty());
                Method method = isLookedAt ? blame.of(test.run) : null;
                if (isLookedAt && !blamed.contains(method)) {
                    blamed.add(method);
                    Fault fault = explain(test.run, method, test.caseName);
                    fault.test = test;
                    int place = 0;
                    while (place < faults.size() && rank(faults.get(place)) <= rank(fault)) {
                        place++;
                    }
                    faults.add(place, fault);
                }
            }
        }
        return faults;
    }

    /** The handout's order, but a constructor that crashes on most cases hides all else. */
    private int rank(Fault fault) {
        int stoppedMinusOthers = 0;
        for (Test test : tests) {
            if (test.run != null && test.operation.calls.get(0) == fault.method) {
                stoppedMinusOthers += test.run.wasConstructed() ? -1 : 1;
            }
        }
        boolean isUnwritten = fault.isStub() || fault.example.ending == Run.Ending.UNCALLABLE;
        int place = fault.method == null ? -1 : fault.method.ordinal();
        return stoppedMinusOthers > 0 && !isUnwritten ? place : place + 10;
    }

    /** The mistake behind a failed run, given the method at fault. */
    Fault explain(Run run, Method method, String caseName) throws IOException {
        if (run.ending == Run.Ending.UNCALLABLE) {
            return fault(method, "any/wrong-signature", run);
        } else if (run.operation == Operation.REUSE) {
            return ofReuse(run);
        }
        // A wrong load or save is seen best in the load operation, whose answer is exact.
        boolean isShared = method == Method.LOAD || method == Method.SAVE;
        Run load = isShared ? blame.partner(Operation.LOAD, run.input) : null;
        run = Blame.failed(load) && blame.of(load) == method ? load : run;
        if (run.operation == Operation.TRANSLATE && blame.translatesOnlyWhenBuilt()) {
            String key = method == Method.LOAD ? "saving/cannot-translate" : "translating/needs-counts";
            return fault(method, key, run);
        }
        Fault seen = byOutput(run, method);
        Fault fault = seen != null && !seen.isVague ? seen : byTrigger(run, method, caseName, "small");
        fault = fault != null ? fault : byByte(run, method);
        fault = fault != null ? fault : byTrigger(run, method, caseName, "large");
        fault = fault != null ? fault : seen != null ? seen : lookUp(run, method, "rarely");
        return fault != null ? fault : fault(method, "unknown/" + run.ending, run);
    }

    /** A mistake whose exact output on a probe the table knows, or a crash that says enough. */
    private Fault byOutput(Run run, Method method) throws IOException {
        Run plain = blame.plain(run.operation);
        if (Blame.failed(plain) && blame.of(plain) == method) {
            Fault fault = lookUp(plain, method, "plain");
            if (fault == null && Blame.savesATree(plain) && method == Method.FROM_COUNTS
                    && new Code(plain.output()).size() >= MANY_SYMBOLS) {
                return fault(method, "building/unused-symbols", plain);
            }
            boolean isCostly = plain.flaw != null && plain.flaw.kind == Rules.Kind.COST;
            return fault == null && isCostly ? whyNotOptimal(plain) : fault;
        }
        boolean isTelling = table.ending(run).matches(".*(StackOverflow|Exit)");
        Fault fault = isTelling ? lookUp(run, method, "rarely") : null;
        for (String name : List.of("high", "empty")) {
            Run probe = fault == null ? blame.run(run.operation, table.probe(name)) : null;
            fault = Blame.failed(probe) && blame.of(probe) == method ? lookUp(probe, method, name) : fault;
        }
        return fault;
    }

    private Fault lookUp(Run run, Method method, String probe) throws IOException {
        String situation = switch (run.operation) {
            case BUILD -> method == Method.FROM_COUNTS ? "from-counts" : "save-of-built";
            case LOAD -> method == Method.LOAD ? "load"
                    : Blame.passed(blame.plain(Operation.BUILD)) && probe.equals("plain")
                    ? "save-of-loaded" : "save";
            case TRANSLATE, REUSE -> "translate";
        };
        String[] sign = table.sign(situation, probe, run);
        if (sign == null) {
            return null;
        }
        Fault fault = fault(sign[3].isEmpty() ? method : Method.valueOf(sign[3]), sign[4], run);
        fault.isVague = sign[5].equals("vague");
        return fault;
    }

    private Fault whyNotOptimal(Run plain) throws IOException {
        Run other = blame.run(Operation.BUILD, table.probe("shuffled"));
        String key = !Blame.failed(other) ? "building/not-optimal"
                : other.output().equals(plain.output()) ? "building/counts-ignored"
                : joinsTheLightest(plain) && joinsTheLightest(other) ? "building/later-merges"
                : "building/not-optimal";
        return fault(Method.FROM_COUNTS, key, plain);
    }

    /** The two lightest leaves of these probes are listed second and third. */
    private static boolean joinsTheLightest(Run run) {
        Code saved = new Code(run.output());
        String first = saved.bits(Character.toString(run.input.code.symbols.get(1)));
        String second = saved.bits(Character.toString(run.input.code.symbols.get(2)));
        return first != null && second != null && Text.sameStart(first, second) == first.length() - 1
                && first.length() == second.length();
    }

    /** A feature of the case is the cause if probes without it pass and like probes with it fail. */
    private Fault byTrigger(Run run, Method method, String caseName, String size) throws IOException {
        for (String[] row : table.rows("trigger")) {
            List<String> having = List.of(row).subList(6, row.length);
            boolean fits = method != null && Table.lists(row[2], size) && Table.lists(row[3], method.name())
                    && having.contains(caseName)
                    && !(Table.lists(row[2], "exact") && passesOneOf(having, run.operation));
            for (String control : row[4].split(" ")) {
                fits = fits && Blame.passed(blame.run(run.operation, table.probe(control)));
            }
            Run shown = null;
            for (String treated : row[5].split(" ")) {
                shown = fits ? broken(run.operation, table.probe(treated), method) : null;
                fits = shown != null;
            }
            if (fits) {
                return fault(method, row[1], shown);
            }
        }
        return null;
    }

    /** A message that leaves some paths unused proves nothing about them, so it does not count. */
    private boolean passesOneOf(List<String> cases, Operation operation) {
        for (Test test : tests) {
            boolean passes = test.operation == operation && test.passed() && cases.contains(test.caseName);
            for (int symbol : test.input.code.symbols) {
                passes = passes && (!operation.translates() || test.input.text.indexOf(symbol) >= 0);
            }
            if (passes) {
                return true;
            }
        }
        return false;
    }

    /** The run of a probe, if a mistake of this method makes it fail. */
    private Run broken(Operation operation, Input probe, Method method) throws IOException {
        Run run = blame.run(operation, probe);
        return Blame.failed(run) && blame.of(run) == method ? run : null;
    }

    /** A byte of the case that breaks the plain probe when it replaces one of its letters. */
    private Fault byByte(Run run, Method method) throws IOException {
        Set<Integer> suspects = new TreeSet<>(run.input.code.symbols);
        suspects.removeAll(table.probe("plain").code.symbols);
        for (Run other : runner.runs) {
            if (other.operation == run.operation && other.passed() && method != Method.TRANSLATE) {
                suspects.removeAll(other.input.code.symbols);
            }
        }
        for (int symbol : Blame.passed(blame.plain(run.operation)) ? suspects : Set.<Integer>of()) {
            Run probe = broken(run.operation, table.plainWith(symbol), method);
            if (probe == null) {
                continue;
            } else if (probe.flaw != null && probe.flaw.kind == Rules.Kind.MISSING
                    && Blame.savesATree(probe)) {
                return fault(method, "building/symbols-missing", probe);
            } else if (symbol == 0) {
                return fault(method, "inputs/zero-byte", probe);
            } else if (symbol > 127 && broken(run.operation, table.probe("high"), method) != null) {
                return fault(method, "inputs/high-bytes", probe);
            }
            Fault fault = fault(method, "inputs/one-byte", probe);
            fault.title = "It goes wrong on byte " + Text.name(symbol) + ", though it works on other bytes";
            return fault;
        }
        return null;
    }

    private Fault ofReuse(Run run) throws IOException {
        List<String> outputs = run.outputs;
        if (outputs.size() < 2) {
            return fault(run.method, "unknown/" + run.ending, run);
        } else if (outputs.size() == 2 || !outputs.get(1).equals(run.input.text)) {
            return fault(Method.TRANSLATE, "reusing/needs-load", run);
        } else if (outputs.size() == 3 || !outputs.get(2).equals(run.input.text)) {
            return fault(Method.TRANSLATE, "reusing/second-translate", run);
        }
        // With no bits, translate has no chance to change the code.
        return Blame.passed(blame.run(Operation.REUSE, run.input.withText("")))
                ? fault(Method.TRANSLATE, "reusing/changes-the-code", run)
                : fault(Method.SAVE, "reusing/second-save", run);
    }

    private Fault fault(Method method, String key, Run example) {
        String[] words = table.row("words", key);
        Fault fault = new Fault();
        fault.method = method;
        fault.example = example;
        fault.key = key;
        fault.title = words[2];
        fault.hint = words[3];
        fault.section = !words[4].isEmpty() ? words[4]
                : table.row("section", (method == null ? Method.FROM_COUNTS : method).name())[2];
        return fault;
    }
}
