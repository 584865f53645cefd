//! Tells whether an answer that ran out of time was printing.

use crate::kinds::huffman_code::details::StackFrame;
use crate::languages::java::SYNTAX;
use crate::languages::tokens::Token::{Mark, Word};
use crate::languages::tokens::tokens;
use crate::model::SourceFile;

/// Whether `stack` shows code that is making the text for a statement that prints it.
///
/// The driver sees only the printing itself. But `System.out.println("at " + node)` spends its
/// time before that, on joining strings and in `toString`.
pub fn is_formatting_for_console(stack: &[StackFrame], sources: &[SourceFile]) -> bool {
    let prints = |frame: &StackFrame| {
        let file = sources.iter().find(|one| one.path == frame.location.file);
        let index = (frame.location.line as usize).saturating_sub(1);
        let line = file.and_then(|file| file.text.lines().nth(index));
        matches!(
            tokens(line.unwrap_or_default(), SYNTAX)[..],
            [Word("System"), Mark('.'), Word("out" | "err"), ..]
        )
    };
    match stack.iter().position(prints) {
        Some(0) => true,
        Some(at) => stack[at - 1].function == "toString",
        None => false,
    }
}
