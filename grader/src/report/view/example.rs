//! Arranges the evidence of one failure for showing.

use std::borrow::Cow;

use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use crate::model::{CompileFailure, Evidence, Location, SourceFile, Step, Trees};
use crate::text::escape;

/// How many characters of a line of source are shown beside a step.
const MOST_CODE_IN_A_STEP: usize = 56;

/// One failure, shown in full.
#[derive(Serialize)]
pub struct Example<'a> {
    /// What was run.
    pub caption: String,
    pub summary: &'a str,
    pub place: Option<Place<'a>>,
    /// Whether `place` only shows a mistake that was made in another method.
    pub is_symptom: bool,
    pub exhibits: Vec<Exhibit<'a>>,
    pub trees: Option<&'a Trees>,
}

/// A line of a file, under the name that the student gave the file.
#[derive(Serialize)]
pub struct Place<'a> {
    pub file: &'a str,
    pub line: u32,
    /// Its index among the sources. None if the file is not the student's.
    pub source: Option<usize>,
    /// What the line says.
    pub code: Option<String>,
}

/// Text for fixed-width type.
#[derive(Serialize)]
pub struct Exhibit<'a> {
    pub label: &'static str,
    pub text: Cow<'a, str>,
    pub is_diff: bool,
}

impl<'a> Example<'a> {
    pub fn of_run(caption: String, evidence: &'a Evidence, sources: &'a [SourceFile]) -> Self {
        let exhibits = [
            Exhibit::new("Input", evidence.input.as_deref()),
            Exhibit::new("Difference (- expected, + yours)", evidence.diff.as_deref()).map(
                |diff| Exhibit {
                    is_diff: true,
                    ..diff
                },
            ),
            Exhibit::of_steps("What your code did", &evidence.trace, sources),
            Exhibit::of_steps("These calls repeat", &evidence.repeating, sources),
            Exhibit::of_steps(
                "The calls in progress, innermost first",
                &evidence.calls,
                sources,
            ),
            Exhibit::new("A closer look", evidence.explanation.as_deref()),
            Exhibit::new("Your code printed", evidence.printed.as_deref()),
        ];
        Self {
            caption,
            summary: &evidence.summary,
            place: (evidence.location.as_ref()).map(|location| Place::new(location, sources)),
            is_symptom: false,
            exhibits: exhibits.into_iter().flatten().collect(),
            trees: evidence.trees.as_ref(),
        }
    }

    pub fn of_build(failure: &'a CompileFailure, sources: &'a [SourceFile]) -> Self {
        let output = Exhibit::new("The compiler said", Some(&failure.output));
        Self {
            caption: "Compiling your code".to_owned(),
            summary: failure.explanation.as_deref().unwrap_or_default(),
            place: (failure.location.as_ref()).map(|location| Place::new(location, sources)),
            is_symptom: false,
            exhibits: output.into_iter().collect(),
            trees: None,
        }
    }
}

impl<'a> Place<'a> {
    pub fn new(location: &'a Location, sources: &'a [SourceFile]) -> Self {
        let index = sources.iter().position(|file| file.path == location.file);
        let source = index.map(|index| &sources[index]);
        let lines_before = (location.line as usize).checked_sub(1);
        let code = source.and_then(|source| source.text.lines().nth(lines_before?));
        Self {
            file: source.map_or(&location.file, |source| &source.origin),
            line: location.line,
            source: index,
            code: code.map(|code| escape::shorten(code.trim(), 160)),
        }
    }
}

impl<'a> Exhibit<'a> {
    /// A table of each step, its line's number, and what that line says.
    fn of_steps(label: &'static str, steps: &[Step], sources: &[SourceFile]) -> Option<Self> {
        let placed = steps.iter().filter(|step| step.location.is_some());
        let width = placed.map(|step| step.what.width()).max().unwrap_or(0);
        let row = |step: &Step| {
            let Some(place) = (step.location.as_ref()).map(|at| Place::new(at, sources)) else {
                return step.what.clone();
            };
            let line = match sources {
                [_] => format!("line {:<3}", place.line),
                _ => format!("{}:{:<3}", place.file, place.line),
            };
            let code = escape::shorten(&place.code.unwrap_or_default(), MOST_CODE_IN_A_STEP);
            let padding = " ".repeat(width - step.what.width());
            format!("{}{padding}  {line}  {code}", step.what)
        };
        (!steps.is_empty()).then(|| Self {
            label,
            text: Vec::from_iter(steps.iter().map(row)).join("\n").into(),
            is_diff: false,
        })
    }

    fn new(label: &'static str, text: Option<&'a str>) -> Option<Self> {
        let text = text?.trim_end_matches('\n');
        let is_diff = false;
        (!text.is_empty()).then_some(Self {
            label,
            text: text.into(),
            is_diff,
        })
    }
}
