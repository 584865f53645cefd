//! What a Rust file declares, and which other files it names.

use std::collections::BTreeSet;

use crate::languages::rust::SYNTAX;
use crate::languages::tokens::Token::{self, Mark, Text, Word};
use crate::languages::tokens::tokens;

/// A file that another one names.
pub enum Need {
    /// `mod name;`, inside the inline modules `within`, which is a path such as `a/b`.
    Module {
        within: String,
        name: String,
        path: Option<String>,
    },
    /// `include!`, `include_str!` or `include_bytes!`.
    Include { path: String, role: Role },
}

/// What the compiler does with a file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Code,
    Documentation,
    Text,
    Bytes,
}

/// Leaves out what is compiled only for tests.
#[derive(Default)]
pub struct RustOutline {
    pub defines_answer: bool,
    /// Whether a `use` may bring `HuffmanCode` into scope.
    pub imports_answer: bool,
    pub has_methods: bool,
    pub needs: Vec<Need>,
    /// The names of the modules that it declares.
    pub modules: BTreeSet<String>,
    /// The names that it uses as modules, as `node` in `node::Node`.
    pub qualifiers: BTreeSet<String>,
    /// Whether a macro or a `cfg_attr` makes a file's name, so that `needs` may lack some.
    pub computes_names: bool,
}

impl RustOutline {
    pub fn of(text: &str) -> Self {
        let tokens = code_tokens(text);
        let has_method = |name| {
            tokens
                .windows(2)
                .any(|pair| pair == [Word("fn"), Word(name)])
        };
        let is_definition = |three: &[Token]| {
            matches!(
                three,
                [
                    Word("struct" | "enum" | "type" | "union"),
                    Word("HuffmanCode"),
                    Mark('{' | '(' | ';' | '<' | '=')
                ] | [Word("as"), Word("HuffmanCode"), Mark(';' | ',' | '}')]
            )
        };
        let is_import = |statement: &[Token]| {
            let path = statement
                .rsplit(|token| *token == Word("use"))
                .next()
                .filter(|path| path.len() < statement.len());
            path.is_some_and(|path| {
                path.contains(&Word("HuffmanCode"))
                    || (path.contains(&Mark('*'))
                        && !matches!(path[0], Word("std" | "huffman_support")))
            })
        };
        Self {
            imports_answer: tokens.split(|token| *token == Mark(';')).any(is_import),
            defines_answer: tokens.windows(3).any(is_definition),
            has_methods: has_method("from_counts")
                || (has_method("save") && has_method("translate")),
            needs: needs(&tokens),
            qualifiers: tokens.windows(3).filter_map(qualifier).collect(),
            computes_names: tokens.windows(5).any(computes_a_name),
            modules: tokens
                .windows(2)
                .filter_map(|pair| match pair {
                    [Word("mod"), Word(name)] => Some(name.to_string()),
                    _ => None,
                })
                .collect(),
        }
    }
}

fn qualifier(three: &[Token]) -> Option<String> {
    match three {
        [Word(name), Mark(':'), Mark(':')] => Some(name.to_string()),
        _ => None,
    }
}

fn computes_a_name(five: &[Token]) -> bool {
    match five {
        [Word("mod"), Word(name), ..] => name.starts_with('$'),
        [
            Word("include" | "include_str" | "include_bytes"),
            Mark('!'),
            _,
            argument,
            _,
        ] => !matches!(argument, Text(_)),
        [Mark('['), Word("path"), Mark('='), Word(_), _]
        | [Mark(','), Word("path"), Mark('='), Text(_), Mark(')')] => true,
        _ => false,
    }
}

/// The tokens of `text`, without those that are compiled only for tests.
pub fn code_tokens(text: &str) -> Vec<Token<'_>> {
    without_tests(&tokens(text, SYNTAX))
}

fn without_tests<'a>(mut rest: &[Token<'a>]) -> Vec<Token<'a>> {
    let mut kept = Vec::with_capacity(rest.len());
    loop {
        rest = match rest {
            [
                Mark('#'),
                Mark('['),
                Word("cfg"),
                Mark('('),
                Word("test"),
                Mark(')'),
                Mark(']'),
                after @ ..,
            ] => after_item(after),
            [token, after @ ..] => {
                kept.push(*token);
                after
            }
            [] => return kept,
        };
    }
}

/// What follows the item, field or statement that `tokens` begin with.
fn after_item<'a, 'b>(tokens: &'b [Token<'a>]) -> &'b [Token<'a>] {
    let mut depth = 0;
    for (at, token) in tokens.iter().enumerate() {
        match (token, depth) {
            (Mark(';' | ','), 0) | (Mark('}'), 1) => return &tokens[at + 1..],
            (Mark(')' | ']' | '}'), 0) => return &tokens[at..],
            (Mark('(' | '[' | '{'), _) => depth += 1,
            (Mark(')' | ']' | '}'), _) => depth -= 1,
            _ => {}
        }
    }
    &[]
}

fn needs(tokens: &[Token]) -> Vec<Need> {
    /// Modules nested deeper than this are not followed, which bounds the length of a path.
    const DEEPEST: usize = 16;

    let mut needs = Vec::new();
    // The folder of each inline module that is open, with the depth of braces outside it.
    let mut inline: Vec<(&str, usize)> = Vec::new();
    let (mut depth, mut path) = (0, None);
    for at in 0..tokens.len() {
        match tokens[at..] {
            [Word("path"), Mark('='), Text(text), Mark(']' | ')'), ..] => path = Some(text),
            [Word("mod"), Word(name), Mark('{'), ..] => inline.push((path.unwrap_or(name), depth)),
            [Word("mod"), Word(name), Mark(';'), ..] if inline.len() < DEEPEST => {
                let folders: Vec<_> = inline.iter().map(|(folder, _)| *folder).collect();
                let (within, name, path) = (folders.join("/"), name.into(), path.map(unescaped));
                needs.push(Need::Module { within, name, path });
            }
            [
                Word(name @ ("include" | "include_str" | "include_bytes")),
                Mark('!'),
                Mark(_),
                Text(path),
                ..,
            ] => {
                let role = match name {
                    _ if tokens[..at].ends_with(&[Word("doc"), Mark('=')]) => Role::Documentation,
                    "include" => Role::Code,
                    "include_str" => Role::Text,
                    _ => Role::Bytes,
                };
                let path = unescaped(path);
                needs.push(Need::Include { path, role });
            }
            [Mark('{'), ..] => (depth, path) = (depth + 1, None),
            [Mark(';'), ..] => path = None,
            [Mark('}'), ..] => {
                depth = depth.saturating_sub(1);
                inline.pop_if(|(_, outside)| *outside == depth);
            }
            _ => {}
        }
    }
    needs
}

/// The only escape that a path is likely to have is a doubled backslash, from Windows.
fn unescaped(path: &str) -> String {
    path.replace("\\\\", "\\")
}
