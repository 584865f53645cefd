package check;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** One operation on one visible case. Tests are ordered by operation, and the smallest first. */
final class Test implements Comparable<Test> {
    final Operation operation;
    final String caseName;
    final Input input;
    final int size;
    /** Null until it is run, and if its operation is given up after hangs. */
    Run run;

    private Test(Operation operation, String caseName, Input input) {
        this.operation = operation;
        this.caseName = caseName;
        this.input = input;
        this.size = input.size(operation);
    }

    /** Its name in the grader's feedback, such as translate/two-symbols. */
    String name() {
        return operation.label + "/" + caseName;
    }

    /** Whether its name holds this text, whichever of - and _ that is spelt with. */
    boolean matches(String text) {
        String longName = operation.label + "_" + operation.behaviour + "::" + caseName;
        return folded(name()).contains(folded(text)) || folded(longName).contains(folded(text));
    }

    private static String folded(String name) {
        return name.toLowerCase(Locale.ROOT).replace('-', '_').replace(' ', '_');
    }

    boolean passed() {
        return run != null && run.passed();
    }

    @Override
    public int compareTo(Test other) {
        return operation != other.operation ? operation.compareTo(other.operation)
                : size != other.size ? size - other.size : caseName.compareTo(other.caseName);
    }

    /** Every test, in order. */
    static List<Test> all() throws IOException {
        String folder = Settings.text("cases");
        String[] files = new File(folder).list();
        if (files == null) {
            throw damaged(folder);
        }
        List<Test> tests = new ArrayList<>();
        for (String file : files) {
            // macOS leaves a file named ._NAME beside each file on some disks.
            if (file.endsWith(".code") && !file.startsWith("._")) {
                String name = file.substring(0, file.lastIndexOf('.'));
                Input input = readCase(folder + "/" + name);
                for (Operation operation : Operation.values()) {
                    if (input.suits(operation)
                            && (operation != Operation.REUSE || Settings.isOn("reuse_has_points"))) {
                        tests.add(new Test(operation, name, input));
                    }
                }
            }
        }
        tests.sort(null);
        return tests;
    }

    private static Input readCase(String stem) throws IOException {
        String ownText = read(stem + ".txt");
        String given = read(stem + ".message");
        Input input = new Input(counts(stem + ".counts", ownText),
                String.join("\n", Code.lines(read(stem + ".code"))) + "\n",
                given != null ? given : ownText);
        if (input.code.bits("") == null) {
            throw damaged(stem + ".code");
        }
        // An editor or git may have changed the line ends of a text, which right code would fail on.
        String packed = read(stem + ".short");
        String bits = input.text == null ? null : input.code.bits(input.text);
        if (packed != null && (bits == null || !packed.equals(Text.of(Answer.packed(bits))))) {
            throw damaged(stem + (given != null ? ".message" : ".txt"));
        }
        return input;
    }

    /** Null if there are none, or if their total does not fit an int. */
    private static int[] counts(String file, String text) throws IOException {
        String list = read(file);
        int[] counts = new int[256];
        if (list == null) {
            for (char symbol : text == null ? new char[0] : text.toCharArray()) {
                counts[symbol]++;
            }
            return text == null ? null : counts;
        }
        long total = 0;
        for (String line : Code.lines(list)) {
            String[] words = line.split("#", -1)[0].strip().split("\\s+");
            try {
                if (!words[0].isEmpty()) {
                    total += Long.parseLong(words[1]);
                    counts[Integer.parseInt(words[0])] = (int) Long.parseLong(words[1]);
                }
            } catch (NumberFormatException | IndexOutOfBoundsException notACount) {
                throw damaged(file);
            }
        }
        return total <= Integer.MAX_VALUE ? counts : null;
    }

    /** Null if there is no such file. */
    private static String read(String name) throws IOException {
        File file = new File(name);
        return file.exists() ? Text.of(Files.readAllBytes(file.toPath())) : null;
    }

    private static IOException damaged(String file) {
        return new IOException("cannot use " + file + ": it is not as it was handed out;"
                + " restore it from a fresh copy of the assignment");
    }
}
