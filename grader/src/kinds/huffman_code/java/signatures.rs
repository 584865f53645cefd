//! Knows which of the four members can be called, and explains those that cannot.

use huffman_judge::{Method, Operation};

use super::provided::ENTRY;
use crate::kinds::huffman_code::details::Observed;
use crate::kinds::huffman_code::language::{ANSWER, WRONG_SIGNATURE};
use crate::languages::java::SYNTAX;
use crate::languages::java::outline::JavaOutline;
use crate::languages::tokens::Token::{self, Mark, Word};
use crate::languages::tokens::tokens;
use crate::model::{CompileFailure, Location, SourceFile};

const MOST_PARAMETER_TOKENS: usize = 100;

/// What the driver found in a class that compiled, before any of its code ran.
pub struct Signatures {
    /// The words of the driver's `Answer.describe`.
    found: String,
    entry: SourceFile,
}

impl Signatures {
    pub fn new(found: &[u8], entry: &SourceFile) -> Self {
        Self {
            found: String::from_utf8_lossy(found).into(),
            entry: entry.clone(),
        }
    }

    fn has(&self, word: &str) -> bool {
        self.found.split(' ').any(|found| found == word)
    }

    fn lacks(&self, method: Method) -> bool {
        !self.has(method.name())
    }

    /// Whether `translate` is the course's variant, which reads its bits from a `Scanner`.
    pub fn takes_scanner(&self) -> bool {
        self.has("scanner")
    }

    /// How `operation` ends, if it needs a member that cannot be called.
    pub fn refusal(&self, operation: Operation) -> Option<Observed> {
        let &method = operation.calls().iter().find(|&&one| self.lacks(one))?;
        let message = format!(
            "cannot be called: it must be declared as `{}`",
            declaration(method)
        );
        Some(Observed::uncallable(
            method,
            message,
            own_declaration(&self.entry, method),
        ))
    }

    /// None if any operation can be run.
    pub fn failure(&self) -> Option<CompileFailure> {
        if Operation::ALL
            .into_iter()
            .any(|operation| self.refusal(operation).is_none())
        {
            return None;
        }
        let failure = CompileFailure {
            diagnosis: Some(WRONG_SIGNATURE.into()),
            ..CompileFailure::default()
        };
        if !self.has("class") {
            return Some(with_name_advice(failure, &self.entry));
        }
        let lacking = || Method::ALL.iter().filter(|&&one| self.lacks(one));
        let expected = match self.has("abstract") {
            true => format!("\n    public class {ANSWER}"),
            false => String::from_iter(lacking().flat_map(|&one| ["\n    ", declaration(one)])),
        };
        Some(CompileFailure {
            location: lacking().find_map(|&one| own_declaration(&self.entry, one)),
            explanation: Some(format!(
                "Your class compiles, but the grader cannot call it. It expects:{expected}"
            )),
            ..failure
        })
    }
}

/// Adds to `failure` what is wrong with the name of the class in `entry`, if anything is.
pub fn with_name_advice(failure: CompileFailure, entry: &SourceFile) -> CompileFailure {
    let outline = JavaOutline::of(&entry.text);
    // A syntax error can hide a declaration from the outline.
    let names_it = |pair: &[Token]| {
        matches!(
            pair,
            [Word("class"), Word(ANSWER)] | [Word(ANSWER), Mark('{')]
        )
    };
    let is_fine_or_unknown = outline.declares(ANSWER)
        || outline.top_level.is_empty()
        || tokens(&entry.text, SYNTAX).windows(2).any(names_it);
    if is_fine_or_unknown && failure.diagnosis.is_none() {
        return failure;
    }
    let advice = match (other_assignment(&outline), &outline.top_level[..]) {
        (Some(name), _) => format!(
            "`{name}` is the class of another assignment on Huffman coding, which has other \
             methods. Check that you handed in the right file. For this assignment, start from \
             the handout's {ENTRY}, which declares `public class {ANSWER}`."
        ),
        (None, []) => format!("Your file must declare `public class {ANSWER}`, and has no class."),
        (None, names) => format!(
            "Your class must be named {ANSWER}, but at its top level this file declares only `{}`. \
             The grader expects `public class {ANSWER}` in {ENTRY}, with constructors of the same name.",
            names[..names.len().min(3)].join("`, `")
        ),
    };
    let explanations = Vec::from_iter([advice].into_iter().chain(failure.explanation));
    CompileFailure {
        diagnosis: Some(WRONG_SIGNATURE.into()),
        explanation: Some(explanations.join("\n")),
        ..failure
    }
}

/// The name of the assignment that a file answers, if it is a sister of ours.
pub fn other_assignment(outline: &JavaOutline) -> Option<&'static str> {
    let has_any = |names: [&str; 2]| names.iter().any(|name| outline.has_method(name));
    if outline.declares("HuffProcessor") {
        Some("HuffProcessor")
    } else if has_any(["write", "decode"]) && !has_any(["save", "translate"]) {
        outline.declares("HuffmanTree").then_some("HuffmanTree")
    } else {
        None
    }
}

/// As in the starter.
fn declaration(method: Method) -> &'static str {
    match method {
        Method::FromCounts => "public HuffmanCode(int[] counts)",
        Method::Save => "public void save(PrintStream output)",
        Method::Load => "public HuffmanCode(Scanner input)",
        Method::Translate => "public void translate(BitInputStream input, PrintStream output)",
    }
}

/// The line where the student declares `method`, or seems to have meant to. Of several overloads,
/// it is the one whose parameters are most like the starter's.
pub fn own_declaration(entry: &SourceFile, method: Method) -> Option<Location> {
    let tokens = tokens(&entry.text, SYNTAX);
    let declared = |at: usize| {
        let [before, Word(name), Mark('('), ref rest @ ..] = tokens[at..] else {
            return None;
        };
        let end = rest
            .iter()
            .take(MOST_PARAMETER_TOKENS)
            .position(|&one| one == Mark(')'));
        let (parameters, after) = rest.split_at(end?);
        let has_body = matches!(after.get(1), Some(Mark('{') | Word("throws")));
        let has = |token: Token| parameters.contains(&token);
        let is_meant = match method {
            Method::FromCounts => name == ANSWER && !has(Word("Scanner")) && has(Mark('[')),
            Method::Load => name == ANSWER && has(Word("Scanner")),
            Method::Save | Method::Translate => name == method.name(),
        };
        let commas = parameters.iter().filter(|&&one| one == Mark(',')).count();
        let misfit = commas.abs_diff(declaration(method).matches(',').count());
        let misfit = (misfit, !has(Word("PrintStream")));
        (is_meant && has_body && before != Word("new")).then_some((misfit, name))
    };
    let overloads = (0..tokens.len()).filter_map(declared);
    let (_, name) = overloads.min_by_key(|&(misfit, _)| misfit)?;
    let start = name.as_ptr().addr() - entry.text.as_ptr().addr();
    Some(Location {
        file: entry.path.clone(),
        line: 1 + entry.text[..start].matches('\n').count() as u32,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kinds::huffman_code::java::JAVA;

    #[test]
    fn the_expected_declarations_are_the_starters() {
        let starter = JAVA.starter();
        for method in Method::ALL {
            let line = own_declaration(&starter, method).unwrap().line as usize;
            let line = starter.text.lines().nth(line - 1).unwrap();
            assert_eq!(line.trim(), format!("{} {{", declaration(method)));
        }
    }

    #[test]
    fn a_comment_a_call_or_a_helper_is_not_the_declaration() {
        let text = "/*\nvoid save(int n) {}\n*/ void f() { if (save(1)) {} } void save(A a, B b) {}\nint save(int n) {}";
        let entry = SourceFile {
            text: text.into(),
            ..JAVA.starter()
        };
        assert_eq!(own_declaration(&entry, Method::Save).unwrap().line, 4);
    }
}
