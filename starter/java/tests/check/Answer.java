package check;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Scanner;

/** Calls your class as the grader does. It uses reflection, so a missing method is no error. */
final class Answer {
    private final Class<?> type;
    private final Class<?> stream;

    /** The prefix is the package's name and a dot, or "". */
    Answer(ClassLoader loader, String prefix) throws ClassNotFoundException {
        type = loader.loadClass(prefix + "HuffmanCode");
        stream = loader.loadClass(prefix + "BitInputStream");
    }

    /**
     * Makes the run's calls, and notes in it what each one wrote to the output.
     *
     * @param separated whether a translate that takes a Scanner gets each bit on a line of its own
     * @param beforeCall is run just before each call of your code
     */
    void call(Run run, ByteArrayOutputStream output, boolean separated, Runnable beforeCall)
            throws ReflectiveOperationException {
        for (Method method : run.operation.calls) {
            if (find(method) == null) {
                run.ending = Run.Ending.UNCALLABLE;
                run.method = method;
                run.message = "cannot be called: it must be declared as\n`" + method.declaration + "`";
                return;
            }
        }
        run.readsScanner = run.operation.translates() && named("translate", stream) == null;
        Input input = run.input;
        beforeCall.run();
        Object code = ((Constructor<?>) find(run.method))
                .newInstance(run.operation.builds() ? input.counts.clone() : new Scanner(input.file));
        for (Method method : run.operation.calls.subList(1, run.operation.calls.size())) {
            PrintStream printer = new PrintStream(output, false, UTF_8);
            Object[] arguments = {printer};
            if (method == Method.TRANSLATE) {
                // A built code may break ties in its own way, so its bits come from what it saved.
                Code used = run.operation.builds() ? new Code(run.outputs.get(0)) : input.code;
                String bits = used.bits(input.text);
                if (bits == null) {
                    return;
                }
                arguments = new Object[] {source(bits, run.readsScanner, separated), printer};
            }
            run.method = method;
            run.outputs.add("");
            output.reset();
            beforeCall.run();
            try {
                ((java.lang.reflect.Method) find(method)).invoke(code, arguments);
            } finally {
                run.outputs.set(run.outputs.size() - 1, Text.of(output.toByteArray()));
            }
        }
    }

    private Object source(String bits, boolean isScanner, boolean separated)
            throws ReflectiveOperationException {
        return !isScanner ? stream.getConstructor(byte[].class).newInstance(packed(bits))
                : separated ? new Scanner(bits.replace("0", "0\n").replace("1", "1\n"))
                : new Scanner(bits).useDelimiter("");
    }

    /** The .short file with these bits. */
    static byte[] packed(String bits) {
        byte[] file = new byte[1 + (bits.length() + 7) / 8];
        file[0] = (byte) (-bits.length() & 7);
        for (int at = 0; at < bits.length(); at++) {
            file[1 + at / 8] |= (byte) (bits.charAt(at) - '0' << at % 8);
        }
        return file;
    }

    /** Null if it is missing or private, or has other parameters. */
    private Executable find(Method method) {
        Executable[] constructors = type.getDeclaredConstructors();
        return switch (method) {
            case FROM_COUNTS -> mostSpecific(List.of(constructors), int[].class);
            case SAVE -> named("save", null);
            case LOAD -> mostSpecific(List.of(constructors), Scanner.class);
            case TRANSLATE -> named("translate", named("translate", stream) != null ? stream : Scanner.class);
        };
    }

    /** The method that takes the given source, unless that is null, and then a PrintStream. */
    private Executable named(String name, Class<?> source) {
        List<Executable> methods = new ArrayList<>();
        for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
            Collections.addAll(methods, owner.getDeclaredMethods());
        }
        Collections.addAll(methods, type.getMethods());
        List<Executable> overloads = new ArrayList<>();
        for (Executable method : methods) {
            if (method.getName().equals(name)) {
                overloads.add(method);
            }
        }
        return source == null ? mostSpecific(overloads, PrintStream.class)
                : mostSpecific(overloads, source, PrintStream.class);
    }

    /** The overload that the compiler would choose, or null. */
    private static Executable mostSpecific(List<Executable> overloads, Class<?>... arguments) {
        Executable best = null;
        for (Executable overload : overloads) {
            boolean isCallable = !Modifier.isPrivate(overload.getModifiers()) && takes(overload, arguments);
            if (isCallable && (best == null || !takes(overload, best.getParameterTypes()))) {
                best = overload;
            }
        }
        return best != null && best.trySetAccessible() ? best : null;
    }

    private static boolean takes(Executable overload, Class<?>[] arguments) {
        int fitting = 0;
        for (Class<?> parameter : overload.getParameterTypes()) {
            if (fitting == arguments.length || !parameter.isAssignableFrom(arguments[fitting++])) {
                return false;
            }
        }
        return fitting == arguments.length;
    }
}
