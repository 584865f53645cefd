package check;

import java.util.ArrayList;
import java.util.List;

/** The leaves that a .code file lists. Here, as in all these files, one char holds one byte. */
final class Code {
    final List<Integer> symbols = new ArrayList<>();
    final List<String> paths = new ArrayList<>();
    /** A sentence about the first line that is not what it should be, or null. */
    final String badLine;

    Code(String file) {
        badLine = read(lines(file));
    }

    /** The lines, without the white space that ends them or the file. */
    static List<String> lines(String file) {
        List<String> lines = new ArrayList<>();
        String text = trimEnd(file);
        for (String line : text.isEmpty() ? new String[0] : text.split("\n")) {
            lines.add(trimEnd(line));
        }
        return lines;
    }

    private static String trimEnd(String text) {
        int end = text.length();
        while (end > 0 && " \t\n\f\r".indexOf(text.charAt(end - 1)) >= 0) {
            end--;
        }
        return text.substring(0, end);
    }

    private String read(List<String> lines) {
        for (int at = 0; at < lines.size(); at += 2) {
            String number = lines.get(at);
            boolean isShort = !number.isEmpty() && number.length() <= 3;
            int symbol = isShort && hasOnly(number, '9') ? Integer.parseInt(number) : -1;
            if (symbol < 0 || symbol > 255 || !number.equals(Integer.toString(symbol))) {
                return shouldBe(lines, at, "a number from 0 to 255");
            }
            if (at + 1 == lines.size() || !hasOnly(lines.get(at + 1), '1')) {
                return shouldBe(lines, at + 1, "a path of 0s and 1s");
            }
            symbols.add(symbol);
            paths.add(lines.get(at + 1));
        }
        return null;
    }

    private static boolean hasOnly(String digits, char highest) {
        for (char digit : digits.toCharArray()) {
            if (digit < '0' || digit > highest) {
                return false;
            }
        }
        return true;
    }

    private static String shouldBe(List<String> lines, int at, String wanted) {
        return "Line " + (at + 1) + " should be " + wanted + ", but " + (at < lines.size()
                ? "is " + Text.excerpt(lines.get(at), 0) + "." : "the output ends there.");
    }

    int size() {
        return symbols.size();
    }

    /** A sentence about two paths of which one begins the other, or null. */
    String clash() {
        List<String> sorted = new ArrayList<>(paths);
        sorted.sort(null);
        for (int at = 1; at < sorted.size(); at++) {
            if (sorted.get(at).startsWith(sorted.get(at - 1))) {
                return "Your code is not a prefix code: the path " + Text.excerpt(sorted.get(at - 1), 0)
                        + " begins the path " + Text.excerpt(sorted.get(at), 0) + ".";
            }
        }
        return null;
    }

    /** The bits of the text, or null if this is not a prefix code for all of its bytes. */
    String bits(String text) {
        if (badLine != null || symbols.isEmpty() || clash() != null) {
            return null;
        }
        String[] pathOf = new String[256];
        for (int at = 0; at < size(); at++) {
            pathOf[symbols.get(at)] = paths.get(at);
        }
        StringBuilder bits = new StringBuilder();
        for (char symbol : text.toCharArray()) {
            if (pathOf[symbol] == null) {
                return null;
            }
            bits.append(pathOf[symbol]);
        }
        return bits.toString();
    }

    /** Whether these are, from left to right, the leaves of a tree with no child missing. */
    boolean isFullTree() {
        // After a path comes the one that turns right where it last turned left.
        String next = "";
        for (String path : paths) {
            if (next == null || !path.startsWith(next) || path.indexOf('1', next.length()) >= 0) {
                return false;
            }
            int left = path.lastIndexOf('0');
            next = left < 0 ? null : path.substring(0, left) + "1";
        }
        return badLine == null && next == null;
    }
}
