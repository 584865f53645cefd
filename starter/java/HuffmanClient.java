// Compresses and decompresses files with your HuffmanCode. This file is not graded.

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Scanner;

/** The command line; run it with no arguments for a list of commands. */
public final class HuffmanClient {
    private static final String USAGE = """
            Usage: java HuffmanClient COMMAND

              code TEXT [OUT]              make a code for the file TEXT
              compress TEXT CODE OUT       write TEXT as bits, using the .code file CODE
              decompress SHORT CODE [OUT]  turn the .short file SHORT back into text
              round-trip TEXT              do all three in memory and compare

            OUT must be a new file. Without it, the result is printed.""";

    /** A valid .code file with \n line ends, and the path of each byte, or null. */
    private record Code(String file, String[] paths) {}

    private HuffmanClient() {}

    /** Runs one command. An exception from HuffmanCode is left to show its stack trace. */
    public static void main(String[] args) throws Exception {
        try {
            switch (args.length == 0 ? "" : args[0] + " " + (args.length - 1)) {
                case "code 1", "code 2" -> deliver(makeCode(args[1]), args, 2);
                case "compress 3" -> deliver(compress(read(args[1]), readCode(args[2])), args, 3);
                case "decompress 2", "decompress 3" ->
                        deliver(decompress(openBits(args[1]), readCode(args[2])), args, 3);
                case "round-trip 1" -> roundTrip(args[1]);
                default -> {
                    System.err.println(USAGE);
                    System.exit(2);
                }
            }
        } catch (Problem problem) {
            System.err.println("error: " + problem.getMessage());
            System.exit(1);
        }
    }

    private static byte[] makeCode(String name) throws Exception {
        int[] counts = new int[256];
        for (byte symbol : read(name)) {
            counts[Byte.toUnsignedInt(symbol)]++;
        }
        if (Arrays.stream(counts).filter(count -> count > 0).count() < 2) {
            throw new Problem(name + " has fewer than two different bytes; try another file");
        }
        var code = new ByteArrayOutputStream();
        new HuffmanCode(counts).save(new PrintStream(code, true, UTF_8));
        return code.toByteArray();
    }

    private static byte[] compress(byte[] text, Code code) throws Problem {
        String[] paths = code.paths();
        var bits = new BitOutputStream();
        for (byte symbol : text) {
            int value = Byte.toUnsignedInt(symbol);
            if (paths[value] == null) {
                throw new Problem("the code has no path for byte " + value
                        + "; use a code that was made for this text");
            }
            paths[value].chars().forEach(digit -> bits.writeBit(digit - '0'));
        }
        return bits.finish();
    }

    private static byte[] decompress(BitInputStream bits, Code code) throws Exception {
        var text = new ByteArrayOutputStream();
        new HuffmanCode(new Scanner(code.file())).translate(bits, new PrintStream(text, true, UTF_8));
        return text.toByteArray();
    }

    private static void roundTrip(String name) throws Exception {
        byte[] text = read(name);
        Code code = parse(makeCode(name), "the code you built");
        byte[] compressed = compress(text, code);
        int wrong = Arrays.mismatch(text, decompress(new BitInputStream(compressed), code));
        if (wrong >= 0) {
            throw new Problem(name + " came back different after " + wrong
                    + " right bytes; the tests will show which method is at fault");
        }
        System.out.printf("%s: %d bytes, compressed to %d and restored exactly%n",
                name, text.length, compressed.length);
    }

    private static Code readCode(String name) throws Problem {
        return parse(read(name), name);
    }

    private static Code parse(byte[] code, String name) throws Problem {
        String[] lines = lines(code);
        String[] paths = new String[256];
        for (int at = 0; at < lines.length; at += 2) {
            if (!lines[at].matches("\\d{1,3}") || Integer.parseInt(lines[at]) > 255
                    || at + 1 == lines.length || !lines[at + 1].matches("[01]+")) {
                throw new Problem(name + ", line " + (at + 1) + ": expected a byte"
                        + " and then its path; see \"Saving a code\" in README.md");
            }
            paths[Integer.parseInt(lines[at])] = lines[at + 1];
        }
        String[] sorted = Arrays.stream(paths).filter(path -> path != null).sorted()
                .toArray(String[]::new);
        for (int at = 1; at < sorted.length; at++) {
            if (sorted[at].startsWith(sorted[at - 1])) {
                throw new Problem(name + ": path " + sorted[at - 1] + " is a prefix of "
                        + sorted[at] + "; see \"Prefix codes\" in README.md");
            }
        }
        return new Code(String.join("\n", lines) + "\n", paths);
    }

    private static String[] lines(byte[] code) {
        // Editors and shells on Windows add a byte-order mark, and some write UTF-16.
        boolean wide = code.length > 0 && (code[0] & 0xfe) == 0xfe;
        String text = new String(code, wide ? UTF_16 : UTF_8);
        return text.replace("\uFEFF", "").stripTrailing().split("[ \t\r]*\n");
    }

    private static BitInputStream openBits(String name) throws Problem {
        try {
            return new BitInputStream(read(name));
        } catch (IllegalArgumentException cause) {
            throw new Problem(name + " is " + cause.getMessage());
        }
    }

    private static byte[] read(String name) throws Problem {
        try {
            return Files.readAllBytes(Path.of(name));
        } catch (IOException cause) {
            throw new Problem("cannot read " + name + " (" + cause + "); check the name");
        }
    }

    /** Writes to the new file that args[at] names, or prints if there is no such argument. */
    private static void deliver(byte[] result, String[] args, int at) throws Problem {
        if (at == args.length) {
            System.out.writeBytes(result);
            System.out.flush();
            return;
        }
        try {
            Files.write(Path.of(args[at]), result, StandardOpenOption.CREATE_NEW);
        } catch (FileAlreadyExistsException cause) {
            throw new Problem(args[at] + " already exists; delete it or name a new file");
        } catch (IOException cause) {
            throw new Problem("cannot write " + args[at] + " (" + cause + "); check its folder");
        }
        System.out.printf("wrote %s (%d bytes)%n", args[at], result.length);
    }

    /** Something that the user can put right, which needs no stack trace. */
    private static final class Problem extends Exception {
        private static final long serialVersionUID = 1;

        Problem(String message) {
            super(message);
        }
    }
}
