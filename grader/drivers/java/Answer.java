package driver;

import java.io.PrintStream;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Scanner;

/**
 * A fresh copy of the student's class, with the members that a client in its package would
 * call. Finding them runs none of the student's code.
 */
final class Answer {
    final Loader loader;
    private final Class<?> type;
    // Null if the code never mentions it.
    private final Class<?> stream;

    Answer(Map<String, byte[]> classes, String name, String streamName)
            throws ClassNotFoundException {
        loader = new Loader(classes);
        type = classes.containsKey(name) ? loader.loadClass(name) : null;
        stream = classes.containsKey(streamName) ? loader.loadClass(streamName) : null;
    }

    /** How the declaration of each member that cannot be called begins in the starter. */
    List<String> missing() {
        if (type == null || Modifier.isAbstract(type.getModifiers())) {
            return List.of("class HuffmanCode");
        }
        var missing = new ArrayList<String>();
        if (constructor(int[].class) == null) {
            missing.add("HuffmanCode(int[]");
        }
        if (method("save", PrintStream.class) == null) {
            missing.add("save(");
        }
        if (constructor(Scanner.class) == null) {
            missing.add("HuffmanCode(Scanner");
        }
        if (takesTokens() && method("translate", Scanner.class, PrintStream.class) == null) {
            missing.add("translate(");
        }
        return missing;
    }

    /** Whether this is the course's variant, in which translate reads one bit per token. */
    boolean takesTokens() {
        return stream == null || method("translate", stream, PrintStream.class) == null;
    }

    Object construct(Object argument) throws ReflectiveOperationException {
        return constructor(argument.getClass()).newInstance(argument);
    }

    void save(Object code, PrintStream output) throws ReflectiveOperationException {
        method("save", PrintStream.class).invoke(code, output);
    }

    void translate(Object code, byte[] shortFile, PrintStream output)
            throws ReflectiveOperationException {
        Object bits = takesTokens()
                ? new Scanner(tokens(shortFile))
                : stream.getConstructor(byte[].class).newInstance(shortFile);
        method("translate", bits.getClass(), PrintStream.class).invoke(code, bits, output);
    }

    private static String tokens(byte[] shortFile) {
        var tokens = new StringBuilder();
        for (long at = 8; at < 8L * shortFile.length - shortFile[0]; at++) {
            tokens.append((shortFile[(int) (at / 8)] >> (at % 8) & 1) == 0 ? "0\n" : "1\n");
        }
        return tokens.toString();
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
