//! Checks the rubric's rules on a syntax tree. docs/staff/rust.md says what each rule means.
//!
//! A syntax tree has names but no types. So each rule is broken only where no reading of the
//! names could meet it.

mod collect;
mod facts;
mod forbidden;
mod gaps;
mod process;
mod recursion;
#[cfg(test)]
mod tests;
mod tree;

pub use process::{RuleChecker, serve_if_asked};

use crate::model::{BrokenRule, Requirement, Rules, SourceFile};
use facts::{Facts, SourcePlace};

const QUEUES: [&str; 2] = ["PriorityQueue", "BinaryHeap"];

/// Parsing can take any amount of time and stack, so only a contained process may call this.
fn broken(sources: &[SourceFile], answer_type: &str, rules: &Rules) -> Vec<BrokenRule> {
    let facts = collect::facts(sources);
    let mut found = Vec::new();
    for &requirement in &rules.require {
        let places = unmet(requirement, answer_type, &facts).into_iter();
        found.extend(places.map(|(place, message)| (place, requirement.to_string(), message)));
    }
    for word in &rules.forbid {
        let message = format!("This line uses `{word}`, which the assignment does not allow.");
        let places = forbidden::uses(word, &facts).into_iter();
        found.extend(places.map(|place| (place, word.clone(), message.clone())));
    }
    found.retain(|(place, ..)| facts.is_compiled(*place));
    found.sort();
    found.dedup();
    let described = |(place, rule, message): (SourcePlace, _, _)| BrokenRule {
        location: place.location(sources),
        rule,
        message,
    };
    found.into_iter().map(described).collect()
}

/// Each place where `requirement` is not met, with a sentence for the student.
fn unmet(requirement: Requirement, answer_type: &str, facts: &Facts) -> Vec<(SourcePlace, String)> {
    let mut answers = facts.types.iter().filter(|own| own.name == answer_type);
    let answer = answers.find(|own| facts.is_compiled(own.place));
    let unless = |may_be_met: bool, message: &str| {
        let lacking = answer.filter(|_| !may_be_met && !facts.is_incomplete);
        Vec::from_iter(lacking.map(|answer| (answer.place, message.into())))
    };
    match requirement {
        Requirement::PriorityQueue => unless(
            may_use_a_queue(facts),
            "Your code uses neither the provided `PriorityQueue` nor `BinaryHeap`.",
        ),
        Requirement::Tree => unless(
            tree::may_exist(answer_type, facts),
            "Your code has no node type of its own that links to other nodes.",
        ),
        Requirement::Recursion => unless(
            recursion::may_happen(facts),
            "No function of yours calls itself, directly or through other functions.",
        ),
        Requirement::PrivateFields => (answer.iter().flat_map(|answer| &answer.fields))
            .filter(|field| field.is_public)
            .map(|field| {
                (
                    field.place,
                    format!("The field `{}` is not private.", field.name),
                )
            })
            .collect(),
        // The method of a trait is described by the trait.
        Requirement::Comments => (facts.functions.iter())
            .filter(|function| !function.has_comment && function.of_trait.is_none())
            .map(|f| {
                (
                    f.place,
                    format!("The function `{}` has no comment.", f.name),
                )
            })
            .collect(),
    }
}

fn may_use_a_queue(facts: &Facts) -> bool {
    let mut meanings = facts
        .paths
        .iter()
        .flat_map(|(path, _)| facts.meanings(path));
    QUEUES.iter().any(|queue| facts.unparsed.contains(*queue))
        || meanings.any(|path| {
            let is_queue = |name: &String| QUEUES.contains(&&**name) && !facts.is_own(name, &path);
            path.iter().any(is_queue)
        })
}
