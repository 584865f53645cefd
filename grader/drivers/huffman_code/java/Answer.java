package driver;

import java.io.PrintStream;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Scanner;
import java.util.function.IntConsumer;

/**
 * A fresh copy of the student's class, with the members that a client in its package would
 * call. Finding them runs none of the student's code.
 */
final class Answer {
    final Loader loader;
    private final Submission submission;
    // Null if there is no class of that name.
    private final Class<?> type;
    private final Class<?> stream;

    Answer(Submission submission) throws ClassNotFoundException {
        this.submission = submission;
        stream = submission.stream();
        loader = new Loader(submission.classes(), stream.getClassLoader());
        String name = submission.answer();
        type = submission.classes().containsKey(name) ? loader.loadClass(name) : null;
    }

    /** What can be called, in the words that the grader's java/signatures.rs reads. */
    List<String> describe() {
        var found = new ArrayList<String>();
        if (type == null) {
            return found;
        }
        found.add("class");
        if (Modifier.isAbstract(type.getModifiers())) {
            found.add("abstract");
            return found;
        }
        if (constructor(int[].class) != null) {
            found.add("from_counts");
        }
        if (method("save", PrintStream.class) != null) {
            found.add("save");
        }
        if (constructor(Scanner.class) != null) {
            found.add("load");
        }
        if (!takesScanner()) {
            found.add("translate");
        } else if (method("translate", Scanner.class, PrintStream.class) != null) {
            found.add("translate");
            found.add("scanner");
        }
        return found;
    }

    /** Whether this is the course's variant, in which translate reads bits from a Scanner. */
    boolean takesScanner() {
        return method("translate", stream, PrintStream.class) == null;
    }

    Object construct(Object argument) throws ReflectiveOperationException {
        return constructor(argument.getClass()).newInstance(argument);
    }

    void save(Object code, PrintStream output) throws ReflectiveOperationException {
        method("save", PrintStream.class).invoke(code, output);
    }

    void translate(Object code, Object bits, PrintStream output)
            throws ReflectiveOperationException {
        Class<?> input = bits instanceof Scanner ? Scanner.class : stream;
        method("translate", input, PrintStream.class).invoke(code, bits, output);
    }

    /** A BitInputStream. If there is a trace, it reports each bit to it. */
    Object stream(byte[] shortFile, Trace trace) {
        try {
            return trace == null
                    ? stream.getConstructor(byte[].class).newInstance(shortFile)
                    : loader.loadClass(submission.tracedStream())
                            .getConstructor(byte[].class, IntConsumer.class)
                            .newInstance(shortFile, trace);
        } catch (ReflectiveOperationException ours) {
            // In this form it cannot be taken for something that the student's code threw.
            throw new IllegalStateException("cannot open the bits", ours);
        }
    }

    private Constructor<?> constructor(Class<?> argument) {
        return mostSpecific(List.of(type.getDeclaredConstructors()), argument);
    }

    private Method method(String name, Class<?>... arguments) {
        Method own = method(type.getDeclaredMethods(), name, arguments);
        if (own != null) {
            return own;
        }
        var inherited = new ArrayList<>(List.of(type.getMethods()));
        for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
            Collections.addAll(inherited, owner.getDeclaredMethods());
        }
        return method(inherited.toArray(new Method[0]), name, arguments);
    }

    private static Method method(Method[] methods, String name, Class<?>[] arguments) {
        var named = new ArrayList<Method>();
        for (Method method : methods) {
            if (method.getName().equals(name)) {
                named.add(method);
            }
        }
        return mostSpecific(named, arguments);
    }

    /** The overload that javac would choose, or null. Of two alike, the earlier wins. */
    private static <T extends Executable> T mostSpecific(List<T> overloads, Class<?>... arguments) {
        T best = null;
        for (T overload : overloads) {
            if (!Modifier.isPrivate(overload.getModifiers()) && accepts(overload, arguments)
                    && (best == null || !accepts(overload, best.getParameterTypes()))) {
                best = overload;
            }
        }
        return best != null && best.trySetAccessible() ? best : null;
    }

    private static boolean accepts(Executable overload, Class<?>[] arguments) {
        Class<?>[] parameters = overload.getParameterTypes();
        boolean accepts = parameters.length == arguments.length;
        for (int at = 0; accepts && at < parameters.length; at++) {
            accepts = parameters[at].isAssignableFrom(arguments[at]);
        }
        return accepts;
    }
}
