//! How an answer's methods are called.

use huffman_judge::{Method, Outcome};

use super::*;
use crate::kinds::huffman_code::details::TraceEvent;

const TEXT: &str = "go go gophers";

/// The model answer with a `translate` that takes a `Scanner`.
fn with_scanner(has_next: &str, next: &str) -> SourceFile {
    model(&[
        ("BitInputStream input", "Scanner input"),
        ("input.hasNextBit()", has_next),
        ("input.nextBit()", next),
    ])
}

/// Each step as `r0:53` or `wa:57`.
fn steps(ran: &Observed) -> String {
    let shown = ran.details.trace.iter().map(|step| {
        let line = step.location.as_ref().unwrap().line;
        match &step.event {
            TraceEvent::Read(bit) => format!("r{bit}:{line}"),
            TraceEvent::Wrote(bytes) => format!("w{}:{line}", bytes.escape_ascii()),
        }
    });
    Vec::from_iter(shown).join(" ")
}

#[test]
fn reuse_saves_translates_twice_and_saves_again() {
    with_toolchain(|java| {
        // Its code differs from ours, and it closes each stream that it is given.
        let own_ties = model(&[
            ("left.tree(), right.tree()", "right.tree(), left.tree()"),
            (
                "(root, \"\", output);",
                "(root, \"\", output); output.close();",
            ),
        ]);
        let on_lines = with_scanner("input.hasNextLine()", "Integer.parseInt(input.nextLine())");
        for answer in [own_ties, on_lines] {
            let program = &mut *compiled(java, &answer);
            let saved = run(program, Operation::Build, TEXT).outcome.output;
            let reused = run(program, Operation::Reuse, TEXT);
            assert_eq!(reused.outcome.ending, Ending::Returned);
            assert_eq!(
                reused.outcome.earlier,
                [&saved, TEXT.as_bytes(), TEXT.as_bytes()]
            );
            assert_eq!(reused.outcome.output, saved);
            assert_eq!(
                (reused.details.trace, reused.details.stack),
                (vec![], vec![])
            );
        }

        let spent = model(&[
            ("final Node root", "Node root"),
            (
                "Node node = root;",
                "Node node = root, root = node; this.root = null;",
            ),
        ]);
        let reused = run(&mut *compiled(java, &spent), Operation::Reuse, TEXT);
        assert!(matches!(reused.outcome.ending, Ending::Crashed(_)));
        assert_eq!(reused.outcome.earlier.len(), 2);

        let silent = model(&[("output.println(path);", "")]);
        let program = &mut *compiled(java, &silent);
        assert_eq!(
            run(program, Operation::Reuse, "ab").outcome.earlier.len(),
            0
        );
        assert_eq!(
            run(program, Operation::Translate, TEXT).outcome.output,
            TEXT.as_bytes()
        );
    });
}

#[test]
fn a_scanner_may_be_read_as_any_client_would_fill_it() {
    let whole_line = model(&[
        ("BitInputStream input", "Scanner input"),
        (
            "while (input.hasNextBit())",
            "for (char bit : input.nextLine().toCharArray())",
        ),
        ("input.nextBit() == 0", "bit == '0'"),
    ]);
    let answers = [
        whole_line,
        with_scanner("input.hasNextInt()", "input.nextInt()"),
        with_scanner(
            "input.useDelimiter(\"\").hasNext()",
            "input.next().charAt(0) - '0'",
        ),
        with_scanner("input.hasNextLine()", "input.nextLine().charAt(0) - '0'"),
        with_scanner("input.reset().hasNextInt()", "input.nextInt()"),
    ];
    with_toolchain(|java| {
        for answer in answers {
            let program = &mut *compiled(java, &answer);
            for text in [TEXT, "ab"] {
                let ran = run(program, Operation::Translate, text);
                assert_eq!(ran.outcome.ending, Ending::Returned);
                assert_eq!(ran.outcome.output, text.as_bytes(), "{}", answer.text);
            }
        }
        // Wrong in both forms. What is shown is its mistake, not ours in choosing a form.
        let mut drops_last =
            with_scanner("input.hasNextLine()", "Integer.parseInt(input.nextLine())");
        drops_last.text =
            (drops_last.text).replace("output.write", "if (input.hasNext()) output.write");
        let ran = run(
            &mut *compiled(java, &drops_last),
            Operation::Translate,
            TEXT,
        );
        assert_eq!(ran.outcome.output, b"go go gopher");
    });
}

#[test]
fn a_trace_gives_the_line_of_each_bit_and_byte() {
    let in_package = (
        "import java.io.Print",
        "package edu.p3; import java.io.Print",
    );
    let answers = [model(&[]), model(&[in_package])];
    with_toolchain(|java| {
        for answer in answers {
            let [read, write, symbol, path] = [
                "? node.left",
                "output.write",
                "println(node",
                "println(path)",
            ]
            .map(|words| line_of(&answer, words));
            let program = &mut *compiled(java, &answer);
            assert_eq!(
                steps(&trace(program, Operation::Translate, "aab")),
                format!("r1:{read} wa:{write} r1:{read} wa:{write} r0:{read} wb:{write}")
            );
            assert_eq!(
                steps(&trace(program, Operation::Load, "aab")),
                format!("w98\\n:{symbol} w0\\n:{path} w97\\n:{symbol} w1\\n:{path}")
            );
        }
        // A trace that lacked its bits would say that none was read.
        let program = &mut *compiled(java, &with_scanner("input.hasNext()", "input.nextInt()"));
        let ran = trace(program, Operation::Translate, "aab");
        assert_eq!(
            (ran.outcome.output, ran.details.trace),
            (b"aab".into(), vec![])
        );
        assert_eq!(
            trace(program, Operation::Load, "aab").details.trace.len(),
            4
        );
    });
}

#[test]
fn a_member_that_cannot_be_called_fails_only_the_operations_that_call_it() {
    use Operation::{Build, Load, Reuse, Translate};
    let rows = [
        (
            "public void save",
            "private void save",
            Method::Save,
            true,
            &[Build, Load, Reuse][..],
        ),
        (
            "void translate",
            "void decode",
            Method::Translate,
            false,
            &[Translate, Reuse],
        ),
        (
            "int[] counts",
            "Integer[] counts",
            Method::FromCounts,
            true,
            &[Build, Reuse],
        ),
        (
            "(Scanner input)",
            "(Scanner input, int n)",
            Method::Load,
            true,
            &[Load, Translate],
        ),
    ];
    with_toolchain(|java| {
        for (old, new, method, is_declared, failing) in rows {
            let answer = model(&[(old, new)]);
            let program = &mut *compiled(java, &answer);
            for operation in Operation::ALL {
                let Observed {
                    outcome: Outcome { ending, .. },
                    details,
                } = run(program, operation, TEXT);
                if !failing.contains(&operation) {
                    assert_eq!(ending, Ending::Returned, "{new} {operation:?}");
                    continue;
                }
                assert_eq!(ending, Ending::Uncallable(method), "{new} {operation:?}");
                assert!(details.message.contains(old), "{}", details.message);
                let line = is_declared.then(|| line_of(&answer, new));
                assert_eq!(details.location.map(|at| at.line), line);
            }
        }
        let no_use = model(&[("public void", "private void")]);
        let failure = java.compile(&[no_use]).unwrap().err().unwrap();
        assert!(failure.explanation.unwrap().contains("public void save("));
    });
}

#[test]
fn counts_that_the_driver_cannot_pass_are_our_error() {
    with_toolchain(|java| {
        let case = &Case::from_counts("huge", &[1 << 40; 256]);
        let operation = Operation::Build;
        let ran = compiled(java, &model(&[])).run(&Check { operation, case }, &rubric().limits());
        assert!(format!("{:#}", ran.unwrap_err()).contains("overflow"));
    });
}
