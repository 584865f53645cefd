package driver;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/** The pipes to the grader, whose languages/frames.rs describes fields and frames. */
final class Wire {
    private final DataInputStream requests;
    private final DataOutputStream replies;

    Wire(InputStream in, OutputStream out) {
        requests = new DataInputStream(new BufferedInputStream(in));
        replies = new DataOutputStream(new BufferedOutputStream(out));
    }

    /**
     * Takes standard input and output for itself. From then on, FileDescriptor.out leads to
     * standard error and FileDescriptor.in to nothing.
     */
    static Wire standard() throws ReflectiveOperationException {
        Field number = FileDescriptor.class.getDeclaredField("fd");
        number.setAccessible(true);
        var in = new FileDescriptor();
        var out = new FileDescriptor();
        number.setInt(in, 0);
        number.setInt(out, 1);
        number.setInt(FileDescriptor.in, -1);
        number.setInt(FileDescriptor.out, 2);
        return new Wire(new FileInputStream(in), new FileOutputStream(out));
    }

    boolean hasRequest() throws IOException {
        return requests.available() > 0;
    }

    /** The first byte of the next request, or -1 if there are no more. */
    int tag() throws IOException {
        return requests.read();
    }

    byte[] field() throws IOException {
        byte[] field = new byte[requests.readInt()];
        requests.readFully(field);
        return field;
    }

    String text() throws IOException {
        return new String(field(), UTF_8);
    }

    /** Reads fields up to an empty one. Each is a name, a newline and that file's contents. */
    Map<String, byte[]> files() throws IOException {
        var files = new LinkedHashMap<String, byte[]>();
        for (byte[] field = field(); field.length > 0; field = field()) {
            int end = 0;
            while (field[end] != '\n') {
                end++;
            }
            files.put(new String(field, 0, end, UTF_8),
                    Arrays.copyOfRange(field, end + 1, field.length));
        }
        return files;
    }

    /** Sends a frame, after any that were queued. */
    void send(char tag, String text) {
        queue(tag, text);
        flush();
    }

    void queue(char tag, String text) {
        queue(tag, text.getBytes(UTF_8));
    }

    /** Lets a frame wait for the next, since waking the grader costs more than a small check. */
    synchronized void queue(char tag, byte[] field) {
        try {
            replies.write(tag);
            replies.writeInt(field.length);
            replies.write(field);
        } catch (IOException graderIsGone) {
            Runtime.getRuntime().halt(1);
        }
    }

    synchronized void flush() {
        try {
            replies.flush();
        } catch (IOException graderIsGone) {
            Runtime.getRuntime().halt(1);
        }
    }

    /** Whether the text of an OutOfMemoryError names memory that no limit of ours is on. */
    static boolean isShortage(String text) {
        return text.contains("Metaspace") || text.contains("class space");
    }
}
