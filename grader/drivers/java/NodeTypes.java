package driver;

import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePathScanner;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import javax.lang.model.element.Element;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.type.WildcardType;
import javax.lang.model.util.ElementFilter;

/** Looks for a type of the student's own that may be the node of a tree. */
final class NodeTypes {
    private static final Set<String> INDEXES = Set.of(
            "int", "short", "char", "java.lang.Integer", "java.lang.Short");

    private final OwnCode own;
    // The types that some array, list or map holds, where a number could pick one out.
    private final Set<Element> indexed = new HashSet<>();

    NodeTypes(OwnCode own) {
        this.own = own;
        own.scanAll(new TreePathScanner<Void, Void>() {
            @Override
            public Void visitVariable(VariableTree variable, Void unused) {
                Element declared = own.trees.getElement(getCurrentPath());
                if (declared != null && itemOf(declared.asType()) instanceof DeclaredType item) {
                    indexed.add(item.asElement());
                }
                return super.visitVariable(variable, unused);
            }
        });
    }

    boolean mayExist() {
        var links = new Graph<TypeElement>();
        for (TypeElement type : own.types.keySet()) {
            List<TypeMirror> fields = ElementFilter.fieldsIn(type.getEnclosedElements()).stream()
                    .filter(field -> !field.getModifiers().contains(Modifier.STATIC))
                    .map(Element::asType).toList();
            if (mayLinkOtherwise(type, fields)) {
                return true;
            }
            for (TypeElement other : own.types.keySet()) {
                if (fields.stream().anyMatch(field -> mayHold(field, other))) {
                    links.add(type, other);
                }
            }
        }
        return links.hasCycle();
    }

    /** Whether a field of this type may refer to one of that class, or to a collection of them. */
    private boolean mayHold(TypeMirror field, TypeElement node) {
        if (field instanceof WildcardType wildcard) {
            return mayHold(wildcard.getExtendsBound(), node);
        } else if (field == null || field.getKind() != TypeKind.DECLARED) {
            return field instanceof ArrayType array && mayHold(array.getComponentType(), node);
        }
        var declared = (DeclaredType) field;
        return own.types.containsKey(declared.asElement())
                        && own.isKindOf(node.asType(), declared.asElement())
                || declared.getTypeArguments().stream().anyMatch(item -> mayHold(item, node));
    }

    /** Numbers may be indexes and an Object may be a node. Their types cannot tell. */
    private boolean mayLinkOtherwise(TypeElement type, List<TypeMirror> fields) {
        int numbers = 0;
        int columns = 0;
        int objects = 0;
        for (TypeMirror field : fields) {
            TypeMirror item = itemOf(field);
            numbers += isIndex(field) ? 1 : isIndex(item) && field instanceof ArrayType ? 2 : 0;
            boolean isColumn = isIndex(item) && !isKindOf(field, "java.util.Map");
            columns += isColumn ? 1 : isIndex(itemOf(item)) ? 2 : 0;
            objects += isAnything(field) ? 1 : isAnything(item) ? 2 : 0;
        }
        boolean isIndexed = indexed.stream().anyMatch(held -> own.types.containsKey(held)
                && own.isKindOf(type.asType(), held));
        return numbers >= 2 && isIndexed || columns >= 2 || objects >= 2;
    }

    /** What an array or a list holds, or a map's values. Null for any other type. */
    private TypeMirror itemOf(TypeMirror type) {
        if (type instanceof ArrayType array) {
            return array.getComponentType();
        } else if (!isKindOf(type, "java.util.List") && !isKindOf(type, "java.util.Map")) {
            return null;
        }
        List<? extends TypeMirror> arguments = ((DeclaredType) type).getTypeArguments();
        return arguments.isEmpty() ? null : arguments.get(arguments.size() - 1);
    }

    private boolean isKindOf(TypeMirror type, String name) {
        return own.isKindOf(type, own.elements.getTypeElement(name));
    }

    private static boolean isIndex(TypeMirror type) {
        return INDEXES.contains(String.valueOf(type));
    }

    private static boolean isAnything(TypeMirror type) {
        return type != null && (type.getKind() == TypeKind.TYPEVAR
                || type.toString().equals("java.lang.Object"));
    }
}
