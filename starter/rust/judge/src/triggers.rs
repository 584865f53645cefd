//! Features of an input that can set off a mistake, each with the probes that test it.

use crate::diagnoses::{Diagnosis, building as b, inputs as i, translating as t};
use crate::input::Input;
use crate::method::Method::{self, FromCounts, Load, Save, Translate};
use crate::probes::{self, four, leaning_left, leaning_right, plain, two, with_text};

/// A feature is the cause of a failure if every control passes and every treated probe fails.
#[derive(Clone, Debug)]
pub struct Trigger {
    /// What is said if it is the cause.
    pub diagnosis: &'static Diagnosis,
    /// The methods that it can upset.
    pub methods: &'static [Method],
    /// Probes without the feature.
    pub controls: Vec<Input>,
    /// Like probes with the feature.
    pub treated: Vec<Input>,
    /// Whether an input has the feature.
    pub is_in: fn(&Input) -> bool,
    /// Whether every input with the feature must fail. Not so where `is_in` is only a rough bound.
    pub is_exact: bool,
}

const EVERY_METHOD: &[Method] = &Method::ALL;
/// Those that are given a tree or its paths, and do not choose its shape.
const WITH_PATHS: &[Method] = &[Save, Load, Translate];

/// Every trigger, in the order in which they are tried.
pub fn triggers() -> Vec<Trigger> {
    [of_messages(), of_shapes(), of_counts(), of_sizes()].concat()
}

fn trigger(
    diagnosis: &'static Diagnosis,
    methods: &'static [Method],
    (controls, treated): (Vec<Input>, Vec<Input>),
    is_in: fn(&Input) -> bool,
) -> Trigger {
    Trigger {
        diagnosis,
        methods,
        controls,
        treated,
        is_in,
        is_exact: ![
            &i::LONG_MESSAGE,
            &i::DEEP_PATHS,
            &i::LONG_PATHS,
            &i::MANY_SYMBOLS,
            &b::LARGE_COUNTS,
            &b::EQUAL_WEIGHTS,
        ]
        .contains(&diagnosis),
    }
}

fn any_path(input: &Input, test: fn(&str) -> bool) -> bool {
    input.code.iter().any(|leaf| test(&leaf.1))
}

fn of_messages() -> Vec<Trigger> {
    let single = vec![with_text(b"d"), with_text(b"e"), with_text(b"c")];
    let repeated = |times| {
        (
            vec![plain()],
            vec![with_text(&plain().text().repeat(times))],
        )
    };
    vec![
        trigger(
            &i::EMPTY_MESSAGE,
            &[Translate],
            (vec![plain()], vec![with_text(b"")]),
            |input| input.text().is_empty(),
        ),
        trigger(
            &t::FIRST_ONLY,
            &[Translate],
            (single, vec![with_text(b"dc"), with_text(b"ea")]),
            |input| input.text().len() > 1,
        ),
        trigger(&i::LONG_MESSAGE, &[Translate], repeated(20), |input| {
            input.text().len() > 100
        }),
        trigger(&i::LONG_MESSAGE, &[Translate], repeated(5000), |input| {
            input.text().len() > 1000
        }),
    ]
}

fn of_shapes() -> Vec<Trigger> {
    let deeper = || (vec![two()], vec![leaning_left(), leaning_right(), four()]);
    vec![
        trigger(&b::MORE_THAN_TWO, &[FromCounts], deeper(), |input| {
            input.code.len() > 2
        }),
        trigger(&i::BELOW_THE_ROOT, WITH_PATHS, deeper(), |input| {
            input.code.len() > 2
        }),
        trigger(
            &i::LEADING_ZEROS,
            WITH_PATHS,
            (vec![plain(), two()], vec![leaning_left(), four()]),
            |input| any_path(input, |path| path.len() > 1 && path.starts_with('0')),
        ),
        trigger(
            &i::LEFT_BRANCH,
            WITH_PATHS,
            (vec![leaning_right()], vec![leaning_left(), plain()]),
            |input| any_path(input, |path| path[..path.len() - 1].contains('0')),
        ),
        trigger(
            &i::RIGHT_BRANCH,
            WITH_PATHS,
            (vec![leaning_left()], vec![leaning_right(), plain()]),
            |input| any_path(input, |path| path[..path.len() - 1].contains('1')),
        ),
        trigger(
            &i::TWO_SYMBOLS,
            EVERY_METHOD,
            (vec![plain(), four()], vec![two()]),
            |input| input.code.len() == 2,
        ),
        trigger(
            &i::ONE_BIT_PATH,
            WITH_PATHS,
            (vec![four(), probes::wide(3)], vec![two(), plain()]),
            |input| any_path(input, |path| path.len() == 1),
        ),
    ]
}

fn of_counts() -> Vec<Trigger> {
    let spine = |counts| {
        (
            vec![leaning_left(), plain()],
            vec![probes::left_spine(counts)],
        )
    };
    let tied_leaves = (vec![four(), plain()], vec![probes::balanced([5, 5, 6, 7])]);
    let from_zero = vec![probes::with_bytes(&[0, 1, 2, 3, 4, 5, 6])];
    let scaled = |factor| (vec![plain()], vec![probes::scaled(factor)]);
    let of = |diagnosis, probes, is_in| trigger(diagnosis, &[FromCounts], probes, is_in);
    vec![
        of(&b::GAPS, (from_zero, vec![plain()]), |_| true),
        of(&b::COUNT_OF_ONE, spine([1, 4, 8, 20]), |input| {
            input.code.iter().any(|leaf| input.count(leaf.0) == 1)
        }),
        of(&b::EQUAL_WEIGHTS, tied_leaves, Input::has_ties),
        of(&b::EQUAL_WEIGHTS, spine([3, 4, 7, 20]), Input::has_ties),
        // Past 8, 16, 24 and 32 bits.
        of(&b::LARGE_COUNTS, scaled(23), |input| {
            input.total() >= 1 << 7
        }),
        of(&b::LARGE_COUNTS, scaled(6007), |input| {
            input.total() >= 1 << 15
        }),
        of(&b::LARGE_COUNTS, scaled(30_000_001), |input| {
            input.total() >= 1 << 24
        }),
        of(&b::LARGE_COUNTS, scaled(700_000_001_000), |input| {
            input.total() >= 1 << 31
        }),
    ]
}

fn of_sizes() -> Vec<Trigger> {
    let deep = |diagnosis, depth, is_in| {
        trigger(
            diagnosis,
            WITH_PATHS,
            (vec![plain()], vec![probes::deep(depth)]),
            is_in,
        )
    };
    let wide = |depth, is_in| {
        let probes = (vec![plain(), four()], vec![probes::wide(depth)]);
        trigger(&i::MANY_SYMBOLS, EVERY_METHOD, probes, is_in)
    };
    vec![
        deep(&i::DEEP_PATHS, 31, |input| input.longest_path() > 7),
        deep(&i::LONG_PATHS, 40, |input| input.longest_path() > 31),
        deep(&i::LONG_PATHS, 70, |input| input.longest_path() > 40),
        wide(6, |input| input.code.len() > 16),
        wide(8, |input| input.code.len() > 64),
        deep(&i::LONG_PATHS, 255, |input| input.longest_path() > 70),
    ]
}
