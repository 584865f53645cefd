//! Writes a case as the files that the starters' tests read.

use crate::kinds::huffman_code::cases::{Case, Counts};

/// The ending and the bytes of each file of `case`.
pub fn contents(case: &Case) -> Vec<(&'static str, Vec<u8>)> {
    let mut files = vec![("code", case.code.clone().into_bytes())];
    if let Some(message) = &case.message {
        // The tests build a code from every .txt, so a given code's text has another ending.
        let ending = if case.counts.is_some() {
            "txt"
        } else {
            "message"
        };
        files.push((ending, message.text.clone()));
        files.push(("short", message.short.clone()));
    }
    let counts_of_text = huffman::count(case.text());
    if let Some(counts) = case
        .counts
        .as_deref()
        .filter(|&counts| *counts != counts_of_text)
    {
        files.push(("counts", list(counts).into_bytes()));
    }
    files
}

fn list(counts: &Counts) -> String {
    let used = counts.iter().enumerate().filter(|&(_, &count)| count > 0);
    used.map(|(byte, count)| format!("{byte} {count}\n"))
        .collect()
}
