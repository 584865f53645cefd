//! Mistakes that show in a saved code. They may be made by `save` or by either constructor.

use super::{Diagnosis, words};

pub const CHARACTERS: Diagnosis = words(
    ("saving/characters", "symbols-saved-as-characters"),
    "Symbols are saved as characters, where their numbers belong",
    "Think about what the file would look like if one symbol were a newline.",
);

pub const NEGATIVE: Diagnosis = words(
    ("saving/negative", "symbols-saved-as-negative"),
    "Bytes above 127 come out as negative numbers",
    "A symbol is a number from 0 to 255. Can the type that you keep it in hold them all?",
)
.see("Bytes, not characters");

pub const LAYOUT: Diagnosis = words(
    ("saving/layout", "wrong-layout"),
    "The right symbols and paths are written, but not one on each line with nothing else",
    "Compare your output with the handout's example, character by character. Where do its \
     lines end?",
);

pub const PATH_FIRST: Diagnosis = words(
    ("saving/path-first", "wrong-layout"),
    "Each path is written before its symbol",
    "Compare your first two lines with the first two of the handout's example.",
);

pub const PATH_FIRST_IN_LOADING: Diagnosis = words(
    ("saving/path-first-in-loading", "wrong-layout"),
    "The symbol and the path of each pair change places",
    "Which of a pair's two lines do you take for the symbol? Compare that with the handout's \
     example.",
);

pub const EXTRA_LINES: Diagnosis = words(
    ("saving/extra-lines", "wrong-layout"),
    "The right lines are there, but with other lines among them",
    "A `.code` file has two lines for each leaf, and nothing else. Which write produces \
     the others?",
);

pub const NO_SYMBOLS: Diagnosis = words(
    ("saving/no-symbols", "symbols-not-saved"),
    "The paths are written, but not their symbols",
    "A `.code` file has two lines for each leaf. Count yours.",
);

pub const PATHS_EMPTY: Diagnosis = words(
    ("saving/paths-empty", "paths-not-saved"),
    "The symbols are written, but their paths are empty or missing",
    "A leaf does not know its own path. What is it told on the way down, and is that what \
     you write?",
);

pub const PATHS_NOT_BITS: Diagnosis = words(
    ("saving/paths-not-bits", "paths-not-bits"),
    "The paths are not written as plain 0s and 1s",
    "Compare one of your path lines with one in the handout's example. What does a step \
     add to the path?",
);

pub const BRANCHES_LISTED: Diagnosis = words(
    ("saving/branches-listed", "branches-listed"),
    "Branches are listed as well as leaves",
    "A `.code` file lists only leaves. How does your code tell the two apart, and does \
     that hold for every node?",
);

pub const BRANCHES_ONLY: Diagnosis = words(
    ("saving/branches-only", "branches-listed"),
    "The branches are listed, and the leaves are not",
    "A `.code` file lists only leaves. For which nodes is your test true?",
);

pub const REPEATED: Diagnosis = words(
    ("saving/repeated", "leaves-repeated"),
    "A symbol is listed more than once",
    "Follow one symbol through your code. How many times is it put in the tree, and how \
     many times is it written?",
);

pub const NOT_IN_PREORDER: Diagnosis = words(
    ("saving/not-in-preorder", "not-in-preorder"),
    "The leaves are saved in the wrong order",
    "The paths are right. In what order does the handout's example list its leaves, and \
     which walk of the tree gives that order?",
);

pub const REVERSED: Diagnosis = words(
    ("saving/reversed", "paths-reversed"),
    "Paths come out backwards",
    "A path is read from the root down. At which end do you add or take each step?",
);

pub const EXTRA_FIRST_BIT: Diagnosis = words(
    ("saving/extra-first-bit", "extra-bit-in-paths"),
    "Every path has an extra first bit",
    "How many steps does it take to get from the root to the root? Look at what a path \
     starts as.",
);

pub const EXTRA_LAST_BIT: Diagnosis = words(
    ("saving/extra-last-bit", "extra-bit-in-paths"),
    "Every path has an extra last bit",
    "Count the steps that you take for one short path. Where does the last one come from?",
);

pub const EXTRA_STEP_IN_LOADING: Diagnosis = words(
    ("saving/extra-step-in-loading", "extra-bit-in-paths"),
    "Every leaf ends up one step below the end of its path",
    "Count the steps that you take for one short path. What exactly is in the line that \
     you read, and where does the leaf go after the last step?",
);

pub const STEP_TWICE: Diagnosis = words(
    ("saving/step-twice", "extra-bit-in-paths"),
    "One step down the tree adds two bits to the path",
    "Follow one short path through your code, and count what each step adds.",
);

pub const FIRST_BIT_LOST: Diagnosis = words(
    ("saving/first-bit-lost", "bit-missing-from-paths"),
    "Every path loses its first bit",
    "Follow one short path through your code. What happens to its first step?",
);

pub const LAST_BIT_LOST: Diagnosis = words(
    ("saving/last-bit-lost", "bit-missing-from-paths"),
    "Every path loses its last bit",
    "Follow one short path through your code. What happens to its last step?",
);

pub const ONE_STEP_ONLY: Diagnosis = words(
    ("saving/one-step-only", "bit-missing-from-paths"),
    "Only one step of each path is kept",
    "Each step has to go on from all the steps before it. What does yours start from?",
);

pub const LAST_BIT_WRONG: Diagnosis = words(
    ("saving/last-bit-wrong", "paths-wrong"),
    "The paths are right except for their last bit",
    "Follow one short path through your code. What decides the side of the last step?",
);

pub const ONE_DIGIT: Diagnosis = words(
    ("saving/one-digit", "one-side-only"),
    "The paths are made of only 0s, or of only 1s",
    "Compare what your code does for a step left with what it does for a step right. Can \
     both really happen, and do they differ?",
);

pub const PATHS_GROW: Diagnosis = words(
    ("saving/paths-grow", "paths-keep-old-steps"),
    "Later paths keep steps that belong to earlier leaves",
    "When one leaf is done, what is left of its path or its position as the next one \
     begins?",
);

pub const PATHS_WRONG: Diagnosis = words(
    ("saving/paths-wrong", "paths-wrong"),
    "All the symbols are there, but some have the wrong path",
    "Take the first symbol with a wrong path, and follow by hand how your code arrives at \
     that path.",
);

pub const OTHER_SYMBOLS: Diagnosis = words(
    ("saving/other-symbols", "wrong-symbols"),
    "The tree has the right shape, but its leaves show the wrong symbols",
    "Compare each number with the byte that belongs there. Where does your number come \
     from?",
);

pub const SYMBOLS_NOT_STORED: Diagnosis = words(
    ("saving/symbols-not-stored", "wrong-symbols"),
    "None of the symbols ends up in a leaf",
    "Every leaf shows the same value. Follow one symbol from where you get it to where \
     you keep it. Which node receives it?",
);

pub const NOT_THE_SYMBOL: Diagnosis = words(
    ("saving/not-the-symbol", "wrong-symbols"),
    "Something else is written where each leaf's symbol belongs",
    "Compare each number with the byte that belongs there. Which value does your code \
     write for a leaf?",
);

pub const ROOT_ONLY: Diagnosis = words(
    ("saving/root-only", "only-a-root"),
    "The saved code is a single node with no path",
    "Nothing below the root was written. Are the other nodes made, joined to the root and \
     reached from it?",
);

pub const ROOT_ONLY_IN_LOADING: Diagnosis = words(
    ("saving/root-only-in-loading", "only-a-root"),
    "In the loaded tree the root looks like a leaf, so no path is left",
    "Follow the first two paths by hand. Do you move down at every step, and what makes a \
     new node part of the tree?",
);

pub const ROOT_ONLY_IN_BUILDING: Diagnosis = words(
    ("saving/root-only-in-building", "only-a-root"),
    "The built tree is a single node, with nothing below it",
    "Follow the first merge by hand. Does it happen, does the new branch hold both trees, \
     and which tree is kept at the end?",
);

pub const PATH_AS_SYMBOL: Diagnosis = words(
    ("saving/path-as-symbol", "lines-out-of-step"),
    "A path's line is read as if it were a symbol",
    "After you have read a symbol, exactly where in the file is the reader? Look at what \
     the next read returns.",
);

pub const LAST_LEAF_MISSING: Diagnosis = words(
    ("saving/last-leaf-missing", "leaves-missing"),
    "The last leaf is missing",
    "Follow your code through the last leaf. Does it stop one turn too soon?",
);

pub const FIRST_LEAF_MISSING: Diagnosis = words(
    ("saving/first-leaf-missing", "leaves-missing"),
    "The first leaf is missing",
    "Follow your code through the first leaf. Is it passed over before the work begins?",
);

pub const FIRST_LEAF_ONLY: Diagnosis = words(
    ("saving/first-leaf-only", "leaves-missing"),
    "Only the first leaf is there, whose path has only 0s",
    "Follow your code to the second leaf. Does it go on after the first one, and what \
     happens at a step to the right?",
);

pub const EVERY_OTHER_LEAF: Diagnosis = words(
    ("saving/every-other-leaf", "leaves-missing"),
    "Every second leaf is missing",
    "Count how much one turn of your code uses up, and how much of that it keeps.",
);

pub const LAST_LEAVES_ONLY: Diagnosis = words(
    ("saving/last-leaves-only", "leaves-missing"),
    "Only the last leaf is there, whose path has only 1s",
    "Follow your code through two leaves. What happens at a step to the left, and what \
     has become of the first leaf when the second is done?",
);

pub const LAST_ON_EACH_SIDE: Diagnosis = words(
    ("saving/last-on-each-side", "leaves-missing"),
    "Only the last leaf on each side of the root is there",
    "Follow your code through two leaves whose paths begin alike. What becomes of the \
     first?",
);

pub const EARLIER_LEAVES_LOST: Diagnosis = words(
    ("saving/earlier-leaves-lost", "leaves-missing"),
    "Adding a leaf loses leaves that were added before it",
    "Follow two paths that begin alike. What does the second one do with the nodes that \
     the first one made?",
);

pub const LEAVES_MISSING: Diagnosis = words(
    ("saving/leaves-missing", "leaves-missing"),
    "Some leaves are missing, so the tree is not full",
    "Draw the tree that was saved. Which side of which branches is missing, and what does \
     your code do there?",
);

pub const EXTRA_LEAVES: Diagnosis = words(
    ("saving/extra-leaves", "extra-leaves"),
    "There are leaves for symbols that are not in the input",
    "Look at the symbols and paths of the extra entries. Which part of your code makes or \
     writes those?",
);

pub const NEEDS_COUNTS: Diagnosis = words(
    ("saving/needs-counts", "works-only-when-built"),
    "It works on a built code, but not on a loaded one",
    "The loaded code translates correctly. Which fields does this method use, and does \
     each constructor set all of them?",
);

pub const CANNOT_TRANSLATE: Diagnosis = words(
    ("saving/cannot-translate", "unusable-code"),
    "The code that it makes saves correctly, but does not translate",
    "The same code translates when it is built from counts. What does `translate` look at \
     that `save` does not, and how does each constructor leave that?",
);
