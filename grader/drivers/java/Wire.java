package driver;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/** The pipes to the grader, whose language/protocol.rs describes fields and frames. */
final class Wire {
    private final DataInputStream requests;
    private final FileOutputStream replies;

    /**
     * Takes standard input and output for itself. From then on, FileDescriptor.out leads to
     * standard error and FileDescriptor.in to nothing.
     */
    Wire() throws ReflectiveOperationException {
        Field number = FileDescriptor.class.getDeclaredField("fd");
        number.setAccessible(true);
        var in = new FileDescriptor();
        var out = new FileDescriptor();
        number.setInt(in, 0);
        number.setInt(out, 1);
        number.setInt(FileDescriptor.in, -1);
        number.setInt(FileDescriptor.out, 2);
        requests = new DataInputStream(new BufferedInputStream(new FileInputStream(in)));
        replies = new FileOutputStream(out);
    }

    int tag() throws IOException {
        return requests.readByte();
    }

    byte[] field() throws IOException {
        byte[] field = new byte[requests.readInt()];
        requests.readFully(field);
        return field;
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

    void send(char tag, String text) {
        send(tag, text.getBytes(UTF_8));
    }

    synchronized void send(char tag, byte[] field) {
        var frame = ByteBuffer.allocate(5 + field.length);
        try {
            replies.write(frame.put((byte) tag).putInt(field.length).put(field).array());
        } catch (IOException graderIsGone) {
            Runtime.getRuntime().halt(1);
        }
    }
}
