//! Which Java files make up an answer.

use super::*;

fn with(answer: &str, others: Files) -> Handin {
    one(&[&[("HuffmanCode.java", answer.as_bytes())], others].concat())
}

#[test]
fn only_the_types_that_the_answer_needs_come_along() {
    let handin = one(&[
        (
            "HuffmanCode-1.java",
            b"public class HuffmanCode { Node n; BitInputStream in; /* Other */ }",
        ),
        ("Node-1.java", b"public class Node { Leaf leaf; }"),
        ("helpers.java", b"record Leaf(int symbol) {}"),
        ("BitInputStream.java", b"public class BitInputStream {}"),
        ("Other.java", b"public class Other { broken"),
        (
            "HuffmanCodeTest.java",
            b"import org.junit.Test; class HuffmanCodeTest {} class Leaf {}",
        ),
        ("Node.class", b"\xca\xfe\xba\xbe"),
    ]);
    assert_eq!(
        placed(handin),
        "HuffmanCode.java<HuffmanCode-1.java Node.java<Node-1.java Leaf.java<helpers.java"
    );
}

#[test]
fn packages_become_folders() {
    let handin = with(
        "package p3; import a.Pair; import b.*; public class HuffmanCode { Node n; Heap h; c.Bits b; }",
        &[
            ("Node.java", b"package p3; class Node {}"),
            ("A.java", b"package a; public class Pair {}"),
            ("B.java", b"package b; public class Heap {}"),
            ("C.java", b"package c; public class Bits {}"),
            ("D.java", b"package d; public class Node {}"),
        ],
    );
    assert_eq!(
        placed(handin),
        "HuffmanCode.java b/Heap.java<B.java p3/Node.java<Node.java a/Pair.java<A.java c/Bits.java<C.java"
    );
}

#[test]
fn the_nearest_declaration_is_taken() {
    let node: &[u8] = b"class Node {}";
    let handin = one(&[
        ("p1/Node.java", node),
        ("p3/HuffmanCode.java", b"class HuffmanCode { Node n; }"),
        ("p3/List.java", node),
        ("p3/Node.java", node),
    ]);
    assert_eq!(
        placed(handin),
        "HuffmanCode.java<p3/HuffmanCode.java Node.java<p3/Node.java"
    );
}

#[test]
fn another_assignments_types_shadow_nothing() {
    let others: Files = &[
        ("Node.java", b"class Node {}"),
        (
            "PriorityQueue.java",
            b"class PriorityQueue<T> { void insert() {} }",
        ),
    ];
    for (import, body, is_own) in [
        (
            "PriorityQueue",
            "PriorityQueue<Node> q; q.insert(n);",
            false,
        ),
        ("*", "PriorityQueue<Node> q; q.add(n);", false),
        ("*", "PriorityQueue<Node> q; q.insert(n);", true),
        ("*", "PriorityQueue q; q.add(n);", true),
    ] {
        let answer =
            format!("import java.util.{import}; class HuffmanCode {{ class Node {{}} {body} }}");
        let own = if is_own { " PriorityQueue.java" } else { "" };
        assert_eq!(
            placed(with(&answer, others)),
            format!("HuffmanCode.java{own}"),
            "{answer}"
        );
    }
}

#[test]
fn a_type_beside_a_public_one_can_be_looked_up() {
    let answer = answer(with(
        "class HuffmanCode { Pair p; }",
        &[("Node.java", b"public final class Node {} class Pair {}")],
    ));
    assert_eq!(answer.sources[1].path, "Pair.java");
    assert_eq!(
        answer.sources[1].text,
        "       final class Node {} class Pair {}"
    );
}

#[test]
fn a_file_given_alone_brings_its_helpers() {
    let disk = Disk::new(&[
        (
            "HuffmanCode.java",
            b"package p3; class HuffmanCode { Node n; }",
        ),
        ("Node.java", b"package p3; class Node {}"),
    ]);
    let handin = disk.read(&["HuffmanCode.java"]).unwrap().handins.remove(0);
    assert_eq!(placed(handin), "HuffmanCode.java p3/Node.java<Node.java");
}

#[test]
fn a_faulty_answer_is_still_the_answer() {
    let misnamed = b"public class Tree { void save() {} void translate() {} }";
    assert_eq!(outcome(&one(&[("Tree.java", misnamed)])), "Tree.java");
    assert_eq!(
        outcome(&with("public clas HuffmanCode {", &[])),
        "HuffmanCode.java"
    );
    assert_eq!(
        outcome(&one(&[("Other.java", b"public class Other {}")])),
        "missing"
    );
}
