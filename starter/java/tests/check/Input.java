package check;

import java.util.ArrayList;
import java.util.List;

/** What an operation is given, together with the right answer. */
final class Input {
    private static final int LISTED = 8;

    /** How often each byte occurs. Null where the code is simply given. */
    final int[] counts;
    /** The .code file, with \n after every line. */
    final String file;
    final Code code;
    /** The message. Null where there is nothing to translate. */
    final String text;

    Input(int[] counts, String file, String text) {
        this.counts = counts;
        this.file = file;
        this.code = new Code(file);
        this.text = text;
    }

    Input withText(String other) {
        return new Input(counts, file, other);
    }

    boolean suits(Operation operation) {
        return (counts != null || !operation.builds()) && (text != null || !operation.translates());
    }

    /** False for a message with no bits, on which translate has nothing to do. */
    boolean hasWork(Operation operation) {
        return operation != Operation.TRANSLATE || !text.isEmpty();
    }

    /** Roughly how many bytes the operation has to read and write. */
    int size(Operation operation) {
        int size = operation.translates() ? text.length() : 0;
        for (String path : code.paths) {
            size += path.length() + 4;
        }
        return size;
    }

    /** Whether the operation gets the longer time limit. */
    boolean isLarge(Operation operation) {
        return operation.translates() && text.length() >= 32 << 10;
    }

    /** The start of what the operation is given, in one or two lines. */
    String describe(Operation operation) {
        List<String> items = new ArrayList<>();
        List<Integer> symbols = new ArrayList<>(code.symbols);
        if (operation.builds()) {
            symbols.sort(null);
        }
        for (int symbol : symbols.subList(0, Math.min(symbols.size(), LISTED))) {
            items.add(Text.label(symbol) + "=" + (operation.builds()
                    ? counts[symbol] : cut(code.paths.get(items.size()), 20)));
        }
        String more = symbols.size() > LISTED ? ", and " + (symbols.size() - LISTED) + " more" : "";
        String list = String.join(", ", items) + more;
        return switch (operation) {
            case BUILD -> "counts: " + list;
            case LOAD -> "code: " + list;
            case TRANSLATE ->
                    "code: " + list + "\nbits: " + (text.isEmpty() ? "(none)" : cut(code.bits(text), 60));
            case REUSE -> "counts: " + list + "\nmessage: " + Text.excerpt(text, 0);
        };
    }

    private static String cut(String bits, int most) {
        return bits.length() > most ? bits.substring(0, most) + "..." : bits;
    }
}
