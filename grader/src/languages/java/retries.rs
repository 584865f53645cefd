//! What to give the compiler next, when it finds errors in the files as they were handed in.
//!
//! Only the compiler's verdict decides: a retry counts if it compiles, and is otherwise forgotten.

use super::outline::JavaOutline;
use crate::languages::tokens::Token::Word;
use crate::languages::tokens::tokens;
use crate::model::SourceFile;

/// With more than this many, only leaving them all out is tried.
const MOST_NAMESAKES: usize = 6;

/// `namesakes` are the paths of the sources whose type hides a provided one or one of `java.util`.
///
/// Earlier assignments leave such files about, and javac prefers them to `import java.util.*`.
/// So first each is left out, then all but one, then all.
pub fn after_errors<'a>(
    sources: &'a [SourceFile],
    namesakes: &'a [String],
) -> impl Iterator<Item = Vec<SourceFile>> {
    let mut left_out: Vec<Vec<&String>> = Vec::new();
    if namesakes.len() <= MOST_NAMESAKES {
        let others = |kept| namesakes.iter().filter(|&one| one != kept).collect();
        left_out.extend(namesakes.iter().map(|one| vec![one]));
        left_out.extend(namesakes.iter().filter(|_| namesakes.len() > 2).map(others));
    }
    left_out.extend((namesakes.len() > 1).then(|| namesakes.iter().collect()));
    let without = |paths: Vec<&String>| {
        let kept = sources.iter().filter(|one| !paths.contains(&&one.path));
        kept.cloned().collect()
    };
    left_out
        .into_iter()
        .map(without)
        .chain(in_no_package(sources))
}

/// The handout's tests ignore `package` lines, so an editor may have added one to some files only.
fn in_no_package(sources: &[SourceFile]) -> Option<Vec<SourceFile>> {
    let package = |source: &SourceFile| JavaOutline::of(&source.text).package;
    let first = package(&sources[0]);
    let differ = sources[1..].iter().any(|source| package(source) != first);
    differ.then(|| sources.iter().map(without_package_line).collect())
}

/// No line moves.
fn without_package_line(source: &SourceFile) -> SourceFile {
    let mut changed = source.clone();
    if let Some(&Word(word @ "package")) = tokens(&source.text, super::SYNTAX).first() {
        let start = word.as_ptr().addr() - source.text.as_ptr().addr();
        let statement = source.text[start..].split_inclusive(';').next();
        let statement = statement.unwrap_or_default();
        let blank = statement.replace(|letter| letter != '\n', " ");
        (changed.text).replace_range(start..start + statement.len(), &blank);
    }
    changed
}
