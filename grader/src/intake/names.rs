//! What a file's name says about it.

use std::fmt::Display;

use unicode_normalization::UnicodeNormalization;

const ARCHIVES: [&str; 4] = ["zip", "tar", "tgz", "gz"];

/// What students hand in by mistake.
const MISTAKES: [&str; 17] = [
    "pdf", "doc", "docx", "odt", "rtf", "pages", "png", "jpg", "jpeg", "class", "jar", "rar", "7z",
    "xz", "bz2", "zst", "exe",
];

/// What is no archive whatever it begins with, and so need not be opened.
const DATA: [&str; 21] = [
    "md", "toml", "lock", "json", "yml", "yaml", "xml", "csv", "code", "short", "class", "png",
    "jpg", "jpeg", "doc", "docx", "odt", "pages", "xlsx", "pptx", "iml",
];

/// The words in the names that students give to parts and copies of their work.
const PART_WORDS: [&str; 30] = [
    "assignment",
    "backup",
    "bak",
    "bin",
    "cases",
    "code",
    "coding",
    "copy",
    "doc",
    "docs",
    "draft",
    "examples",
    "final",
    "homework",
    "huffman",
    "hw",
    "lib",
    "main",
    "my",
    "new",
    "node",
    "old",
    "out",
    "project",
    "source",
    "src",
    "support",
    "tests",
    "tree",
    "v",
];

const BACKUP_WORDS: [&str; 6] = ["backup", "bak", "copy", "draft", "old", "original"];

const CLASS_WORDS: [&str; 7] = [
    "class",
    "gradebook",
    "download",
    "downloads",
    "export",
    "students",
    "submissions",
];

/// One spelling for names that a case-insensitive, normalising file system takes as the same.
pub fn fold(name: &str) -> String {
    if name.is_ascii() {
        return name.to_ascii_lowercase();
    }
    let once = name.nfkd().collect::<String>().to_lowercase();
    once.to_uppercase().to_lowercase().nfkc().collect()
}

/// A name without what platforms and editors add: `Lib-2.RS.txt` and `lib (1).rs` are `lib.rs`.
pub fn tidy(name: &str) -> String {
    let name = fold(name);
    let mut pieces: Vec<_> = name.split('.').map(without_copy_number).collect();
    if pieces.len() > 2 && pieces.last() == Some(&"txt") {
        pieces.pop();
    }
    pieces.join(".")
}

fn without_copy_number(piece: &str) -> &str {
    let number = match piece.strip_suffix(')') {
        Some(rest) => rest.rsplit_once('('),
        None => piece.rsplit_once('-'),
    };
    match number {
        Some((rest, number)) if is_number(number) && number.len() <= 3 => {
            without_copy_number(rest.trim_end())
        }
        _ => piece.trim(),
    }
}

pub fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The ending of the tidied name, which is empty if there is none.
pub fn ending(name: &str) -> String {
    tidy(name)
        .rsplit_once('.')
        .map_or("", |(_, ending)| ending)
        .to_owned()
}

/// A file's name without the endings that say what it is: `a.b.tar.gz` is `a.b`.
pub fn stem<'a>(name: &'a str, source_endings: &[&str]) -> &'a str {
    let Some((rest, last)) = name.rsplit_once('.').filter(|(rest, _)| !rest.is_empty()) else {
        return name;
    };
    let known = [source_endings, &ARCHIVES, &MISTAKES, &["txt"]].concat();
    match known.contains(&tidy(last).as_str()) {
        true => stem(rest, source_endings),
        false => name,
    }
}

pub fn is_archive(name: &str) -> bool {
    ARCHIVES.contains(&ending(name).as_str())
}

pub fn is_mistake(name: &str) -> bool {
    MISTAKES.contains(&ending(name).as_str())
}

pub fn is_data(name: &str) -> bool {
    DATA.contains(&ending(name).as_str())
}

/// What an operating system or git leaves about.
pub fn is_system_file(name: &str) -> bool {
    name.starts_with("._")
        || matches!(
            name,
            "__MACOSX" | ".git" | ".DS_Store" | "Thumbs.db" | "desktop.ini"
        )
}

/// What tools leave in a project. No answer is looked for there.
pub fn is_litter(name: &str) -> bool {
    is_system_file(name) || name.starts_with('.') || matches!(name, "target" | "node_modules")
}

/// Whether a stem such as `src` or `lib_old` names a piece of work, rather than a student.
pub fn is_part(stem: &str, more_words: &[&str]) -> bool {
    let stem = fold(stem);
    let mut words = words(&stem).filter(|word| !is_number(word)).peekable();
    words.peek().is_some()
        && words.all(|word| is_among(word, &PART_WORDS) || is_among(word, more_words))
}

/// Whether `name` is that of a spare copy, such as `backup`, or `hw3 2` beside `hw3`.
pub fn is_backup(name: &str, others: &[&str]) -> bool {
    let is_longer = |other: &&str| {
        let rest = name.strip_prefix(*other).unwrap_or_default();
        rest.starts_with(|c: char| !c.is_alphanumeric())
    };
    others.iter().any(is_longer) || words(&fold(name)).any(|word| is_among(word, &BACKUP_WORDS))
}

/// `A` for a folder or archive called `sectionA`, `Section A` or `section-A.zip`.
pub fn section(name: &str) -> Option<&str> {
    let (word, rest) = stem(name, &[]).split_at_checked("section".len())?;
    let rest = rest.trim_start_matches([' ', '-', '_', '.']);
    let is_short = (1..=4).contains(&rest.len()) && rest.chars().all(char::is_alphanumeric);
    (word.eq_ignore_ascii_case("section") && is_short && !name.starts_with("sections"))
        .then_some(rest)
}

/// Whether a name such as `hw3-export` suggests a class.
pub fn is_class(name: &str) -> bool {
    words(&fold(name)).any(|word| is_among(word, &CLASS_WORDS))
}

/// Whether a name such as `late` suggests work that came after the rest of its class.
pub fn is_for_late_work(name: &str) -> bool {
    words(&fold(name)).any(|word| is_among(word, &["late", "resubmissions", "resubmitted"]))
}

/// Whether a name such as `hw3-submissions` leaves no doubt that it holds many people's work.
pub fn is_for_many(name: &str) -> bool {
    let name = fold(name);
    name == "class" || words(&name).any(|word| is_among(word, &["students", "submissions"]))
}

fn words(name: &str) -> impl Iterator<Item = &str> {
    name.split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
}

fn is_among(word: &str, known: &[&str]) -> bool {
    known.contains(&word) || known.contains(&word.trim_end_matches(|c: char| c.is_ascii_digit()))
}

/// The first few of `items`, for a message.
pub fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    let mut items = items.into_iter();
    let shown: Vec<_> = items
        .by_ref()
        .take(8)
        .map(|item| quoted(&item.to_string()))
        .collect();
    match items.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

/// A name for a message: on one line, and no longer than a path has reason to be.
pub fn quoted(name: &str) -> String {
    let end = name.floor_char_boundary(300);
    let cut = if end < name.len() { "..." } else { "" };
    format!("`{}{cut}`", name[..end].replace(char::is_control, "?"))
}
