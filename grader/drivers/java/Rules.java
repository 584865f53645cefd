package driver;

import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TaskEvent;
import com.sun.source.util.TaskListener;
import com.sun.source.util.TreePath;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import javax.tools.Diagnostic.Kind;
import javax.tools.DiagnosticCollector;

/**
 * Checks the rubric's rules on the files that javac reads. docs/staff/java.md explains each.
 *
 * <p>Keywords and comments are checked as soon as a file is parsed, because javac later adds
 * code of its own to the tree. The other rules need to know what each name means.
 */
final class Rules implements TaskListener {
    private final JavacTask task;
    private final DiagnosticCollector<?> found;
    private final List<String> required;
    private final List<String> forbidden;
    private final BrokenRules broken;
    private final List<CompilationUnitTree> files = new ArrayList<>();

    Rules(JavacTask task, DiagnosticCollector<?> found, List<String> required,
            List<String> forbidden, Set<String> provided) {
        this.task = task;
        this.found = found;
        this.required = required;
        this.forbidden = forbidden;
        broken = new BrokenRules(task, provided);
    }

    /** Queues a frame for each place where a rule is broken. */
    void check(Wire wire) throws IOException {
        task.addTaskListener(this);
        task.analyze();
        if (hasErrors()) {
            return;
        }
        var own = new OwnCode(task, files);
        own.scanAll(new ForbiddenNames(own, forbidden, broken));
        new Requirements(own, broken).check(required);
        broken.queue(wire);
    }

    @Override
    public void finished(TaskEvent event) {
        if (event.getKind() == TaskEvent.Kind.PARSE && !hasErrors()) {
            CompilationUnitTree file = event.getCompilationUnit();
            files.add(file);
            new ForbiddenKeywords(forbidden, broken).scan(new TreePath(file), null);
            if (required.contains(Comments.RULE)) {
                new Comments(broken).scan(new TreePath(file), null);
            }
        }
    }

    /** Then the tree may be broken, and the grader asks again with other files. */
    private boolean hasErrors() {
        return found.getDiagnostics().stream().anyMatch(one -> one.getKind() == Kind.ERROR);
    }
}
