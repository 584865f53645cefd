//! Tells whether `PriorityQueue` and its like mean `java.util`'s or a class of the student's own.
//!
//! Earlier assignments leave files with these names about. With `import java.util.*`, javac would
//! prefer them to the collections that the student meant.

use std::collections::HashSet;

use crate::languages::tokens::Token::{Mark, Word};
use crate::languages::tokens::tokens;

const TYPES: &str = "ArrayDeque ArrayList Collection Comparator Deque HashMap HashSet Iterator \
    LinkedList List Map PriorityQueue Queue Set Stack TreeMap TreeSet";

const METHODS: &str = "add addAll addFirst addLast clear compare contains containsKey element \
    empty entrySet equals forEach get getFirst getLast getOrDefault hasNext indexOf isEmpty \
    iterator keySet merge next offer peek poll pollFirst pollLast pop push put putIfAbsent remove \
    removeFirst removeLast set size sort stream toArray toString values";

/// Whether `java.util` has a type called `name` that can do what `user` asks of it.
/// `own` is the student's class of that name.
pub fn java_util_serves(name: &str, user: &str, own: &str) -> bool {
    if !TYPES.split(' ').any(|known| known == name) {
        return false;
    }
    let user = tokens(user, super::SYNTAX);
    let mut variables = HashSet::new();
    for at in (0..user.len()).filter(|&at| user[at] == Word(name)) {
        match user[at + 1..] {
            // With no type argument, it is a queue made for one kind of node.
            [Word(_), ..] => return false,
            [Mark('<'), ..] => {
                variables.extend(user[at..].windows(2).take(32).find_map(|pair| match pair {
                    [Mark('>'), Word(variable)] => Some(*variable),
                    _ => None,
                }))
            }
            _ => {}
        }
    }
    let is_special =
        |method: &str| !METHODS.split(' ').any(|known| known == method) && own.contains(method);
    !user.windows(3).any(|call| {
        matches!(*call, [Word(variable), Mark('.'), Word(method)] if variables.contains(variable) && is_special(method))
    })
}
