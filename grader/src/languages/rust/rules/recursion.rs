//! Decides whether any function of a crate may call itself.
//!
//! A call counts for every function of the student's that it could mean.

use std::collections::HashSet;

use super::facts::{Call, Facts, Function, OwnType, Receiver};
use super::tree;

/// Nearly every answer has these, and they call their namesakes on numbers.
const COMPARISONS: [&str; 3] = ["cmp", "partial_cmp", "eq"];

/// Methods called on these are the library's, whatever the items are.
const CONTAINERS: [&str; 6] = [
    "Vec",
    "VecDeque",
    "HashMap",
    "BTreeMap",
    "BinaryHeap",
    "PriorityQueue",
];

pub fn may_happen(facts: &Facts) -> bool {
    let functions = &facts.functions;
    let callees = |caller: &Function| {
        let is_called = |&index: &usize| {
            (caller.calls.iter()).any(|call| may_mean(call, caller, &functions[index], facts))
        };
        Vec::from_iter((0..functions.len()).filter(is_called))
    };
    let graph = Vec::from_iter(functions.iter().map(callees));
    (0..graph.len()).any(|start| reaches_itself(start, &graph))
        || functions.iter().any(|one| may_be_called_unseen(one, facts))
        || facts.unparsed.contains("fn")
}

fn reaches_itself(start: usize, graph: &[Vec<usize>]) -> bool {
    let (mut waiting, mut seen) = (graph[start].clone(), HashSet::new());
    while let Some(next) = waiting.pop() {
        if seen.insert(next) {
            waiting.extend(&graph[next]);
        }
    }
    seen.contains(&start)
}

/// A macro may call it, or `write!` may call it for each node of a tree.
fn may_be_called_unseen(function: &Function, facts: &Facts) -> bool {
    let mut owners = function
        .owner
        .iter()
        .flat_map(|name| facts.types_named(name));
    facts.unparsed.contains(&function.name)
        || (function.name == "fmt" && owners.any(|own| tree::leads_back(own, facts)))
}

fn may_mean(call: &Call, caller: &Function, callee: &Function, facts: &Facts) -> bool {
    match call {
        Call::Path(path) => {
            let mut meanings = facts.meanings(path);
            meanings.push(path.clone());
            meanings
                .iter()
                .any(|path| path_may_mean(path, caller, callee, facts))
        }
        Call::Method {
            name,
            arguments,
            receiver,
        } => {
            let may_be_own = || match receiver {
                Receiver::Variable => true,
                Receiver::Field(field) => {
                    callee
                        .of_trait
                        .as_ref()
                        .is_some_and(|name| facts.is_trait(name))
                        || field_may_be_own(field, facts)
                }
                Receiver::Other => !COMPARISONS.contains(&&**name),
            };
            *name == callee.name
                && *arguments == callee.parameters
                && callee.owner.is_some()
                && may_be_own()
        }
    }
}

fn path_may_mean(path: &[String], caller: &Function, callee: &Function, facts: &Facts) -> bool {
    match (path, &callee.owner) {
        ([.., name], _) if *name != callee.name => false,
        ([_], Some(_)) => false,
        ([_], None) => true,
        ([.., before, _], None) => {
            ["crate", "self", "super"].contains(&&**before) || facts.is_own(before, path)
        }
        ([.., before, _], Some(owner)) => match before.as_str() {
            "Self" => {
                caller.owner == callee.owner || facts.is_trait(owner) || callee.of_trait.is_some()
            }
            // An alias, a trait or a type parameter may stand for any type.
            _ => {
                before == owner
                    || callee
                        .of_trait
                        .as_ref()
                        .is_some_and(|name| name == before && facts.is_trait(name))
                    || facts.types_named(before).any(|own| own.is_alias)
                    || before.len() == 1
            }
        },
        ([], _) => false,
    }
}

/// Whether a field with this name may hold a value with methods of the student's.
fn field_may_be_own(name: &str, facts: &Facts) -> bool {
    let fields = facts.types.iter().flat_map(|own| &own.fields);
    let mut fields = fields.filter(|field| field.name == name).peekable();
    // An unknown field is one of a tuple.
    fields.peek().is_none() || fields.any(|field| type_may_be_own(&field.of_type, facts))
}

fn type_may_be_own(of_type: &syn::Type, facts: &Facts) -> bool {
    let names = tree::names_in(of_type);
    let is_container =
        |name: &String| CONTAINERS.contains(&&**name) && !facts.declared.contains(name);
    // An alias for a number, such as `Weight`, has no methods of its own.
    let has_methods = |own: &OwnType| {
        !own.is_alias
            || tree::names_in(&own.fields[0].of_type)
                .iter()
                .any(|name| facts.declared.contains(name))
    };
    let is_own = |name: &String| {
        name == "Self"
            || name.len() == 1
            || facts.is_trait(name)
            || facts.types_named(name).any(has_methods)
    };
    !names.first().is_some_and(is_container) && names.iter().any(is_own)
}
