//! Decides whether a crate may have a tree.
//!
//! A type that leads back to itself is one. Nodes that are linked by indexes are harder, since
//! types do not show whether a number is an index. So whatever has room for links counts.

use std::collections::HashSet;

use syn::visit::{self, Visit};
use syn::{GenericArgument, PathArguments, Type};

use super::facts::{Facts, Field, OwnType, name_of};

/// One of these alone may be a link. The other integers are usually symbols, weights or paths.
const INDEXES: [&str; 7] = ["usize", "isize", "u16", "i16", "u32", "i32", "NonZero"];
const OTHER_INTEGERS: [&str; 4] = ["u8", "i8", "u64", "i64"];
const COLLECTIONS: [&str; 4] = ["Vec", "VecDeque", "HashMap", "BTreeMap"];
const LINK_WORDS: [&str; 7] = ["left", "right", "child", "kid", "parent", "zero", "node"];

pub fn may_exist(answer_type: &str, facts: &Facts) -> bool {
    let may_be_node = |own: &OwnType| {
        let mut fields = own.fields.iter();
        let shape = Shape::of(own.fields.iter().map(|field| &field.of_type), facts);
        // `type Result<T> = io::Result<T>` only seems to lead back to itself.
        (!own.is_alias && leads_back(own, facts))
            || fields.any(|field| is_named_as_link(field, facts))
            || (own.name != answer_type && shape.has_links())
            || shape.items.iter().any(Shape::has_links)
    };
    facts.types.iter().any(may_be_node)
        || ["struct", "enum"]
            .iter()
            .any(|word| facts.unparsed.contains(*word))
}

/// Whether a value of `own` can hold another, or holds an object of one of the student's traits.
pub fn leads_back(own: &OwnType, facts: &Facts) -> bool {
    let (mut waiting, mut seen) = (vec![own], HashSet::new());
    while let Some(holder) = waiting.pop() {
        for name in holder
            .fields
            .iter()
            .flat_map(|field| names_in(&field.of_type))
        {
            let held = Vec::from_iter(facts.types_named(&name));
            let is_own_trait = held.is_empty() && facts.is_trait(&name);
            if name == "Self" || is_own_trait || held.iter().any(|one| one.name == own.name) {
                return true;
            } else if seen.insert(name) {
                waiting.extend(held);
            }
        }
    }
    false
}

/// The last name of each path in a type.
pub fn names_in(of_type: &Type) -> Vec<String> {
    struct Finder(Vec<String>);
    impl Visit<'_> for Finder {
        fn visit_path(&mut self, path: &syn::Path) {
            self.0
                .extend(path.segments.last().map(|last| name_of(&last.ident)));
            visit::visit_path(self, path);
        }
    }
    let mut finder = Finder(Vec::new());
    finder.visit_type(of_type);
    finder.0
}

fn is_named_as_link(field: &Field, facts: &Facts) -> bool {
    let shape = Shape::of([&field.of_type], facts);
    let has_integer = |shape: &Shape| !shape.integers.is_empty();
    LINK_WORDS.iter().any(|word| field.name.contains(word))
        && (has_integer(&shape) || shape.items.iter().any(has_integer))
}

/// What a value holds, with tuples, options and the student's own types opened up.
#[derive(Default)]
struct Shape {
    integers: Vec<String>,
    has_text: bool,
    /// The shape of an item of each collection in it.
    items: Vec<Shape>,
}

impl Shape {
    fn of<'a>(types: impl IntoIterator<Item = &'a Type>, facts: &Facts) -> Self {
        Self::within(types, facts, &[])
    }

    /// `open` names the student's types that we are inside.
    fn within<'a>(types: impl IntoIterator<Item = &'a Type>, facts: &Facts, open: &[&str]) -> Self {
        let mut shape = Self::default();
        types
            .into_iter()
            .for_each(|one| shape.add(one, facts, open));
        shape
    }

    /// Two integers of one type, or an index. A number beside a path is only a row of a table.
    fn has_links(&self) -> bool {
        let different = HashSet::<_>::from_iter(&self.integers);
        let has_index = self.integers.iter().any(|name| INDEXES.contains(&&**name));
        different.len() < self.integers.len()
            || (has_index && !self.has_text && self.items.is_empty())
    }

    fn add(&mut self, of_type: &Type, facts: &Facts, open: &[&str]) {
        match of_type {
            Type::Array(array) if is_two(&array.len) => {
                (0..2).for_each(|_| self.add(&array.elem, facts, open))
            }
            Type::Array(syn::TypeArray { elem, .. }) | Type::Slice(syn::TypeSlice { elem, .. }) => {
                self.items.push(Self::within([&**elem], facts, open));
            }
            Type::Tuple(tuple) => tuple
                .elems
                .iter()
                .for_each(|one| self.add(one, facts, open)),
            Type::Reference(syn::TypeReference { elem, .. })
            | Type::Paren(syn::TypeParen { elem, .. }) => self.add(elem, facts, open),
            Type::Path(named) => {
                if let Some(last) = named.path.segments.last() {
                    self.add_named(last, facts, open);
                }
            }
            _ => {}
        }
    }

    fn add_named(&mut self, last: &syn::PathSegment, facts: &Facts, open: &[&str]) {
        let name = name_of(&last.ident);
        let mut arguments = Vec::new();
        if let PathArguments::AngleBracketed(list) = &last.arguments {
            arguments.extend(list.args.iter().filter_map(|argument| match argument {
                GenericArgument::Type(of_type) => Some(of_type),
                _ => None,
            }));
        }
        if name.starts_with("NonZero") {
            self.integers.push("NonZero".into());
        } else if INDEXES.contains(&&*name) || OTHER_INTEGERS.contains(&&*name) {
            self.integers.push(name);
        } else if name == "String" || name == "str" {
            self.has_text = true;
        } else if COLLECTIONS.contains(&&*name) {
            self.items.push(Self::within(arguments, facts, open));
        } else if !open.contains(&&*name) {
            let fields = facts.types_named(&name).flat_map(|own| &own.fields);
            let open = [open, &[&*name]].concat();
            for inner in fields.map(|field| &field.of_type).chain(arguments) {
                self.add(inner, facts, &open);
            }
        }
    }
}

fn is_two(length: &syn::Expr) -> bool {
    matches!(length, syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Int(n), .. }) if n.base10_digits() == "2")
}
