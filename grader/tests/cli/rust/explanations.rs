//! What a student is told when their Rust code does not compile, or cannot be called.

use crate::support::{Desk, assert_has, edited, model_answer, on_build};

#[test]
fn each_cause_is_named_and_no_other() {
    let model = model_answer();
    let renamed = |name| model.replace("HuffmanCode", name);
    let answers = [
        (
            "undeclared",
            format!("{model} use node::Node as N;"),
            "`src/node.rs` is not part of your crate",
        ),
        (
            "undeclared-in-crate",
            format!("{model} use crate::node::N;"),
            "such as `mod node;`",
        ),
        (
            "misnamed",
            renamed("Huffman"),
            "named `Huffman`, but it must be named `HuffmanCode`",
        ),
        (
            "misnamed-as-a-sister",
            renamed("HuffmanTree"),
            "it must be named `HuffmanCode`",
        ),
        (
            "sister",
            "pub struct HuffProcessor; impl HuffProcessor { pub fn compress() {} }".into(),
            "another assignment",
        ),
        (
            "private-type",
            edited(&model, &[("pub struct", "struct")]),
            "`HuffmanCode` is not public",
        ),
        (
            "no-method",
            "pub struct HuffmanCode;".into(),
            "It expects: pub fn from_counts(",
        ),
        (
            "endless-type",
            edited(&model, &[("0\"), out)", "0\"), &mut &mut *out)")]),
            "a type that grows without end",
        ),
        (
            "build-script",
            on_build("env!(\"OUT_DIR\");"),
            "`OUT_DIR` not defined",
        ),
    ];
    let desk = Desk::new();
    desk.small_assignment("");
    for (id, source, _) in &answers {
        desk.submit(id, source)
            .write(&format!("class/{id}/src/node.rs"), "pub struct Node;");
    }
    let text = format!("// 頻度表から木を作ります。\n{model} fn (");
    desk.write(
        "class/legacy/lib.rs",
        encoding_rs::SHIFT_JIS.encode(&text).0,
    );

    let grades = desk.grade("class --assignment hw");
    for (id, _, words) in &answers {
        let failure = &grades.of(id).0["build_failure"];
        assert_has(&desk.feedback(id), words);
        assert!(failure["blocked"].is_null(), "{id}");
        assert_ne!(failure["diagnosis"], "outside-crate", "{id}");
    }
    assert_has(&desk.feedback("legacy"), "read as Shift_JIS");
}

#[test]
fn a_finished_part_keeps_its_marks() {
    let desk = Desk::new();
    let part_a = [
        ("pub fn load", "fn read"),
        ("pub fn translate", "fn decode"),
    ];
    let private = [("pub fn translate", "fn translate")];
    desk.small_assignment("")
        .submit("part-a", &edited(&model_answer(), &part_a))
        .submit("private", &edited(&model_answer(), &private));
    let grades = desk.grade("class --assignment hw");
    assert_eq!(grades.of("part-a").score(), Some(40.0));
    assert_eq!(grades.of("private").score(), Some(60.0));
    let expected = "`pub fn translate(&self, input: &mut BitInputStream, out: &mut impl Write)";
    assert_has(&desk.feedback("private"), expected);
}
