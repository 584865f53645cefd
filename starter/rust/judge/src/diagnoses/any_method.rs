//! Mistakes that any of the four methods can make.

use super::{Diagnosis, words};

pub const STUB: Diagnosis = words(
    ("any/stub", "not-implemented"),
    "The method is still the starter's stub",
    "Replace the stub with your own code. Each operation is marked by itself, so every \
     pair of methods that works earns its points.",
);

pub const WRONG_SIGNATURE: Diagnosis = words(
    ("any/wrong-signature", "wrong-signature"),
    "A name, a parameter or a visibility differs from the starter's",
    "The grader uses `HuffmanCode` and its four methods exactly as the starter declares \
     them. If you need other parameters, put them on a helper that the method calls.",
)
.see("What you write");

pub const OUTSIDE_CRATE: Diagnosis = words(
    ("any/outside-crate", "outside-crate"),
    "The code uses an outside crate",
    "The standard library and the provided support crate have all that you need.",
)
.see("What is graded");

pub const RECURSION: Diagnosis = words(
    ("any/recursion", "stack-overflow"),
    "The recursion goes too deep",
    "Look at the calls that repeat. What is smaller in each call than in the one before, \
     and what stops them?",
);

pub const ENDLESS_TREE: Diagnosis = words(
    ("any/endless-tree", "stack-overflow"),
    "The tree that it makes has no bottom, so walking it overflows the stack",
    "Draw the nodes that you make for a small code. Can one of them end up as its own \
     child or descendant?",
);

pub const EXIT: Diagnosis = words(
    ("any/exit", "exit-called"),
    "The code ends the whole program",
    "A method that has finished its work should return to its caller.",
)
.see("What you write");

pub const STRAY_THREAD: Diagnosis = words(
    ("any/stray-thread", "thread-left-running"),
    "It starts a thread that is still at work after the method has returned",
    "You need no threads here. If you start one, wait for it to end before you return.",
)
.see("What you write");

pub const PRINTED: Diagnosis = words(
    ("any/printed", "printed-to-console"),
    "The answer is printed, not written to the output",
    "The grader reads only the output that your method is given. What goes to the console \
     counts as debug printing.",
);

pub const WRITES_NOTHING: Diagnosis = words(
    ("any/writes-nothing", "writes-nothing"),
    "It writes nothing",
    "Is a write ever reached, and does what it writes arrive in the output that the \
     method was given before the method returns?",
);

pub const EMPTY_CODE: Diagnosis = words(
    ("any/empty-code", "code-left-empty"),
    "The code that it makes is empty: `save` finds nothing in it",
    "When this method ends, where is the tree that it made, and where does `save` look \
     for it?",
);

pub const SWAPPED: Diagnosis = words(
    ("any/swapped", "branches-swapped"),
    "Left and right are swapped",
    "Saving, loading and translating must all agree with the handout about which child a \
     0 leads to.",
);

pub const NODE_MISSING: Diagnosis = words(
    ("any/node-missing", "unusable-code"),
    "The code that it makes lacks a node or a symbol, so `save` finds null or None there",
    "Is the finished tree stored where `save` looks for it? Has every branch both its \
     children, and every leaf its symbol?",
);

pub const UNUSABLE_CODE: Diagnosis = words(
    ("any/unusable-code", "unusable-code"),
    "The code that it makes is not one that `save` can walk",
    "Draw what this method leaves in your fields for a small code, and compare it with \
     what `save` expects there.",
);

pub const ENDLESS: Diagnosis = words(
    ("any/endless", "never-finishes"),
    "It does not finish, even on a small input",
    "Find the loop that was running. What must change for it to end, and does every way \
     through its body change that?",
);

pub const ENDLESS_USE: Diagnosis = words(
    ("any/endless-use", "unusable-code"),
    "`save` never comes to the end of the code that it makes",
    "Draw the nodes that you make for a small code. Can one of them end up as its own \
     child or descendant?",
);

pub const TOO_SLOW: Diagnosis = words(
    ("any/too-slow", "too-slow"),
    "It finishes small inputs, but runs out of time on a large one",
    "Look for a step that takes longer the more has been done already, such as copying or \
     searching all of it again.",
);

pub const PRINTING: Diagnosis = words(
    ("any/printing", "printing-too-slow"),
    "Debug printing used up the time",
    "It was printing on the console when the time ran out. Printing costs no points, but \
     it does take time, and a large input repeats it very often.",
)
.see("What is graded");

pub const UNEXPECTED_CASE: Diagnosis = words(
    ("any/unexpected-case", "unexpected-case"),
    "It reaches a case that it treats as impossible or unfinished",
    "Which value leads to the line of the crash? Compare it with the values that the \
     other cases test for.",
);

pub const OVERFLOW: Diagnosis = words(
    ("any/overflow", "number-overflow"),
    "A calculation gives a number that its type cannot hold",
    "Work out the largest and the smallest value that the line of the crash can meet.",
);

pub const MISSING_VALUE: Diagnosis = words(
    ("any/missing-value", "missing-value"),
    "It uses a value that is not there (null or None)",
    "Find which value is missing at the line of the crash, and go back to where it should \
     have been set or checked.",
);

pub const MISSING_IN_BUILDING: Diagnosis = words(
    ("any/missing-in-building", "missing-value"),
    "It uses a tree or a value that is not there (null or None)",
    "Count the trees in your queue before and after each merge. Is there always one to \
     take, and is everything set before it is used?",
);

pub const MISSING_IN_SAVING: Diagnosis = words(
    ("any/missing-in-saving", "missing-value"),
    "It follows a node or a value that is not there (null or None)",
    "What does a leaf have in place of children, and what does a branch have in place of \
     a symbol? Check which of the two you are on at the line of the crash.",
);

pub const MISSING_IN_LOADING: Diagnosis = words(
    ("any/missing-in-loading", "missing-value"),
    "It uses a node or a line that is not there (null or None)",
    "A loaded tree starts with nothing in it, and a file has an end. Which of the two has \
     the line of the crash forgotten?",
);

pub const MISSING_IN_TRANSLATING: Diagnosis = words(
    ("any/missing-in-translating", "missing-value"),
    "It steps to a node, or uses a symbol, that is not there (null or None)",
    "Follow the bits by hand. Which node are you on at the line of the crash, and is it a \
     leaf or a branch?",
);

pub const BAD_INDEX: Diagnosis = words(
    ("any/bad-index", "index-out-of-range"),
    "An index is outside its array, list or string",
    "Work out the first and the last index that the line of the crash uses, and compare \
     them with the length.",
);

pub const NOT_A_NUMBER: Diagnosis = words(
    ("any/not-a-number", "not-a-number"),
    "It reads text as a number, and the text is not a number of that type",
    "Look at the exact text that is read at the line of the crash, with any line end. \
     Which line of the file is it?",
);

pub const NOT_ONLY_DIGITS: Diagnosis = words(
    ("any/not-only-digits", "not-a-number"),
    "The text that it reads as a number holds something else than digits",
    "The file has only digits and line ends. Look at the exact text that the line of the \
     crash is given.",
);

pub const EMPTY_NUMBER: Diagnosis = words(
    ("any/empty-number", "not-a-number"),
    "It reads an empty text as a number",
    "The file has no empty lines. Where in the file is your reader at the line of the \
     crash, and what does a read give there?",
);

pub const NUMBER_TOO_LARGE: Diagnosis = words(
    ("any/number-too-large", "not-a-number"),
    "It reads a number that is too large for its type",
    "Look at the text that the line of the crash is given. Is it a symbol's line or a \
     path's, and which did you mean to read?",
);

pub const NOTHING_LEFT: Diagnosis = words(
    ("any/nothing-left", "nothing-left"),
    "It asks for another item when none is left",
    "Count how many items there are, and how many the code has taken by the line of the \
     crash.",
);

pub const QUEUE_EMPTY: Diagnosis = words(
    ("any/queue-empty", "nothing-left"),
    "It takes a tree when none is left",
    "Count the trees in your queue at the start and after each merge. When does your loop \
     stop, and how many are left then?",
);

pub const FILE_ENDED: Diagnosis = words(
    ("any/file-ended", "nothing-left"),
    "It reads on when nothing is left to read",
    "Count what one turn of your loop reads from the file, and what it has checked for \
     before.",
);
