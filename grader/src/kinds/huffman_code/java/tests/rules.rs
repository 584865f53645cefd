//! The rules on the source. In the samples, `//!` lists the rules that its line breaks.

use super::*;
use crate::model::{Requirement, Rules};

const KEYWORDS: &str = r#"import java.util.*;
import static java.lang.Math.max;
public class HuffmanCode {
    // break, var, StringBuilder and () -> {} in a comment
    String text = "break; var x = new StringBuilder(); () -> {}";
    int var, sort, out, length;
    enum Side { LEFT, RIGHT }
    record Pair(int a, int b) {} //! record
    static class Stack { void push() {} }
    @Deprecated
    protected void f(int[] all) throws Exception { //! protected throws
        for (var one : all) { //! var
            if (one > all.length) break; //! break
            else continue; //! continue else
        }
        var joined = //! var
            new StringBuilder(); //! StringBuilder new
        joined.append(1);
        Comparator<String> order = (a, b) -> 0; //! lambda
        order = String::compareTo; //! ::
        int kind = switch (var) { case 1 -> 2; default -> max(3, 4); }; //! switch Math
        switch (kind) { case 1 -> kind++; default -> {} } //! switch
        try (Scanner in = null) {} //! try
        java.util.Arrays
            .sort(all); //! sort Arrays.sort()
        List.of(1).stream().count(); //! java.util.stream
        System.out.println(kind > 0 ? 1 : 2); //! System.out System.out.println ternary
        System.err.println(Side.LEFT);
        Stack own = null; own.push();
        Helper.help();
    }
}
class BitOutputStream { void pasted() { do { break; } while (true); } }"#;

const NEVER_USED: &str = "final yield unsafe Stack push out length LinkedList do super";

fn broken(java: &dyn Toolchain, sources: &[SourceFile], rules: &Rules) -> Vec<String> {
    let broken = java.broken_rules(sources, rules).unwrap();
    let mut shown = Vec::from_iter(
        broken
            .iter()
            .map(|one| format!("{} {}", one.location, one.rule)),
    );
    shown.sort();
    shown
}

/// What the `//!` comments in `sources` expect, in the form of [`broken`].
fn marked(sources: &[SourceFile]) -> Vec<String> {
    let mut expected = Vec::new();
    for SourceFile { path, text, .. } in sources {
        for (number, line) in (1..).zip(text.lines()) {
            let rules = line
                .split("//!")
                .nth(1)
                .unwrap_or_default()
                .split_whitespace();
            expected.extend(rules.map(|rule| format!("{path}:{number} {rule}")));
        }
    }
    expected.sort();
    expected
}

fn requiring(requirement: Requirement) -> Rules {
    Rules {
        require: vec![requirement],
        ..Rules::default()
    }
}

#[test]
fn a_forbidden_word_is_found_where_it_is_used_and_nowhere_else() {
    let sources = [
        source("HuffmanCode.java", KEYWORDS),
        source(
            "Helper.java",
            "class Helper {\nstatic void help() { for (;;) break; } //! break\n}",
        ),
        source(
            "Unused.java",
            "class Unused { void f() { for (;;) break; } }",
        ),
        source(
            "List.java",
            "class List { /* left over from another assignment */",
        ),
    ];
    let expected = marked(&sources);
    let used = expected.iter().map(|line| line.split(' ').nth(1).unwrap());
    let rules = Rules {
        forbid: used.chain(NEVER_USED.split(' ')).map(Into::into).collect(),
        ..Rules::default()
    };
    with_toolchain(|java| assert_eq!(broken(java, &sources, &rules), expected));
}

#[test]
fn each_method_without_a_comment_and_each_open_field_has_its_line() {
    let text = r#"public class HuffmanCode {
        public static final int MOST = 256;
        static int made; //! private-fields
        private String text = "/* not a comment */"; // about the field
        HuffmanCode() {} //! comments

        /** Javadoc. */
        @Override
        public String toString() { return ""; }
        @Deprecated
        void bare() { int n; /* too late */ } //! comments

        // A line comment.

        void above() { new Object() { void anonymous() {} }; }
        void inside() {
            // At the start of the body.
            int n;
        }
        final Node root = null; //! private-fields
        record Pair(int a) {}
        class Node {
            public Node left;
            boolean isLeaf() { return true; } //! comments
        }
    }"#;
    let sources = [source("HuffmanCode.java", text)];
    let rules = Rules {
        require: vec![Requirement::Comments, Requirement::PrivateFields],
        ..Rules::default()
    };
    with_toolchain(|java| assert_eq!(broken(java, &sources, &rules), marked(&sources)));
}

#[test]
fn a_requirement_is_broken_only_where_it_is_certainly_not_met() {
    use Requirement::{PriorityQueue, Recursion, Tree};
    let rows = [
        (
            PriorityQueue,
            true,
            "Queue<String> q = new PriorityQueue<>();",
        ),
        (
            PriorityQueue,
            true,
            "Supplier<Object> s = PriorityQueue::new;",
        ),
        (
            PriorityQueue,
            true,
            "class Heap extends PriorityQueue<String> {} Object h = new Heap();",
        ),
        (
            PriorityQueue,
            false,
            "PriorityQueue<String> never; String s = \"new PriorityQueue\";",
        ),
        (
            PriorityQueue,
            false,
            "class PriorityQueue {} Object q = new PriorityQueue();",
        ),
        (Tree, true, "class Node { Node left, right; }"),
        (Tree, true, "HuffmanCode[] children;"),
        (
            Tree,
            true,
            "class Node { Map<Boolean, ? extends Node> children; }",
        ),
        (
            Tree,
            true,
            "interface Tree {} record Fork(Tree zero, Tree one) implements Tree {}",
        ),
        (
            Tree,
            true,
            "class Node { Edge zero, one; } class Edge { Node to; }",
        ),
        (
            Tree,
            true,
            "record Node(int zero, int one) {} List<Node> nodes;",
        ),
        (Tree, true, "int[] zero, one;"),
        (Tree, true, "record Fork(Object zero, Object one) {}"),
        (
            Tree,
            false,
            "Map<String, Integer> table; Map<Integer, String> paths; int[] counts;",
        ),
        (
            Tree,
            false,
            "record Entry(int symbol, int count) {} Queue<Entry> queue;",
        ),
        (
            Tree,
            false,
            "class Group { long weight; List<Integer> members; } List<Group> groups;",
        ),
        (
            Tree,
            false,
            "static HuffmanCode last; enum Side { ZERO, ONE }",
        ),
        (Recursion, true, "void f() { f(); }"),
        (
            Recursion,
            true,
            "void f() { g(); } void g() { List.of(1).forEach(n -> f()); }",
        ),
        (
            Recursion,
            true,
            "void f(Object o) { List.of(o).forEach(this::f); }",
        ),
        (
            Recursion,
            true,
            "class Node { Node(int n) { new Node(n - 1); } }",
        ),
        (
            Recursion,
            true,
            "interface T { void f(); } record F(T t) implements T { public void f() { t.f(); } }",
        ),
        (Recursion, true, "Runnable r = () -> this.r.run();"),
        (
            Recursion,
            true,
            "class Node { Node next; public String toString() { return \"\" + next; } }",
        ),
        (
            Recursion,
            false,
            "void save() { save(1); } void save(int n) {}",
        ),
        (
            Recursion,
            false,
            "public int hashCode() { return super.hashCode(); }",
        ),
        (
            Recursion,
            false,
            "List<String> all; int size() { return all.size(); }",
        ),
    ];
    with_toolchain(|java| {
        for (requirement, is_met, members) in rows {
            let imports = "import java.util.*; import java.util.function.*;";
            let text = format!("{imports}\n/** A code. */\nclass HuffmanCode {{\n{members} }}");
            let found = broken(
                java,
                &[source("HuffmanCode.java", &text)],
                &requiring(requirement),
            );
            let expected = (!is_met).then(|| format!("HuffmanCode.java:3 {requirement}"));
            assert_eq!(found, Vec::from_iter(expected), "{members}");
        }
        for requirement in [PriorityQueue, Tree, Recursion, Requirement::PrivateFields] {
            assert_eq!(
                broken(java, &[model(&[])], &requiring(requirement)),
                [""; 0]
            );
        }
    });
}
