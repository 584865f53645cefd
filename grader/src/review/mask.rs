//! Takes a student's name, ids, addresses and file names out of text, for marking without names.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};
use std::ops::Range;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;
use unicode_width::UnicodeWidthChar;

use crate::model::{Decision, SourceFile, Student, Submission};

const HIDDEN: &str = "[hidden]";
/// How many words in a row may spell one name or id.
const MOST_WORDS: usize = 6;
/// What follows one of these, at the start of a line, is a name whether or not we know it.
const LABELS: [&str; 10] = [
    "@author",
    "author:",
    "authors:",
    "name:",
    "student:",
    "student id:",
    "netid:",
    "partner:",
    "written by",
    "created by",
];

/// Hides one student.
pub struct Mask {
    /// Folded, like the words that they are compared with.
    secrets: HashSet<String>,
    /// Each file's name with what stands for it, the longest first.
    files: Vec<(String, String)>,
}

/// Parts of ids that most of the class has, such as `huffman` in `huffman-student01`. They show
/// nobody, and hiding them would spoil the code.
pub fn shared_parts(submissions: &[Submission]) -> HashSet<String> {
    let mut counts: HashMap<String, usize> = HashMap::new();
    for part in submissions.iter().flat_map(|one| parts(&one.student)) {
        *counts.entry(part).or_default() += 1;
    }
    counts.retain(|_, count| *count > 1 && *count * 2 > submissions.len());
    counts.into_keys().collect()
}

/// What the file at `index` is called when names are hidden.
pub fn file_label(index: usize, file: &SourceFile) -> String {
    let extension = file.path.rsplit_once('.').map_or("", |(_, end)| end);
    format!("file{}.{extension}", index + 1)
}

impl Mask {
    pub fn new(submission: &Submission, shared: &HashSet<String>) -> Self {
        let mut secrets = &parts(&submission.student) - shared;
        secrets.extend(identifiers(&submission.student).map(fold));
        // A shorter one cannot be told from the code's own numbers and variables.
        secrets.retain(|secret| {
            let is_number = secret.bytes().all(|byte| byte.is_ascii_digit());
            secret.len() > if is_number { 2 } else { 1 }
        });

        let fixed = (submission.marks.iter()).filter_map(|one| match &one.mark.decision {
            Decision::Source(answer) => Some(&answer.sources),
            _ => None,
        });
        let answers = std::iter::once(&submission.sources)
            .chain(submission.handed_in.iter().map(|work| &work.sources))
            .chain(submission.choices.iter().map(|answer| &answer.sources))
            .chain(fixed);
        let mut files = Vec::new();
        for (index, file) in answers.flat_map(|sources| sources.iter().enumerate()) {
            let label = file_label(index, file);
            files.extend([&file.origin, &file.path].map(|name| (name.clone(), label.clone())));
        }
        files.retain(|(name, _)| !name.is_empty());
        files.sort_by_key(|(name, _)| Reverse(name.len()));
        Self { secrets, files }
    }

    /// Keeps every line on its line.
    pub fn hide(&self, text: &str) -> String {
        let replace = |text: String, (name, label): &(String, String)| text.replace(name, label);
        let text = self.files.iter().fold(text.to_owned(), replace);
        let line = |line| self.without_secrets(&without_addresses(&without_signature(line)));
        Vec::from_iter(text.split('\n').map(line)).join("\n")
    }

    fn without_secrets(&self, line: &str) -> String {
        let words = words(line);
        let folded: Vec<_> = words.iter().map(|word| fold(&line[word.clone()])).collect();
        let is_secret = |run: &[String]| {
            // Canvas writes a name as one word, with the family name first.
            let (given, family) = run.split_at(run.len() - 1);
            self.secrets.contains(&run.concat())
                || self.secrets.contains(&(family.concat() + &given.concat()))
        };
        let (mut shown, mut copied, mut first) = (String::new(), 0, 0);
        while first < words.len() {
            let mut ends = (first + 1..=words.len().min(first + MOST_WORDS)).rev();
            match ends.find(|&end| is_secret(&folded[first..end])) {
                Some(end) => {
                    shown.extend([&line[copied..words[first].start], HIDDEN]);
                    (copied, first) = (words[end - 1].end, end);
                }
                None => first += 1,
            }
        }
        shown + &line[copied..]
    }
}

fn identifiers(student: &Student) -> impl Iterator<Item = &str> {
    let names = (student.members.iter().map(|member| &member.name)).chain([&student.name]);
    // Of an address, only the part before the `@` is the student's own.
    let ids = student.identifiers().filter_map(|id| id.split('@').next());
    ids.chain(names.filter_map(Option::as_deref))
}

fn parts(student: &Student) -> HashSet<String> {
    let parts = identifiers(student).flat_map(|all| all.split(|c| !is_in_word(c)));
    parts.map(fold).collect()
}

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || is_combining_mark(c)
}

/// Only the letters and digits, without case or accents.
fn fold(text: &str) -> String {
    let kept = text.nfd().filter(|c| c.is_alphanumeric());
    kept.flat_map(char::to_lowercase).collect()
}

/// `nodeCount2` is three words. In scripts that have no spaces, each character is one.
fn words(line: &str) -> Vec<Range<usize>> {
    let mut words: Vec<Range<usize>> = Vec::new();
    let mut before = ' ';
    for (start, c) in line.char_indices() {
        let goes_on = is_in_word(before)
            && before.is_numeric() == c.is_numeric()
            && !(before.is_lowercase() && c.is_uppercase())
            && [before, c].iter().all(|c| c.width() != Some(2));
        match words.last_mut() {
            _ if !is_in_word(c) => {}
            Some(word) if goes_on => word.end = start + c.len_utf8(),
            _ => words.push(start..start + c.len_utf8()),
        }
        before = c;
    }
    words
}

/// Hides what follows a label such as `Name:`, but not a field such as `name: String`.
fn without_signature(line: &str) -> String {
    let words = line.trim_start_matches(|c: char| c.is_whitespace() || "/*#!+-".contains(c));
    let start = line.len() - words.len();
    let is_prose =
        line[..start].contains(['/', '*', '#']) || !words.starts_with(char::is_lowercase);
    let begins =
        |label: &&&str| (words.get(..label.len())).is_some_and(|w| w.eq_ignore_ascii_case(label));
    match LABELS.iter().find(begins).filter(|_| is_prose) {
        Some(label) => {
            let comment_end = if line.contains("*/") { " */" } else { "" };
            format!("{} {HIDDEN}{comment_end}", &line[..start + label.len()])
        }
        None => line.to_owned(),
    }
}

fn without_addresses(line: &str) -> String {
    let is_gap = |c: char| !is_in_word(c) && !"@._+-".contains(c);
    let piece = |piece: &str| {
        let word = piece.trim_end_matches(is_gap);
        match word.split_once('@') {
            Some((mailbox, host))
                if !mailbox.is_empty() && host.contains('.') && !host.contains("..") =>
            {
                format!("{HIDDEN}{}", &piece[word.len()..])
            }
            _ => piece.to_owned(),
        }
    };
    line.split_inclusive(is_gap).map(piece).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Member;
    use crate::report::tests::sample::right;

    #[test]
    fn a_student_is_hidden_however_they_are_spelled_and_the_code_is_left_alone() {
        let mut class = ["huffman-s01", "huffman-s02", "huffman-s03"].map(right);
        class[0].student.name = Some("Élève Anne".into());
        class[0].student.members = ["lastfirst", "学生"]
            .map(|name| Member {
                name: Some(name.into()),
                sid: Some("2201234".into()),
                email: Some("box7@example.edu".into()),
                ..Member::default()
            })
            .into();
        let mask = Mask::new(&class[0], &shared_parts(&class));
        for (text, shown) in [
            ("// ELEVE, anne\n", "// [hidden]\n"),
            (
                "class AnneNode { int s01_x; }",
                "class [hidden]Node { int [hidden]_x; }",
            ),
            (
                "// First Last (2201234), box7",
                "// [hidden] ([hidden]), [hidden]",
            ),
            ("// 作者学生写", "// 作者[hidden]写"),
            ("<other@example.org>", "<[hidden]>"),
            ("/** @author Unknown */", "/** @author [hidden] */"),
            ("Name: Unknown", "Name: [hidden]"),
            ("error at p3/lib-2.rs:4", "error at file1.rs:4"),
        ] {
            assert_eq!(mask.hide(text), shown);
        }
        let code = "class HuffmanCode(Scanner in) {\n    name: String, n@1..=9\n}";
        assert_eq!(mask.hide(code), code);
    }
}
