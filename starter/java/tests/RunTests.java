// Compiles your code, runs the visible tests, and says what to fix next.
//
//     java tests/RunTests.java            every test
//     java tests/RunTests.java gophers    only the tests whose name holds this text
//     java tests/RunTests.java --watch    run again each time you save a file

import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.util.zip.CRC32;
import javax.tools.ToolProvider;

/**
 * Starts the tests, which are in tests/check. Java compiles this file on every run, so it is
 * kept small. The tests are compiled once, into tests/classes.
 */
public final class RunTests {
    private RunTests() {}

    /** Exits with 0 only if every chosen test passes. */
    public static void main(String[] args) throws Exception {
        File[] sources = new File("tests/check").listFiles();
        if (sources == null) {
            stop("error: run this from the folder that holds HuffmanCode.java and tests");
        }
        long version = Runtime.version().feature();
        for (File source : sources) {
            CRC32 sum = new CRC32();
            sum.update(source.isFile() ? Files.readAllBytes(source.toPath()) : new byte[0]);
            version += sum.getValue();
        }
        File classes = new File("tests/classes", Long.toHexString(version));
        if (!new File(classes, "check/Main.class").exists()) {
            classes = compile(classes);
        }
        new URLClassLoader(new URL[] {classes.toURI().toURL()}).loadClass("check.Main")
                .getMethod("run", File.class, String[].class).invoke(null, classes, args);
    }

    /** Compiles into a new folder and then renames it, so that nobody sees half of the classes. */
    private static File compile(File classes) throws Exception {
        File fresh = new File("tests/classes", Long.toHexString(System.nanoTime()));
        if (!fresh.mkdirs()) {
            fresh = Files.createTempDirectory("huffman-tests").toFile();
        }
        if (ToolProvider.getSystemJavaCompiler().run(null, null, null, "-d", fresh.getPath(),
                "-cp", fresh.getPath(), "-sourcepath", "tests", "-proc:none", "-Xlint:none",
                "-XDstringConcat=inline", "tests/check/Main.java") != 0) {
            stop("error: tests/check does not compile; restore it from a fresh copy of the assignment");
        }
        // An editor's "clean" command may have deleted the classes and left their folders.
        new File(classes, "check").delete();
        classes.delete();
        return fresh.renameTo(classes) ? classes : fresh;
    }

    private static void stop(String problem) {
        System.err.println(problem);
        System.exit(2);
    }
}
