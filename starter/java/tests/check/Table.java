package check;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The grader's words for mistakes and its signs of them. tests/signs.tsv explains its rows. */
final class Table {
    private final List<String[]> rows = new ArrayList<>();
    private final Map<String, Input> probes = new HashMap<>();

    Table() throws IOException {
        for (String line : Files.readAllLines(Path.of("tests", "signs.tsv"))) {
            rows.add(line.split("\t", -1));
        }
    }

    List<String[]> rows(String kind) {
        List<String[]> found = new ArrayList<>();
        for (String[] row : rows) {
            if (row[0].equals(kind)) {
                found.add(row);
            }
        }
        return found;
    }

    String[] row(String kind, String key) {
        for (String[] row : rows(kind)) {
            if (row[1].equals(key)) {
                return row;
            }
        }
        throw new IllegalStateException("tests/signs.tsv has no " + kind + " " + key
                + "; restore it from a fresh copy of the assignment");
    }

    /** Whether a cell with words between spaces has this one. */
    static boolean lists(String cell, String word) {
        return (" " + cell + " ").contains(" " + word + " ");
    }

    /** A small input of the grader's own. */
    Input probe(String name) {
        if (!probes.containsKey(name)) {
            String[] row = row("probe", name);
            int[] counts = new int[256];
            StringBuilder file = new StringBuilder();
            String path = "";
            for (String leaf : row[2].split(" ")) {
                String[] parts = leaf.split(":", -1);
                counts[Integer.parseInt(parts[0])] = Integer.parseInt(parts[1]);
                path = path.substring(0, Integer.parseInt(parts[2])) + parts[3];
                file.append(parts[0]).append('\n').append(path).append('\n');
            }
            String text = Text.of(HexFormat.of().parseHex(row[3])).repeat(Integer.parseInt(row[4]));
            boolean hasCounts = !row[2].split(":")[1].equals("0");
            probes.put(name, new Input(hasCounts ? counts : null, file.toString(), text));
        }
        return probes.get(name);
    }

    /** The plain probe with one byte in place of the letter that begins and ends its message. */
    Input plainWith(int symbol) {
        Input plain = probe("plain");
        int letter = plain.text.charAt(0);
        int[] counts = plain.counts.clone();
        counts[letter] = 0;
        counts[symbol] = plain.counts[letter];
        String file = ("\n" + plain.file).replace("\n" + letter + "\n" + plain.code.bits("" + (char) letter),
                "\n" + symbol + "\n" + plain.code.bits("" + (char) letter));
        return new Input(counts, file.substring(1), plain.text.replace((char) letter, (char) symbol));
    }

    /** How a run ended, as the rows of signs spell it. */
    String ending(Run run) {
        String when = run.wasConstructed() ? "used:" : "making:";
        // The stubs that editors write may throw anything, in any letter case.
        String thrown = run.message.toLowerCase(Locale.ROOT).replaceFirst("^threw [^:]*: ", "threw: ");
        for (String[] row : rows("crash")) {
            if (run.ending == Run.Ending.CRASHED && (run.message.contains(row[1]) || thrown.startsWith(row[1]))) {
                return when + row[2];
            }
        }
        return when + run.ending;
    }

    /** The row for what a run did on the named probe, or null. The closest match wins. */
    String[] sign(String situation, String probe, Run run) {
        String output = run.output();
        String compared = run.operation.translates() ? output : String.join("\n", Code.lines(output));
        String checksum = Integer.toHexString(compared.hashCode());
        List<String> looks = run.ending != Run.Ending.RETURNED
                ? List.of(ending(run) + ":" + checksum, ending(run))
                : isPrintedInstead(run) ? List.of("printed") : List.of(checksum);
        for (String look : looks) {
            for (String[] row : rows("sign")) {
                if (row[1].equals(situation) && row[2].equals(probe) && lists(row[6], look)) {
                    return row;
                }
            }
        }
        return null;
    }

    private static boolean isPrintedInstead(Run run) {
        List<String> lines = Code.lines(run.printed);
        if (!run.output().isEmpty()) {
            return false;
        } else if (run.operation.translates()) {
            return lines.stream().anyMatch(line -> Text.sameStart(line, run.input.text) >= 4);
        }
        int count = lines.size();
        return count >= 4 && (isTwoLeaves(lines.subList(0, 4)) || isTwoLeaves(lines.subList(count - 4, count)));
    }

    private static boolean isTwoLeaves(List<String> lines) {
        return new Code(String.join("\n", lines)).size() == 2;
    }
}
