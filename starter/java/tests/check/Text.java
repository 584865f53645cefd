package check;

import java.nio.charset.StandardCharsets;

/** Turns bytes into strings with one char for each byte, and those into words for people. */
final class Text {
    private static final int SHOWN = 40;

    private Text() {}

    static String of(byte[] bytes) {
        return new String(bytes, StandardCharsets.ISO_8859_1);
    }

    static byte[] bytes(String text) {
        return text.getBytes(StandardCharsets.ISO_8859_1);
    }

    /** How many bytes the two have in common at the start. */
    static int sameStart(String first, String second) {
        int at = 0;
        while (at < first.length() && at < second.length() && first.charAt(at) == second.charAt(at)) {
            at++;
        }
        return at;
    }

    /** The text in quotes, from a little before the given place. */
    static String excerpt(String text, int place) {
        int start = Math.max(0, place - SHOWN / 2);
        int end = Math.min(text.length(), start + SHOWN);
        StringBuilder shown = new StringBuilder(start > 0 ? "...\"" : "\"");
        for (char symbol : text.substring(start, end).toCharArray()) {
            shown.append(symbol == ' ' ? " " : label(symbol).replace("0x", "\\x"));
        }
        return shown + (end < text.length() ? "\"..." : "\"");
    }

    /** A byte as a, space or 0xE9. */
    static String label(int symbol) {
        int special = "\n\r\t".indexOf(symbol);
        return symbol == ' ' ? "space"
                : special >= 0 ? "\\" + "nrt".charAt(special)
                : symbol > ' ' && symbol <= '~' ? Character.toString(symbol)
                : String.format("0x%02X", symbol);
    }

    /** A byte as 97 (a). */
    static String name(int symbol) {
        return symbol + " (" + label(symbol) + ")";
    }
}
