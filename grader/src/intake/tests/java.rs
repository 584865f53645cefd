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
fn a_file_comes_along_unless_its_type_is_certainly_hidden() {
    let others: Files = &[
        ("Node.java", b"class Node {}"),
        ("Stack.java", b"class Stack<T> {}"),
    ];
    for (answer, along) in [
        ("import java.util.Stack; class HuffmanCode { Stack s; }", ""),
        (
            "import java.util.*; class HuffmanCode { Stack s; }",
            " Stack.java",
        ),
        ("class HuffmanCode { Node n; class Node {} }", ""),
        ("class HuffmanCode { Node n; } class Node {}", ""),
        (
            "class HuffmanCode { Node n; class A { class Node {} } }",
            " Node.java",
        ),
        ("package p3; class HuffmanCode { Node n; }", " Node.java"),
    ] {
        let expected = format!("HuffmanCode.java{along}");
        assert_eq!(placed(with(answer, others)), expected, "{answer}");
    }
}

#[test]
fn a_file_comes_once_and_unchanged_whichever_of_its_types_is_needed() {
    let text = "public final class Node {} class Pair {} class Leaf {}";
    let answer = answer(with(
        "class HuffmanCode { Pair p; Leaf l; }",
        &[("Node.java", text.as_bytes())],
    ));
    let helpers = answer.sources[1..].iter();
    let helpers = Vec::from_iter(helpers.map(|source| (&*source.path, &*source.text)));
    assert_eq!(helpers, [("Node.java", text)]);
}

#[test]
fn the_handouts_own_files_are_never_the_students() {
    let starter = Vec::from_iter(crate::files::embedded::folder("starter/java"));
    let (_, handout): (Vec<_>, Vec<_>) = starter
        .into_iter()
        .partition(|(name, _)| *name == "HuffmanCode.java");
    assert_eq!(outcome(&one(&handout)), "missing");

    // The answer mentions the name of every class in the handout.
    let stems = handout
        .iter()
        .filter_map(|(name, _)| name.strip_suffix(".java"));
    let fields = stems.map(|stem| format!("{} field;", stem.rsplit('/').next().unwrap()));
    let answer = format!("class HuffmanCode {{ {} }}", String::from_iter(fields));
    assert_eq!(placed(with(&answer, &handout)), "HuffmanCode.java");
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

#[test]
fn a_sister_assignment_is_found_so_that_it_can_be_told() {
    let node: (_, &[u8]) = ("HuffmanNode.java", b"public class HuffmanNode {}");
    for (name, text) in [
        ("HuffmanTree.java", "class HuffmanTree { void write() {} }"),
        ("HuffProcessor.java", "class HuffProcessor {}"),
    ] {
        assert_eq!(outcome(&one(&[(name, text.as_bytes()), node])), name);
    }
}
