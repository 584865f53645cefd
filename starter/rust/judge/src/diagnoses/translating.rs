//! Mistakes in turning bits into bytes.

use super::{Diagnosis, words};

pub const LAST_DROPPED: Diagnosis = words(
    ("translating/last-dropped", "last-symbol-dropped"),
    "The last symbol of the message is missing",
    "Trace your loop by hand on the final bit. Which node are you on when the loop ends, \
     and has anything looked at it?",
);

pub const LAST_WRONG: Diagnosis = words(
    ("translating/last-wrong", "last-symbol-wrong"),
    "The output is right except for its last symbol",
    "Trace your loop by hand on the final bit. Which node are you on when the last byte \
     is written?",
);

pub const FIRST_DROPPED: Diagnosis = words(
    ("translating/first-dropped", "first-symbol-dropped"),
    "The first symbol of the message is missing",
    "Trace your code by hand up to the first leaf. What is different about that one?",
);

pub const EXTRA_AT_END: Diagnosis = words(
    ("translating/extra-at-end", "extra-output-at-end"),
    "Something is written after the message has ended",
    "A message with no bits must give no output. Is there a write that happens whether or \
     not a leaf was reached?",
);

pub const MUCH_EXTRA_AT_END: Diagnosis = words(
    ("translating/much-extra-at-end", "extra-output-at-end"),
    "The whole message is written, and then more",
    "Look at what follows the message in your output. Which write produces it?",
);

pub const EXTRA_AT_START: Diagnosis = words(
    ("translating/extra-at-start", "extra-output-at-start"),
    "Something is written before the message begins",
    "Is there a write that happens before any leaf was reached?",
);

pub const AS_TEXT: Diagnosis = words(
    ("translating/as-text", "bytes-written-as-text"),
    "Bytes above 127 are treated as text",
    "Printing a character encodes it, and that turns one byte into several. Check every \
     place that writes a symbol, the last one too.",
)
.see("Bytes, not characters");

pub const AS_NUMBERS: Diagnosis = words(
    ("translating/as-numbers", "symbols-written-as-numbers"),
    "Symbols come out as their numbers",
    "A `.code` file spells a symbol in digits, but a message holds the byte itself. Which \
     of the two does your way of writing produce?",
)
.see("Bytes, not characters");

pub const SEPARATED: Diagnosis = words(
    ("translating/separated", "extra-output-between-symbols"),
    "Something extra, such as a line end, is written with every symbol",
    "The symbols themselves are right. How many bytes does your way of writing one symbol \
     produce?",
);

pub const FIRST_ONLY: Diagnosis = words(
    ("translating/first-only", "only-first-symbol"),
    "It goes wrong as soon as the first symbol has been written",
    "Trace a message of two symbols by hand. Where in the tree are you when the second \
     one begins, and does your code go on?",
);

pub const PASSES_LEAVES: Diagnosis = words(
    ("translating/passes-leaves", "leaves-not-noticed"),
    "It writes nothing when it reaches a leaf, and crashes if more bits follow",
    "Trace the path of one symbol by hand. At the end of it, what does your test for a \
     leaf say, and about which node?",
);

pub const BACKWARDS: Diagnosis = words(
    ("translating/backwards", "message-reversed"),
    "The message comes out backwards",
    "The symbols are found correctly. In what order are they collected and written?",
);

pub const TWICE: Diagnosis = words(
    ("translating/twice", "symbols-repeated"),
    "Every symbol is written twice",
    "Trace one leaf by hand, and count the writes that happen for it.",
);

pub const REWRITTEN: Diagnosis = words(
    ("translating/rewritten", "symbols-repeated"),
    "With each new symbol, all the earlier ones are written again",
    "Look at what each write is given. What is still in it from the time before?",
);

pub const REPEATS_DROPPED: Diagnosis = words(
    ("translating/repeats-dropped", "symbols-skipped"),
    "A symbol is lost when it follows itself",
    "Trace a message with the same symbol twice in a row.",
);

pub const SYMBOLS_SKIPPED: Diagnosis = words(
    ("translating/symbols-skipped", "symbols-skipped"),
    "Some symbols of the message are left out",
    "Those that are written are in the right order. What do the missing ones have in \
     common?",
);

pub const SYMBOLS_ADDED: Diagnosis = words(
    ("translating/symbols-added", "extra-output-between-symbols"),
    "The message is there, but with extra bytes among its symbols",
    "Take the first extra byte. Which node are you on when it is written?",
);

pub const EVERY_BIT: Diagnosis = words(
    ("translating/every-bit", "writes-for-every-bit"),
    "Something is written for every bit, not once for every symbol",
    "Most bits lead to a branch. Which nodes should cause a write, and which of yours do?",
);

pub const STOPS_EARLY: Diagnosis = words(
    ("translating/stops-early", "stops-early"),
    "The output is right as far as it goes, but stops early",
    "What ends your loop, and can that happen while bits are left? Does all that you \
     write reach the output?",
);

pub const ONLY_THE_END: Diagnosis = words(
    ("translating/only-the-end", "symbols-skipped"),
    "Only the end of the message is written",
    "What becomes of a symbol when the next one is found?",
);

pub const OTHER_SYMBOLS: Diagnosis = words(
    ("translating/other-symbols", "wrong-symbols"),
    "One byte is written for each symbol, but it is the wrong byte",
    "The bits are followed correctly. Compare each byte that you write with the one in \
     the leaf. Where does yours come from?",
);

pub const ONE_WAY: Diagnosis = words(
    ("translating/one-way", "one-side-only"),
    "Every bit leads to the same side of the tree",
    "Which two values can a bit have? Compare them with what your code tests for, and \
     check that the two cases differ.",
);

pub const BIT_LOST_AT_LEAF: Diagnosis = words(
    ("translating/bit-lost-at-leaf", "bits-skipped"),
    "One bit is lost after every symbol",
    "Trace the turn of your loop in which a symbol is written. Is a bit read in it, and \
     is that bit used for a step?",
);

pub const FIRST_BIT_LOST: Diagnosis = words(
    ("translating/first-bit-lost", "bits-skipped"),
    "The first bit of the message is never used",
    "Trace your code from its first read. Does that bit cause a step?",
);

pub const READS_TWICE: Diagnosis = words(
    ("translating/reads-twice", "bits-skipped"),
    "More than one bit is read for a single step",
    "Every read uses up a bit. Count the reads that one step down the tree can make.",
);

pub const RESTARTS: Diagnosis = words(
    ("translating/restarts", "restarts-at-every-bit"),
    "Every bit starts again from the root",
    "A path has several steps. Where does the second one start from?",
);

pub const BIT_KEPT: Diagnosis = words(
    ("translating/bit-kept", "bit-used-again"),
    "One bit is used for all the steps down to a leaf",
    "Count the steps that you take between one read and the next.",
);

pub const READ_PAST_END: Diagnosis = words(
    ("translating/read-past-end", "read-past-end"),
    "A bit is read after the last one",
    "Every read needs a bit to be there. Find the read that nothing has checked for, and \
     remember that a message may have no bits at all.",
);

pub const RUNS_OUT_OF_BITS: Diagnosis = words(
    ("translating/runs-out-of-bits", "read-past-end"),
    "It asks for a bit when none is left",
    "A right walk is at a leaf exactly when the bits end. Follow yours by hand: does it \
     use each bit for one step, and does it check before it reads?",
);

pub const DEEP_RECURSION: Diagnosis = words(
    ("translating/deep-recursion", "stack-overflow"),
    "The recursion goes too deep on a long message",
    "Recursion that follows the tree is safe, because a tree is shallow. Does yours make \
     a call for each bit or symbol of the message?",
);

pub const NEEDS_COUNTS: Diagnosis = words(
    ("translating/needs-counts", "works-only-when-built"),
    "It works on a built code, but not on a loaded one",
    "The loaded code saves correctly. Which fields does this method use, and does each \
     constructor set all of them?",
);
