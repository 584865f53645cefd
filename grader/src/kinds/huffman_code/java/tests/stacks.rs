//! Where an answer was when it failed. Each runaway also stops by itself after 20 seconds.

use super::*;

const FOR_A_WHILE: &str =
    "for (long end = System.nanoTime() + 20_000_000_000L; System.nanoTime() < end; )";

fn calls(ran: &Observed) -> Vec<String> {
    let calls = ran.details.stack.iter();
    Vec::from_iter(calls.map(|call| format!("{} {}", call.function, call.location)))
}

#[test]
fn a_crash_and_an_overflow_list_the_students_calls() {
    with_toolchain(|java| {
        let answer = model(&[
            ("import java.io.Print", "package p3; import java.io.Print"),
            ("return new Node(symbol);", "return Help.fail();"),
        ]);
        let helper = "package p3;\nclass Help { static <T> T fail() { throw new Error(); } }";
        let sources = [answer.clone(), source("p3/Other.java", helper)];
        let mut program = java
            .compile(&sources)
            .unwrap()
            .unwrap_or_else(|e| panic!("{e:?}"));
        let at = |name, words| format!("{name} HuffmanCode.java:{}", line_of(&answer, words));
        let expected = [
            "fail p3/Other.java:2".into(),
            at("insert", "fail()"),
            at("insert", "insert(branch.left"),
            at("HuffmanCode", "insert(tree"),
        ];
        assert_eq!(calls(&run(&mut *program, Operation::Load, "ab")), expected);

        let answer = model(&[(
            "writeLeaves(node.left, path + \"0\"",
            "writeLeaves(node, path",
        )]);
        let calls = calls(&run(&mut *compiled(java, &answer), Operation::Load, "ab"));
        let line = line_of(&answer, "writeLeaves(node, path");
        assert_eq!(calls.len(), 30);
        assert_eq!(calls[29], format!("writeLeaves HuffmanCode.java:{line}"));
    });
}

#[test]
fn a_hang_has_its_calls_and_its_trace_and_says_whether_it_was_printing() {
    let slow_text = format!(
        "\nSystem.out.println(\"at \" + new Object() {{ public String toString() {{\n\
         {FOR_A_WHILE} {{}} return \"\"; }} }});"
    );
    let rows = [
        (format!("{FOR_A_WHILE} {{}}"), 1, false),
        (slow_text, 2, true),
    ];
    with_toolchain(|java| {
        for (hang, depth, is_printing) in rows {
            let write = "output.write(node.symbol);";
            let answer = model(&[(write, &format!("{write} {hang}"))]);
            let ran = trace(&mut *compiled(java, &answer), Operation::Translate, "ab");
            assert!(ran.outcome.ending == Ending::Timeout);
            assert_eq!(ran.details.stack.len(), depth, "{:?}", calls(&ran));
            assert_eq!(
                ran.details.stack[0].location.line,
                line_of(&answer, "nanoTime")
            );
            assert_eq!(
                (ran.details.trace.len(), ran.outcome.was_printing),
                (2, is_printing)
            );
        }
    });
}
