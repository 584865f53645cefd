package driver;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.JavaFileObject.Kind;
import javax.tools.SimpleJavaFileObject;
import javax.tools.StandardLocation;

/** One submission's files: sources come from the wire and classes go to it, never to a disk. */
final class MemoryFiles extends ForwardingJavaFileManager<JavaFileManager> {
    /** The file that javac is given. It reads the others only if it needs them. */
    final JavaFileObject entry;

    private final Wire wire;
    // A source is listed once for each type that it declares, so its name does not matter.
    private final List<Input> listed = new ArrayList<>();
    private final Set<String> provided = new TreeSet<>();

    /**
     * Reads the sources, the entry first, and then the provided classes. After a source's path
     * come the full names of its types, each after a tab.
     */
    MemoryFiles(JavaFileManager jdk, Wire wire) throws IOException {
        super(jdk);
        this.wire = wire;
        Input first = null;
        for (Map.Entry<String, byte[]> file : wire.files().entrySet()) {
            String[] heading = file.getKey().split("\t");
            if (first == null) {
                first = new Input(heading[0], Kind.SOURCE, "", file.getValue());
                continue;
            }
            for (int at = 1; at < heading.length; at++) {
                listed.add(new Input(heading[0], Kind.SOURCE, heading[at], file.getValue()));
            }
        }
        entry = first;
        for (Map.Entry<String, byte[]> file : wire.files().entrySet()) {
            String type = file.getKey();
            provided.add(type);
            listed.add(new Input(type + ".class", Kind.CLASS, type, file.getValue()));
        }
    }

    /** The simple names of the provided classes. */
    Set<String> providedNames() {
        var names = new TreeSet<String>();
        for (String type : provided) {
            names.add(type.substring(type.lastIndexOf('.') + 1));
        }
        return names;
    }

    /** The paths of the sources whose type hides a provided one or one of java.util. */
    Set<String> namesakes() {
        var paths = new TreeSet<String>();
        for (Input file : listed) {
            String inJavaUtil = "java.util." + file.type.substring(file.type.lastIndexOf('.') + 1);
            if (file.getKind() == Kind.SOURCE && (provided.contains(file.type)
                    || Class.forName(Object.class.getModule(), inJavaUtil) != null)) {
                paths.add(file.path);
            }
        }
        return paths;
    }

    @Override
    public boolean hasLocation(Location location) {
        return location == StandardLocation.SOURCE_PATH || super.hasLocation(location);
    }

    @Override
    public Iterable<JavaFileObject> list(
            Location location, String packageName, Set<Kind> kinds, boolean recurse)
            throws IOException {
        Kind wanted = location == StandardLocation.SOURCE_PATH ? Kind.SOURCE
                : location == StandardLocation.CLASS_PATH ? Kind.CLASS : null;
        if (wanted == null) {
            return super.list(location, packageName, kinds, recurse);
        }
        var found = new ArrayList<JavaFileObject>();
        for (Input file : listed) {
            String home = file.type.substring(0, Math.max(0, file.type.lastIndexOf('.')));
            if (file.getKind() == wanted && kinds.contains(wanted) && home.equals(packageName)) {
                found.add(file);
            }
        }
        return found;
    }

    @Override
    public String inferBinaryName(Location location, JavaFileObject file) {
        return file instanceof Input input ? input.type : super.inferBinaryName(location, file);
    }

    @Override
    public JavaFileObject getJavaFileForOutput(
            Location location, String className, Kind kind, FileObject source) {
        return new SimpleJavaFileObject(uri(className), kind) {
            @Override
            public OutputStream openOutputStream() {
                var field = new ByteArrayOutputStream() {
                    @Override
                    public void close() {
                        wire.queue('K', toByteArray());
                    }
                };
                field.writeBytes((className + "\t" + source.getName() + "\n").getBytes(UTF_8));
                return field;
            }
        };
    }

    private static URI uri(String path) {
        try {
            return new URI("memory", null, "/" + path, null);
        } catch (URISyntaxException notAfterQuoting) {
            throw new IllegalArgumentException(notAfterQuoting);
        }
    }

    private static final class Input extends SimpleJavaFileObject {
        private final String path;
        private final String type;
        private final byte[] bytes;

        Input(String path, Kind kind, String type, byte[] bytes) {
            super(uri(path), kind);
            this.path = path;
            this.type = type;
            this.bytes = bytes;
        }

        @Override
        public String getName() {
            return path;
        }

        /** Platforms rename files, so a public class may be in a file of any name. */
        @Override
        public boolean isNameCompatible(String name, Kind wanted) {
            return wanted == kind && !name.endsWith("-info");
        }

        /** Of a source and a class for one type, javac takes the newer. */
        @Override
        public long getLastModified() {
            return kind == Kind.SOURCE ? 2 : 1;
        }

        @Override
        public CharSequence getCharContent(boolean ignoreEncodingErrors) {
            return new String(bytes, UTF_8);
        }

        @Override
        public InputStream openInputStream() {
            return new ByteArrayInputStream(bytes);
        }
    }
}
