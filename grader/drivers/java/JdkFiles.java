package driver;

import java.io.IOException;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.JavaFileObject.Kind;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;

/**
 * The JDK's classes and no others: all that one compilation shares with the next.
 *
 * <p>It remembers what is in each package, which javac would look up again every time.
 */
final class JdkFiles extends ForwardingJavaFileManager<StandardJavaFileManager> {
    private final Map<List<?>, Iterable<JavaFileObject>> listings = new HashMap<>();
    private final Map<JavaFileObject, String> names = new IdentityHashMap<>();

    JdkFiles(JavaCompiler javac) throws IOException {
        super(javac.getStandardFileManager(null, Locale.ROOT, null));
        fileManager.setLocation(StandardLocation.CLASS_PATH, List.of());
    }

    @Override
    public Iterable<JavaFileObject> list(
            Location location, String packageName, Set<Kind> kinds, boolean recurse)
            throws IOException {
        var key = List.of(location, packageName, Set.copyOf(kinds), recurse);
        if (!listings.containsKey(key)) {
            listings.put(key, super.list(location, packageName, kinds, recurse));
        }
        return listings.get(key);
    }

    @Override
    public String inferBinaryName(Location location, JavaFileObject file) {
        String name = names.get(file);
        if (name == null) {
            name = super.inferBinaryName(location, file);
            names.put(file, name);
        }
        return name;
    }
}
