//! Splitting a class, and merging the parts.

use crate::fake::{half_right, right};
use crate::support::Desk;

#[test]
fn merged_shards_equal_a_single_run() {
    let desk = Desk::new();
    desk.fake_assignment("").write("class/empty/notes.md", "");
    for n in 1..=6 {
        let source = if n % 2 == 0 { right() } else { half_right() };
        desk.submit(&format!("student{n:02}"), &source);
    }
    let grade = |args: &str| desk.run(&format!("class --assignment hw {args}")).exits(0);
    grade("--out whole");
    for k in 1..=3 {
        grade(&format!("--shard {k}/3 --out part{k}"));
        assert!(desk.grades(&format!("part{k}")).rows().count() < 7);
    }
    desk.run("report part3 part1 part2")
        .exits(0)
        .says("7 submissions");
    for file in [
        "results.json",
        "grades.csv",
        "index.html",
        "feedback/student01.html",
    ] {
        assert_eq!(
            desk.read(&format!("grades/{file}")),
            desk.read(&format!("whole/{file}")),
            "{file}"
        );
    }

    desk.write(
        "export.csv",
        "Student,ID,SIS Login ID,Huffman coding (7)\nPoints Possible,,,100\nS,1,student01,\n",
    );
    let part = grade("--shard 1/3 --out part1 --gradebook export.csv").says("Merge the parts");
    assert!(!part.stderr.contains("no submission"), "{}", part.stderr);

    desk.run("report part1 part3")
        .exits(2)
        .says("shard 2/3 is missing");
    desk.run("report part1 part1 part2 part3")
        .exits(2)
        .says("given twice");
    desk.run("report whole whole")
        .exits(2)
        .says("name only one");
    desk.run("class --shard 4/3").exits(2).says("K from 1 to N");
    desk.submit("student07", &right());
    grade("--shard 2/3 --out later");
    desk.run("report part1 later part3")
        .exits(2)
        .says("not shards of one class");
    desk.fake_assignment("title = 'Another'");
    grade("--shard 2/3 --out other");
    desk.run("report part1 other part3")
        .exits(2)
        .says("different assignments");
}
