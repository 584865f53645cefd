package driver;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Scanner;

/**
 * The inputs of one check.
 *
 * @param code the counts or the .code file
 * @param isOneBitPerLine how a translate that takes a Scanner is given its bits
 */
record Request(Operation operation, boolean isTraced, byte[] code, byte[] shortFile,
        boolean isOneBitPerLine) {
    enum Operation { BUILD, LOAD, TRANSLATE, REUSE }

    static Request read(int tag, Wire wire, boolean isOneBitPerLine) throws IOException {
        Operation operation = switch (Character.toLowerCase(tag)) {
            case 'b' -> Operation.BUILD;
            case 'l' -> Operation.LOAD;
            case 't' -> Operation.TRANSLATE;
            case 'r' -> Operation.REUSE;
            default -> throw new IOException("no request begins with byte " + tag);
        };
        return new Request(
                operation, Character.isUpperCase(tag), wire.field(), wire.field(), isOneBitPerLine);
    }

    boolean translates() {
        return operation == Operation.TRANSLATE || operation == Operation.REUSE;
    }

    int[] counts() {
        var numbers = ByteBuffer.wrap(code);
        int[] counts = new int[256];
        for (int symbol = 0; symbol < counts.length; symbol++) {
            counts[symbol] = Math.toIntExact(numbers.getLong());
        }
        return counts;
    }

    Scanner codeFile() {
        return new Scanner(new String(code, UTF_8));
    }

    /** The bits of a .short file, for a translate that takes a Scanner. */
    Scanner scanner(byte[] file) {
        var digits = new StringBuilder();
        for (long at = 8; at < 8L * file.length - file[0]; at++) {
            digits.append((char) ('0' + (file[(int) (at / 8)] >> (at % 8) & 1)));
            if (isOneBitPerLine) {
                digits.append('\n');
            }
        }
        var scanner = new Scanner(digits.toString());
        return isOneBitPerLine ? scanner : scanner.useDelimiter("");
    }
}
