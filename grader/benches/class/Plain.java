// The least that a TA's script would do: every visible case of a handout, in one JVM.

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Scanner;

final class Plain {
    private Plain() {}

    public static void main(String[] args) throws IOException {
        for (String name : new File("cases").list()) {
            if (name.endsWith(".txt")) {
                test("cases/" + name.substring(0, name.length() - 3));
            }
        }
    }

    private static void test(String stem) throws IOException {
        byte[] text = Files.readAllBytes(Path.of(stem + "txt"));
        byte[] code = Files.readAllBytes(Path.of(stem + "code"));
        int[] counts = new int[256];
        for (byte symbol : text) {
            counts[symbol & 0xff]++;
        }
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        new HuffmanCode(counts).save(new PrintStream(out));
        expect(code, out);
        HuffmanCode loaded = new HuffmanCode(new Scanner(new File(stem + "code")));
        loaded.save(new PrintStream(out));
        expect(code, out);
        loaded.translate(new BitInputStream(stem + "short"), new PrintStream(out));
        expect(text, out);
    }

    private static void expect(byte[] expected, ByteArrayOutputStream out) {
        if (!Arrays.equals(expected, out.toByteArray())) {
            throw new AssertionError("wrong output");
        }
        out.reset();
    }
}
