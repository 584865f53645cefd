package driver;

import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import java.util.ArrayList;
import java.util.List;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.util.ElementFilter;

/** Which of the student's methods and lambdas may call which. */
final class Calls extends TreePathScanner<Void, Void> {
    private record Call(Object caller, ExecutableElement named, boolean mayBeOverridden) {}

    private final OwnCode own;
    // Of methods, and of the trees of lambdas and method references.
    private final Graph<Object> graph = new Graph<>();
    private final List<Call> calls = new ArrayList<>();
    private final List<TreePath> functions = new ArrayList<>();

    Calls(OwnCode own) {
        this.own = own;
    }

    boolean mayRecurse() {
        own.scanAll(this);
        for (Call call : calls) {
            graph.add(call.caller, call.named);
            if (call.mayBeOverridden) {
                addOverriders(call);
            }
        }
        return graph.hasCycle();
    }

    private void addOverriders(Call call) {
        for (TypeElement type : own.types.keySet()) {
            for (ExecutableElement method : ElementFilter.methodsIn(type.getEnclosedElements())) {
                if (own.elements.overrides(method, call.named, type)) {
                    graph.add(call.caller, method);
                }
            }
        }
        for (TreePath function : functions) {
            if (call.named.getModifiers().contains(Modifier.ABSTRACT) && own.isKindOf(
                    own.trees.getTypeMirror(function), call.named.getEnclosingElement())) {
                graph.add(call.caller, function.getLeaf());
            }
        }
    }

    @Override
    public Void visitMethodInvocation(MethodInvocationTree call, Void unused) {
        boolean isOfSuper = call.getMethodSelect() instanceof MemberSelectTree select
                && select.getExpression() instanceof IdentifierTree name
                && name.getName().contentEquals("super");
        note(caller(), !isOfSuper);
        return super.visitMethodInvocation(call, unused);
    }

    @Override
    public Void visitNewClass(NewClassTree creation, Void unused) {
        note(caller(), false);
        return super.visitNewClass(creation, unused);
    }

    @Override
    public Void visitMemberReference(MemberReferenceTree reference, Void unused) {
        noteFunction();
        note(reference, true);
        return super.visitMemberReference(reference, unused);
    }

    @Override
    public Void visitLambdaExpression(LambdaExpressionTree lambda, Void unused) {
        noteFunction();
        return super.visitLambdaExpression(lambda, unused);
    }

    /** Joining an object to a string calls its toString. */
    @Override
    public Void visitBinary(BinaryTree sum, Void unused) {
        for (Tree operand : List.of(sum.getLeftOperand(), sum.getRightOperand())) {
            if (sum.getKind() == Tree.Kind.PLUS && own.trees.getTypeMirror(
                    new TreePath(getCurrentPath(), operand)) instanceof DeclaredType type) {
                for (var method : ElementFilter.methodsIn(type.asElement().getEnclosedElements())) {
                    if (method.getSimpleName().contentEquals("toString")) {
                        calls.add(new Call(caller(), method, true));
                    }
                }
            }
        }
        return super.visitBinary(sum, unused);
    }

    private void note(Object caller, boolean mayBeOverridden) {
        Element named = own.trees.getElement(getCurrentPath());
        if (named instanceof ExecutableElement method) {
            calls.add(new Call(caller, method, mayBeOverridden));
        }
    }

    /** The method that makes a function may hand it to the library, which calls it. */
    private void noteFunction() {
        functions.add(getCurrentPath());
        graph.add(caller(), getCurrentPath().getLeaf());
    }

    /** The method or lambda around the current tree or, in a field's initializer, the class. */
    private Object caller() {
        TreePath at = getCurrentPath().getParentPath();
        while (at.getParentPath() != null && !(at.getLeaf() instanceof ClassTree)) {
            if (at.getLeaf() instanceof MethodTree) {
                return own.trees.getElement(at);
            } else if (at.getLeaf() instanceof LambdaExpressionTree) {
                break;
            }
            at = at.getParentPath();
        }
        return at.getLeaf();
    }
}
