package driver;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * Changes a class file so that it calls {@link TracedScanner} where it called a Scanner.
 *
 * <p>Each such call becomes a static call of the same length, so no instruction moves. Chapter 4
 * of the Java Virtual Machine Specification describes the format.
 */
final class ScannerCalls {
    private static final Set<String> TRACED = Set.of(
            "next()Ljava/lang/String;", "nextLine()Ljava/lang/String;", "nextInt()I",
            "nextByte()B");
    private static final String TAKES_INPUT = "(next|find|skip|tokens|forEach).*";

    private static final int TEXT = 1;
    private static final int CLASS = 7;
    private static final int METHOD = 10;
    private static final int NAME_AND_TYPE = 12;
    private static final int METHOD_HANDLE = 15;
    private static final byte STATIC_HANDLE = 6;
    // The size of a constant after its tag, by tag. A text has its own length too.
    private static final String CONSTANT_SIZES = "020448822444400324422";

    private static final int TABLE_SWITCH = 0xaa;
    private static final int LOOKUP_SWITCH = 0xab;
    private static final int INVOKE_VIRTUAL = 0xb6;
    private static final int INVOKE_STATIC = 0xb8;
    private static final int WIDE = 0xc4;
    private static final int INCREMENT = 0x84;
    // The length of an instruction, by its first byte, in rows of sixteen.
    private static final String LENGTHS = "1111111111111111" + "2323322222111111"
            + "1111111111111111" + "1111112222211111" + "1111111111111111" + "1111111111111111"
            + "1111111111111111" + "1111111111111111" + "1111311111111111" + "1111111113333333"
            + "3333333332001111" + "1133333335532311" + "3311043355";

    private final ByteBuffer file;
    // Where each constant's tag is. It is 0 for the numbers that are not used.
    private final int[] constants;
    private final int poolEnd;
    private final ByteArrayOutputStream addedBytes = new ByteArrayOutputStream();
    private final DataOutputStream added = new DataOutputStream(addedBytes);
    private int nextConstant;
    private final Set<Integer> changed = new HashSet<>();

    private ScannerCalls(byte[] bytes) {
        file = ByteBuffer.wrap(bytes.clone()).position(8);
        nextConstant = file.getChar();
        constants = new int[nextConstant];
        for (int number = 1; number < constants.length; number++) {
            constants[number] = file.position();
            int tag = file.get();
            int size = tag == TEXT ? file.getChar() : CONSTANT_SIZES.charAt(tag) - '0';
            skip(size);
            // A long or a double takes two numbers.
            number += tag != TEXT && size == 8 ? 1 : 0;
        }
        poolEnd = file.position();
    }

    /** The changed classes, or null if they may take bits in a way that a trace would miss. */
    static Map<String, byte[]> traced(Map<String, byte[]> classes) throws IOException {
        var traced = new HashMap<String, byte[]>();
        for (Map.Entry<String, byte[]> original : classes.entrySet()) {
            var calls = new ScannerCalls(original.getValue());
            if (!calls.changeConstants()) {
                return null;
            }
            calls.changeMembers();
            traced.put(original.getKey(), calls.bytes());
        }
        return traced;
    }

    private boolean changeConstants() throws IOException {
        for (int number = 1; number < constants.length; number++) {
            int at = constants[number];
            if (at == 0 || file.get(at) != METHOD
                    || !text(part(part(number, 0), 0)).equals("java/util/Scanner")) {
                continue;
            }
            int name = part(part(number, 1), 0);
            String type = text(part(part(number, 1), 1));
            if (TRACED.contains(text(name) + type)) {
                file.putChar(at + 1, add(CLASS, addText("driver/TracedScanner")));
                String staticType = "(Ljava/util/Scanner;" + type.substring(1);
                file.putChar(at + 3, add(NAME_AND_TYPE, name, addText(staticType)));
                changed.add(number);
            } else if (text(name).matches(TAKES_INPUT)) {
                return false;
            }
        }
        // Method references, such as input::nextInt.
        for (int at : constants) {
            if (at > 0 && file.get(at) == METHOD_HANDLE && isChanged(at + 2)) {
                file.put(at + 1, STATIC_HANDLE);
            }
        }
        return nextConstant <= Character.MAX_VALUE;
    }

    private void changeMembers() {
        // Flags, the class, its superclass and its interfaces.
        skip(6);
        skip(2 * file.getChar());
        // Fields come first and then methods, in the same format.
        for (int list = 0; list < 2; list++) {
            for (int members = file.getChar(); members > 0; members--) {
                skip(6);
                for (int attributes = file.getChar(); attributes > 0; attributes--) {
                    boolean isCode = text(file.getChar()).equals("Code");
                    int size = file.getInt();
                    if (isCode) {
                        changeCode(file.position() + 8, file.getInt(file.position() + 4));
                    }
                    skip(size);
                }
            }
        }
    }

    private void changeCode(int start, int length) {
        for (int at = start; at < start + length; ) {
            int operation = Byte.toUnsignedInt(file.get(at));
            if (operation == INVOKE_VIRTUAL && isChanged(at + 1)) {
                file.put(at, (byte) INVOKE_STATIC);
            }
            // A switch's table begins at the next multiple of four.
            int table = start + (at - start + 4) / 4 * 4;
            at = switch (operation) {
                case TABLE_SWITCH ->
                        table + 12 + 4 * (file.getInt(table + 8) - file.getInt(table + 4) + 1);
                case LOOKUP_SWITCH -> table + 8 + 8 * file.getInt(table + 4);
                case WIDE -> at + (Byte.toUnsignedInt(file.get(at + 1)) == INCREMENT ? 6 : 4);
                default -> at + LENGTHS.charAt(operation) - '0';
            };
        }
    }

    private byte[] bytes() {
        byte[] old = file.putChar(8, (char) nextConstant).array();
        return ByteBuffer.allocate(old.length + added.size())
                .put(old, 0, poolEnd).put(addedBytes.toByteArray())
                .put(old, poolEnd, old.length - poolEnd).array();
    }

    private boolean isChanged(int at) {
        return changed.contains((int) file.getChar(at));
    }

    /** The number of the first or second constant that this one is made of. */
    private int part(int constant, int index) {
        return file.getChar(constants[constant] + 1 + 2 * index);
    }

    private String text(int constant) {
        return new String(file.array(), constants[constant] + 3, part(constant, 0), UTF_8);
    }

    private char addText(String text) throws IOException {
        added.write(TEXT);
        added.writeUTF(text);
        return (char) nextConstant++;
    }

    private char add(int tag, int... parts) throws IOException {
        added.write(tag);
        for (int part : parts) {
            added.writeShort(part);
        }
        return (char) nextConstant++;
    }

    private void skip(int bytes) {
        file.position(file.position() + bytes);
    }
}
