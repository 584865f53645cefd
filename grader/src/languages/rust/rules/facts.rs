//! What the rules need to know about a crate, without its tests.

use std::collections::{HashMap, HashSet};

use crate::model::{Location, SourceFile};

/// The crates that are not the student's.
const OUTSIDE: [&str; 4] = ["std", "core", "alloc", "huffman_support"];

/// The names of a path such as `std::mem::swap`. There is at least one.
pub type Names = Vec<String>;

#[derive(Default)]
pub struct Facts {
    pub types: Vec<OwnType>,
    pub functions: Vec<Function>,
    /// Each use of a keyword or a form of syntax, such as `break` or `closure`.
    pub keywords: Vec<(&'static str, SourcePlace)>,
    /// Each path to a type, a value or a macro, except in imports.
    pub paths: Vec<(Names, SourcePlace)>,
    pub method_calls: Vec<(String, SourcePlace)>,
    /// The paths that each name is imported from, in any module.
    pub imports: HashMap<String, Vec<Names>>,
    /// The student's own types, variants, traits, functions, constants, modules and macros.
    pub declared: HashSet<String>,
    pub traits: HashSet<String>,
    pub variables: HashSet<String>,
    /// The words inside macros whose contents are not expressions.
    pub unparsed: HashSet<String>,
    /// Some of the code could not be parsed, so anything may be in it.
    pub is_incomplete: bool,
    /// For each source, whether it is certainly a part of the crate.
    pub is_in_crate: Vec<bool>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct SourcePlace {
    /// An index into the sources.
    pub source: usize,
    pub line: usize,
    /// It is under a `cfg`, so the compiler may leave it out.
    pub is_conditional: bool,
}

/// A struct, an enum, a union or an alias.
pub struct OwnType {
    pub name: String,
    /// Those of all its variants. An alias has the type that it stands for as its one field.
    pub fields: Vec<Field>,
    pub is_alias: bool,
    pub place: SourcePlace,
}

pub struct Field {
    /// A number, in a tuple.
    pub name: String,
    pub of_type: syn::Type,
    pub is_public: bool,
    pub place: SourcePlace,
}

pub struct Function {
    pub name: String,
    /// The type of the `impl` that it is in, or the trait that declares it.
    pub owner: Option<String>,
    /// The trait that it is implemented for.
    pub of_trait: Option<String>,
    /// How many it has, counting `self`.
    pub parameters: usize,
    pub has_comment: bool,
    pub calls: Vec<Call>,
    pub place: SourcePlace,
}

pub enum Call {
    /// A path in an expression. It may be called, or be passed on to be called.
    Path(Names),
    Method {
        name: String,
        /// How many there are, counting the receiver.
        arguments: usize,
        receiver: Receiver,
    },
}

/// What a method is called on.
pub enum Receiver {
    Variable,
    Field(String),
    Other,
}

impl Facts {
    /// Only there can a rule be broken. Other code can still meet one.
    pub fn is_compiled(&self, place: SourcePlace) -> bool {
        self.is_in_crate[place.source] && !place.is_conditional
    }

    /// What `path` may stand for, once imports are followed.
    pub fn meanings(&self, path: &[String]) -> Vec<Names> {
        match self.imports.get(&path[0]) {
            Some(imports) => (imports.iter().map(|start| [start, &path[1..]].concat())).collect(),
            None => vec![path.into()],
        }
    }

    /// Whether `name`, where it stands in `path`, may be something of the student's own.
    pub fn is_own(&self, name: &str, path: &[String]) -> bool {
        let is_variable = path.len() == 1 && self.variables.contains(name);
        !OUTSIDE.contains(&&*path[0]) && (is_variable || self.declared.contains(name))
    }

    pub fn is_trait(&self, name: &str) -> bool {
        self.traits.contains(name)
    }

    /// The student's types that `name` may stand for.
    pub fn types_named(&self, name: &str) -> impl Iterator<Item = &OwnType> {
        let imported = self.imports.get(name).into_iter().flatten();
        let mut names = Vec::from_iter(imported.filter_map(|path| path.last().cloned()));
        names.push(name.into());
        (self.types.iter()).filter(move |own| names.contains(&own.name))
    }
}

impl SourcePlace {
    pub fn location(self, sources: &[SourceFile]) -> Location {
        Location {
            file: sources[self.source].path.clone(),
            line: self.line as u32,
        }
    }
}

pub fn names_of(path: &syn::Path) -> Names {
    path.segments
        .iter()
        .map(|step| name_of(&step.ident))
        .collect()
}

/// `r#type` is `type`.
pub fn name_of(ident: &syn::Ident) -> String {
    syn::ext::IdentExt::unraw(ident).to_string()
}
