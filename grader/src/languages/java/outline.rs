//! What a Java file declares, and which types it refers to.

use std::collections::BTreeSet;

use crate::languages::tokens::Token::{self, Mark, Word};
use crate::languages::tokens::tokens;

#[derive(Default)]
pub struct JavaOutline {
    /// Empty for the default package.
    pub package: String,
    /// Each as a package, or an outer type, and a name or `*`.
    pub imports: Vec<(String, String)>,
    pub top_level: Vec<String>,
    pub public: Option<String>,
    pub nested: Vec<String>,
    pub has_methods: bool,
}

impl JavaOutline {
    pub fn of(text: &str) -> Self {
        let tokens = tokens(text, super::SYNTAX);
        let declares = |name| {
            tokens
                .windows(3)
                .any(|three| three == [Word("void"), Word(name), Mark('(')])
        };
        let mut outline = Self {
            has_methods: declares("save") && declares("translate"),
            ..Self::default()
        };
        let (mut depth, mut public) = (0_usize, false);
        for at in 0..tokens.len() {
            match tokens[at..] {
                [Word("package"), ref rest @ ..] if depth == 0 => {
                    outline.package = dotted(rest).join(".")
                }
                [Word("import"), Word("static"), ..] => {}
                [Word("import"), ref rest @ ..] => {
                    if let Some((name, outer)) = dotted(rest).split_last() {
                        outline.imports.push((outer.join("."), (*name).into()));
                    }
                }
                [Word("public"), ..] => public = true,
                [
                    Word("class" | "interface" | "enum" | "record"),
                    Word(name),
                    Mark('{' | '<' | '(') | Word("extends" | "implements" | "permits"),
                    ..,
                ] => {
                    let types = if depth == 0 {
                        &mut outline.top_level
                    } else {
                        &mut outline.nested
                    };
                    types.push(name.into());
                    if depth == 0 && public {
                        outline.public = Some(name.into());
                    }
                }
                [Mark('{'), ..] => depth += 1,
                [Mark('}'), ..] => (depth, public) = (depth.saturating_sub(1), false),
                _ => {}
            }
        }
        outline
    }
}

/// Each word that may be a type's name, after the words and dots that qualify it.
pub fn mentions(text: &str) -> BTreeSet<(String, &str)> {
    let tokens = tokens(text, super::SYNTAX);
    let begins_a_name =
        |at: &usize| matches!(tokens[*at], Word(_)) && !tokens[..*at].ends_with(&[Mark('.')]);
    let names = (0..tokens.len())
        .filter(begins_a_name)
        .map(|at| dotted(&tokens[at..]));
    names
        .flat_map(|words| (0..words.len()).map(move |at| (words[..at].join("."), words[at])))
        .collect()
}

/// The words of the `a.b.C` or `a.b.*` that `tokens` begin with.
fn dotted<'a>(tokens: &[Token<'a>]) -> Vec<&'a str> {
    const LONGEST: usize = 16;
    let mut words = Vec::new();
    for pair in tokens.chunks(2).take(LONGEST) {
        match pair[0] {
            Word(word) => words.push(word),
            Mark('*') => words.push("*"),
            _ => break,
        }
        if pair.get(1) != Some(&Mark('.')) {
            break;
        }
    }
    words
}
