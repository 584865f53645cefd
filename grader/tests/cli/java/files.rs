//! Java answers, however their files are arranged and saved, in a class that has Rust too.

use super::{ARGS, jdk, model, submit};
use crate::support::{Desk, Ran, assert_has, edited, read, repo};

const NODE: &str = "class HuffmanNode implements";

fn within(package: &str, text: &str) -> String {
    format!("package {package}; {text}")
}

/// An answer, and its node class as a public one with public members.
fn answer_and_node() -> (String, String) {
    let whole = read(repo("testdata/faults/java/nodes/HuffmanCode.java"));
    let (answer, node) = whole.split_once(NODE).unwrap();
    let members = ["char ", "int ", "HuffmanNode"].map(|m| format!("\n    {m}"));
    let node = members.iter().fold(node.to_owned(), |node, member| {
        node.replace(member, &format!("\n    public {}", member.trim_start()))
    });
    (answer.into(), format!("public {NODE}{node}"))
}

/// The model answer in each encoding. It works only if its letter was read as one.
fn submit_encodings(desk: &Desk) {
    let check = "if (\"é\".charAt(0) != 233) throw new Error(); // café\nroot = tree;";
    let text = edited(&model(), &[("root = tree;", check), ("Weighted", "Pesé")]);
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let wide = |order: fn(u16) -> [u8; 2]| Vec::from_iter(marked.encode_utf16().flat_map(order));
    submit(desk, "utf-8", &text);
    submit(desk, "utf-8-marked", &marked);
    submit(desk, "utf-16-le", wide(u16::to_le_bytes));
    submit(desk, "utf-16-be", wide(u16::to_be_bytes));
    let narrow = Vec::from_iter(text.chars().map(|letter| letter as u8));
    submit(desk, "windows-1252", narrow);
}

fn submit_arrangements(desk: &Desk) {
    let (answer, node) = answer_and_node();
    let changed_stream = "class BitInputStream { boolean hasNextBit() { return false; } \
                          int nextBit() { return 0; } }";
    let write = |path: &str, text: &str| desk.write(&format!("class/{path}"), text);

    submit(desk, "node-apart", &answer);
    write("node-apart/HuffmanNode.java", &node);
    submit(desk, "node-misnamed", &answer);
    write("node-misnamed/Helpers.java", &node);
    let imported = format!("import p3.tree.*; import p3.io.BitInputStream; {answer}");
    write("packages/src/p3/HuffmanCode.java", &within("p3", &imported));
    write(
        "packages/src/p3/tree/HuffmanNode.java",
        &within("p3.tree", &node),
    );
    write(
        "packages/src/p3/io/BitInputStream.java",
        &within("p3.io", changed_stream),
    );
    submit(desk, "stream-apart", format!("import given.*; {}", model()));
    write(
        "stream-apart/given/BitInputStream.java",
        &within("given", changed_stream),
    );
    submit(desk, "stream-pasted", model() + changed_stream);

    submit(desk, "clutter", model());
    for (name, text) in [
        ("BitInputStream.java", changed_stream),
        ("BitOutputStream.java", "class BitOutputStream { broken"),
        (
            "HuffmanCompressor.java",
            "class HuffmanCompressor { Gone gone; }",
        ),
        ("HuffmanClient.java", "class HuffmanClient { Gone gone; }"),
        ("HuffmanMain.java", "class HuffmanMain { Gone gone; }"),
        (
            "Testing.java",
            "import org.junit.jupiter.api.*; class Testing {}",
        ),
        ("Anagrams.java", "class Anagrams { int x = }"),
        ("HuffmanCode.class", "stale"),
        ("module-info.java", "module p3 { requires gone; }"),
        (
            "META-INF/services/javax.annotation.processing.Processor",
            "Gone",
        ),
    ] {
        write(&format!("clutter/{name}"), text);
    }
}

#[test]
fn no_arrangement_or_encoding_costs_marks_and_no_class_passes_between_students() {
    if jdk::tools("arrangements and encodings").is_none() {
        return;
    }
    let desk = Desk::new();
    desk.small_assignment("");
    submit_encodings(&desk);
    submit_arrangements(&desk);
    submit(&desk, "model", model());
    desk.submit("rust", &read(repo("solutions/rust/src/lib.rs")));
    // With one job, the same compiler has just seen a HuffmanNode.
    let (answer, node) = answer_and_node();
    submit(&desk, "node-left-out", &answer);
    submit(&desk, "node-throws", within("p3", &answer));
    let throwing = edited(
        &node,
        &[("frequency - other.frequency", "1 / (letter - letter)")],
    );
    desk.write(
        "class/node-throws/HuffmanNode.java",
        within("p3", &throwing),
    );

    let mut command = desk.command(&format!("{ARGS} --jobs 1"));
    desk.write("tmp/é/kept", "");
    command.env("LC_ALL", "C").env("TMPDIR", desk.path("tmp/é"));
    command.env("JAVA_TOOL_OPTIONS", "-XX:+UseG1GC -Dfile.encoding=US-ASCII");
    Ran::of(&mut command).exits(0);
    let grades = desk.grades("grades");
    for row in grades.rows() {
        match row.id() {
            "node-left-out" => assert_eq!(row.status(), "build-failed"),
            "node-throws" => assert_eq!(row.failed("verdict"), "crash"),
            _ => row.assert_full_marks(),
        }
    }
    assert_eq!(grades.rows().count(), 15);
    assert_has(&desk.feedback("node-left-out"), "cannot find symbol");
    assert_has(&desk.feedback("node-throws"), "At HuffmanNode.java:13");
    assert_eq!(grades.of("rust").0["language"], "rust");
}
