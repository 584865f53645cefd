//! Mistakes that are known by the kind of input that sets them off.

use super::{Diagnosis, words};

pub const ZERO_BYTE: Diagnosis = words(
    ("inputs/zero-byte", "zero-byte-mishandled"),
    "It goes wrong on byte 0, though it works on other bytes",
    "Byte 0 is a symbol like any other. Does your code give that value a second meaning, \
     such as \"this is a branch\"?",
)
.or_just("It goes wrong on byte 0")
.see("Bytes, not characters");

pub const ONE_BYTE: Diagnosis = words(
    ("inputs/one-byte", "one-byte-mishandled"),
    "It goes wrong on certain bytes, though it works on others",
    "Every byte is a symbol like any other. Does your code give some value a second \
     meaning, such as a marker or a separator, or leave it out?",
)
.or_just("It goes wrong on certain bytes")
.see("Bytes, not characters");

pub const HIGH_BYTES: Diagnosis = words(
    ("inputs/high-bytes", "high-bytes-mishandled"),
    "It goes wrong on bytes above 127, though it works on other bytes",
    "A symbol is a number from 0 to 255. Can every type, table and test that it passes \
     through take them all?",
)
.or_just("It goes wrong on bytes above 127")
.see("Bytes, not characters");

pub const LONG_PATHS: Diagnosis = words(
    ("inputs/long-paths", "long-paths-mishandled"),
    "It goes wrong on very long paths, though it works on short ones",
    "A path is a string of steps, not a number: it can be up to 255 steps long, which is \
     more than any integer type holds.",
)
.or_just("It goes wrong on very long paths");

pub const DEEP_PATHS: Diagnosis = words(
    ("inputs/deep-paths", "deep-trees-mishandled"),
    "It goes wrong on longer paths, though it works on short ones",
    "A path is a string of steps, not a number, and can be up to 255 steps long. What \
     limits the length of yours?",
)
.or_just("It goes wrong on longer paths");

pub const LEADING_ZEROS: Diagnosis = words(
    ("inputs/leading-zeros", "leading-zeros-mishandled"),
    "It goes wrong when a path of several bits begins with 0",
    "`001` and `1` are different paths. Are they still different in the form in which you \
     keep them?",
);

pub const BELOW_THE_ROOT: Diagnosis = words(
    ("inputs/below-the-root", "deeper-levels-mishandled"),
    "It works when every path is one bit long, but goes wrong on longer paths",
    "Follow a path of two bits by hand. What happens at the branch in the middle?",
);

pub const LEFT_BRANCH: Diagnosis = words(
    ("inputs/left-branch", "left-branches-mishandled"),
    "It goes wrong when a left child is a branch",
    "It works when only right children are branches. Compare what your code does after a \
     0 with what it does after a 1.",
);

pub const RIGHT_BRANCH: Diagnosis = words(
    ("inputs/right-branch", "right-branches-mishandled"),
    "It goes wrong when a right child is a branch",
    "It works when only left children are branches. Compare what your code does after a 1 \
     with what it does after a 0.",
);

pub const ONE_BIT_PATH: Diagnosis = words(
    ("inputs/one-bit-path", "short-paths-mishandled"),
    "It goes wrong when a path is only one bit long",
    "Follow such a path by hand. Its first step is also its last.",
);

pub const TWO_SYMBOLS: Diagnosis = words(
    ("inputs/two-symbols", "two-symbols-mishandled"),
    "It goes wrong when there are only two symbols",
    "The smallest tree is a root with two leaves. Follow your code on it by hand.",
);

pub const MANY_SYMBOLS: Diagnosis = words(
    ("inputs/many-symbols", "many-symbols-mishandled"),
    "It goes wrong when there are many symbols, though it works with a few",
    "A code can have 256 leaves, and as many branches less one. What limits the number in \
     yours?",
)
.or_just("It goes wrong when there are many symbols");

pub const EMPTY_MESSAGE: Diagnosis = words(
    ("inputs/empty-message", "empty-message-mishandled"),
    "It goes wrong on a message with no bits",
    "Follow your code when there is nothing to read. What does it take for granted?",
);

pub const LONG_MESSAGE: Diagnosis = words(
    ("inputs/long-message", "long-message-mishandled"),
    "It goes wrong on a long message, though it works on a short one",
    "A message can have over a million bits. What in your code fills up, counts or stops \
     along the way?",
)
.or_just("It goes wrong on a long message");
