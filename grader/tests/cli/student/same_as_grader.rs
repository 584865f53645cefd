//! A student's own check passes the same visible cases as the grader, and has the same headline.

use std::env;
use std::fs;
use std::process::Command;

use serde_json::Value;

use super::handouts::{Handout, Watcher};
use crate::support::{Desk, Grades, Ran, Row};

/// Answers of testdata/faults/rust.toml that run out of time at home, where printing is not free.
/// So they are checked apart, with a short limit.
pub const PRINT_TOO_MUCH: [&str; 2] = [
    "prints-each-bit-boxes",
    "prints-each-bit-and-ends-in-a-comment-boxes",
];

/// Makes `HuffmanCode` stand for the answer that the variable `ANSWER` names, so that a whole
/// class is compiled once.
const DISPATCHER: &str = r#"
#![allow(warnings)]
use std::io::{BufRead, Result, Write};
use huffman_support::BitInputStream;
macro_rules! answers {
    ($($name:ident)*) => {
        $(mod $name;)*
        pub enum HuffmanCode { $($name(Box<$name::HuffmanCode>)),* }
        impl HuffmanCode {
            pub fn from_counts(counts: &[u64; 256]) -> Self {
                let makers: &[(&str, fn(&[u64; 256]) -> Self)] =
                    &[$((stringify!($name), |c| Self::$name($name::HuffmanCode::from_counts(c).into()))),*];
                chosen(makers)(counts)
            }
            pub fn load(input: &mut dyn BufRead) -> Result<Self> {
                let makers: &[(&str, fn(&mut dyn BufRead) -> Result<Self>)] =
                    &[$((stringify!($name), |mut i| Ok(Self::$name($name::HuffmanCode::load(&mut i)?.into())))),*];
                chosen(makers)(input)
            }
            pub fn save(&mut self, mut out: &mut dyn Write) -> Result<()> {
                match self { $(Self::$name(code) => code.save(&mut out)),* }
            }
            pub fn translate(&mut self, bits: &mut BitInputStream, mut out: &mut dyn Write) -> Result<()> {
                match self { $(Self::$name(code) => code.translate(bits, &mut out)),* }
            }
        }
    };
}
fn chosen<T: Copy>(makers: &[(&str, T)]) -> T {
    let name = std::env::var("ANSWER").unwrap();
    makers.iter().find(|maker| maker.0 == name).unwrap().1
}
"#;

/// Checks each Rust answer of `grades`, which were made on `desk` with the built-in assignment.
pub fn compare_rust(desk: &Desk, grades: &Grades) {
    let handout = Handout::rust(desk, "");
    let rows = graded(grades, "rust").filter(|row| !PRINT_TOO_MUCH.contains(&row.id()));
    let (together, apart): (Vec<_>, Vec<_>) = rows.partition(|row| {
        let lib = &sources(*row).next().unwrap().1;
        sources(*row).count() == 1
            && !row.0.to_string().contains("\"wrong-signature\"")
            && !["crate::", "include", "#[global", "#[macro_"]
                .iter()
                .any(|words| lib.contains(words))
    });
    let mut comparison = Comparison::default();
    let names = Vec::from_iter((0..together.len()).map(|number| format!("a{number}")));
    for (name, row) in names.iter().zip(&together) {
        // Cargo obeys an answer that turns its own warnings into errors. The grader does not.
        let source = sources(*row).next().unwrap().1;
        let source = source.replace("#![forbid(", "#![allow(");
        handout.write(format!("src/{name}.rs"), source);
    }
    // Edition 2021 takes these answers too, and also those that need it.
    let manifest = fs::read_to_string(handout.path("Cargo.toml")).unwrap();
    handout.write("Cargo.toml", manifest.replace("\"2024\"", "\"2021\""));
    handout.write(
        "src/lib.rs",
        format!("{DISPATCHER}answers!({});", names.join(" ")),
    );
    if !handout.run("build").stderr.contains("Finished") {
        handout.write("Cargo.toml", &manifest).run("build").exits(0);
    }
    for (name, row) in names.iter().zip(together) {
        let mut check = Command::new(handout.path("target/debug/client"));
        check
            .arg("check")
            .env("ANSWER", name)
            .env_remove("CARGO_MANIFEST_DIR");
        comparison.add(row, &Ran::of(&mut check).stdout);
    }
    for row in apart {
        handout.write("Cargo.toml", &manifest);
        for (path, text) in sources(row) {
            match path {
                // An answer's own manifest need not list the handout's crates.
                "Cargo.toml" if text.contains("2021") => {
                    handout.write(path, manifest.replace("\"2024\"", "\"2021\""))
                }
                "Cargo.toml" => &handout,
                _ => handout.write(path, text),
            };
        }
        comparison.add(row, &handout.run("run -q -- check").stdout);
    }
    comparison.assert_headlines_agree_for(100);
}

/// The same for Java. One watcher checks them all, so that the compiler is started once.
pub fn compare_java(desk: &Desk, grades: &Grades) {
    let Some(handout) = Handout::java(desk, "") else {
        return;
    };
    let mut command = handout.command("tests/RunTests.java --watch");
    let mut watcher = Watcher::start(&mut command);
    watcher.next_screen();
    let mut comparison = Comparison::default();
    for row in graded(grades, "java").filter(|row| sources(*row).count() == 1) {
        let source = sources(row).next().unwrap().1;
        // The grader accepts uses of this class of the course's, which our handout does not have.
        if source.contains("HuffmanCompressor") {
            continue;
        }
        handout.write("next", format!("{source}\n// {}", row.id()));
        fs::rename(handout.path("next"), handout.path("HuffmanCode.java")).unwrap();
        comparison.add(row, &watcher.next_screen());
    }
    comparison.assert_headlines_agree_for(80);
}

fn graded<'a>(grades: &'a Grades, language: &str) -> impl Iterator<Item = Row<'a>> {
    (grades.rows()).filter(move |row| row.status() == "graded" && row.0["language"] == language)
}

fn sources(row: Row<'_>) -> impl Iterator<Item = (&str, &str)> {
    let sources = row.0["sources"].as_array().unwrap().iter();
    sources.map(|source| (text(&source["path"]), text(&source["text"])))
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

#[derive(Default)]
struct Comparison {
    failing: usize,
    other_headlines: Vec<String>,
    /// Other verdicts, another method, or another remark.
    errors: Vec<String>,
}

impl Comparison {
    fn add(&mut self, row: Row, screen: &str) {
        let id = row.id();
        let visible = Vec::from_iter(row.cases().filter(|case| case["hidden"] != true));
        let tallies = ["build", "load", "translate"].map(|operation| {
            let cases = visible.iter().filter(|case| case["operation"] == operation);
            let passed = cases
                .clone()
                .filter(|case| case["verdict"] == "pass")
                .count();
            format!("{operation} {passed} of {}", cases.count())
        });
        let tallies = tallies.join(", ");
        let after = |labels: &[&str]| {
            let mut lines = screen.lines();
            lines.find_map(|line| labels.iter().find_map(|label| line.strip_prefix(label)))
        };
        let said = after(&["Fix next: ", "Begin here: "]).unwrap_or_default();
        // The grader makes printing free. At home it can only be explained.
        if said.ends_with("Debug printing used up the time") {
            return;
        } else if !screen.contains(&tallies) {
            return self.errors.push(format!("{id}: not {tallies}\n{screen}"));
        } else if visible.iter().all(|case| case["verdict"] == "pass") {
            let remark = after(&["Remark (it costs no points): "]).unwrap_or_default();
            let graders = text(&row.0["remarks"][0]["advice"]["title"]);
            if row.failures().count() == 0 && remark != graders {
                self.errors
                    .push(format!("{id}: no remark {graders}\n{screen}"));
            }
            return;
        }
        self.failing += 1;
        let graders = text(&row.0["faults"][0]["advice"]["title"]);
        let difference = format!("{id}:\n  grader  {graders}\n  at home {said}");
        if said.split(": ").next() != graders.split(": ").next() {
            self.errors.push(difference);
        } else if said != graders {
            self.other_headlines.push(difference);
        }
    }

    fn assert_headlines_agree_for(self, percent: usize) {
        let (others, failing) = (self.other_headlines.join("\n"), self.failing);
        let same = failing - self.other_headlines.len();
        println!("{others}\nThe same headline for {same} of {failing} that fail a visible case.");
        assert!(self.errors.is_empty(), "{}", self.errors.join("\n"));
        assert!(failing > 0 && 100 * same >= percent * failing);
    }
}

/// `HUFFMAN_GRADES=FOLDER cargo test -p grader --test cli -- --ignored --nocapture any_class`
#[test]
#[ignore = "measures a class of your own, graded with the built-in assignment"]
fn any_class_is_told_the_same_at_home() {
    let folder = env::var("HUFFMAN_GRADES").expect("HUFFMAN_GRADES names a grades folder");
    let desk = Desk::new();
    let grades = desk.grades(&folder);
    let [rust, java] = ["rust", "java"].map(|language| graded(&grades, language).count() > 0);
    std::thread::scope(|scope| {
        scope.spawn(|| rust.then(|| compare_rust(&Desk::new(), &grades)));
        scope.spawn(|| java.then(|| compare_java(&desk, &grades)));
    });
}
