// The grader's rules for comparing your output with the golden files.

import java.util.Arrays;
import java.util.List;

/** Each rule returns what is wrong, or "" if nothing is. */
final class VisibleRules {
    private static final int CONTEXT = 20;

    private VisibleRules() {}

    /** The texts are equal, byte for byte. */
    static String sameText(byte[] expected, byte[] actual) {
        int at = Arrays.mismatch(expected, actual);
        if (at < 0) {
            return "";
        }
        return "The text differs after " + at + " right bytes."
                + "\n  expected " + excerpt(expected, at) + "\n  yours    " + excerpt(actual, at);
    }

    /** The codes have the same lines. */
    static String sameCode(String golden, String saved) {
        String[] expected = lines(golden);
        String[] actual = lines(saved);
        int at = Arrays.mismatch(expected, actual);
        if (at < 0) {
            return "";
        }
        return "Line " + (at + 1) + " of the saved code differs from the golden .code."
                + "\n  expected " + line(expected, at) + "\n  yours    " + line(actual, at);
    }

    /** The saved code is the golden one, or differs from it only in how ties were broken. */
    static String optimalCode(String golden, String saved, int[] counts) {
        if (sameCode(golden, saved).isEmpty()) {
            return "";
        }
        String[] lines = lines(saved);
        boolean[] listed = new boolean[256];
        for (int at = 0; at < lines.length; at += 2) {
            if (!lines[at].matches("0|[1-9]\\d{0,2}") || Integer.parseInt(lines[at]) > 255) {
                return "Line " + (at + 1) + " should be a byte in decimal, not " + line(lines, at);
            }
            if (at + 1 == lines.length || !lines[at + 1].matches("[01]+")) {
                return "Line " + (at + 2) + " should be a path, not " + line(lines, at + 1);
            }
            int symbol = Integer.parseInt(lines[at]);
            if (listed[symbol] || counts[symbol] == 0) {
                return "Byte " + symbol
                        + (listed[symbol] ? " is listed twice." : " is listed but never occurs.");
            }
            listed[symbol] = true;
        }
        for (int symbol = 0; symbol < 256; symbol++) {
            if (counts[symbol] > 0 && !listed[symbol]) {
                return "Byte " + symbol + " occurs but has no path.";
            }
        }
        // In preorder the paths are sorted, so a prefix stands next to a path that it begins.
        for (int at = 3; at < lines.length; at += 2) {
            List<String> pair = List.of(lines[at - 2], lines[at]);
            if (lines[at].startsWith(lines[at - 2]) || lines[at - 2].startsWith(lines[at])) {
                return "One of the paths " + pair + " is a prefix of the other.";
            }
            if (lines[at - 2].compareTo(lines[at]) > 0) {
                return "The paths " + pair + " are not in preorder, left (0) before right (1).";
            }
        }
        long yours = cost(lines, counts);
        long best = cost(lines(golden), counts);
        return yours == best ? ""
                : "Your code needs " + yours + " bits, but an optimal one needs " + best + ".";
    }

    private static long cost(String[] lines, int[] counts) {
        long bits = 0;
        for (int at = 0; at < lines.length; at += 2) {
            bits += (long) counts[Integer.parseInt(lines[at])] * lines[at + 1].length();
        }
        return bits;
    }

    /** Line ends, spaces at the end of a line and blank lines at the end do not count. */
    private static String[] lines(String code) {
        return code.stripTrailing().lines().map(String::stripTrailing).toArray(String[]::new);
    }

    private static String line(String[] lines, int at) {
        return at < lines.length ? quote(lines[at]) : "the end of the file";
    }

    private static String excerpt(byte[] text, int at) {
        var near = new StringBuilder();
        for (int i = Math.max(0, at - CONTEXT); i < Math.min(text.length, at + CONTEXT); i++) {
            near.append((char) Byte.toUnsignedInt(text[i]));
        }
        return quote(near.toString()) + " (" + text.length + " bytes in all)";
    }

    private static String quote(String text) {
        var quoted = new StringBuilder("\"");
        text.chars().limit(300).forEach(c -> quoted.append(
                c == '\n' ? "\\n" : c >= ' ' && c <= '~' ? (char) c : "\\x%02x".formatted(c)));
        return quoted + "\"";
    }
}
