//! What an answer is told when its class is not `HuffmanCode`.

use super::*;

#[test]
fn a_misnamed_class_is_told_its_name_and_a_sister_assignment_that_it_is_one() {
    let sister = |text| source("HuffmanCode.java", text);
    let (rename, another) = ("must be named HuffmanCode", "another assignment");
    let rows = [
        (model(&[("HuffmanCode", "HuffmanTree")]), rename),
        (model(&[("HuffmanCode", "Huffmancode")]), rename),
        (model(&[("class HuffmanCode", "class Huffman")]), rename),
        (
            sister("public class HuffmanTree { void save() {} void write() {} }"),
            rename,
        ),
        (
            sister("public class HuffmanTree { void write() {} void decode() {} }"),
            another,
        ),
        (
            sister("public class HuffmanTree { HuffmanNode gone; void write() {} }"),
            another,
        ),
        (
            sister("public class HuffProcessor { void compress(HuffException e) {} }"),
            another,
        ),
        (sister("// Nothing yet."), "has no class"),
    ];
    with_toolchain(|java| {
        for (answer, advice) in rows {
            let failure = java.compile(&[answer]).unwrap().err().unwrap();
            let said = failure.explanation.unwrap();
            assert!(said.contains(advice), "{said}");
            assert!(
                !failure
                    .output
                    .contains("should be declared in a file named")
            );
        }
        // After the second of these, the nested classes seem to be the only ones.
        for typo in [
            ("root = tree;", "root = tree"),
            ("HuffmanCode {", "HuffmanCode"),
        ] {
            let failure = java.compile(&[model(&[typo])]).unwrap().err().unwrap();
            assert_eq!(failure.explanation, None);
        }
    });
}
