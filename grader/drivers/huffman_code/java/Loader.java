package driver;

import java.util.Map;
import java.util.Set;

/** Loads the student's classes anew, so that static fields start fresh in each check. */
final class Loader extends ClassLoader {
    /** Stack frames carry this name. */
    static final String NAME = "submission";

    private static final Set<String> SOCKETS = Set.of(
            "java.net.Socket", "java.net.ServerSocket", "java.net.DatagramSocket",
            "java.nio.channels.SocketChannel", "java.nio.channels.ServerSocketChannel",
            "java.nio.channels.DatagramChannel");

    private final Map<String, byte[]> classes;

    /**
     * What the code set out to do that the sandbox refuses, or null. A class is asked for when
     * it is first used, so this is known even if the code swallows the exception.
     */
    volatile String attempt;

    Loader(Map<String, byte[]> classes, ClassLoader parent) {
        super(NAME, parent);
        this.classes = classes;
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        if (SOCKETS.contains(name)) {
            attempt = Failure.SOCKET_ATTEMPT;
        } else if (name.equals("java.lang.ProcessBuilder")) {
            attempt = Failure.PROGRAM_ATTEMPT;
        }
        byte[] bytes = classes.get(name);
        if (bytes == null) {
            return super.loadClass(name, resolve);
        }
        synchronized (this) {
            Class<?> loaded = findLoadedClass(name);
            return loaded != null ? loaded : defineClass(name, bytes, 0, bytes.length);
        }
    }
}
