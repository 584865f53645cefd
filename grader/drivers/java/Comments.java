package driver;

import com.sun.source.tree.BlockTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;

/**
 * Finds the methods that have no comment, in a file that has only been parsed.
 *
 * <p>The syntax tree holds no comments, but it says where each declaration begins and ends.
 * Only comments and punctuation can stand between two of them.
 */
final class Comments extends StudentScanner {
    static final String RULE = "comments";

    Comments(BrokenRules broken) {
        super(broken);
    }

    @Override
    public Void visitClass(ClassTree type, Void unused) {
        TreePath here = getCurrentPath();
        // An anonymous class is a part of the method that holds it.
        if (!isProvided(type) && !type.getSimpleName().isEmpty()) {
            int previousEnd =
                    Math.max(broken.start(here, type), broken.end(here, type.getModifiers()));
            for (Tree member : type.getMembers()) {
                if (member instanceof MethodTree method && !hasComment(method, previousEnd)) {
                    boolean isConstructor = method.getReturnType() == null;
                    String what = isConstructor ? "This constructor of `" + type.getSimpleName()
                            : "The method `" + method.getName();
                    broken.add(new TreePath(here, method), RULE, what + "` has no comment.");
                }
                previousEnd = Math.max(previousEnd, broken.end(here, member));
            }
        }
        return super.visitClass(type, unused);
    }

    /** A comment counts from the line after the previous member up to the first statement. */
    private boolean hasComment(MethodTree method, int previousEnd) {
        TreePath here = getCurrentPath();
        String text = broken.text(here);
        int start = broken.start(here, method);
        int nextLine = text.indexOf('\n', previousEnd);
        boolean sharesLine = nextLine < 0 || nextLine > start
                || text.substring(previousEnd, nextLine).contains("/**");
        BlockTree body = method.getBody();
        int end = body == null || body.getStatements().isEmpty()
                ? broken.end(here, method) : broken.start(here, body.getStatements().get(0));
        String around = text.substring(Math.min(start, sharesLine ? previousEnd : nextLine), end);
        return around.contains("//") || around.contains("/*") || around.contains("*/");
    }
}
