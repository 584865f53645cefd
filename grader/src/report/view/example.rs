//! Arranges the evidence of one failure for showing.

use serde::Serialize;

use crate::model::{CompileFailure, Evidence, Location, SourceFile, Trees};
use crate::text::escape;

/// One failure, shown in full.
#[derive(Serialize)]
pub struct Example<'a> {
    /// What was run.
    pub caption: String,
    pub summary: &'a str,
    pub place: Option<Place<'a>>,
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
    pub text: &'a str,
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
            Exhibit::new("A closer look", evidence.explanation.as_deref()),
            Exhibit::new("Your code printed", evidence.printed.as_deref()),
        ];
        Self {
            caption,
            summary: &evidence.summary,
            place: (evidence.location.as_ref()).map(|location| Place::new(location, sources)),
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
    fn new(label: &'static str, text: Option<&'a str>) -> Option<Self> {
        let text = text?.trim_end_matches('\n');
        let is_diff = false;
        (!text.is_empty()).then_some(Self {
            label,
            text,
            is_diff,
        })
    }
}
