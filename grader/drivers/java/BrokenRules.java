package driver;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.SourcePositions;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/** The places where rules are broken, and where each part of a syntax tree is in its file. */
final class BrokenRules {
    private record Place(String file, long line, String rule, String message) {}

    /** The simple names of the classes in which no rule counts. */
    final Set<String> exempt;
    private final SourcePositions positions;
    private final Map<CompilationUnitTree, String> texts = new HashMap<>();
    private final Set<Place> places = new LinkedHashSet<>();

    BrokenRules(JavacTask task, Set<String> exempt) {
        this.exempt = exempt;
        positions = Trees.instance(task).getSourcePositions();
    }

    /** At the line where the tree begins. A declaration begins after its annotations. */
    void add(TreePath at, String rule, String message) {
        Tree tree = at.getLeaf();
        Tree modifiers = tree instanceof ClassTree type ? type.getModifiers()
                : tree instanceof MethodTree method ? method.getModifiers()
                : tree instanceof VariableTree variable ? variable.getModifiers() : null;
        int offset = Math.max(start(at, tree), modifiers == null ? 0 : end(at, modifiers));
        while (Character.isWhitespace(text(at).charAt(offset))) {
            offset++;
        }
        add(at, offset, rule, message);
    }

    void add(TreePath in, int offset, String rule, String message) {
        CompilationUnitTree file = in.getCompilationUnit();
        long line = file.getLineMap().getLineNumber(offset);
        places.add(new Place(file.getSourceFile().getName(), line, rule, message));
    }

    /** The word is as the rubric spells it. */
    void addForbidden(TreePath in, int offset, String word) {
        String message = "This line uses `" + word + "`, which the assignment does not allow.";
        add(in, offset, word, message);
    }

    int start(TreePath in, Tree tree) {
        return (int) positions.getStartPosition(in.getCompilationUnit(), tree);
    }

    /** Negative for a tree that javac made up. */
    int end(TreePath in, Tree tree) {
        return (int) positions.getEndPosition(in.getCompilationUnit(), tree);
    }

    boolean isWritten(TreePath in, Tree tree) {
        return start(in, tree) >= 0 && end(in, tree) > start(in, tree);
    }

    String text(TreePath in) {
        return texts.computeIfAbsent(in.getCompilationUnit(), file -> {
            try {
                return file.getSourceFile().getCharContent(true).toString();
            } catch (IOException notFromMemory) {
                throw new UncheckedIOException(notFromMemory);
            }
        });
    }

    void queue(Wire wire) {
        var sorted = new ArrayList<>(places);
        sorted.sort(Comparator.comparing(Place::file).thenComparingLong(Place::line));
        for (Place at : sorted) {
            wire.queue('V', at.file + ":" + at.line + "\n" + at.rule + "\n" + at.message);
        }
    }
}
