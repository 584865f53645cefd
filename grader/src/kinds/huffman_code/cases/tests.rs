use std::fs;

use super::*;
use crate::assignment::Assignment;
use crate::kinds;

const SIMPLE_CODE: &[u8] = b"98\n0\n99\n100\n32\n101\n97\n11\n";
const SIMPLE_TEXT: &[u8] = b"aba ab cabbb";

fn with(rubric: &str, files: &[(&str, &[u8])]) -> Result<Assignment> {
    let named = |&(name, bytes): &(&str, &[u8])| (name.into(), bytes.to_vec().into());
    let source = AssignmentFiles {
        rubric: rubric.into(),
        cases: files.iter().map(named).collect(),
        ..kinds::built_in(kinds::DEFAULT)
    };
    kinds::assignment(source, None)
}

fn cases(assignment: Assignment) -> Vec<Case> {
    let cases = assignment.cases.iter();
    cases.map(|case| case.content::<Case>().clone()).collect()
}

fn error(rubric: &str, files: &[(&str, &[u8])]) -> String {
    format!("{:#}", with(rubric, files).err().unwrap())
}

#[test]
fn the_shipped_rubric_shows_the_defaults() {
    let json = |rubric: &Rubric| serde_json::to_string(rubric).unwrap();
    let embedded = kinds::load(None, None).unwrap();
    assert_eq!(json(&embedded.rubric), json(&kinds::rubric("").unwrap()));
    assert_eq!(embedded.warnings, Vec::<String>::new());
    assert!(
        cases(embedded)
            .iter()
            .any(|case| case.text().len() >= 256 << 10)
    );
}

#[test]
fn the_shipped_goldens_break_ties_as_the_provided_queue_does() {
    let source = AssignmentFiles {
        rubric: "exact_ties = true".into(),
        ..kinds::built_in(kinds::DEFAULT)
    };
    assert_eq!(
        cases(kinds::assignment(source, None).unwrap()),
        cases(kinds::load(None, None).unwrap())
    );
}

#[test]
fn a_text_alone_gives_its_goldens() {
    let case = &cases(with("", &[("visible/a.TXT", SIMPLE_TEXT)]).unwrap())[0];
    assert_eq!(case.code.as_bytes(), SIMPLE_CODE);
    assert_eq!(
        case.message.as_ref().unwrap().short,
        [0x02, 0xbb, 0x6b, 0x06]
    );
}

#[test]
fn a_final_newline_may_be_dropped_or_encoded_without_being_counted() {
    let dropped: &[(&str, &[u8])] = &[
        ("visible/a.txt", b"aba ab cabbb\r\n"),
        ("visible/a.code", SIMPLE_CODE),
        ("visible/a.short", &[0x02, 0xbb, 0x6b, 0x06]),
    ];
    assert_eq!(cases(with("", dropped).unwrap())[0].text(), SIMPLE_TEXT);

    let counted = huffman::count(b"a\nbbcc");
    let code = huffman::HuffmanCode::from_counts(&counted);
    let (golden, message) = (
        Case::given("", &code),
        Message::encode(&code, b"a\nbbcc\n").unwrap(),
    );
    let files = [
        ("visible/a.txt", &message.text[..]),
        ("visible/a.code", golden.code.as_bytes()),
        ("visible/a.short", &message.short),
    ];
    let case = &cases(with("exact_ties = true", &files).unwrap())[0];
    assert_eq!(
        (case.counts.as_deref(), case.text()),
        (Some(&counted), &b"a\nbbcc\n"[..])
    );
}

#[test]
fn goldens_may_have_the_highest_bit_first() {
    let files = [
        ("hidden/a.txt", SIMPLE_TEXT),
        ("hidden/a.short", &[0x02, 0xdd, 0xd6, 0x60]),
    ];
    let read = cases(with("format = 'p3-msb'", &files).unwrap());
    assert_eq!(
        read[0].message.as_ref().unwrap().short,
        [0x02, 0xbb, 0x6b, 0x06]
    );
    assert!(error("", &files).contains("set format = \"p3-msb\""));
}

#[test]
fn goldens_that_contradict_each_other_are_errors() {
    let text = ("visible/a.txt", SIMPLE_TEXT);
    let other_ties = ("visible/a.code", &b"98\n0\n32\n100\n99\n101\n97\n11\n"[..]);
    for (rubric, file, cause) in [
        (
            "",
            ("visible/a.short", &[0x02, 0xbb, 0x6b, 0x07][..]),
            "does not decode to the text",
        ),
        ("", ("visible/a.short", &[]), "does not decode to the text"),
        (
            "",
            ("visible/a.code", b"97\n00\n98\n01\n99\n10\n32\n11\n"),
            "not an optimal code",
        ),
        (
            "",
            ("visible/a.code", b"97\n0\n98\n"),
            "a.code is not valid",
        ),
        ("", ("visible/b.code", SIMPLE_CODE), "add b.txt"),
        ("", ("visible/b.message", b"ab"), "needs a b.code"),
        ("", ("visible/b.counts", b"97 1\n300 2\n"), "line 2"),
        ("", ("hidden/a.txt", b"ab"), "two cases are named a"),
        ("", ("b.txt", b"ab"), "neither visible nor hidden"),
        ("exact_ties = true", other_ties, "exact_ties is on"),
    ] {
        let error = error(rubric, &[text, file]);
        assert!(error.contains(cause), "{file:?}: {error}");
    }
    assert!(with("", &[text, other_ties]).is_ok());
}

#[test]
fn fewer_than_two_symbols_are_left_out_with_a_warning() {
    let assignment = with(
        "",
        &[("visible/one.txt", b"aaa"), ("visible/none.txt", b"")],
    )
    .unwrap();
    assert!(assignment.cases.iter().all(|case| case.hidden));
    assert_eq!(assignment.warnings.len(), 2);
}

#[test]
fn a_bad_rubric_is_an_error_that_names_the_key() {
    for (rubric, key) in [
        ("\nexact_tie = true", "line 2"),
        ("exact_tie = true", "`letters`, `exact_ties`, `format`"),
        ("\n\nexact_ties = 1", "line 3"),
        ("kind = 'zip'", "\"huffman-code\""),
        (
            "points = { build = 1, load = 1, translate = 1, save = 1 }",
            "`save`",
        ),
        (
            "points = { build = 1, load = 1, translate = 1, reuse = -1 }",
            "points.reuse",
        ),
        ("[limits]\ncpu = 1", "cpu"),
        ("[limits]\ncpu_seconds = nan", "limits.cpu_seconds"),
        ("[limits]\nmemory_mb = 1", "limits.memory_mb"),
        ("[points]\nbuild = 50\ntranslate = 50", "load"),
        (
            "[points]\nbuild = -1\nload = 5\ntranslate = 5",
            "points.build",
        ),
        ("[weights]\nnonesuch = 2", "nonesuch"),
        ("generated_cases = 0", "points.build"),
        ("languages = []", "languages"),
    ] {
        let error = error(rubric, &[]);
        assert!(error.contains(key), "{rubric}: {error}");
    }
}

#[test]
fn weights_share_out_an_operations_points() {
    let rubric = "generated_cases = 0\n[weights]\na = 3\n'load/a' = 0";
    let assignment = with(
        rubric,
        &[("visible/a.txt", b"ab"), ("visible/b.txt", b"abb")],
    )
    .unwrap();
    let points: Vec<_> = assignment
        .checks()
        .iter()
        .map(|c| assignment.max_points(c))
        .collect();
    assert_eq!(points, [30.0, 10.0, 0.0, 20.0, 30.0, 10.0]);
}

#[test]
fn generated_cases_follow_the_seed_and_never_change() {
    let texts = |seed| {
        let cases = generated::cases(seed, 3).unwrap();
        blake3::hash(
            &cases
                .iter()
                .flat_map(Case::text)
                .copied()
                .collect::<Vec<_>>(),
        )
        .to_string()
    };
    assert_ne!(texts(1), texts(2));
    assert_eq!(&texts(1)[..16], "ac03bb717154fafe");
}

#[test]
fn counts_are_scaled_down_for_a_language_with_narrower_integers() {
    let mut counts = [0; 256];
    counts[..3].copy_from_slice(&[1, 1 << 40, 1 << 41]);
    let narrowed = Case::from_counts("a", &counts).with_total_at_most(i32::MAX as u64);
    assert_eq!(narrowed.counts.unwrap()[..4], [1, 1 << 29, 1 << 30, 0]);
}

#[test]
fn a_rubric_reads_the_same_in_any_encoding() {
    let folder = tempfile::tempdir().unwrap();
    let text = "title = 'Café'\r\nseed = 7\r\n";
    let utf16 = [0xfeff]
        .into_iter()
        .chain(text.encode_utf16())
        .flat_map(u16::to_le_bytes);
    let latin = text.chars().map(|c| c as u8);
    for bytes in [
        utf16.collect(),
        latin.collect(),
        format!("\u{feff}{text}").into_bytes(),
    ] {
        fs::write(folder.path().join("assignment.toml"), bytes).unwrap();
        let rubric = kinds::load(Some(folder.path()), None).unwrap().rubric;
        assert_eq!((rubric.title.as_str(), rubric.seed), ("Café", 7));
    }
}

/// These are the values that earlier releases stored.
#[test]
fn the_fingerprint_never_changes() {
    assert_eq!(
        kinds::load(None, None).unwrap().fingerprint().unwrap(),
        "a0e6740df018101b7d36ead3ff33c95f512cef4b194720e8fd282c83a1bef5ad"
    );
    let rubric = "give_up_on_hangs = false\nkind = 'huffman-code'\n\
        [limits]\ncpu_seconds = 0.1235\nidle_seconds = 1.25\n\
        [late]\ndeadline = '2026-10-01 23:59 America/Los_Angeles'\npercent_per_day = 10";
    let files: [(&str, &[u8]); 4] = [
        ("visible/given.code", b"98\n0\n97\n1\n"),
        ("visible/given.short", &[6, 2]),
        ("visible/given.txt", b"\x62\x61"),
        ("visible/it's \"cafe\u{301}\" \u{e9}.txt", SIMPLE_TEXT),
    ];
    assert_eq!(
        with(rubric, &files).unwrap().fingerprint().unwrap(),
        "85e6f38cddeac770f8a4b522f39c532a36fc762c0d199fa116da7c19bc709f35"
    );
}
