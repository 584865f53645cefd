package driver;

import com.sun.source.tree.ClassTree;
import com.sun.source.util.TreePathScanner;

/** Walks a syntax tree, but not the course's classes, for which a student is not to blame. */
abstract class StudentScanner extends TreePathScanner<Void, Void> {
    final BrokenRules broken;

    StudentScanner(BrokenRules broken) {
        this.broken = broken;
    }

    boolean isProvided(ClassTree type) {
        return broken.exempt.contains(type.getSimpleName().toString());
    }

    @Override
    public Void visitClass(ClassTree type, Void unused) {
        return isProvided(type) ? null : super.visitClass(type, unused);
    }
}
