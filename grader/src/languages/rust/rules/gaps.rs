//! Finds ordinary comments, which a syntax tree leaves out.
//!
//! Between two tokens there can be only white space and comments. So there is a comment wherever
//! such a gap is not blank, and what a string holds does not matter.

use std::ops::Range;

use proc_macro2::{TokenStream, TokenTree};

#[derive(Default)]
pub struct Gaps<'a> {
    text: &'a str,
    /// Where each token is in the text, in order.
    tokens: Vec<Range<usize>>,
}

impl<'a> Gaps<'a> {
    pub fn new(text: &'a str, tokens: TokenStream) -> Self {
        let mut gaps = Self {
            text,
            tokens: Vec::new(),
        };
        gaps.add(tokens);
        gaps
    }

    fn add(&mut self, tokens: TokenStream) {
        for token in tokens {
            if let TokenTree::Group(group) = token {
                self.tokens.push(group.span_open().byte_range());
                self.add(group.stream());
                self.tokens.push(group.span_close().byte_range());
            } else {
                self.tokens.push(token.span().byte_range());
            }
        }
    }

    /// Whether a comment stands above the token at `start`, or anywhere from there to the token
    /// after `end`. One at the end of an earlier line belongs to that line.
    pub fn has_comment(&self, start: usize, end: usize) -> bool {
        let first = self.tokens.partition_point(|token| token.start < start);
        let last = self.tokens.partition_point(|token| token.start < end);
        let above = self.before(first);
        let above = match above.split_once('\n') {
            Some((_, rest)) if first > 0 => rest,
            _ => above,
        };
        let mut gaps = (first + 1..=last)
            .map(|token| self.before(token))
            .chain([above]);
        gaps.any(|gap| !gap.trim().is_empty())
    }

    fn before(&self, token: usize) -> &str {
        let start = token.checked_sub(1).map_or(0, |one| self.tokens[one].end);
        let end = self.tokens.get(token).map_or(start, |token| token.start);
        // The tokens of a doc comment overlap.
        self.text.get(start..end).unwrap_or_default()
    }
}
