package driver;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.JavaFileObject.Kind;
import javax.tools.SimpleJavaFileObject;
import javax.tools.StandardLocation;

/** One submission's files: sources come from the wire and classes go to it, never to a disk. */
final class MemoryFiles extends ForwardingJavaFileManager<JavaFileManager> {
    private final Wire wire;
    private final List<Source> sources = new ArrayList<>();

    MemoryFiles(JavaFileManager jdk, Wire wire) throws IOException {
        super(jdk);
        this.wire = wire;
        for (Map.Entry<String, byte[]> file : wire.files().entrySet()) {
            sources.add(new Source(file.getKey(), new String(file.getValue(), UTF_8)));
        }
    }

    /** The first file. The others are on the source path, and are read only if needed. */
    JavaFileObject entry() {
        return sources.get(0);
    }

    @Override
    public boolean hasLocation(Location location) {
        return location == StandardLocation.SOURCE_PATH || super.hasLocation(location);
    }

    @Override
    public Iterable<JavaFileObject> list(
            Location location, String packageName, Set<Kind> kinds, boolean recurse)
            throws IOException {
        if (location != StandardLocation.SOURCE_PATH) {
            return super.list(location, packageName, kinds, recurse);
        }
        var listed = new ArrayList<JavaFileObject>();
        for (Source source : sources.subList(1, sources.size())) {
            String home = source.type.substring(0, Math.max(0, source.type.lastIndexOf('.')));
            if (kinds.contains(Kind.SOURCE) && home.equals(packageName)) {
                listed.add(source);
            }
        }
        return listed;
    }

    @Override
    public String inferBinaryName(Location location, JavaFileObject file) {
        return file instanceof Source source ? source.type : super.inferBinaryName(location, file);
    }

    @Override
    public JavaFileObject getJavaFileForOutput(
            Location location, String className, Kind kind, FileObject sibling) {
        return new SimpleJavaFileObject(uri(className), kind) {
            @Override
            public OutputStream openOutputStream() {
                var field = new ByteArrayOutputStream() {
                    @Override
                    public void close() {
                        wire.queue('K', toByteArray());
                    }
                };
                field.writeBytes((className + "\n").getBytes(UTF_8));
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

    private static final class Source extends SimpleJavaFileObject {
        private final String path;
        private final String type;
        private final String text;

        Source(String path, String text) {
            super(uri(path), Kind.SOURCE);
            this.path = path;
            this.type = path.substring(0, path.lastIndexOf('.')).replace('/', '.');
            this.text = text;
        }

        @Override
        public String getName() {
            return path;
        }

        @Override
        public CharSequence getCharContent(boolean ignoreEncodingErrors) {
            return text;
        }
    }
}
