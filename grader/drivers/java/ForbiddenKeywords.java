package driver;

import com.sun.source.tree.CaseTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.IfTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.ModifiersTree;
import com.sun.source.tree.NewArrayTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.TryTree;
import com.sun.source.tree.VariableTree;
import java.util.List;
import javax.lang.model.element.Modifier;

/** Finds forbidden keywords and forms of syntax in a file that has only been parsed. */
final class ForbiddenKeywords extends StudentScanner {
    private final List<String> forbidden;

    ForbiddenKeywords(List<String> forbidden, BrokenRules broken) {
        super(broken);
        this.forbidden = forbidden;
    }

    @Override
    public Void scan(Tree tree, Void unused) {
        if (tree != null && !(tree instanceof ClassTree type && isProvided(type))) {
            found(tree, wordsFor(tree));
        }
        return super.scan(tree, unused);
    }

    /** What a rubric may call this piece of syntax, separated by spaces. */
    private static String wordsFor(Tree tree) {
        return switch (tree.getKind()) {
            case ASSERT -> "assert";
            case BOOLEAN_LITERAL, NULL_LITERAL, PRIMITIVE_TYPE -> tree.toString();
            case BREAK -> "break";
            case CASE -> ((CaseTree) tree).getExpressions().isEmpty() ? "" : "case";
            case CATCH -> "catch";
            case CONDITIONAL_EXPRESSION -> "ternary ?:";
            case CONTINUE -> "continue";
            case DO_WHILE_LOOP -> "do while";
            case ENUM -> "enum";
            case FOR_LOOP, ENHANCED_FOR_LOOP -> "for";
            case IF -> "if";
            case IMPORT -> "import";
            case INSTANCE_OF -> "instanceof";
            case INTERFACE -> "interface";
            case LAMBDA_EXPRESSION -> "lambda lambdas ->";
            case MEMBER_REFERENCE -> "method-reference ::";
            case NEW_ARRAY -> ((NewArrayTree) tree).getType() == null ? "" : "new";
            case NEW_CLASS -> "new";
            case PACKAGE -> "package";
            case RECORD -> "record";
            case RETURN -> "return";
            case SWITCH, SWITCH_EXPRESSION -> "switch";
            case SYNCHRONIZED -> "synchronized";
            case THROW -> "throw";
            case TRY -> "try";
            case WHILE_LOOP -> "while";
            case YIELD -> "yield";
            default -> "";
        };
    }

    @Override
    public Void visitIdentifier(IdentifierTree name, Void unused) {
        if (name.getName().contentEquals("this") || name.getName().contentEquals("super")) {
            found(name, name.getName().toString());
        }
        return null;
    }

    @Override
    public Void visitIf(IfTree choice, Void unused) {
        found(choice.getElseStatement(), "else");
        return super.visitIf(choice, unused);
    }

    @Override
    public Void visitTry(TryTree attempt, Void unused) {
        found(attempt.getFinallyBlock(), "finally");
        return super.visitTry(attempt, unused);
    }

    @Override
    public Void visitClass(ClassTree type, Void unused) {
        if (!isProvided(type)) {
            found(type.getExtendsClause(), "extends");
            String word = type.getKind() == Tree.Kind.INTERFACE ? "extends" : "implements";
            type.getImplementsClause().forEach(other -> found(other, word));
        }
        return super.visitClass(type, unused);
    }

    @Override
    public Void visitMethod(MethodTree method, Void unused) {
        method.getThrows().forEach(thrown -> found(thrown, "throws"));
        return super.visitMethod(method, unused);
    }

    @Override
    public Void visitVariable(VariableTree variable, Void unused) {
        // The parser drops `var` and leaves no type. A lambda's parameter may have had none.
        Tree.Kind parent = getCurrentPath().getParentPath().getLeaf().getKind();
        if (variable.getType() == null && parent != Tree.Kind.LAMBDA_EXPRESSION
                && forbidden.contains("var") && !variable.getName().isEmpty()) {
            broken.addForbidden(getCurrentPath(), broken.start(getCurrentPath(), variable), "var");
        }
        return super.visitVariable(variable, unused);
    }

    @Override
    public Void visitModifiers(ModifiersTree modifiers, Void unused) {
        for (Modifier modifier : modifiers.getFlags()) {
            String word = modifier.toString();
            if (forbidden.contains(word) && broken.isWritten(getCurrentPath(), modifiers)) {
                // Java implies some modifiers, such as `final` on the fields of a record.
                int start = broken.start(getCurrentPath(), modifiers);
                int end = broken.end(getCurrentPath(), modifiers);
                int at = broken.text(getCurrentPath()).substring(start, end).lastIndexOf(word);
                if (at >= 0) {
                    broken.addForbidden(getCurrentPath(), start + at, word);
                }
            }
        }
        return super.visitModifiers(modifiers, unused);
    }

    private void found(Tree tree, String words) {
        if (tree == null || words.isEmpty()) {
            return;
        }
        for (String word : words.split(" ")) {
            if (forbidden.contains(word) && isSpelledOut(tree)) {
                broken.addForbidden(getCurrentPath(), broken.start(getCurrentPath(), tree), word);
            }
        }
    }

    /** The parser writes an enum's constant as `new`, and `case 1 -> 2` with `yield` or `break`. */
    private boolean isSpelledOut(Tree tree) {
        int start = broken.start(getCurrentPath(), tree);
        return broken.isWritten(getCurrentPath(), tree) && switch (tree.getKind()) {
            case NEW_CLASS, YIELD, BREAK ->
                    broken.text(getCurrentPath()).startsWith(wordsFor(tree), start);
            default -> true;
        };
    }
}
