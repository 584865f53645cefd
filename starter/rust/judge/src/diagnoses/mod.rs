//! The fixed words for each mistake.
//!
//! A title says only what the runs have shown. A hint says where to look, and never gives the fix.

pub mod any_method;
pub mod building;
pub mod inputs;
pub mod reusing;
pub mod saving;
pub mod translating;

use crate::method::Method;

/// What is said about one mistake.
#[derive(Debug)]
pub struct Diagnosis {
    /// Unique to these words.
    pub key: &'static str,
    /// The kind of mistake, as results name it. Several wordings may share one.
    pub id: &'static str,
    /// The mistake in one sentence, which follows the name of the method.
    pub title: &'static str,
    /// The same without what it says of other inputs, on which another mistake may fail.
    pub short_title: &'static str,
    /// Where to look.
    pub hint: &'static str,
    /// The heading of the handout to read again. None for the method's own.
    pub section: Option<&'static str>,
}

impl PartialEq for Diagnosis {
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key
    }
}

const fn words(
    (key, id): (&'static str, &'static str),
    title: &'static str,
    hint: &'static str,
) -> Diagnosis {
    Diagnosis {
        key,
        id,
        title,
        short_title: title,
        hint,
        section: None,
    }
}

impl Diagnosis {
    const fn see(self, section: &'static str) -> Self {
        Self {
            section: Some(section),
            ..self
        }
    }

    const fn or_just(self, short_title: &'static str) -> Self {
        Self {
            short_title,
            ..self
        }
    }

    /// Whether it says that a method is not written yet, or cannot be called.
    pub fn is_unwritten(&self) -> bool {
        [&any_method::STUB, &any_method::WRONG_SIGNATURE].contains(&self)
    }

    pub(crate) fn is_of_building(&self) -> bool {
        self.key.starts_with("building/")
    }

    /// The heading of the handout to read again when the method is not known.
    pub fn general_section(&self) -> &'static str {
        self.section.unwrap_or(match self.key.split('/').next() {
            Some("building") => Method::FromCounts.section(),
            Some("saving") => Method::Save.section(),
            Some("translating") => Method::Translate.section(),
            _ => "What you write",
        })
    }

    /// The wording that fits `method` best. One sign can mean different things in two methods.
    pub fn worded_for(&'static self, method: Option<Method>) -> &'static Self {
        let mut rows = WORDINGS.iter();
        let row = rows.find(|row| row.0 == self && Some(row.1) == method);
        row.map_or(self, |row| row.2)
    }
}

/// A general diagnosis, a method, and the words to use for that method.
const WORDINGS: &[(&Diagnosis, Method, &Diagnosis)] = {
    use Method::{FromCounts, Load, Save, Translate};
    use any_method as any;
    &[
        (&any::WRITES_NOTHING, FromCounts, &any::EMPTY_CODE),
        (&any::WRITES_NOTHING, Load, &any::EMPTY_CODE),
        (&any::MISSING_VALUE, FromCounts, &any::MISSING_IN_BUILDING),
        (&any::MISSING_VALUE, Save, &any::MISSING_IN_SAVING),
        (&any::MISSING_VALUE, Load, &any::MISSING_IN_LOADING),
        (&any::MISSING_VALUE, Translate, &any::MISSING_IN_TRANSLATING),
        (&any::NOTHING_LEFT, FromCounts, &any::QUEUE_EMPTY),
        (&saving::SYMBOLS_NOT_STORED, Save, &saving::NOT_THE_SYMBOL),
        (&saving::PATH_AS_SYMBOL, Save, &saving::NOT_THE_SYMBOL),
        (&saving::OTHER_SYMBOLS, Save, &saving::NOT_THE_SYMBOL),
        (&saving::PATH_FIRST, Load, &saving::PATH_FIRST_IN_LOADING),
        (&any::NOTHING_LEFT, Load, &any::FILE_ENDED),
        (
            &saving::ROOT_ONLY,
            FromCounts,
            &saving::ROOT_ONLY_IN_BUILDING,
        ),
        (&saving::ROOT_ONLY, Load, &saving::ROOT_ONLY_IN_LOADING),
        (
            &saving::EXTRA_LAST_BIT,
            Load,
            &saving::EXTRA_STEP_IN_LOADING,
        ),
        (
            &saving::LAST_ON_EACH_SIDE,
            Load,
            &saving::EARLIER_LEAVES_LOST,
        ),
        (
            &saving::LAST_LEAVES_ONLY,
            FromCounts,
            &building::LOST_IN_MERGING,
        ),
        (
            &saving::FIRST_LEAF_ONLY,
            FromCounts,
            &building::LOST_IN_MERGING,
        ),
        (
            &saving::LEAVES_MISSING,
            FromCounts,
            &building::LOST_IN_MERGING,
        ),
    ]
};

/// Every diagnosis. Of those that share an id, the most general is first.
pub const DIAGNOSES: &[&Diagnosis] = &[
    &any_method::STUB,
    &any_method::WRONG_SIGNATURE,
    &any_method::OUTSIDE_CRATE,
    &any_method::RECURSION,
    &any_method::ENDLESS_TREE,
    &any_method::EXIT,
    &any_method::STRAY_THREAD,
    &any_method::PRINTED,
    &any_method::WRITES_NOTHING,
    &any_method::EMPTY_CODE,
    &any_method::SWAPPED,
    &any_method::NODE_MISSING,
    &any_method::UNUSABLE_CODE,
    &any_method::ENDLESS,
    &any_method::ENDLESS_USE,
    &any_method::TOO_SLOW,
    &any_method::PRINTING,
    &any_method::UNEXPECTED_CASE,
    &any_method::OVERFLOW,
    &any_method::MISSING_VALUE,
    &any_method::MISSING_IN_BUILDING,
    &any_method::MISSING_IN_SAVING,
    &any_method::MISSING_IN_LOADING,
    &any_method::MISSING_IN_TRANSLATING,
    &any_method::BAD_INDEX,
    &any_method::NOT_A_NUMBER,
    &any_method::NOT_ONLY_DIGITS,
    &any_method::EMPTY_NUMBER,
    &any_method::NUMBER_TOO_LARGE,
    &any_method::NOTHING_LEFT,
    &any_method::QUEUE_EMPTY,
    &any_method::FILE_ENDED,
    &building::UNUSED_SYMBOLS,
    &building::SYMBOLS_MISSING,
    &building::LOST_IN_MERGING,
    &building::HEAVIEST,
    &building::NOT_OPTIMAL,
    &building::COUNTS_IGNORED,
    &building::LATER_MERGES,
    &building::LARGE_COUNTS,
    &building::TIES_DIFFER,
    &building::EQUAL_WEIGHTS,
    &building::COUNT_OF_ONE,
    &building::GAPS,
    &building::MORE_THAN_TWO,
    &building::NOT_COMPARABLE,
    &saving::CHARACTERS,
    &saving::NEGATIVE,
    &saving::LAYOUT,
    &saving::PATH_FIRST,
    &saving::PATH_FIRST_IN_LOADING,
    &saving::EXTRA_LINES,
    &saving::NO_SYMBOLS,
    &saving::PATHS_EMPTY,
    &saving::PATHS_NOT_BITS,
    &saving::BRANCHES_LISTED,
    &saving::BRANCHES_ONLY,
    &saving::REPEATED,
    &saving::NOT_IN_PREORDER,
    &saving::REVERSED,
    &saving::EXTRA_FIRST_BIT,
    &saving::EXTRA_LAST_BIT,
    &saving::EXTRA_STEP_IN_LOADING,
    &saving::STEP_TWICE,
    &saving::FIRST_BIT_LOST,
    &saving::LAST_BIT_LOST,
    &saving::ONE_STEP_ONLY,
    &saving::LAST_BIT_WRONG,
    &saving::ONE_DIGIT,
    &saving::PATHS_GROW,
    &saving::PATHS_WRONG,
    &saving::OTHER_SYMBOLS,
    &saving::SYMBOLS_NOT_STORED,
    &saving::NOT_THE_SYMBOL,
    &saving::ROOT_ONLY,
    &saving::ROOT_ONLY_IN_LOADING,
    &saving::ROOT_ONLY_IN_BUILDING,
    &saving::PATH_AS_SYMBOL,
    &saving::LAST_LEAF_MISSING,
    &saving::FIRST_LEAF_MISSING,
    &saving::FIRST_LEAF_ONLY,
    &saving::EVERY_OTHER_LEAF,
    &saving::LAST_LEAVES_ONLY,
    &saving::LAST_ON_EACH_SIDE,
    &saving::EARLIER_LEAVES_LOST,
    &saving::LEAVES_MISSING,
    &saving::EXTRA_LEAVES,
    &saving::NEEDS_COUNTS,
    &saving::CANNOT_TRANSLATE,
    &translating::LAST_DROPPED,
    &translating::LAST_WRONG,
    &translating::FIRST_DROPPED,
    &translating::EXTRA_AT_END,
    &translating::MUCH_EXTRA_AT_END,
    &translating::EXTRA_AT_START,
    &translating::AS_TEXT,
    &translating::AS_NUMBERS,
    &translating::SEPARATED,
    &translating::FIRST_ONLY,
    &translating::PASSES_LEAVES,
    &translating::BACKWARDS,
    &translating::TWICE,
    &translating::REWRITTEN,
    &translating::REPEATS_DROPPED,
    &translating::SYMBOLS_SKIPPED,
    &translating::SYMBOLS_ADDED,
    &translating::EVERY_BIT,
    &translating::STOPS_EARLY,
    &translating::ONLY_THE_END,
    &translating::OTHER_SYMBOLS,
    &translating::ONE_WAY,
    &translating::BIT_LOST_AT_LEAF,
    &translating::FIRST_BIT_LOST,
    &translating::READS_TWICE,
    &translating::RESTARTS,
    &translating::BIT_KEPT,
    &translating::READ_PAST_END,
    &translating::RUNS_OUT_OF_BITS,
    &translating::DEEP_RECURSION,
    &translating::NEEDS_COUNTS,
    &inputs::ZERO_BYTE,
    &inputs::ONE_BYTE,
    &inputs::HIGH_BYTES,
    &inputs::LONG_PATHS,
    &inputs::DEEP_PATHS,
    &inputs::LEADING_ZEROS,
    &inputs::BELOW_THE_ROOT,
    &inputs::LEFT_BRANCH,
    &inputs::RIGHT_BRANCH,
    &inputs::ONE_BIT_PATH,
    &inputs::TWO_SYMBOLS,
    &inputs::MANY_SYMBOLS,
    &inputs::EMPTY_MESSAGE,
    &inputs::LONG_MESSAGE,
    &reusing::NEEDS_LOAD,
    &reusing::SECOND_TRANSLATE,
    &reusing::CHANGES_THE_CODE,
    &reusing::SECOND_SAVE,
];
