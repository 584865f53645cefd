//! Splits Rust or Java into tokens, well enough to find declarations in code that may not compile.

/// How one language's comments and strings differ from C's.
#[derive(Clone, Copy)]
pub struct Syntax {
    pub nested_comments: bool,
    pub raw_strings: bool,
    pub text_blocks: bool,
}

/// Comments and white space yield none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token<'a> {
    /// A name, a keyword or a number. In a Rust macro, also `$name`.
    Word(&'a str),
    /// What stands between the quotes of a string or a character.
    Text(&'a str),
    Mark(char),
}

pub fn tokens(mut rest: &str, syntax: Syntax) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    loop {
        rest = rest.trim_start();
        let Some(first) = rest.chars().next() else {
            return tokens;
        };
        let (token, after) = match first {
            '/' if rest.starts_with("//") => {
                (None, rest.split_once('\n').map_or("", |(_, after)| after))
            }
            '/' if rest.starts_with("/*") => (None, after_comment(rest, syntax.nested_comments)),
            '"' if syntax.text_blocks && rest.starts_with("\"\"\"") => quoted(rest, "\"\"\""),
            '"' => quoted(rest, "\""),
            '\'' if is_character(rest) => quoted(rest, "'"),
            _ if is_in_word(first) => word(rest, syntax.raw_strings),
            _ => (Some(Token::Mark(first)), &rest[first.len_utf8()..]),
        };
        tokens.extend(token);
        rest = after;
    }
}

/// Whether two texts differ only in comments and layout.
pub fn same_code(a: &[Token], b: &[Token]) -> bool {
    // A formatter adds commas when it breaks a line.
    let counts = |token: &&Token| **token != Token::Mark(',');
    a.iter().filter(counts).eq(b.iter().filter(counts))
}

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '$')
}

/// As opposed to a lifetime or a stray apostrophe.
fn is_character(text: &str) -> bool {
    let mut chars = text.chars().skip(1);
    chars.next() == Some('\\') || chars.next() == Some('\'')
}

fn after_comment(text: &str, nests: bool) -> &str {
    let (mut at, mut depth) = (2, 1);
    while depth > 0 {
        match text.as_bytes().get(at..at + 2) {
            None => return "",
            Some(b"*/") => (at, depth) = (at + 2, depth - 1),
            Some(b"/*") if nests => (at, depth) = (at + 2, depth + 1),
            Some(_) => at += 1,
        }
    }
    &text[at..]
}

fn quoted<'a>(text: &'a str, quote: &str) -> (Option<Token<'a>>, &'a str) {
    let inside = &text[quote.len()..];
    let mut chars = inside.char_indices();
    while let Some((at, c)) = chars.next() {
        if c == '\\' {
            chars.next();
        } else if let Some(after) = inside[at..].strip_prefix(quote) {
            return (Some(Token::Text(&inside[..at])), after);
        }
    }
    (Some(Token::Text(inside)), "")
}

/// A word, or one of Rust's raw strings or raw names, which begin like one.
fn word(text: &str, raw_strings: bool) -> (Option<Token<'_>>, &str) {
    let (word, after) = text.split_at(text.find(|c| !is_in_word(c)).unwrap_or(text.len()));
    if raw_strings && matches!(word, "r" | "br" | "cr") {
        let past_hashes = after.trim_start_matches('#');
        let hashes = &after[..after.len() - past_hashes.len()];
        if let Some(inside) = past_hashes.strip_prefix('"') {
            let (text, after) = inside
                .split_once(&format!("\"{hashes}"))
                .unwrap_or((inside, ""));
            return (Some(Token::Text(text)), after);
        }
        if !hashes.is_empty() {
            return (None, past_hashes);
        }
    }
    (Some(Token::Word(word)), after)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::Token::{Mark, Text, Word};
    use super::*;
    use crate::languages::{java, rust};

    #[test]
    fn rust_has_nested_comments_raw_strings_and_lifetimes() {
        let text = r##"/* a /* b */ c */ &'a '"' r#"x"y"# r#mod "\"" // z"##;
        let expected = [
            Mark('&'),
            Mark('\''),
            Word("a"),
            Text("\""),
            Text("x\"y"),
            Word("mod"),
            Text("\\\""),
        ];
        assert_eq!(tokens(text, rust::SYNTAX), expected);
    }

    #[test]
    fn java_has_flat_comments_and_text_blocks() {
        let text = r#"/* a /* b */ c """x"y""" '\''"#;
        assert_eq!(
            tokens(text, java::SYNTAX),
            [Word("c"), Text("x\"y"), Text("\\'")]
        );
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(7), ..ProptestConfig::default() })]

        #[test]
        fn words_are_found_after_any_comment_or_string(inside in "[/*'r#é a]{0,24}") {
            let text = format!("// {inside}\n first \"{inside}\" last");
            for syntax in [rust::SYNTAX, java::SYNTAX] {
                prop_assert_eq!(tokens(&text, syntax), [Word("first"), Text(&inside), Word("last")]);
            }
        }
    }
}
