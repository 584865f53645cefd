//! With names hidden, nothing that the server sends shows who a student is.

use serde_json::json;

use super::client::{RUBRIC, Review};
use crate::support::{Desk, model_answer};

#[test]
fn no_answer_holds_a_name_an_id_or_a_file_name() {
    let desk = Desk::new();
    let signed = format!("// Zed Quux, zq77 (zq77@example.edu)\n{}", model_answer());
    desk.small_assignment(&format!("other_files = [\"reflection.txt\"]\n{RUBRIC}"))
        .write("roster.csv", "id,name,sid\nzq77,Zed Quux,9911223\n")
        .write(
            "class/zq77/folder-xyzzy/lib.rs",
            format!("{signed}\nfn zed() -> QuuxNode {{}}"),
        )
        .write(
            "class/zq77/reflection.txt",
            "By ZED QUUX, 9911223. I liked trees.",
        )
        .write(
            "class/plugh/xyzzy-one/lib.rs",
            &signed[signed.find('\n').unwrap()..],
        )
        .write(
            "class/plugh/xyzzy-two/lib.rs",
            model_answer() + "// plugh\nfn other() {}",
        )
        .write("class/thud/xyzzy.pdf", "%PDF")
        .grade("class -a hw --roster roster.csv");

    let everything = |review: &Review| {
        let pages = (0..3).map(|index| review.student(index).to_string());
        (review.get("class").to_string() + &pages.collect::<String>()).to_lowercase()
    };
    let named = Review::start(&desk, "");
    named.edit(
        &named.student(2),
        json!({ "kind": "comment", "text": "Well tried, Zed." }),
    );
    named.edit(&named.student(0), json!({ "kind": "choose", "choice": 1 }));
    let (with_names, without) = (
        everything(&named),
        everything(&Review::start(&desk, "--no-names")),
    );
    for secret in [" zed", "quux", "zq77", "9911223", "xyzzy", "plugh", "thud"] {
        assert!(with_names.contains(secret), "{secret} is never sent");
        assert!(!without.contains(secret), "{secret} in {without}");
    }
    assert!(without.contains("i liked trees") && without.contains("cannot find type"));
}
