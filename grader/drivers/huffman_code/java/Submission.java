package driver;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;

/**
 * One student's compiled code, with the classes that the course provides.
 *
 * @param answer the full name of HuffmanCode
 * @param stream our BitInputStream. It has no static field, so all checks can share the class
 * @param tracedStream the full name of its subclass that reports each bit
 * @param classes the bytes of every other class
 * @param files the source file of each class that the student wrote
 */
record Submission(String answer, Class<?> stream, String tracedStream, Map<String, byte[]> classes,
        Map<String, String> files) {
    /**
     * Reads the three names and then the classes. The name of a student's class is followed by
     * a tab and its source file. Of two classes with one name, the later one is kept.
     */
    static Submission read(Wire wire) throws IOException, ClassNotFoundException {
        String answer = wire.text();
        String stream = wire.text();
        String tracedStream = wire.text();
        var classes = new HashMap<String, byte[]>();
        var files = new HashMap<String, String>();
        for (Map.Entry<String, byte[]> file : wire.files().entrySet()) {
            String[] heading = file.getKey().split("\t");
            classes.put(heading[0], file.getValue());
            files.put(heading[0], heading.length > 1 ? heading[1] : null);
        }
        var shared = new Loader(
                Map.of(stream, classes.remove(stream)), ClassLoader.getPlatformClassLoader());
        return new Submission(answer, shared.loadClass(stream), tracedStream, classes, files);
    }
}
