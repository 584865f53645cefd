//! What is saved stays saved, whatever else happens to the folder at the same time.

use std::thread;

use serde_json::{Value, json};

use super::client::{RUBRIC, Review, class_that_scored_nothing, edit_of, wait_until};
use crate::support::assert_has;

fn comment(text: &str) -> Value {
    json!({ "kind": "comment", "text": text })
}

#[test]
fn two_servers_a_mark_and_a_regrade_at_once_lose_nothing() {
    let desk = class_that_scored_nothing(&["student01", "student02"]);
    let servers = [(); 2].map(|()| Review::start(&desk, ""));
    thread::scope(|scope| {
        for tab in 0..4 {
            let review = &servers[tab % 2];
            scope.spawn(move || {
                let student = review.student(0);
                for number in 0..10 {
                    review.edit(&student, comment(&format!("Tab {tab} says {number}.")));
                }
            });
        }
        scope.spawn(|| {
            desk.run("mark student01 --adjust 1 --reason Typed")
                .exits(0)
        });
        scope.spawn(|| desk.run("class -a hw").exits(0));
    });
    assert_eq!(servers.map(Review::stop), [Some(0); 2]);
    let feedback = desk.feedback("student01");
    assert_eq!(feedback.matches(" says ").count(), 40, "{feedback}");
    assert_has(&feedback, "Reason: Typed");
}

#[test]
fn undoing_takes_back_one_action_and_leaves_later_ones() {
    let desk = class_that_scored_nothing(&["student01", "student02"]);
    let review = Review::start(&desk, "");
    let student = review.student(0);
    let reasons = || {
        let marks = review.student(0)["marks"].as_array().unwrap().clone();
        Vec::from_iter(marks.iter().map(|mark| mark["reason"].as_str().unwrap())).join(" ")
    };
    let undo_first = review.edit(&student, comment("first"));
    review.edit(&student, comment("second"));
    desk.run("mark student01 --adjust 1 --reason third")
        .exits(0);
    let second = &review.student(0)["marks"][1]["id"];
    let undo_removal = review.edit(&student, json!({ "kind": "remove", "mark": second }));
    assert_eq!(reasons(), "first third");
    for _twice in 0..2 {
        review.post("undo", &undo_removal);
        assert_eq!(reasons(), "first second third");
    }
    review.post("undo", &undo_first);
    assert_eq!(reasons(), "second third");
}

#[test]
fn changes_on_disk_reach_the_page_and_the_reports() {
    let desk = class_that_scored_nothing(&["student01", "student02"]);
    let review = Review::start(&desk, "");
    let student = review.student(0);
    review.edit(&student, json!({ "kind": "give", "item": "names" }));
    review.edit(&student, json!({ "kind": "done", "sections": ["quality"] }));
    assert_eq!(review.student(0)["row"]["score"], 8.0);

    desk.fake_assignment(&RUBRIC.replace("-2", "-3"));
    wait_until(|| review.student(0)["row"]["score"] == 7.0);

    let problems = || review.get("class")["problems"].to_string();
    desk.fake_assignment("[[sections");
    wait_until(|| problems().contains("is not valid now"));
    desk.fake_assignment(RUBRIC);
    wait_until(|| problems() == "[]");

    // As after `git pull`.
    desk.write(
        "grades/marks/student02.toml",
        "[[mark]]\ndone = \"quality\"\n",
    );
    wait_until(|| desk.feedback("student02").contains("Score: 10 / 110"));
    assert_eq!(review.get("class")["students"][1]["score"], 10.0);

    let damaged = "[[mark]]\nscore = \n";
    desk.write("grades/marks/student02.toml", damaged);
    let refused = review.post("edit", &edit_of(&review.student(1), comment("Lost?")));
    assert_has(&refused.body, "student02.toml is not a valid mark file");
    assert_eq!(desk.read("grades/marks/student02.toml"), damaged);
    assert_has(&review.get("class")["problems"].to_string(), "line 2");
    assert!(
        !review
            .get("class?anonymous=true")
            .to_string()
            .contains("student02")
    );
}

#[test]
fn a_group_action_says_whom_it_did_not_reach() {
    let desk = class_that_scored_nothing(&["student01", "student02"]);
    let review = Review::start(&desk, "");
    let mut edit = edit_of(&review.student(0), comment("For both"));
    let changed = json!({ "key": review.student(1)["row"]["key"], "work": "other work" });
    edit["targets"].as_array_mut().unwrap().insert(0, changed);
    assert_has(
        &review.post("edit", &edit).body,
        "Not saved for 1 of 2 students",
    );
    assert_eq!(review.student(0)["marks"][0]["reason"], "For both");
    assert_eq!(review.student(1)["marks"], json!([]));
}
