//! Finds functions and types in a student's Rust files, to point at their lines.

use huffman_judge::Method;

use super::outline::code_tokens;
use crate::kinds::huffman_code::language::ANSWER;
use crate::languages::tokens::Token::{self, Mark, Word};
use crate::model::{Location, SourceFile};

/// One `fn` with a body.
struct DeclaredFunction<'a> {
    name: &'a str,
    /// The type of the `impl` that it is in, unless that is the `impl` of a trait.
    owner: Option<&'a str>,
    /// Whether it begins `pub fn`, in an `impl` that is inside no other brackets.
    is_plainly_public: bool,
    takes_self_by_value: bool,
}

/// What an open bracket belongs to.
#[derive(Clone, Copy)]
enum Block<'a> {
    Body(&'a str),
    Impl(&'a str),
    Other,
}

/// Whether all four methods are certainly public, and the root certainly ends between two items.
/// A wrong "no" costs only time.
pub fn is_plainly_public(sources: &[SourceFile]) -> bool {
    let (mut public, mut definitions) = (Vec::new(), 0);
    for source in code(sources) {
        let tokens = code_tokens(&source.text);
        for pair in tokens.windows(2) {
            match pair {
                [Word("struct" | "enum" | "union"), Word(ANSWER)] => definitions += 1,
                // With these, the methods that we see may not be those that are compiled.
                [Word("type" | "as"), Word(ANSWER)]
                | [Word("cfg" | "cfg_attr"), Mark('(')]
                | [Word("include" | "include_str" | "include_bytes"), Mark('!')] => return false,
                [Word(word), _] if word.starts_with('$') => return false,
                _ => {}
            }
        }
        let path_attribute = [Mark('['), Word("path"), Mark('=')];
        if tokens.windows(3).any(|three| three == path_attribute) {
            return false;
        }
        let found = functions(&tokens).0.into_iter();
        let found = found.filter(|f| f.is_plainly_public && f.owner == Some(ANSWER));
        public.extend(found.map(|function| function.name));
    }
    let is_public = |method: &Method| public.contains(&method.name());
    definitions == 1 && Method::ALL.iter().all(is_public) && looks_finished(&sources[0].text)
}

/// The methods that certainly cannot be called twice on one `HuffmanCode`. Knowing that before
/// the compiler says so saves three calls of it.
pub fn consuming_methods(sources: &[SourceFile]) -> Vec<Method> {
    let tokens = Vec::from_iter(code(sources).flat_map(|source| code_tokens(&source.text)));
    let (all, _) = functions(&tokens);
    let consumes = |method: &Method| {
        let is_it = |f: &&DeclaredFunction| f.name == method.name() && f.owner == Some(ANSWER);
        all.iter()
            .find(is_it)
            .is_some_and(|f| f.takes_self_by_value)
    };
    let methods = [Method::Save, Method::Translate]
        .into_iter()
        .filter(consumes);
    methods
        .filter(|_| !tokens.contains(&Word("Copy")))
        .collect()
}

/// A doc comment or an attribute left dangling at the end would attach itself to our glue.
fn looks_finished(text: &str) -> bool {
    let is_remark = |line: &str| line.starts_with("//") && !line.starts_with("///");
    let mut lines = text.lines().map(str::trim);
    let last = lines.rfind(|line| !line.is_empty() && !is_remark(line));
    last.is_some_and(|line| line.ends_with(['}', ';']) && !line.contains("//"))
}

/// Where `HuffmanCode` declares `method`.
pub fn method(method: Method, sources: &[SourceFile]) -> Option<Location> {
    let name = method.name();
    code(sources).find_map(|source| {
        let (all, _) = functions(&code_tokens(&source.text));
        let found = (all.iter()).find(|f| f.name == name && f.owner == Some(ANSWER))?;
        Some(location(source, found.name))
    })
}

pub fn type_named(name: &str, sources: &[SourceFile]) -> Option<Location> {
    code(sources).find_map(|source| {
        let tokens = code_tokens(&source.text);
        tokens.windows(2).find_map(|pair| match pair {
            [Word("struct" | "enum" | "type"), Word(own)] if *own == name => {
                Some(location(source, own))
            }
            _ => None,
        })
    })
}

/// The type that has the most of the four methods, if it has two or more.
pub fn type_with_the_methods(sources: &[SourceFile]) -> Option<&str> {
    let is_asked_for = |f: &DeclaredFunction| Method::ALL.iter().any(|m| m.name() == f.name);
    let all = code(sources).flat_map(|source| functions(&code_tokens(&source.text)).0);
    let mut owners = Vec::from_iter(all.filter(is_asked_for).filter_map(|f| f.owner));
    owners.sort_unstable();
    let most = owners.chunk_by(PartialEq::eq).max_by_key(|same| same.len());
    most.filter(|same| same.len() >= 2).map(|same| same[0])
}

/// The name of the function that a line belongs to.
pub fn function_at<'a>(at: &Location, sources: &'a [SourceFile]) -> Option<&'a str> {
    let text = &sources.iter().find(|source| source.path == at.file)?.text;
    let lines = text.split_inclusive('\n').map(str::len);
    let up_to = |line: u32| code_tokens(&text[..lines.clone().take(line as usize).sum()]);
    let (before, including) = (up_to(at.line.saturating_sub(1)), up_to(at.line));
    let mut pairs = including.get(before.len()..)?.windows(2);
    let declared_here = pairs.find_map(|pair| match pair {
        [Word("fn"), Word(name)] => Some(*name),
        _ => None,
    });
    declared_here.or(functions(&before).1)
}

fn code(sources: &[SourceFile]) -> impl Iterator<Item = &SourceFile> {
    sources.iter().filter(|source| source.path.ends_with(".rs"))
}

/// `word` must be a slice of the source's text.
fn location(source: &SourceFile, word: &str) -> Location {
    let before = &source.text[..word.as_ptr().addr() - source.text.as_ptr().addr()];
    Location {
        file: source.path.clone(),
        line: before.matches('\n').count() as u32 + 1,
    }
}

/// Also returns the name of the innermost function that is still open at the end.
fn functions<'a>(tokens: &[Token<'a>]) -> (Vec<DeclaredFunction<'a>>, Option<&'a str>) {
    let (mut found, mut open) = (Vec::new(), Vec::new());
    // The `fn` or `impl` whose brace is still to come, and how many brackets were open at it.
    let mut header: Option<(Block, usize)> = None;
    for at in 0..tokens.len() {
        match tokens[at..] {
            [Word("fn"), Word(name), ..] => {
                let owner = match open.last() {
                    Some(Block::Impl(owner)) => Some(*owner),
                    _ => None,
                };
                let is_plainly_public = open.len() == 1 && tokens[..at].ends_with(&[Word("pub")]);
                found.push(DeclaredFunction {
                    name,
                    owner,
                    is_plainly_public,
                    takes_self_by_value: takes_self_by_value(&tokens[at..]),
                });
                header = Some((Block::Body(name), open.len()));
            }
            [Word("impl"), ..] if header.is_none() => {
                let block = impl_owner(&tokens[at + 1..]).map_or(Block::Other, Block::Impl);
                header = Some((block, open.len()));
            }
            [Mark('{'), ..] => {
                let block = header.take_if(|(_, depth)| *depth == open.len());
                open.push(block.map_or(Block::Other, |(block, _)| block));
            }
            [Mark('(' | '['), ..] => open.push(Block::Other),
            [Mark(')' | ']' | '}'), ..] => drop(open.pop()),
            [Mark(';'), ..] => drop(header.take_if(|(_, depth)| *depth >= open.len())),
            _ => {}
        }
    }
    open.extend(header.map(|(block, _)| block));
    let innermost = open.iter().rev().find_map(|block| match block {
        Block::Body(name) => Some(*name),
        Block::Impl(_) | Block::Other => None,
    });
    (found, innermost)
}

fn takes_self_by_value(function: &[Token]) -> bool {
    let parameters = function.iter().position(|token| *token == Mark('('));
    matches!(
        function[parameters.unwrap_or_default()..],
        [_, Word("self"), Mark(','), ..] | [_, Word("mut"), Word("self"), Mark(','), ..]
    )
}

/// The last name of a plain path that is all of the header, as in `impl crate::Name {`.
fn impl_owner<'a>(mut header: &[Token<'a>]) -> Option<&'a str> {
    loop {
        header = match header {
            [Word(_), Mark(':'), Mark(':'), rest @ ..] => rest,
            [Word(name), Mark('{'), ..] => return Some(name),
            _ => return None,
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::files::embedded;

    fn sources(text: &str) -> [SourceFile; 1] {
        [SourceFile {
            path: "src/lib.rs".into(),
            text: text.into(),
            ..SourceFile::default()
        }]
    }

    #[test]
    fn only_methods_that_are_certainly_public_skip_the_second_compile() {
        let starter = embedded::text("starter/rust/src/lib.rs");
        let helper = "impl Node { fn save(&self) { [path]; } }\n#[cfg(test)] mod tests {}";
        assert!(is_plainly_public(&sources(&format!("{starter}{helper}"))));

        let private = starter.replace("pub fn save", "fn save");
        for text in [
            starter.replace("pub fn save", "pub(crate) fn save"),
            format!("{starter}/// A comment on nothing }}"),
            format!("{private} impl Node {{ pub fn save() {{}} }}"),
            format!("{private} #[cfg(any())] impl HuffmanCode {{ pub fn save() {{}} }}"),
            format!("{private} #[cfg(test)] impl HuffmanCode {{ pub fn save() {{}} }}"),
            format!("{private} stringify! {{ impl HuffmanCode {{ pub fn save() {{}} }} }}"),
            format!("{private} const S: &str = \"impl HuffmanCode {{ pub fn save() {{}} }}\";"),
        ] {
            assert!(!is_plainly_public(&sources(&text)), "{text}");
        }
    }

    #[test]
    fn each_line_belongs_to_its_innermost_function() {
        let sources = sources(
            "#[derive(Debug)] struct Node;
            impl Ord for Node { fn cmp(&self) {} }
            fn outer(counts: &[u64; 256],
                     out: &mut impl Write) {
                fn inner() {
                }
                let f = || { 1 };
            }
            const N: u8 = 1;",
        );
        let name = |line| {
            let file = "src/lib.rs".into();
            function_at(&Location { file, line }, &sources).unwrap_or("-")
        };
        assert_eq!(
            Vec::from_iter((1..=9).map(name)).join(" "),
            "- cmp outer outer inner inner outer outer -"
        );
    }
}
