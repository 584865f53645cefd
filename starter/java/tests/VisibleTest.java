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
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Properties;
import java.util.Scanner;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.stream.Collectors;

/** One test. It finds your methods by reflection, so a missing one fails only its own tests. */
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
        String golden = Files.readString(file(".code")).replace("\r", "");
        Object code = operation.equals("build")
                ? construct(int[].class, counts())
                : construct(Scanner.class, new Scanner(golden));
        if (operation.equals("translate")) {
            translate(code);
            Path text = Files.exists(file(".message")) ? file(".message") : file(".txt");
            return VisibleRules.sameText(Files.readAllBytes(text), written.toByteArray());
        }
        method("save", PrintStream.class).invoke(code, output());
        String saved = written.toString(UTF_8);
        return operation.equals("load") || settings.getProperty("exact_ties").equals("true")
                ? VisibleRules.sameCode(golden, saved)
                : VisibleRules.optimalCode(golden, saved, counts());
    }

    private void translate(Object code) throws Exception {
        var bits = new BitInputStream(file(".short").toString());
        try {
            method("translate", BitInputStream.class, PrintStream.class)
                    .invoke(code, bits, output());
        } catch (NoSuchMethodException usual) {
            var tokens = new StringBuilder();
            while (bits.hasNextBit()) {
                tokens.append(bits.nextBit()).append('\n');
            }
            try {
                method("translate", Scanner.class, PrintStream.class)
                        .invoke(code, new Scanner(tokens.toString()), output());
            } catch (NoSuchMethodException variant) {
                throw usual;
            }
        }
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

    private static Object construct(Class<?> type, Object argument) throws Exception {
        Constructor<?> constructor = HuffmanCode.class.getDeclaredConstructor(type);
        constructor.setAccessible(true);
        return constructor.newInstance(argument);
    }

    private static Method method(String name, Class<?>... types) throws NoSuchMethodException {
        Method method = HuffmanCode.class.getDeclaredMethod(name, types);
        method.setAccessible(true);
        return method;
    }

    /** What was thrown, and the first few places in the student's code that led to it. */
    private static String describe(Throwable thrown) {
        if (thrown instanceof NoSuchMethodException) {
            return "Cannot find " + thrown.getMessage() + "; see \"What you write\" in README.md.";
        }
        Throwable cause = thrown instanceof InvocationTargetException ? thrown.getCause() : thrown;
        String advice = cause instanceof StackOverflowError
                ? ". Look for recursion that never ends, or that goes deeper with every bit." : "";
        return cause + advice + Arrays.stream(cause.getStackTrace())
                .filter(at -> at.getModuleName() == null)
                .filter(at -> !at.getClassName().startsWith("Visible"))
                .map(at -> "\n  at " + at).distinct().limit(4).collect(Collectors.joining());
    }
}
