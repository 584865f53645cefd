package driver;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.Trees;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;

/** The files and types that the student wrote, once javac knows what every name in them means. */
final class OwnCode {
    final Trees trees;
    final Elements elements;
    /** The entry is first. */
    final List<CompilationUnitTree> files;
    /** Each with its declaration. */
    final Map<TypeElement, TreePath> types = new LinkedHashMap<>();

    private final Types relations;

    OwnCode(JavacTask task, List<CompilationUnitTree> files) {
        trees = Trees.instance(task);
        elements = task.getElements();
        relations = task.getTypes();
        this.files = files;
        scanAll(new TreePathScanner<Void, Void>() {
            @Override
            public Void visitClass(ClassTree tree, Void unused) {
                if (trees.getElement(getCurrentPath()) instanceof TypeElement type) {
                    types.put(type, getCurrentPath());
                }
                return super.visitClass(tree, unused);
            }
        });
    }

    void scanAll(TreePathScanner<Void, Void> scanner) {
        for (CompilationUnitTree file : files) {
            scanner.scan(new TreePath(file), null);
        }
    }

    /** The class that the entry is named for, or null. */
    TypeElement answer() {
        String entry = files.get(0).getSourceFile().getName();
        for (TypeElement type : types.keySet()) {
            if (entry.equals(type.getSimpleName() + ".java") && !type.getNestingKind().isNested()) {
                return type;
            }
        }
        return null;
    }

    /** Whether a value of this type is also one of that class, whatever their type arguments. */
    boolean isKindOf(TypeMirror type, Element other) {
        return type != null && type.getKind() == TypeKind.DECLARED
                && relations.isSubtype(relations.erasure(type), relations.erasure(other.asType()));
    }
}
