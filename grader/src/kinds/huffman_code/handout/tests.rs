//! Checks what a handout holds, and that the repository's generated files are current.

use std::path::Path;
use std::{env, fs};

use super::*;
use crate::kinds;
use crate::kinds::huffman_code::LANGUAGES;
use crate::kinds::huffman_code::cases::Message;
use crate::model::LanguageId;

const CODE: &str = "97\n0\n98\n1\n";

fn case(name: &str, counts: Option<[u64; 2]>, text: Option<&str>) -> Case {
    Case {
        name: name.into(),
        hidden: false,
        counts: counts.map(|counts| {
            let mut all = Box::new([0; 256]);
            all[97..99].copy_from_slice(&counts);
            all
        }),
        code: CODE.into(),
        message: text.map(|text| Message {
            text: text.into(),
            short: vec![6, 0b10],
        }),
    }
}

fn handout_files(language: LanguageId, cases: &[Case]) -> Vec<NewFile> {
    let rubric = "title = \"P3:\\nHuffman\"\nexact_ties = true\n\
        points = { build = 7.5, load = 3, translate = 11 }\n\
        limits = { cpu_seconds = 2, large_cpu_seconds = 9, memory_mb = 300 }";
    files(
        kinds::huffman_code::language(language).unwrap(),
        &kinds::rubric(rubric).unwrap(),
        cases.iter(),
    )
    .unwrap()
}

fn text_of(files: &[NewFile], path: &str) -> String {
    let found: Vec<_> = files.iter().filter(|file| file.path == *path).collect();
    assert_eq!(found.len(), 1, "{path}");
    String::from_utf8(found[0].bytes.clone()).unwrap()
}

#[test]
fn each_kind_of_case_gets_just_the_files_it_needs() {
    let cases = [
        case("text", Some([1, 1]), Some("ab")),
        case("miscounted", Some([1, 9]), Some("ab")),
        case("counts.only", Some([1, 9]), None),
        case("given", None, Some("ab")),
    ];
    let files = handout_files(LanguageId::Rust, &cases);
    let names = files
        .iter()
        .filter_map(|file| file.path.to_str()?.strip_prefix("cases/"));
    assert_eq!(
        names.collect::<Vec<_>>().join(" "),
        "text.code text.txt text.short \
         miscounted.code miscounted.txt miscounted.short miscounted.counts \
         counts.only.code counts.only.counts \
         given.code given.message given.short"
    );
    assert_eq!(text_of(&files, "cases/counts.only.counts"), "97 1\n98 9\n");
}

#[test]
fn java_gets_counts_whose_total_fits_an_int() {
    let cases = [case("huge", Some([1 << 33, 3]), None)];
    let counts = |language| text_of(&handout_files(language, &cases), "cases/huge.counts");
    assert_eq!(counts(LanguageId::Rust), "97 8589934592\n98 3\n");
    assert_eq!(counts(LanguageId::Java), "97 1073741824\n98 1\n");
}

#[test]
fn a_hidden_case_leaves_no_trace() {
    let whole = kinds::load(None, None).unwrap();
    let mut visible = whole.clone();
    visible.cases.retain(|case| !case.hidden);
    visible.rubric.seed = 0;
    for id in LANGUAGES.map(|language| language.id) {
        assert!(whole.handout(id).unwrap() == visible.handout(id).unwrap());
    }
}

#[test]
fn the_readme_has_this_assignments_rules_in_one_language() {
    for (language, other) in [(LanguageId::Rust, "Java"), (LanguageId::Java, "Rust")] {
        let readme = text_of(&handout_files(language, &[]), "README.md");
        assert!(readme.starts_with("# P3: Huffman\n"));
        let own = format!("In {language}");
        for wanted in [
            &own,
            "`build` | 7.5 |",
            "Ties must",
            "2 s, or 9 s",
            "## Handing in",
        ] {
            assert!(readme.contains(wanted), "{language} lacks {wanted}");
        }
        for unwanted in [other, "<!--", "Ties may", "512 MB"] {
            assert!(!readme.contains(unwanted), "{language} has {unwanted}");
        }
    }
}

#[test]
fn the_readme_tells_of_the_parts_that_the_rubric_adds() {
    let rubric = r#"
        give_up_on_hangs = false
        other_files = ["secret.code", "secret.short", "reflection.md"]
        points = { build = 1, load = 1, translate = 1, reuse = 2.5 }
        letters = { U = 0, E = 90, S = 72.5 }
        sections = [{ name = "style | tests", max = 45 }]
        [rules]
        require = ["priority-queue", "tree", "recursion", "private-fields", "comments"]
        forbid = ["break", "var"]
        max_line_length = 100
        points_each = 1"#;
    for language in LANGUAGES.map(|language| language.id) {
        let plain = readme::render(language, &kinds::rubric("").unwrap()).unwrap();
        let full = readme::render(language, &kinds::rubric(rubric).unwrap()).unwrap();
        for added in [
            "| `reuse` | 2.5 |",
            "costs 1 point, however",
            "- Build the tree with a priority queue",
            "- Write a comment on every",
            "- Do not use `break`, `var`.\n- Keep each line to 100 characters",
            "| style \\| tests | 45 |",
            "| the total | E 90, S 72.5, U 0 |",
            "- `reflection.md`",
            " compress message.txt secret.code secret.short\n",
        ] {
            assert!(
                full.contains(added) && !plain.contains(added),
                "{added}\n{full}"
            );
        }
        for removed in ["`reuse` has no points", "gives it up"] {
            assert!(
                plain.contains(removed) && !full.contains(removed),
                "{removed}"
            );
        }
        assert!(!full.contains("\n\n\n") && !plain.contains("\n\n\n"));
    }
}

/// `UPDATE_GENERATED=1 cargo test -p grader generated` rewrites them.
#[test]
fn the_generated_files_are_current() {
    let crate::assignment::Assignment { rubric, cases, .. } = kinds::load(None, None).unwrap();
    let visible = cases.iter().filter(|case| !case.hidden);
    let cases = Vec::from_iter(visible.map(|case| case.content::<Case>().clone()));
    let page = embedded::text("specs/handout.md");
    let default_rubric = page
        .split("block rubric -->")
        .nth(1)
        .unwrap()
        .split("<!--")
        .next();
    let readme = readme::render(LanguageId::Rust, &rubric).unwrap();
    assert!(
        readme.contains(default_rubric.unwrap()),
        "specs/handout.md should have the rubric of:\n{readme}"
    );

    let mut generated = Vec::new();
    for language in LANGUAGES {
        for file in
            test_settings(language, &rubric, &cases, "../../testdata/cases/visible").unwrap()
        {
            let path = Path::new(language.starter_folder).join(file.path);
            generated.push(NewFile::new(path, file.bytes));
        }
    }
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    if env::var_os("UPDATE_GENERATED").is_some() {
        crate::files::write_all(&root, &generated).unwrap();
    }
    for file in generated {
        assert!(
            fs::read(root.join(&file.path)).unwrap() == file.bytes,
            "{} is stale; run this test with UPDATE_GENERATED=1",
            file.path.display()
        );
    }
}
