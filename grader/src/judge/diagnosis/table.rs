//! The known mistakes. To add one, add a row here and a fault to the tests' fixtures.

use super::{Mistake, code_signs as code, fails_only_with, is_usual, text_signs as text};
use crate::judge::judged_run::JudgedRun;
use crate::model::{CrashKind, OUTSIDE_CRATE, WRONG_SIGNATURE};

const API: &str = "What you write";
const BUILDING: &str = "Building the tree";
const SAVING: &str = "Saving a code";
const LOADING: &str = "Loading a code";
const TRANSLATING: &str = "Translating bits";
const BYTES: &str = "Bytes, not characters";

fn always(_: &[JudgedRun]) -> bool {
    true
}

/// For what only a compiler's error shows.
fn never(_: &JudgedRun) -> bool {
    false
}

/// Between two that fit equally well, the earlier wins.
pub(super) const MISTAKES: &[Mistake] = &[
    Mistake {
        id: "not-implemented",
        title: "A method is still the starter's stub",
        hint: "Replace the stub with your own code. Each operation is marked by itself, so \
               every pair of methods that works earns its points.",
        section: API,
        shows: |run| run.crashed(CrashKind::NotImplemented),
        confirmed: always,
    },
    Mistake {
        id: WRONG_SIGNATURE,
        title: "A method's name, parameters or visibility differ from the starter's",
        hint: "The grader calls the four methods exactly as the starter declares them. If you \
               need other parameters, put them on a helper that the method calls.",
        section: API,
        shows: never,
        confirmed: always,
    },
    Mistake {
        id: OUTSIDE_CRATE,
        title: "The code uses an outside crate",
        hint: "The standard library and the provided support crate have all that you need.",
        section: "What is graded",
        shows: never,
        confirmed: always,
    },
    Mistake {
        id: "stack-overflow",
        title: "The recursion goes too deep",
        hint: "Recursion that follows the tree is safe, as a tree is shallow. Does yours make a \
               call for each bit or symbol of the message, or miss its base case?",
        section: TRANSLATING,
        shows: |run| run.crashed(CrashKind::StackOverflow),
        confirmed: always,
    },
    Mistake {
        id: "exit-called",
        title: "The code ends the whole program",
        hint: "A method that has finished its work should return to its caller.",
        section: API,
        shows: |run| run.crashed(CrashKind::Exit),
        confirmed: always,
    },
    Mistake {
        id: "printed-to-console",
        title: "The answer is printed, not written to the output",
        hint: "The grader reads only the output that your method is given. What goes to the \
               console counts as debug printing.",
        section: SAVING,
        shows: text::is_printed_instead,
        confirmed: always,
    },
    Mistake {
        id: "last-symbol-dropped",
        title: "The last symbol of the message is missing",
        hint: "Trace your loop by hand on the final bit. Which node are you on when the loop \
               ends, and has anything looked at it?",
        section: TRANSLATING,
        shows: text::lacks_last_symbol,
        confirmed: text::usually_lacks_last_symbol,
    },
    Mistake {
        id: "extra-output-at-end",
        title: "Something is written after the message has ended",
        hint: "A message with no bits must give no output. Is there a write that happens \
               whether or not a leaf was reached?",
        section: TRANSLATING,
        shows: text::has_extra_at_end,
        confirmed: text::is_otherwise_whole,
    },
    Mistake {
        id: "bytes-written-as-text",
        title: "Bytes above 127 are treated as text",
        hint: "Printing a character encodes it, and that turns one byte into several. Check \
               every place that writes a symbol, the last one too.",
        section: BYTES,
        shows: text::is_encoded_as_text,
        confirmed: always,
    },
    Mistake {
        id: "symbols-written-as-numbers",
        title: "Symbols come out as their numbers",
        hint: "A .code file spells a symbol in digits, but a message holds the byte itself. \
               Which of the two does your way of writing produce?",
        section: BYTES,
        shows: text::is_spelt_in_digits,
        confirmed: always,
    },
    Mistake {
        id: "symbols-saved-as-characters",
        title: "`save` writes characters where numbers belong",
        hint: "Think about what the file would look like if one symbol were a newline.",
        section: SAVING,
        shows: code::has_characters_for_numbers,
        confirmed: always,
    },
    Mistake {
        id: "symbols-saved-as-negative",
        title: "`save` writes bytes above 127 as negative numbers",
        hint: "A symbol is a number from 0 to 255. Can the type that you keep it in hold them all?",
        section: BYTES,
        shows: code::has_negative_symbols,
        confirmed: always,
    },
    Mistake {
        id: "branches-swapped",
        title: "Left and right are swapped",
        hint: "Saving, loading and translating must all agree with the handout about which \
               child a 0 leads to.",
        section: "Prefix codes",
        shows: is_mirrored,
        confirmed: |runs| is_usual(runs, is_mirrored),
    },
    Mistake {
        id: "read-past-end",
        title: "A bit is read after the last one",
        hint: "Every read needs a bit to be there. Find the read that nothing has checked \
               for, and remember that a message may have no bits at all.",
        section: TRANSLATING,
        shows: text::reads_past_end,
        confirmed: text::is_otherwise_whole,
    },
    Mistake {
        id: "unused-symbols-included",
        title: "Bytes that never occur have leaves",
        hint: "Look at which counts go into the queue at the start.",
        section: BUILDING,
        shows: code::has_unused_symbols,
        confirmed: always,
    },
    Mistake {
        id: "symbols-missing",
        title: "Some bytes that occur have no leaf",
        hint: "Any of the 256 byte values may be counted. Check where your loop over the \
               counts starts and stops.",
        section: BUILDING,
        shows: code::lacks_symbols,
        confirmed: code::lacks_the_same_symbols,
    },
    Mistake {
        id: "heaviest-merged-first",
        title: "The heaviest trees are merged first",
        hint: "What is merged first ends up deepest. Which end of your ordering does your \
               queue hand back?",
        section: BUILDING,
        shows: code::is_heaviest_first,
        // `code-not-optimal` fits the same cases, so it wins if even one is not of this shape.
        confirmed: always,
    },
    Mistake {
        id: "code-not-optimal",
        title: "The merging does not give an optimal code",
        hint: "Each merge must take the two lightest trees of that moment, merged ones \
               included. Check the weight that a parent gets, and that its type holds any count.",
        section: BUILDING,
        shows: code::is_not_optimal,
        confirmed: code::fails_only_in_cost,
    },
    Mistake {
        id: "paths-reversed",
        title: "Paths are written backwards",
        hint: "A path is read from the root down. At which end do you add each step?",
        section: SAVING,
        shows: code::has_reversed_paths,
        confirmed: |runs| is_usual(runs, code::has_reversed_paths),
    },
    Mistake {
        id: "not-in-preorder",
        title: "The leaves are saved in the wrong order",
        hint: "The paths are right. In what order does the handout's example list its leaves, \
               and which walk of the tree gives that order?",
        section: SAVING,
        shows: code::is_out_of_order,
        confirmed: code::is_usually_out_of_order,
    },
    Mistake {
        id: "ties-differ",
        title: "Equal weights leave the queue in another order",
        hint: "This assignment asks for the golden code exactly. Use the provided queue, \
               compare weights only, and follow the handout's order of adding and merging.",
        section: BUILDING,
        shows: code::differs_only_in_ties,
        confirmed: always,
    },
    Mistake {
        id: "zero-byte-mishandled",
        title: "Only the cases with byte 0 fail",
        hint: "Byte 0 is a symbol like any other. How does your code tell a leaf from a branch?",
        section: BYTES,
        shows: code::has_zero_byte,
        confirmed: code::fails_only_with_zero_byte,
    },
    Mistake {
        id: "long-paths-mishandled",
        title: "Only the cases with very long paths fail",
        hint: "A path is a string of steps, not a number: it can begin with zeros and be \
               longer than any integer type.",
        section: LOADING,
        shows: code::has_long_paths,
        confirmed: |runs| fails_only_with(runs, code::has_long_paths),
    },
];

fn is_mirrored(run: &JudgedRun) -> bool {
    text::is_mirrored(run) || code::is_mirrored(run)
}
