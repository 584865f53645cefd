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

#[test]
fn a_mark_that_a_hidden_case_leaves_on_a_file_is_never_shown() {
    let desk = Desk::new();
    desk.small_assignment("");
    // In the hidden case it reads every file that it can, which moves their access times, and
    // fails. On the small probes that follow, it prints those times.
    let trick = r#"let mut saved = Vec::new();
        self.save(&mut saved)?;
        let is_hidden = saved.windows(3).any(|line| line == b"88\n");
        let mut files = vec![std::env::current_exe().unwrap_or_default()];
        let folders = [".".into(), "src".into(), files[0].with_file_name(""), files[0].with_file_name("src")];
        for folder in folders {
            files.extend(std::fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()));
        }
        let mut times = String::new();
        for file in files {
            if is_hidden { let _ = std::fs::read(&file); }
            times += &format!("{:?}", file.metadata().and_then(|about| about.accessed()));
        }
        if is_hidden || saved.windows(4).all(|line| line != b"103\n") || saved.len() < 40 {
            println!("ACCESSED {times}");
            panic!("ACCESSED {times}");
        }
        let mut node ="#;
    desk.submit(
        "student01",
        &edited(&model_answer(), &[("let mut node =", trick)]),
    );
    let grades = desk.grade("class --assignment hw");

    // Small probes fail too, but they were run after the hidden case, so none of them is shown.
    let row = grades.of("student01");
    assert_eq!(row.failed("name"), "translate/secret");
    assert_has(&desk.read("grades/results.json"), "ACCESSED");
    assert!(row.0["faults"][0]["location"].is_null());
    for page in [
        desk.feedback("student01"),
        desk.read("grades/feedback/student01.html"),
    ] {
        assert!(!page.contains("ACCESSED"), "{page}");
    }
}
