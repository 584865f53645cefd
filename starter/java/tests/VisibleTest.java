// Runs one operation on one case, calling your code as the grader does.
//
// To use a debugger, start this class with arguments such as: translate gophers

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Properties;
import java.util.Scanner;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One test. It finds your methods by reflection, since translate has two accepted forms. */
public final class VisibleTest {
    private final Properties settings = new Properties();
    private final ByteArrayOutputStream written = new ByteArrayOutputStream();
    private final String caseName;

    private VisibleTest(String caseName) throws IOException {
        try (InputStream in = Files.newInputStream(Path.of("tests", "assignment.properties"))) {
            settings.load(in);
        }
        this.caseName = caseName;
    }

    /** Takes an operation, a case's name and, from RunTests, a file for the verdict. */
    public static void main(String[] args) throws Exception {
        var test = new VisibleTest(args[1]);
        var task = new FutureTask<>(() -> test.run(args[0]));
        new Thread(null, task, "test", test.bytes("stack_mb")).start();
        String failure;
        try {
            failure = task.get();
        } catch (ExecutionException thrown) {
            failure = describe(thrown.getCause());
        }
        if (args.length > 2) {
            Files.write(Path.of(args[2]), failure.getBytes(UTF_8));
        } else {
            System.out.println(failure.isEmpty() ? "ok" : failure);
        }
        System.out.flush();
        // Threads that the student's code left running must not keep the test alive.
        Runtime.getRuntime().halt(failure.isEmpty() ? 0 : 1);
    }

    /** Why the test failed, or "" if it passed. */
    private String run(String operation) throws Exception {
        // The grader runs nothing unless it can call all four, so look for them all first.
        Constructor<?> fromCounts = find(HuffmanCode.class.getDeclaredConstructors(), int[].class);
        Constructor<?> fromFile = find(HuffmanCode.class.getDeclaredConstructors(), Scanner.class);
        Method save = find(methods("save"), PrintStream.class);
        Method fromBits = find(methods("translate"), BitInputStream.class, PrintStream.class);
        Method fromTokens = find(methods("translate"), Scanner.class, PrintStream.class);
        String missing = fromCounts == null ? "HuffmanCode(int[])"
                : fromFile == null ? "HuffmanCode(Scanner)"
                : save == null ? "save(PrintStream)"
                : fromBits == null && fromTokens == null ? "translate(BitInputStream, PrintStream)"
                : "";
        if (!missing.isEmpty()) {
            return "Cannot call " + missing + "; see \"What you write\" in README.md.";
        }

        String golden = Files.readString(file(".code")).replace("\r", "");
        Object code = operation.equals("build")
                ? fromCounts.newInstance(counts())
                : fromFile.newInstance(new Scanner(golden));
        if (operation.equals("translate")) {
            var bits = new BitInputStream(file(".short").toString());
            if (fromBits != null) {
                fromBits.invoke(code, bits, output());
            } else {
                fromTokens.invoke(code, tokens(bits), output());
            }
            Path text = Files.exists(file(".message")) ? file(".message") : file(".txt");
            return VisibleRules.sameText(Files.readAllBytes(text), written.toByteArray());
        }
        save.invoke(code, output());
        String saved = written.toString(UTF_8);
        return operation.equals("load") || settings.getProperty("exact_ties").equals("true")
                ? VisibleRules.sameCode(golden, saved)
                : VisibleRules.optimalCode(golden, saved, counts());
    }

    private static Scanner tokens(BitInputStream bits) {
        var tokens = new StringBuilder();
        while (bits.hasNextBit()) {
            tokens.append(bits.nextBit()).append('\n');
        }
        return new Scanner(tokens.toString());
    }

    private int[] counts() throws IOException {
        int[] counts = new int[256];
        if (Files.exists(file(".counts"))) {
            for (String line : Files.readAllLines(file(".counts"))) {
                String[] words = line.split("#", -1)[0].strip().split("\\s+");
                if (words.length == 2) {
                    counts[Integer.parseInt(words[0])] = Integer.parseInt(words[1]);
                }
            }
        } else {
            for (byte symbol : Files.readAllBytes(file(".txt"))) {
                counts[Byte.toUnsignedInt(symbol)]++;
            }
        }
        return counts;
    }

    private PrintStream output() {
        long limit = bytes("output_mb");
        return new PrintStream(new OutputStream() {
            @Override
            public void write(int value) {
                if (written.size() >= limit) {
                    throw new IllegalStateException("wrote more than " + (limit >> 20)
                            + " MB; look for a loop that never ends");
                }
                written.write(value);
            }
        }, true, UTF_8);
    }

    private long bytes(String megabyteSetting) {
        return Long.parseLong(settings.getProperty(megabyteSetting)) << 20;
    }

    private Path file(String ending) {
        return Path.of(settings.getProperty("cases"), caseName + ending);
    }

    private static Method[] methods(String name) {
        return Stream.of(HuffmanCode.class.getDeclaredMethods(), HuffmanCode.class.getMethods())
                .flatMap(Arrays::stream)
                .filter(method -> method.getName().equals(name))
                .toArray(Method[]::new);
    }

    /** One that is not private and takes these types, exactly if there is such a one; or null. */
    private static <T extends Executable> T find(T[] members, Class<?>... types) {
        T found = null;
        for (T member : members) {
            Class<?>[] taken = member.getParameterTypes();
            boolean fits =
                    taken.length == types.length && !Modifier.isPrivate(member.getModifiers());
            for (int at = 0; fits && at < types.length; at++) {
                fits = taken[at].isAssignableFrom(types[at]);
            }
            if (fits && (found == null || Arrays.equals(taken, types))) {
                found = member;
            }
        }
        return found;
    }

    /** What was thrown, and the first few places in the student's code that led to it. */
    private static String describe(Throwable thrown) {
        Throwable cause = thrown instanceof InvocationTargetException ? thrown.getCause() : thrown;
        String advice = cause instanceof StackOverflowError
                ? ". Look for recursion that never ends, or that goes deeper with every bit." : "";
        return cause + advice + Arrays.stream(cause.getStackTrace())
                .filter(at -> at.getModuleName() == null)
                .filter(at -> !at.getClassName().startsWith("Visible"))
                .map(at -> "\n  at " + at).distinct().limit(4).collect(Collectors.joining());
    }
}
