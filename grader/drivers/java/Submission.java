package driver;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;

/**
 * One student's compiled code, with the classes that the course provides.
 *
 * @param answer the full name of HuffmanCode
 * @param stream the full name of BitInputStream
 * @param tracedStream the full name of its subclass that reports each bit
 * @param classes the bytes of each class
 * @param files the source file of each class that the student wrote
 */
record Submission(String answer, String stream, String tracedStream, Map<String, byte[]> classes,
        Map<String, String> files) {
    /**
     * Reads the three names and then the classes. The name of a student's class is followed by
     * a tab and its source file. Of two classes with one name, the later one is kept.
     */
    static Submission read(Wire wire) throws IOException {
        var read = new Submission(
                wire.text(), wire.text(), wire.text(), new HashMap<>(), new HashMap<>());
        for (Map.Entry<String, byte[]> file : wire.files().entrySet()) {
            String[] heading = file.getKey().split("\t");
            read.classes.put(heading[0], file.getValue());
            read.files.put(heading[0], heading.length > 1 ? heading[1] : null);
        }
        return read;
    }
}
