//! What a Java file declares, and which types it refers to.

use std::collections::{BTreeSet, HashSet};
use std::mem;

use crate::languages::tokens::Token::{self, Mark, Word};
use crate::languages::tokens::tokens;

#[derive(Default)]
pub struct JavaOutline {
    /// Empty for the default package.
    pub package: String,
    /// Each as a package, or an outer type, and a name or `*`.
    pub imports: Vec<(String, String)>,
    pub top_level: Vec<String>,
    void_methods: Vec<String>,
}

impl JavaOutline {
    pub fn of(text: &str) -> Self {
        let tokens = tokens(text, super::SYNTAX);
        let mut outline = Self::default();
        let mut depth = 0_usize;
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
                [Word("void"), Word(name), Mark('('), ..] => outline.void_methods.push(name.into()),
                [Mark('{'), ..] => depth += 1,
                [Mark('}'), ..] => depth = depth.saturating_sub(1),
                ref rest if depth == 0 => outline.top_level.extend(declared(rest).map(Into::into)),
                _ => {}
            }
        }
        outline
    }

    pub fn declares(&self, name: &str) -> bool {
        self.top_level.iter().any(|own| own == name)
    }

    pub fn has_method(&self, name: &str) -> bool {
        self.void_methods.iter().any(|own| own == name)
    }
}

/// The name of the type whose declaration `tokens` begin with.
fn declared<'a>(tokens: &[Token<'a>]) -> Option<&'a str> {
    match *tokens {
        [
            Word("class" | "interface" | "enum" | "record"),
            Word(name),
            Mark('{' | '<' | '(') | Word("extends" | "implements" | "permits"),
            ..,
        ] => Some(name),
        _ => None,
    }
}

/// Each word that may name a type of another file, after the words and dots that qualify it.
pub fn mentions(text: &str) -> BTreeSet<(String, &str)> {
    let tokens = tokens(text, super::SYNTAX);
    let mut found = BTreeSet::new();
    let (mut block, mut around) = (JavaBlock::default(), Vec::new());
    for at in 0..tokens.len() {
        match tokens[at] {
            Mark('{') => around.push(mem::take(&mut block)),
            Mark('}') => block = block.closed_into(around.pop().unwrap_or_default()),
            Word(word) if !tokens[..at].ends_with(&[Mark('.')]) => {
                let words = dotted(&tokens[at..]);
                found.extend((1..words.len()).map(|at| (words[..at].join("."), words[at])));
                block.words.insert(word);
                block.types.extend(declared(&tokens[at..]));
            }
            Word(_) | Mark(_) | Token::Text(_) => {}
        }
    }
    let outer = around.into_iter().rev().chain([JavaBlock::default()]);
    let words = outer.fold(block, JavaBlock::closed_into).words;
    found.extend(words.into_iter().map(|word| (String::new(), word)));
    found
}

/// A file, or what stands between two braces.
#[derive(Default)]
struct JavaBlock<'a> {
    words: HashSet<&'a str>,
    types: Vec<&'a str>,
}

impl JavaBlock<'_> {
    /// Passes on the words that do not name one of this block's own types.
    fn closed_into(mut self, mut outer: Self) -> Self {
        for name in self.types {
            self.words.remove(name);
        }
        // Adding the smaller set to the larger keeps deep nesting quick.
        if self.words.len() > outer.words.len() {
            mem::swap(&mut self.words, &mut outer.words);
        }
        outer.words.extend(self.words);
        outer
    }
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
