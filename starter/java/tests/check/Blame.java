package check;

import java.io.IOException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Finds the method at fault in a failed run, by the grader's rule. A failure before the code is
 * made belongs to the constructor. After that, each of the two methods is tried with its other
 * partner on the same input, and the one that works there is cleared.
 */
final class Blame {
    private static final int MOST_PROBES = 300;
    private static final int MOST_SLOW_PROBES = 4;

    private final Runner runner;
    private final Table table;
    private int probes;
    private int slowProbes;

    Blame(Runner runner, Table table) {
        this.runner = runner;
        this.table = table;
    }

    /** What the operation does with the input. Null if that cannot be found out quickly. */
    Run run(Operation operation, Input input) throws IOException {
        if (!input.suits(operation)) {
            return null;
        }
        for (Run known : runner.runs) {
            if (known.operation == operation && known.input.file.equals(input.file)
                    && (!operation.builds() || Arrays.equals(known.input.counts, input.counts))
                    && (!operation.translates() || known.input.text.equals(input.text))) {
                return known;
            }
        }
        if (probes++ >= MOST_PROBES || slowProbes >= MOST_SLOW_PROBES || runner.hangs(operation) > 0) {
            return null;
        }
        Run run = runner.run(operation, input, Settings.isOn("exact_ties") && input == table.probe("plain"));
        slowProbes += run.ending.compareTo(Run.Ending.TIMEOUT) >= 0 ? 1 : 0;
        return run;
    }

    Run plain(Operation operation) throws IOException {
        return partner(operation, table.probe("plain"));
    }

    /** For an operation that always hangs, any run will do. */
    Run partner(Operation operation, Input input) throws IOException {
        Run run = run(operation, input);
        for (Run known : runner.runs) {
            if (run == null && known.operation == operation && known.ending == Run.Ending.TIMEOUT
                    && runner.hangs(operation) > 0) {
                run = known;
            }
        }
        return run;
    }

    static boolean passed(Run run) {
        return run != null && run.passed();
    }

    static boolean failed(Run run) {
        return run != null && !run.passed();
    }

    /** Null where the constructor from counts and save cannot be told apart. */
    Method of(Run run) throws IOException {
        boolean isUnwritten = table.ending(run).matches(".*(StarterStub|NotImplemented)");
        return !run.wasConstructed() || isUnwritten ? run.method : switch (run.operation) {
            case BUILD -> ofBuild(run);
            case LOAD -> ofLoad(run);
            case TRANSLATE -> ofTranslate(run);
            case REUSE -> run.method;
        };
    }

    private Method ofBuild(Run run) throws IOException {
        Run load = partner(Operation.LOAD, run.input);
        boolean isLoaded = load != null && load.wasConstructed();
        if (passed(load)) {
            return Method.FROM_COUNTS;
        }
        Run plain = isLoaded ? plain(Operation.LOAD) : null;
        if (plain != null && wroteWrongly(plain) && ofLoad(plain) == Method.SAVE) {
            return Method.SAVE;
        } else if (savesATree(run)) {
            return Method.FROM_COUNTS;
        }
        if (isLoaded && ofLoad(load) == Method.SAVE || passed(plain(Operation.BUILD))) {
            return Method.SAVE;
        }
        // Either the tree was never stored, or save walks it wrongly.
        boolean isInDoubt = wroteWrongly(run) ? new Code(run.output()).badLine == null
                : table.ending(run).endsWith("MissingValue") && run.output().isEmpty();
        return isInDoubt ? null : Method.SAVE;
    }

    private Method ofLoad(Run failure) throws IOException {
        // A mistake that breaks the plain probe is seen best there.
        Run plain = plain(Operation.LOAD);
        Run run = failed(plain) && plain.wasConstructed() ? plain : failure;
        Run build = partner(Operation.BUILD, run.input);
        if (build != null && build.wasConstructed() && !savesATree(build) && failAlike(build, run)) {
            return Method.SAVE;
        }
        StringBuilder everyLeaf = new StringBuilder();
        for (int symbol : run.input.code.symbols) {
            everyLeaf.append((char) symbol);
        }
        Run translation = run(Operation.TRANSLATE, run.input.withText(everyLeaf.toString()));
        boolean isTreeRight = passed(translation) || translation != null && followsTheCode(translation);
        boolean isSaveCleared = passed(build) && (run != plain || wroteWrongly(run));
        return isTreeRight && !isSaveCleared ? Method.SAVE : Method.LOAD;
    }

    /** Whether one mistake in save could be behind both runs. */
    private boolean failAlike(Run build, Run load) {
        String[] ofBuild = table.sign("save-of-built", "plain", build);
        String[] ofLoad = table.sign("save", "plain", load);
        return table.ending(build).equals(table.ending(load))
                && (!wroteWrongly(build) || ofBuild == null || ofLoad == null
                        || ofBuild[4].equals(ofLoad[4]));
    }

    private Method ofTranslate(Run run) throws IOException {
        Run load = partner(Operation.LOAD, run.input);
        // One output may follow the code by chance, but not that of the plain probe as well.
        boolean isLoadWrong = failed(load) && of(load) == Method.LOAD
                && !(failed(plain(Operation.TRANSLATE)) && followsTheCode(run));
        return isLoadWrong || wroteWrongly(run) && translatesOnlyWhenBuilt() ? Method.LOAD : Method.TRANSLATE;
    }

    /** Whether one and the same code translates when it was built, but not when it was loaded. */
    boolean translatesOnlyWhenBuilt() throws IOException {
        Run built = failed(plain(Operation.TRANSLATE)) && passed(plain(Operation.LOAD))
                ? plain(Operation.REUSE) : null;
        return passed(built) && Code.lines(built.output()).equals(Code.lines(built.input.file));
    }

    /** Whether translate reaches the right leaves, however it then writes them. */
    private boolean followsTheCode(Run run) throws IOException {
        Run plain = plain(Operation.TRANSLATE);
        Run shown = failed(plain) ? plain : run(Operation.TRANSLATE, table.probe("high"));
        String probe = shown == plain ? "plain" : "high";
        String[] sign = failed(shown) ? table.sign("follows", probe, shown) : null;
        return sign != null && run.output().length() >= 4
                && (shown == plain || run.input.text.chars().max().orElse(0) > 127);
    }

    /** Whether save did its part: it listed a whole tree, even if that is the wrong tree. */
    static boolean savesATree(Run run) {
        Code saved = new Code(run.output());
        Set<Integer> symbols = new HashSet<>(saved.symbols);
        List<Integer> counted = run.input.code.symbols;
        // Repeated or changed symbols may be the work of either method.
        return run.ending == Run.Ending.RETURNED && saved.isFullTree() && symbols.size() == saved.size()
                && (counted.containsAll(symbols) || symbols.size() > counted.size());
    }

    private static boolean wroteWrongly(Run run) {
        return run.flaw != null && !run.output().isEmpty();
    }
}
