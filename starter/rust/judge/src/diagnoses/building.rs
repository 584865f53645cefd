//! Mistakes in building a tree from counts.

use super::{Diagnosis, words};

pub const UNUSED_SYMBOLS: Diagnosis = words(
    ("building/unused-symbols", "unused-symbols-included"),
    "Bytes that never occur have leaves",
    "Look at which counts go into the queue at the start.",
);

pub const SYMBOLS_MISSING: Diagnosis = words(
    ("building/symbols-missing", "symbols-missing"),
    "Some bytes that occur have no leaf",
    "Any of the 256 byte values may be counted. Check where your loop over the counts \
     starts and stops.",
);

pub const LOST_IN_MERGING: Diagnosis = words(
    ("building/lost-in-merging", "trees-lost"),
    "Some leaves never become part of the finished tree",
    "Count the trees in your queue after each merge. Does every tree that comes out go \
     back in as part of another, and how many are left at the end?",
);

pub const HEAVIEST: Diagnosis = words(
    ("building/heaviest", "heaviest-merged-first"),
    "The heaviest trees are merged first",
    "What is merged first ends up deepest. Which end of your ordering does your queue \
     hand back?",
);

pub const NOT_OPTIMAL: Diagnosis = words(
    ("building/not-optimal", "code-not-optimal"),
    "The merging does not give an optimal code",
    "Each merge must take the two lightest trees of that moment, merged ones included. \
     Check how trees are compared, and the weight that a parent gets.",
);

pub const COUNTS_IGNORED: Diagnosis = words(
    ("building/counts-ignored", "code-not-optimal"),
    "The tree is the same whatever the counts are, so it is not optimal",
    "Exchanging the counts of the bytes did not change your code. What does your queue \
     really compare, and what weight does a leaf start with?",
);

pub const LATER_MERGES: Diagnosis = words(
    ("building/later-merges", "code-not-optimal"),
    "The two lightest leaves are joined, but later merges do not take the two lightest \
     trees",
    "A merged tree has to compete with the others again. What weight does it get, and \
     where in the order does it go?",
);

pub const LARGE_COUNTS: Diagnosis = words(
    ("building/large-counts", "code-not-optimal"),
    "It works with small counts, but not with large ones",
    "The same counts work when all are made smaller. Can every type that holds, adds or \
     compares weights take the largest ones?",
);

pub const TIES_DIFFER: Diagnosis = words(
    ("building/ties-differ", "ties-differ"),
    "Equal weights leave the queue in another order",
    "This assignment asks for the expected code exactly. Use the provided queue, compare \
     weights only, and follow the handout's order of adding and merging.",
);

pub const EQUAL_WEIGHTS: Diagnosis = words(
    ("building/equal-weights", "equal-weights-mishandled"),
    "It goes wrong when two trees have the same weight",
    "It works when all weights differ. What happens to a tree when another of the same \
     weight is already waiting?",
);

pub const COUNT_OF_ONE: Diagnosis = words(
    ("building/count-of-one", "count-of-one-mishandled"),
    "It goes wrong when a byte occurs exactly once",
    "It works when every count is larger. Which counts does the handout say get a leaf?",
);

pub const GAPS: Diagnosis = words(
    ("building/gaps", "zero-counts-mishandled"),
    "It works when the bytes that occur are 0, 1, 2 and so on, but not when there is a gap",
    "Most of the 256 counts are zero, and the others can be anywhere. What does your loop \
     do at a zero, and how far does it go?",
);

pub const MORE_THAN_TWO: Diagnosis = words(
    ("building/more-than-two", "later-merges-fail"),
    "It works for two symbols, but not for more",
    "Two symbols need a single merge. Follow your code through a second one, in which a \
     merged tree takes part.",
);

pub const NOT_COMPARABLE: Diagnosis = words(
    ("building/not-comparable", "nodes-not-comparable"),
    "The queue does not know how to order your nodes",
    "A priority queue has to decide which of two items is smaller. Where would it learn \
     that about yours?",
);
