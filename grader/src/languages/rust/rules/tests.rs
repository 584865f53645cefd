//! What each rule means, on small crates that need not compile.

use crate::model::{Requirement, Rules, SourceFile};

const ANSWER: &str = "pub struct HuffmanCode;";

/// Each place as `file:line`, without `src/lib.rs:`. The files are `src/lib.rs` and `src/a.rs`.
fn places(texts: &[&str], rules: Rules) -> String {
    let file = |(path, text): (&str, &&str)| SourceFile::data(path, path, text.as_bytes());
    let sources = Vec::from_iter(["src/lib.rs", "src/a.rs"].into_iter().zip(texts).map(file));
    let broken = super::broken(&sources, "HuffmanCode", &rules).into_iter();
    let places = Vec::from_iter(broken.map(|one| one.location.to_string()));
    places.join(" ").replace("src/lib.rs:", "")
}

fn lacking(requirement: Requirement, text: &str) -> String {
    let require = vec![requirement];
    places(
        &[text],
        Rules {
            require,
            ..Rules::default()
        },
    )
}

fn using(word: &str, texts: &[&str]) -> String {
    let forbid = vec![word.into()];
    places(
        texts,
        Rules {
            forbid,
            ..Rules::default()
        },
    )
}

#[track_caller]
fn assert_decides(requirement: Requirement, met: &[&str], broken: &[&str]) {
    for (texts, expected) in [(met, ""), (broken, "1")] {
        for text in texts {
            let whole = match text.contains("struct HuffmanCode") {
                true => text.to_string(),
                false => format!("{ANSWER} {text}"),
            };
            assert!(syn::parse_file(&whole).is_ok(), "{text}");
            assert_eq!(lacking(requirement, &whole), expected, "{text}");
        }
    }
}

#[test]
fn a_queue_must_be_used_and_not_only_imported() {
    assert_decides(
        Requirement::PriorityQueue,
        &[
            "use huffman_support::*; fn f() { PriorityQueue::new(); }",
            "use std::collections::BinaryHeap as Heap; fn f() { let h: Heap<_> = a.collect(); }",
            "struct PriorityQueue(std::collections::BinaryHeap<u8>);",
            "fn f() { dbg!(PriorityQueue::new()); }",
            "macro_rules! queue { () => { PriorityQueue::new() } }",
            "include!(\"more.in\");",
        ],
        &[
            "use huffman_support::PriorityQueue; // PriorityQueue::new()",
            "const S: &str = \"BinaryHeap::new()\";",
            "struct PriorityQueue; fn f() { PriorityQueue::new(); }",
            "#[cfg(test)] mod tests { fn f() { PriorityQueue::new(); } }",
        ],
    );
}

#[test]
fn a_tree_is_linked_by_references_or_by_indexes() {
    assert_decides(
        Requirement::Tree,
        &[
            "enum Node { Leaf(u8), Branch(Box<[Node; 2]>) }",
            "type Link = Option<Rc<RefCell<Node>>>; struct Node { a: Link, b: Link }",
            "struct Node<'a>(Option<&'a Self>);",
            "pub struct HuffmanCode { below: Vec<HuffmanCode> }",
            "trait Tree {} struct Branch(Box<dyn Tree>);",
            "struct Id(u32); enum Node { Leaf(u8), Branch(Id, Id) }",
            "struct Node { up: Option<usize>, bit: bool }",
            "pub struct HuffmanCode { arena: Vec<[i16; 2]> }",
            "pub struct HuffmanCode { left: Vec<u8>, right: Vec<u8> }",
            "fn f() { struct Local(Option<Box<Local>>); }",
        ],
        &[
            "pub struct HuffmanCode { text: String }",
            "pub struct HuffmanCode { table: HashMap<String, u8>, longest: usize }",
            "pub struct HuffmanCode { rows: Vec<(usize, String)>, counts: [u64; 256] }",
            "struct Row { symbol: u8, path: Vec<bool> } type Result<T> = io::Result<T>;",
            "#[cfg(test)] struct Node(Box<Node>);",
        ],
    );
}

#[test]
fn recursion_is_a_function_that_may_reach_itself() {
    assert_decides(
        Requirement::Recursion,
        &[
            "fn walk() { walk() }",
            "fn a() { m::b() } mod m { fn b() { super::a() } }",
            "fn outer() { fn inner() { list.map(inner) } }",
            "struct Node { left: Box<Node> } impl Node { fn size(&self) { self.left.size() } }",
            "struct Node; impl Node { fn walk(&self) { assert!(Self::walk(x)) } }",
            "struct Node(Box<Node>); impl Display for Node { fn fmt() { write!(f, \"{}\", self.0) } }",
            "fn walk() { again!() } macro_rules! again { () => { walk() } }",
        ],
        &[
            "fn a() { b() } fn b() {}",
            "struct Node; impl Node { fn new() { Vec::new() } } impl HuffmanCode { fn new() { Node::new() } }",
            "type Weight = u64; struct Node { weight: Weight }
             impl Ord for Node { fn cmp(&self, other: &Self) { self.weight.cmp(&other.weight) } }
             impl PartialOrd for Node { fn partial_cmp(&self, other: &Self) { self.cmp(other) } }",
            "struct Heap { items: Vec<Heap> } impl Heap { fn len(&self) { self.items.len() } }",
            "#[test] fn walk() { walk() }",
        ],
    );
}

#[test]
fn only_the_fields_of_the_answer_must_be_private() {
    let text =
        "pub struct HuffmanCode {\na: u8,\npub b: u8,\npub(crate) c: u8 }\nstruct Node(pub u8);";
    assert_eq!(lacking(Requirement::PrivateFields, text), "3 4");
}

#[test]
fn a_comment_may_be_of_any_kind_above_a_function_or_at_its_start() {
    let text = "//! About the crate, é.
        fn bare() { \"// no comment\"; } // About that line.
        fn also_bare() {}
        /// Documented.
        fn a() {}
        /* Above an attribute. */ #[inline]
        pub fn b() {}
        fn c() { // At the start.
        }
        impl Ord for Node { fn cmp() {} }
        impl Node { fn late() { 1; /* Too late. */ } }
        #[test] fn test() {}";
    assert_eq!(lacking(Requirement::Comments, text), "2 3 11");
}

#[test]
fn a_forbidden_word_counts_only_where_the_code_means_it() {
    for (word, text, expected) in [
        (
            "break",
            "fn f() { // break\n\"break\";\nbreak; break }",
            "3",
        ),
        ("break", "fn f() { assert!(loop { break true }) }", "1"),
        ("break", "#[cfg(windows)] fn f() { break }", ""),
        ("for", "impl A for B {}\nfn f() { for a in b {} }", "2"),
        (
            "unsafe",
            "unsafe fn f() {\nunsafe {} }\n#[test] fn t() { unsafe {} }",
            "1 2",
        ),
        ("lambda", "fn f() { a.map(|x| x) }", "1"),
        (
            "HashMap",
            "use std::collections::HashMap as M;\nfn f(a: M) {\nM::new() }",
            "2 3",
        ),
        ("HashMap", "struct HashMap; fn f(a: HashMap) {}", ""),
        (
            "process::exit",
            "use std::process::{self};\nfn f() { process::exit(0) }",
            "2",
        ),
        (
            "sort",
            "fn f() { a\n.sort();\nlet sort = b.sort; sort }",
            "2",
        ),
        (
            "sort",
            "impl Node { fn sort(&self) {} } fn f() { a.sort() }",
            "",
        ),
        ("println!", "fn f() { println!() }", "1"),
        ("StringBuilder", "fn f() { String::new() }", ""),
    ] {
        assert!(syn::parse_file(text).is_ok(), "{text}");
        assert_eq!(using(word, &[text]), expected, "{text}");
    }
}

#[test]
fn a_file_breaks_rules_only_if_it_is_part_of_the_crate() {
    let module = "fn f() { break }";
    assert_eq!(using("break", &["mod a;", module]), "src/a.rs:1");
    assert_eq!(
        using("break", &["#[path = \"a.rs\"] mod b;", module]),
        "src/a.rs:1"
    );
    assert_eq!(using("break", &["#[cfg(test)] mod a;", module]), "");
}

#[test]
fn what_cannot_be_parsed_breaks_nothing() {
    let rules = Rules {
        require: vec![Requirement::Tree, Requirement::Recursion],
        ..Rules::default()
    };
    assert_eq!(places(&[ANSWER, ""], rules.clone()), "1 1");
    assert_eq!(places(&[ANSWER, "fn f(async: u8) {"], rules), "");
}
