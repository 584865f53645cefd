//! Finds the answer among a submission's Java files, and the other files that it needs.

use std::collections::{HashMap, HashSet, VecDeque};
use std::rc::Rc;
use std::sync::LazyLock;

use super::collections::java_util_serves;
use super::outline::{JavaOutline, mentions};
use crate::files::embedded;
use crate::intake::{Answer, Candidate, Contents, Layout, Likeness, TextFile};
use crate::languages::tokens::{Token, same_code, tokens};
use crate::model::{LanguageId, SourceFile};

pub const ANSWER: &str = "HuffmanCode";
pub const ENTRY: &str = "HuffmanCode.java";

/// The course's own classes. Copies of them are never compiled.
pub const PROVIDED: [&str; 5] = [
    "BitInputStream",
    "BitOutputStream",
    "HuffmanClient",
    "HuffmanCompressor",
    "HuffmanMain",
];

/// Ends the search in a submission that is one web of types.
const MOST_FILES: usize = 64;

static STARTER: LazyLock<Vec<Token>> = LazyLock::new(|| {
    tokens(
        embedded::text("starter/java/HuffmanCode.java"),
        super::SYNTAX,
    )
});

/// An answer is `HuffmanCode.java`, with a file for each type that it needs, where javac looks.
pub struct JavaLayout;

impl Layout for JavaLayout {
    fn ending(&self) -> &'static str {
        "java"
    }

    fn manifests(&self) -> &'static [&'static str] {
        &["pom.xml", "build.gradle", "build.gradle.kts"]
    }

    fn entry(&self) -> &'static str {
        ENTRY
    }

    fn candidates<'a>(&self, contents: &'a Contents) -> Vec<Candidate<'a>> {
        let files: Vec<_> = contents
            .sources("java")
            .map(|source| (source, File::new(source.clone())))
            .collect();
        let mut types = Types {
            contents,
            by_name: HashMap::new(),
        };
        for (_, file) in files.iter().filter(|(_, file)| !file.is_foreign()) {
            for name in &file.outline.top_level {
                types.by_name.entry(name).or_default().push(file);
            }
        }
        let candidate = |(definition, file): &(&'a TextFile, Rc<File>)| {
            let likeness = file.likeness()?;
            let sources = types.needed_by(file);
            let untouched_starter = likeness == Likeness::Starter;
            let answer = Answer {
                language: LanguageId::Java,
                sources,
                untouched_starter,
            };
            Some(Candidate {
                definition,
                likeness,
                answer,
            })
        };
        files.iter().filter_map(candidate).collect()
    }
}

struct File {
    source: TextFile,
    outline: JavaOutline,
}

impl File {
    fn new(source: TextFile) -> Rc<Self> {
        Rc::new(Self {
            outline: JavaOutline::of(&source.text),
            source,
        })
    }

    fn declares(&self, name: &str) -> bool {
        self.outline.top_level.iter().any(|own| own == name)
    }

    /// Whether it is one of the course's files or a test.
    fn is_foreign(&self) -> bool {
        let is_ours = |name: &str| {
            PROVIDED.contains(&name)
                || embedded::folder("starter/java/tests")
                    .any(|(ours, _)| ours.strip_suffix(".java") == Some(name))
        };
        let JavaOutline {
            public,
            top_level,
            imports,
            ..
        } = &self.outline;
        public
            .as_ref()
            .or(top_level.first())
            .is_some_and(|name| is_ours(name))
            || imports
                .iter()
                .any(|(outer, _)| outer.split('.').any(|word| word == "junit"))
    }

    fn likeness(&self) -> Option<Likeness> {
        let TextFile { name, text, .. } = &self.source;
        let is_named_after_its_type = || {
            let stem = name.trim_end_matches(".java");
            self.outline
                .top_level
                .iter()
                .any(|own| own.eq_ignore_ascii_case(stem))
        };
        Some(match self.declares(ANSWER) {
            true if same_code(&tokens(text, super::SYNTAX), &STARTER) => Likeness::Starter,
            true => Likeness::Defines,
            false if name.eq_ignore_ascii_case(ENTRY) && !self.outline.has_methods => {
                Likeness::Named
            }
            false if self.is_foreign() => return None,
            false if self.outline.has_methods => Likeness::HasMethods,
            false if name.contains("huffman") || !is_named_after_its_type() => Likeness::OnlySource,
            false => return None,
        })
    }

    /// This file at `path`, where javac will look for its type `name`. A public type must be in
    /// a file of its own name, so any other loses its `public`; no line or column moves.
    fn placed(&self, contents: &Contents, path: &str, name: &str) -> SourceFile {
        let mut placed = contents.place(&self.source, path);
        if let Some(public) = self
            .outline
            .public
            .as_deref()
            .filter(|public| *public != name && self.declares(name))
        {
            let all = tokens(&placed.text, super::SYNTAX);
            let declares = |pair: &[Token]| matches!(pair, [Token::Word("class" | "interface" | "enum" | "record"), Token::Word(own)] if *own == public);
            let before = &all[..all.windows(2).position(declares).unwrap_or(0)];
            if let Some(Token::Word(word)) = before
                .iter()
                .rfind(|token| **token == Token::Word("public"))
            {
                let at = word.as_ptr().addr() - placed.text.as_ptr().addr();
                placed.text.replace_range(at..at + "public".len(), "      ");
            }
        }
        placed
    }
}

/// The top-level types of a submission.
struct Types<'a> {
    contents: &'a Contents,
    by_name: HashMap<&'a str, Vec<&'a Rc<File>>>,
}

impl Types<'_> {
    /// `entry`, then a file for each type that it refers to, directly or not.
    fn needed_by(&self, entry: &Rc<File>) -> Vec<SourceFile> {
        let mut sources = vec![entry.placed(self.contents, ENTRY, ANSWER)];
        let mut chosen = vec![entry.clone()];
        let mut queue = VecDeque::from([entry.clone()]);
        let own = entry
            .outline
            .top_level
            .iter()
            .map(|name| path_of(&entry.outline.package, name));
        let mut taken: HashSet<_> = own.chain([ENTRY.into()]).collect();
        while let Some(user) = queue.pop_front() {
            for (qualifier, name) in &mentions(&user.source.text) {
                let Some(file) = self.resolve(qualifier, name, &user, &chosen) else {
                    continue;
                };
                let path = path_of(&file.outline.package, name);
                if sources.len() < MOST_FILES && path.len() < 200 && taken.insert(path.clone()) {
                    sources.push(file.placed(self.contents, &path, name));
                    if !chosen.iter().any(|other| Rc::ptr_eq(other, &file)) {
                        chosen.push(file.clone());
                        queue.push_back(file);
                    }
                }
            }
        }
        sources
    }

    /// The file that `user` means by `name`, after `qualifier` and a dot if that is not empty.
    fn resolve(
        &self,
        qualifier: &str,
        name: &str,
        user: &File,
        chosen: &[Rc<File>],
    ) -> Option<Rc<File>> {
        let JavaOutline {
            package,
            imports,
            nested,
            ..
        } = &user.outline;
        let imports_from = |from: &str| {
            imports
                .iter()
                .any(|(outer, what)| outer == from && what == "*")
        };
        let is_visible = |file: &&Rc<File>| {
            let home = &file.outline.package;
            match qualifier {
                "" => home == package || imports_from(home),
                _ => home == qualifier,
            }
        };
        let is_settled = || {
            user.declares(name)
                || nested.iter().any(|own| own == name)
                || imports.iter().any(|(_, what)| what == name)
        };
        if name == ANSWER || PROVIDED.contains(&name) || (qualifier.is_empty() && is_settled()) {
            return None;
        }
        let neighbour = || {
            let file = File::new(self.contents.named(&path_of(qualifier, name))?);
            (file.declares(name) && is_visible(&&file)).then_some(file)
        };
        let declaring = self.by_name.get(name).into_iter().flatten().copied();
        let rank = |file: &&Rc<File>| {
            let is_named = file.source.name == TextFile::name_of(&format!("{name}.java"));
            let (steps, order) = file.source.remoteness(user.source.folder());
            (steps, !is_named, order)
        };
        // Another copy of the answer may declare the type too, but cannot be compiled with it.
        let nearest = || {
            declaring
                .filter(is_visible)
                .filter(|file| !file.declares(ANSWER))
                .min_by_key(rank)
        };
        let known = chosen
            .iter()
            .filter(is_visible)
            .find(|file| file.declares(name));
        let file = known.or_else(nearest).cloned().or_else(neighbour)?;

        let is_shadow = qualifier.is_empty()
            && imports_from("java.util")
            && java_util_serves(name, &user.source.text, &file.source.text);
        (!is_shadow).then_some(file)
    }
}

pub fn path_of(package: &str, name: &str) -> String {
    let folders = package
        .split_terminator('.')
        .map(|folder| format!("{folder}/"));
    format!("{}{name}.java", folders.collect::<String>())
}
