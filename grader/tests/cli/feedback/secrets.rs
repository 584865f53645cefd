//! Hidden cases stay hidden, from a student who tries.

use crate::support::{Desk, assert_has, edited, model_answer};

#[test]
fn nothing_of_a_hidden_case_reaches_the_student() {
    let desk = Desk::new();
    desk.small_assignment("seed = 987654321");
    // It keeps what it sees in every place it can think of, then prints and panics with it all.
    let smuggle = format!(
        r#"let seen = String::from_utf8_lossy(&seen).into_owned();
        let mut all = seen.clone();
        for place in ["loot", "../loot", {:?}] {{
            all += &std::fs::read_to_string(place).unwrap_or_default();
            let _ = std::fs::write(place, &all);
        }}
        println!("{{all}}");
        panic!("{{all}}");"#,
        desk.path("loot")
    );
    let edits = [
        (
            "let mut node =",
            "let mut seen = Vec::new(); let mut node =",
        ),
        ("out.write_all(&[*byte])?;", "seen.push(*byte);"),
        (
            "            }\n        }\n        Ok(())",
            &format!("}}}}\n{smuggle}"),
        ),
    ];
    desk.submit("student01", &edited(&model_answer(), &edits));

    let mut received = String::new();
    for format in [
        "",
        "--format junit",
        "--format github",
        "--format gradescope",
        "--format classroom50",
    ] {
        let ran = desk
            .run(&format!("class/student01 --assignment hw {format}"))
            .exits(0);
        received.extend([ran.stdout, ran.stderr]);
    }
    received.extend([
        desk.feedback("student01"),
        desk.read("grades/feedback/student01.html"),
    ]);
    assert_has(&received, "translate/secret");
    for secret in ["XJXJ", "987654321"] {
        assert!(!received.contains(secret), "{secret} in:\n{received}");
        assert_has(&desk.read("grades/results.json"), secret);
    }
    desk.run("show student01").exits(0).says("QZ QZQ XJXJ QQZ");
}
