//! Compiles and runs variants of the model answer, to see what the driver reports.

use std::path::Path;
use std::sync::LazyLock;
use std::time::Duration;

use huffman_judge::Operation::{self, Build, Load, Reuse, Translate};
use huffman_judge::{CrashKind, Ending, Method};

use super::toolchain;
use crate::assignment::Rubric;
use crate::kinds::huffman_code::cases::{Case, Check};
use crate::kinds::huffman_code::details::{Observed, TraceEvent, TraceStep};
use crate::kinds::huffman_code::language::Toolchain;
use crate::languages::prebuilt;
use crate::model::SourceFile;
use crate::sandbox::{Limits, Sandbox};

const READ: &str = "let bit = input.next_bit();";
const WRITE: &str = "out.write_all(&[*byte])?;";
const SAVED: &[u8] = b"97\n0\n98\n1\n";

/// Stops by itself, should the limit fail.
const SPIN: &str = "for _ in 0..4_000_000_000_u64 {";

/// One for all tests, so that our own code is compiled once. Its folder goes with the next run.
static SANDBOX: LazyLock<Sandbox> = LazyLock::new(|| Sandbox::open(true).unwrap());
static TOOLCHAIN: LazyLock<Box<dyn Toolchain>> = LazyLock::new(|| {
    let cache = prebuilt::cache_for_tests();
    toolchain::find(&SANDBOX, &Rubric::default(), Some(&cache)).unwrap()
});

/// The model answer with some text replaced.
struct Variant(String);

impl Variant {
    fn new(edits: &[(&str, &str)]) -> Self {
        let model = Path::new(env!("CARGO_MANIFEST_DIR")).join("../solutions/rust/src/lib.rs");
        let mut text = std::fs::read_to_string(model).unwrap();
        for (old, new) in edits {
            assert!(text.contains(old), "{old}");
            text = text.replace(old, new);
        }
        Self(text)
    }

    /// The outcome of each operation on the text `abb`.
    fn outcomes<const N: usize>(
        &self,
        is_traced: bool,
        operations: [Operation; N],
    ) -> [Observed; N] {
        let source = SourceFile {
            path: "src/lib.rs".into(),
            text: self.0.clone(),
            ..SourceFile::default()
        };
        let mut program = TOOLCHAIN.compile(&[source]).unwrap().unwrap();
        let case = &Case::from_text("test", b"abb").unwrap();
        let limits = Limits {
            cpu: Duration::from_millis(400),
            ..Rubric::default().limits()
        };
        operations.map(|operation| match is_traced {
            true => program.trace(&Check { operation, case }, &limits).unwrap(),
            false => program.run(&Check { operation, case }, &limits).unwrap(),
        })
    }

    fn line_of(&self, words: &str) -> u32 {
        let index = self.0.lines().position(|line| line.contains(words));
        index.expect(words) as u32 + 1
    }
}

fn calls(ran: &Observed) -> Vec<(&str, u32)> {
    let frames = ran.details.stack.iter();
    frames.map(|f| (&*f.function, f.location.line)).collect()
}

fn steps(ran: &Observed) -> Vec<(TraceEvent, u32)> {
    let line = |step: &TraceStep| step.location.as_ref().unwrap().line;
    let steps = ran.details.trace.iter();
    steps.map(|step| (step.event.clone(), line(step))).collect()
}

/// The method that could not be called, and the line that declares it.
fn uncallable(ran: &Observed) -> Option<(Method, Option<u32>)> {
    let Observed { outcome, details } = ran;
    let Ending::Uncallable(method) = outcome.ending else {
        assert_eq!(outcome.ending, Ending::Returned);
        return None;
    };
    assert!(
        details
            .message
            .contains(&format!("`pub fn {}(", method.name()))
    );
    Some((method, details.location.as_ref().map(|at| at.line)))
}

#[test]
fn reuse_sends_the_message_in_the_students_own_code() {
    let mirrored = Variant::new(&[("[left.tree, right.tree]", "[right.tree, left.tree]")]);
    let [reuse, next] = mirrored.outcomes(false, [Reuse, Load]);
    let saved = b"98\n0\n97\n1\n";
    assert_eq!(reuse.outcome.earlier, [&saved[..], b"abb", b"abb"]);
    assert_eq!(
        (reuse.outcome.ending, &*reuse.outcome.output),
        (Ending::Returned, &saved[..])
    );
    assert_eq!(next.outcome.output, SAVED);
    assert!(reuse.details.trace.is_empty() && reuse.details.stack.is_empty());
}

#[test]
fn reuse_stops_after_a_save_that_is_no_code() {
    let [reuse] = Variant::new(&[(r#""{byte}\n{path}""#, r#""?""#)]).outcomes(false, [Reuse]);
    assert_eq!(
        (reuse.outcome.ending, reuse.outcome.earlier),
        (Ending::Returned, vec![])
    );
    assert_eq!(reuse.outcome.output, b"?\n?\n");
}

#[test]
fn a_trace_has_each_bit_and_each_write_with_its_line() {
    // With a `cfg` in it, the answer and our glue are compiled as two crates.
    for extra in ["", "#[cfg(any())] fn unused() {}"] {
        let answer = Variant::new(&[("impl Node {", &format!("{extra} impl Node {{"))]);
        let [translate, build] = answer.outcomes(true, [Translate, Build]);
        let read = |bit| (TraceEvent::Read(bit), answer.line_of(READ));
        let wrote = |bytes: &[u8], line| (TraceEvent::Wrote(bytes.into()), answer.line_of(line));
        let (a, b) = (wrote(b"a", WRITE), wrote(b"b", WRITE));
        let expected = [read(0), a, read(1), b.clone(), read(1), b];
        assert_eq!(steps(&translate), expected);
        let leaves = [b"97\n0\n", b"98\n1\n"].map(|leaf| wrote(leaf, "writeln!"));
        assert_eq!(steps(&build), leaves);
    }
}

#[test]
fn a_crash_has_the_students_calls() {
    let answer = Variant::new(&[
        ("*self = Node::Leaf(byte);", "vec![byte].remove(5);"),
        (
            "self.weight.cmp(&other.weight)",
            "self.partial_cmp(other).unwrap()",
        ),
    ]);
    let [load, build] = answer.outcomes(true, [Load, Build]);
    let expected = [
        ("insert", answer.line_of("remove(5)")),
        ("insert", answer.line_of("insert(rest, byte)")),
        ("load", answer.line_of("root.insert(")),
    ];
    assert_eq!(calls(&load), expected);

    assert!(build.outcome.ending == Ending::Crashed(CrashKind::StackOverflow));
    let overflow = calls(&build);
    assert_eq!(overflow.len(), 30);
    assert!(overflow[1..3].contains(&("cmp", answer.line_of("self.partial_cmp"))));
    assert!(overflow[1..3].contains(&("partial_cmp", answer.line_of("Some(self.cmp"))));
    assert_eq!(overflow[1..28], overflow[3..]);
}

#[test]
fn a_hang_shows_its_loop_and_whether_it_was_printing() {
    let spin = format!("{SPIN} Node::Empty.insert(b\"\", 0); }} {READ}");
    let print = format!("{SPIN} io::stderr().write_all(b\"again and again\")?; }} self.root.write");
    let answer = Variant::new(&[(READ, &spin), ("self.root.write", &print)]);
    let [spinning] = answer.outcomes(true, [Translate]);
    assert!(spinning.outcome.ending == Ending::Timeout && !spinning.outcome.was_printing);
    assert_eq!(calls(&spinning), [("translate", answer.line_of(READ))]);
    assert_eq!(
        spinning.details.location.unwrap().line,
        answer.line_of(READ)
    );
    let [printing] = answer.outcomes(false, [Load]);
    assert!(printing.outcome.ending == Ending::Timeout && printing.outcome.was_printing);
}

#[test]
fn printing_is_free_however_it_is_spelt() {
    let ways = "std::dbg!(&big); dbg!(&big); ::std::println!(\"{big:?}\"); eprint!(\"{big:?}\"); \
                writeln!(io::stdout(), \"{big:?}\")?; writeln!(io::stderr(), \"{big:?}\")?;";
    let flood = format!("let big = [0; 5000]; for _ in 0..10_000 {{ {ways} }} {READ}");
    let [ran] = Variant::new(&[(READ, &flood)]).outcomes(false, [Translate]);
    assert_eq!(
        (ran.outcome.ending, &*ran.outcome.output),
        (Ending::Returned, &b"abb"[..])
    );
    assert!(ran.outcome.printed.starts_with(b"[src/lib.rs:"));
}

#[test]
fn a_method_that_does_not_fit_costs_only_its_operations() {
    let all = [Build, Load, Translate, Reuse];
    let misfits = |answer: &Variant| answer.outcomes(false, all).each_ref().map(uncallable);

    let private = Variant::new(&[("pub fn translate", "pub(crate) fn translate")]);
    let translate = Some((Method::Translate, Some(private.line_of("fn translate"))));
    assert_eq!(misfits(&private), [None, None, translate, translate]);

    let load = Some((Method::Load, None));
    let renamed = Variant::new(&[("pub fn load", "pub fn read")]);
    assert_eq!(misfits(&renamed), [None, load, load, None]);

    let consuming = Variant::new(&[("pub fn save(&self", "pub fn save(self")]);
    let save = Some((Method::Save, Some(consuming.line_of("fn save"))));
    assert_eq!(misfits(&consuming), [None, None, None, save]);

    let by_value = Variant::new(&[
        ("translate(&self", "translate(self"),
        ("save(&self", "save(&mut self"),
        ("[u64; 256]) -> Self", "[u64; 256]) -> Box<Self>"),
        (
            "Self { root: left.tree }",
            "Box::new(Self { root: left.tree })",
        ),
        ("Self { root: Node::Empty }", "unreachable!()"),
    ]);
    assert_eq!(misfits(&by_value), [None, None, None, translate]);
}
