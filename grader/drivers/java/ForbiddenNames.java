package driver;

import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.ImportTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;
import java.util.ArrayList;
import java.util.List;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.DeclaredType;

/** Finds uses of forbidden types and methods. The student's own may have any name. */
final class ForbiddenNames extends StudentScanner {
    private final OwnCode own;
    private final List<String> forbidden;

    ForbiddenNames(OwnCode own, List<String> forbidden, BrokenRules broken) {
        super(broken);
        this.own = own;
        this.forbidden = forbidden;
    }

    /** An import is not yet a use. */
    @Override
    public Void visitImport(ImportTree unused, Void nothing) {
        return null;
    }

    @Override
    public Void visitIdentifier(IdentifierTree name, Void unused) {
        check(null);
        return null;
    }

    @Override
    public Void visitMemberSelect(MemberSelectTree select, Void unused) {
        check(select.getExpression());
        return super.visitMemberSelect(select, unused);
    }

    @Override
    public Void visitMemberReference(MemberReferenceTree reference, Void unused) {
        check(reference.getQualifierExpression());
        return super.visitMemberReference(reference, unused);
    }

    /** The receiver is what stands before the dot, or null. */
    private void check(Tree receiver) {
        TreePath here = getCurrentPath();
        Element used = own.trees.getElement(here);
        if (used == null || !broken.isWritten(here, here.getLeaf())) {
            return;
        }
        Element owner = used instanceof TypeElement ? used : used.getEnclosingElement();
        if (!(owner instanceof TypeElement type) || own.types.containsKey(type)) {
            return;
        }
        String home = own.elements.getPackageOf(type).getQualifiedName().toString();
        List<String> names = namesOf(used, type, receiver);
        for (String word : forbidden) {
            String name = word.replace("()", "").replace("::", ".");
            // Otherwise `length` or `out` would mean a field.
            boolean mayMatch = !used.getKind().isField() || name.contains(".");
            if (mayMatch && names.stream().anyMatch(full -> ("." + full).endsWith("." + name))
                    || word.equals(home) || word.equals(home + ".*")) {
                // In a chain of calls over several lines, the name is at the end.
                broken.addForbidden(here, broken.end(here, here.getLeaf()) - 1, word);
            }
        }
    }

    /** The full names by which a rubric could mean this use. */
    private List<String> namesOf(Element used, TypeElement owner, Tree receiver) {
        var names = new ArrayList<String>();
        boolean isStatic = used.getModifiers().contains(Modifier.STATIC);
        if (used == owner || isStatic && receiver == null) {
            names.add(owner.getQualifiedName().toString());
        }
        if (used == owner || used.getKind() == ElementKind.CONSTRUCTOR) {
            return names;
        }
        String member = "." + used.getSimpleName();
        names.add(owner.getQualifiedName() + member);
        if (receiver != null) {
            var before = new TreePath(getCurrentPath(), receiver);
            if (own.trees.getTypeMirror(before) instanceof DeclaredType type) {
                names.add(type.asElement() + member);
            }
            // As in System.out.println.
            Element field = own.trees.getElement(before);
            if (field != null && field.getKind().isField()) {
                names.add(field.getEnclosingElement() + "." + field.getSimpleName() + member);
            }
        }
        return names;
    }
}
