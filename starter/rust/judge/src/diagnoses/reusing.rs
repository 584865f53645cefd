//! Mistakes that show only when one built code is used several times.

use super::{Diagnosis, words};

pub const NEEDS_LOAD: Diagnosis = words(
    ("reusing/needs-load", "works-only-when-loaded"),
    "It works on a loaded code, but not on one that was built and saved",
    "Which fields does this method use? Check that building sets all of them, and that \
     saving leaves them as they were.",
)
.see("What you write");

pub const SECOND_TRANSLATE: Diagnosis = words(
    ("reusing/second-translate", "code-changed-by-use"),
    "It works only once: a second call on the same code goes wrong",
    "What does a call leave changed in your fields when it returns?",
);

pub const CHANGES_THE_CODE: Diagnosis = words(
    ("reusing/changes-the-code", "code-changed-by-use"),
    "It changes the code, which then no longer saves as it did before",
    "What does a call leave changed in your fields when it returns?",
);

pub const SECOND_SAVE: Diagnosis = words(
    ("reusing/second-save", "code-changed-by-use"),
    "It works only once: a second call on the same code goes wrong",
    "What does a call leave changed in your fields when it returns?",
);
