//! `java tests/RunTests.java` in the Java handout.

use std::fs;

use super::handouts::{Handout, Watcher};
use crate::java::model;
use crate::support::{Desk, assert_has, edited};

const ENTRY: &str = "HuffmanCode.java";
/// The flag only makes it start sooner.
const TESTS: &str = "-XX:TieredStopAtLevel=1 tests/RunTests.java";

#[test]
fn a_student_is_led_from_the_starter_to_a_finished_answer() {
    let Some(handout) = Handout::java(&Desk::new(), "") else {
        return;
    };
    let mut watcher = Watcher::start(&mut handout.command(&format!("{TESTS} --watch")));
    assert_has(&watcher.next_screen(), "Begin here: `HuffmanCode(int[])`");
    let mut saved = |source: Vec<u8>| {
        fs::rename(
            handout.write("next", source).path("next"),
            handout.path(ENTRY),
        )
        .unwrap();
        let screen = watcher.next_screen();
        assert!(screen.lines().count() <= 26, "{screen}");
        screen
    };
    let with = |edits: &[(&str, &str)]| edited(&model(), edits).into_bytes();

    let screen = saved(with(&[("= root;\n        //", "= root\n        //")]));
    assert_has(&screen, "HuffmanCode.java:50: error: ';' expected");
    let screen = saved(with(&[
        ("public class HuffmanCode", "class HuffmanTree"),
        ("public HuffmanCode", "HuffmanTree"),
    ]));
    assert_has(&screen, "must be named HuffmanCode");

    let screen = saved(with(&[("public void translate", "private void translate")]));
    assert_has(&screen, "build 10 of 10, load 12 of 12, translate 0 of 10");
    assert_has(
        &screen,
        "`public void translate(BitInputStream input, PrintStream output)`",
    );

    let screen = saved(with(&[(
        "output.write(node.symbol)",
        "output.print((char) node.symbol)",
    )]));
    assert_has(&screen, "Fix next: `translate`: Bytes above 127");
    assert_has(&screen, "Smallest failing case: translate/high-bytes");

    // The course's client gives a Scanner its bits with nothing between them.
    let scanner = [
        ("BitInputStream input", "Scanner input"),
        ("input.hasNextBit()", "input.useDelimiter(\"\").hasNext()"),
        ("input.nextBit() == 0", "input.next().equals(\"0\")"),
    ];
    assert_has(&saved(with(&scanner)), "32 passed, 0 failed");
    let by_lines = [
        scanner[0],
        ("hasNextBit", "hasNextLine"),
        ("input.nextBit() == 0", "input.nextLine().equals(\"0\")"),
    ];
    assert_has(&saved(with(&by_lines)), "32 passed, 0 failed");

    // As Notepad saves it, with a print for each bit.
    let printing = with(&[(
        "if (node.isLeaf()) {\n                // write",
        "System.out.println(node);\nif (node.isLeaf()) {\n// é",
    )]);
    let windows = format!(
        "\u{feff}{}",
        String::from_utf8(printing).unwrap().replace('\n', "\r\n")
    );
    let screen = saved(windows.encode_utf16().flat_map(u16::to_le_bytes).collect());
    assert_has(&screen, "Every visible test passes");
}

#[test]
fn either_spelling_chooses_a_case_and_reuse_may_have_points() {
    let desk = Desk::new();
    desk.small_assignment("[points]\nbuild = 1\nload = 1\ntranslate = 1\nreuse = 1")
        .write("hw/cases/visible/two-words.txt", "two words");
    let Some(handout) = Handout::java(&desk, "-a hw") else {
        return;
    };
    let forgets = [
        ("private final Node root", "private Node root"),
        (
            "Node node = root;",
            "Node node = root, top = root; root = null;",
        ),
        ("    node = root;", "    node = top;"),
    ];
    handout.write(ENTRY, edited(&model(), &forgets));
    let ran = handout
        .run(&format!("{TESTS} two_words reuse/two-words"))
        .exits(1);
    ran.says("3 passed, 1 failed")
        .says("FAILED reuse/two-words")
        .says("Fix next: `translate`");
}

#[test]
fn the_table_has_every_diagnosis_that_the_tests_name() {
    let starter =
        |name: &str| crate::support::read(crate::support::repo("starter/java/tests").join(name));
    let (table, source) = (
        starter("signs.tsv"),
        starter("check/Signs.java") + &starter("check/Fault.java"),
    );
    let strings = source.split('"').skip(1).step_by(2);
    let keys = Vec::from_iter(strings.filter(|text| text.contains('/') && !text.ends_with('/')));
    assert!(keys.len() > 10);
    for key in keys {
        assert!(table.contains(&format!("\nwords\t{key}\t")), "{key}");
    }
}
