package driver;

import com.sun.source.tree.ClassTree;
import com.sun.source.util.TreePathScanner;
import java.util.Set;

/** Walks a syntax tree, but not the course's classes, for which a student is not to blame. */
abstract class StudentScanner extends TreePathScanner<Void, Void> {
    private static final Set<String> PROVIDED = Set.of("BitInputStream", "BitOutputStream",
            "HuffmanClient", "HuffmanCompressor", "HuffmanMain");

    static boolean isProvided(ClassTree type) {
        return PROVIDED.contains(type.getSimpleName().toString());
    }

    @Override
    public Void visitClass(ClassTree type, Void unused) {
        return isProvided(type) ? null : super.visitClass(type, unused);
    }
}
