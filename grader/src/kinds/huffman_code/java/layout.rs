//! Finds the answer among a submission's Java files, and the other files that javac may ask for.
//!
//! It does not work out what a name means. It offers every file that a name could mean, and javac
//! reads only those that it needs.

use std::collections::{BTreeMap, HashMap, HashSet, VecDeque};
use std::rc::Rc;
use std::sync::LazyLock;

use super::provided::{self, ENTRY};
use super::signatures::other_assignment;
use crate::files::embedded;
use crate::intake::{Answer, Candidate, Contents, Layout, Likeness, TextFile};
use crate::kinds::huffman_code::language::ANSWER;
use crate::languages::java::SYNTAX;
use crate::languages::java::outline::{JavaOutline, mentions};
use crate::languages::java::provided::qualified;
use crate::languages::tokens::{Token, same_code, tokens};
use crate::model::{LanguageId, SourceFile};

/// The handout's tests, in this release or an earlier one, beside those in [`TEST_PACKAGE`].
const TEST_CLASSES: [&str; 3] = ["RunTests", "VisibleTest", "VisibleRules"];
const TEST_PACKAGE: &str = "check";

/// Ends the search in a submission whose files all refer to each other.
const MOST_FILES: usize = 200;

static STARTER: LazyLock<Vec<Token>> =
    LazyLock::new(|| tokens(embedded::text("starter/java/HuffmanCode.java"), SYNTAX));

/// An answer is `HuffmanCode.java` and the files that declare the types that it may mean.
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
            .map(|source| (source, JavaFile::new(source.clone())))
            .collect();
        let mut helpers = Helpers {
            contents,
            by_name: HashMap::new(),
        };
        // Another copy of the answer may declare a helper too, but cannot be compiled with it.
        for (_, file) in files.iter().filter(|(_, file)| file.may_be_helper()) {
            for name in file.names() {
                helpers.by_name.entry(name).or_default().push(file);
            }
        }
        let has_ours = files.iter().any(|(_, file)| file.outline.declares(ANSWER));
        let candidate = |(definition, file): &(&'a TextFile, Rc<JavaFile>)| {
            let likeness = file.likeness(has_ours)?;
            let answer = Answer {
                language: LanguageId::Java,
                sources: helpers.with(file),
                untouched_starter: likeness == Likeness::Starter,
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

struct JavaFile {
    source: TextFile,
    outline: JavaOutline,
}

impl JavaFile {
    fn new(source: TextFile) -> Rc<Self> {
        Rc::new(Self {
            outline: JavaOutline::of(&source.text),
            source,
        })
    }

    /// The types that it declares or, if a syntax error hides them, the one that it is named for.
    fn names(&self) -> Vec<&str> {
        match &self.outline.top_level[..] {
            [] => Vec::from_iter(self.source.origin.rsplit(['/', '.']).nth(1)),
            names => names.iter().map(String::as_str).collect(),
        }
    }

    /// The type that it is named for.
    fn main_type(&self) -> Option<&str> {
        let stem = self.source.name.trim_end_matches(".java");
        let mut names = self.outline.top_level.iter().map(String::as_str);
        names.find(|name| name.eq_ignore_ascii_case(stem))
    }

    fn is_any_of(&self, names: &[&str]) -> bool {
        let first = self.outline.top_level.first().map(String::as_str);
        let name = self.main_type().or(first);
        name.is_some_and(|name| names.contains(&name))
    }

    /// Whether it is one of the handout's files or a test.
    fn is_foreign(&self) -> bool {
        let outline = &self.outline;
        let is_in_test_package = || {
            let mut files = embedded::folder("starter/java/tests/check");
            files.any(|(file, _)| self.is_any_of(&[file.trim_end_matches(".java")]))
        };
        let mut imported = outline.imports.iter().flat_map(|(from, _)| from.split('.'));
        self.is_any_of(&provided::IN_HANDOUT)
            || self.is_any_of(&TEST_CLASSES)
            || outline.package == TEST_PACKAGE && is_in_test_package()
            || imported.any(|word| word == "junit")
    }

    fn may_be_helper(&self) -> bool {
        !self.is_foreign() && !self.outline.declares(ANSWER)
    }

    /// `has_ours` says whether any file of the submission declares `HuffmanCode`.
    fn likeness(&self, has_ours: bool) -> Option<Likeness> {
        let TextFile { name, text, .. } = &self.source;
        let outline = &self.outline;
        let has_methods = outline.has_method("save") && outline.has_method("translate");
        Some(match outline.declares(ANSWER) {
            true if same_code(&tokens(text, SYNTAX), &STARTER) => Likeness::Starter,
            true => Likeness::Defines,
            false if name.eq_ignore_ascii_case(ENTRY) && !has_methods => Likeness::Named,
            false if self.is_foreign() || self.is_any_of(&provided::OTHER_CLIENTS) => return None,
            false if has_methods => Likeness::HasMethods,
            false if !has_ours && other_assignment(outline).is_some() => Likeness::Named,
            false if name.contains("huffman") || self.main_type().is_none() => Likeness::OnlySource,
            false => return None,
        })
    }

    /// Whether this file can name the types of `other` after `qualifier`, which may be empty.
    fn sees(&self, qualifier: &str, other: &Self) -> bool {
        let home = &other.outline.package;
        let mut imports = self.outline.imports.iter();
        match qualifier {
            "" => *home == self.outline.package || imports.any(|(from, _)| from == home),
            _ => home == qualifier,
        }
    }
}

/// The files of a submission that may be helpers, by the names of their top-level types.
struct Helpers<'a> {
    contents: &'a Contents,
    by_name: HashMap<&'a str, Vec<&'a Rc<JavaFile>>>,
}

impl Helpers<'_> {
    /// `entry`, and then each file that it could refer to, directly or not.
    fn with(&self, entry: &Rc<JavaFile>) -> Vec<SourceFile> {
        let mut sources = vec![self.contents.place(&entry.source, ENTRY)];
        let paths = |file: &JavaFile| {
            let names = file.names().into_iter();
            Vec::from_iter(names.map(|name| path_of(&file.outline.package, name)))
        };
        let mut taken: HashSet<_> = paths(entry).into_iter().chain([ENTRY.into()]).collect();
        let mut users = VecDeque::from([entry.clone()]);
        while let Some(user) = users.pop_front() {
            for (qualifier, name) in mentions(&user.source.text) {
                for file in self.nearest(&qualifier, name, &user) {
                    let package = &file.outline.package;
                    let is_new = !taken.contains(&path_of(package, name));
                    if is_new && sources.len() < MOST_FILES && package.len() + name.len() < 200 {
                        let usual = file.main_type().map(|main| path_of(package, main));
                        let usual = usual.filter(|path| !taken.contains(path));
                        let path = usual.unwrap_or_else(|| path_of(package, name));
                        sources.push(self.contents.place(&file.source, &path));
                        taken.extend(paths(&file));
                        users.push_back(file);
                    }
                }
            }
        }
        sources
    }

    /// For each package in which `user` could mean `name`, the nearest file that declares it.
    fn nearest(&self, qualifier: &str, name: &str, user: &JavaFile) -> Vec<Rc<JavaFile>> {
        // An import by name hides every other type of that name.
        let mut imports = user.outline.imports.iter();
        let is_imported = qualifier.is_empty() && imports.any(|(_, what)| what == name);
        if is_imported || name == ANSWER || provided::IN_HANDOUT.contains(&name) {
            return Vec::new();
        }
        let declaring = || {
            self.by_name
                .get(name)
                .into_iter()
                .flatten()
                .copied()
                .cloned()
        };
        let mut found = Vec::from_iter(declaring().filter(|file| user.sees(qualifier, file)));
        if found.is_empty() && qualifier.is_empty() {
            // The handout's tests compile one folder's files together, whatever their packages.
            found.extend(declaring().filter(|file| file.source.folder() == user.source.folder()));
        }
        if found.is_empty() {
            found.extend(self.unread(qualifier, name, user));
        }
        found.sort_by_key(|file| {
            let (steps, order) = file.source.remoteness(user.source.folder());
            (steps, file.main_type() != Some(name), order)
        });
        let mut by_package = BTreeMap::new();
        for file in found {
            let package = file.outline.package.clone();
            by_package.entry(package).or_insert(file);
        }
        by_package.into_values().collect()
    }

    /// A file that has not been read: it lies beside a source that was given alone, or it is too
    /// large, which counts only now that it is needed.
    fn unread(&self, qualifier: &str, name: &str, user: &JavaFile) -> Option<Rc<JavaFile>> {
        let origin = match (qualifier, user.source.folder()) {
            ("", folder) if !folder.is_empty() => format!("{folder}/{name}.java"),
            _ => path_of(qualifier, name),
        };
        let file = JavaFile::new(self.contents.named(&origin)?);
        (file.may_be_helper() && file.names().contains(&name)).then_some(file)
    }
}

fn path_of(package: &str, name: &str) -> String {
    qualified(package, name).replace('.', "/") + ".java"
}
