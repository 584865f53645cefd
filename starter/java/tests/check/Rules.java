package check;

import java.util.List;

/** The grader's rules for comparing your output with the right answer. */
final class Rules {
    /** The rule that an output breaks. */
    enum Kind {
        TEXT, FORM, OTHER_CODE, REPEATED, MISSING, EXTRA, PREFIX, ORDER, COST, TIES,
        FIRST_SAVE, FIRST_TRANSLATE, SECOND_TRANSLATE, SECOND_SAVE
    }

    /** A broken rule, and a sentence about it. */
    static final class Flaw {
        final Kind kind;
        final String sentence;

        Flaw(Kind kind, String sentence) {
            this.kind = kind;
            this.sentence = sentence;
        }
    }

    private Rules() {}

    /** What is wrong with the output of a run whose calls all returned, or null. */
    static Flaw flaw(Run run, boolean exactTies) {
        return switch (run.operation) {
            case BUILD, LOAD -> ofCode(run, exactTies);
            case TRANSLATE -> ofText(Kind.TEXT, "", run.input.text, run.output());
            case REUSE -> ofReuse(run);
        };
    }

    private static Flaw ofText(Kind kind, String start, String expected, String actual) {
        int at = Text.sameStart(expected, actual);
        return expected.equals(actual) ? null : new Flaw(kind, start + "The first difference is at byte "
                + (at + 1) + ": expected " + byteAt(expected, at) + ", got " + byteAt(actual, at) + ".");
    }

    private static String byteAt(String text, int at) {
        return at < text.length() ? Text.name(text.charAt(at)) : "the end of the output";
    }

    private static Flaw ofCode(Run run, boolean exactTies) {
        Code saved = new Code(run.output());
        Code right = run.input.code;
        if (saved.badLine != null || saved.size() == 0) {
            return new Flaw(Kind.FORM, saved.badLine != null ? saved.badLine : "`save` wrote nothing.");
        } else if (saved.symbols.equals(right.symbols) && saved.paths.equals(right.paths)) {
            return null;
        } else if (!run.operation.builds()) {
            return new Flaw(Kind.OTHER_CODE, "The code that was loaded is not the one saved.");
        }
        Flaw flaw = ofBuiltCode(saved, right, run.input.counts);
        return flaw != null || !exactTies ? flaw : new Flaw(Kind.TIES, "Your code is optimal, but this"
                + " assignment asks for the expected code exactly, and yours is another one.");
    }

    private static Flaw ofBuiltCode(Code saved, Code right, int[] counts) {
        boolean[] isListed = new boolean[256];
        for (int symbol : saved.symbols) {
            if (isListed[symbol]) {
                return new Flaw(Kind.REPEATED, "Your code lists " + Text.name(symbol) + " twice.");
            }
            isListed[symbol] = true;
        }
        for (int symbol : right.symbols) {
            if (!isListed[symbol]) {
                return new Flaw(Kind.MISSING,
                        "Your code has no leaf for " + Text.name(symbol) + ", whose count is above 0.");
            }
        }
        for (int symbol : saved.symbols) {
            if (counts[symbol] == 0) {
                return new Flaw(Kind.EXTRA,
                        "Your code has a leaf for " + Text.name(symbol) + ", whose count is 0.");
            }
        }
        if (saved.clash() != null) {
            return new Flaw(Kind.PREFIX, saved.clash());
        }
        for (int at = 1; at < saved.size(); at++) {
            if (saved.paths.get(at - 1).compareTo(saved.paths.get(at)) > 0) {
                return new Flaw(Kind.ORDER, "Your leaves are not listed from left to right: "
                        + Text.name(saved.symbols.get(at - 1)) + " comes before "
                        + Text.name(saved.symbols.get(at)) + ".");
            }
        }
        long actual = cost(saved, counts);
        long best = cost(right, counts);
        return actual == best ? null : new Flaw(Kind.COST,
                "Your code is valid, but needs " + actual + " bits where an optimal one needs " + best + ".");
    }

    private static long cost(Code code, int[] counts) {
        long bits = 0;
        for (int at = 0; at < code.size(); at++) {
            bits += (long) counts[code.symbols.get(at)] * code.paths.get(at).length();
        }
        return bits;
    }

    /** The first save only has to be usable: build grades whether it is optimal. */
    private static Flaw ofReuse(Run run) {
        List<String> outputs = run.outputs;
        if (outputs.size() == 1) {
            return new Flaw(Kind.FIRST_SAVE, "The saved code cannot encode the message.");
        }
        String wrong = " call of `translate` wrote the wrong text. ";
        Flaw flaw = ofText(Kind.FIRST_TRANSLATE, "The first" + wrong, run.input.text, outputs.get(1));
        if (flaw == null) {
            flaw = ofText(Kind.SECOND_TRANSLATE, "The second" + wrong, run.input.text, outputs.get(2));
        }
        return flaw != null || Code.lines(outputs.get(0)).equals(Code.lines(outputs.get(3))) ? flaw
                : new Flaw(Kind.SECOND_SAVE,
                        "The second call of `save` did not write what the first one wrote.");
    }
}
