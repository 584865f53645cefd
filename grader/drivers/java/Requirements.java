package driver;

import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import java.util.List;
import java.util.Set;
import javax.lang.model.element.Element;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.util.ElementFilter;

/** Checks that an answer has what the rubric requires. */
final class Requirements {
    private static final List<String> HEAPS =
            List.of("java.util.PriorityQueue", "java.util.concurrent.PriorityBlockingQueue");

    private final OwnCode own;
    private final BrokenRules broken;
    private boolean makesHeap;

    Requirements(OwnCode own, BrokenRules broken) {
        this.own = own;
        this.broken = broken;
    }

    void check(List<String> required) {
        TypeElement answer = own.answer();
        if (answer == null) {
            return;
        }
        TreePath declaration = own.types.get(answer);
        if (required.contains("priority-queue") && !makesHeap()) {
            broken.add(declaration, "priority-queue",
                    "Your code never creates a `java.util.PriorityQueue`.");
        }
        if (required.contains("tree") && !new NodeTypes(own).mayExist()) {
            broken.add(declaration, "tree",
                    "Your code has no node type of its own that links to other nodes.");
        }
        if (required.contains("recursion") && !new Calls(own).mayRecurse()) {
            broken.add(declaration, "recursion",
                    "No method of yours calls itself, directly or through other methods.");
        }
        if (required.contains("private-fields")) {
            checkFields(answer);
        }
    }

    private void checkFields(TypeElement answer) {
        for (VariableElement field : ElementFilter.fieldsIn(answer.getEnclosedElements())) {
            Set<Modifier> modifiers = field.getModifiers();
            boolean isConstant = modifiers.containsAll(Set.of(Modifier.STATIC, Modifier.FINAL));
            if (!modifiers.contains(Modifier.PRIVATE) && !isConstant) {
                broken.add(own.trees.getPath(field), "private-fields",
                        "The field `" + field.getSimpleName() + "` is not private.");
            }
        }
    }

    private boolean makesHeap() {
        own.scanAll(new TreePathScanner<Void, Void>() {
            @Override
            public Void visitNewClass(NewClassTree creation, Void unused) {
                noteCall(getCurrentPath());
                return super.visitNewClass(creation, unused);
            }

            @Override
            public Void visitMemberReference(MemberReferenceTree reference, Void unused) {
                if (reference.getMode() == MemberReferenceTree.ReferenceMode.NEW) {
                    noteCall(getCurrentPath());
                }
                return super.visitMemberReference(reference, unused);
            }
        });
        return makesHeap;
    }

    private void noteCall(TreePath ofConstructor) {
        Element constructor = own.trees.getElement(ofConstructor);
        for (String heap : constructor == null ? List.<String>of() : HEAPS) {
            makesHeap |= own.isKindOf(
                    constructor.getEnclosingElement().asType(), own.elements.getTypeElement(heap));
        }
    }
}
