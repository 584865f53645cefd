//! A kind of assignment that compiles nothing, for the tests of everything around the kinds.
//!
//! A case is any file, and an answer is any `.rs` file. An answer with `BROKEN` in it does not
//! compile. A line `fails WORDS` fails each check whose name begins with those words.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Result, bail};

use crate::assignment::examiner::{Checked, Examiner, HiddenFindings, Session, VisibleFindings};
use crate::assignment::{AssignmentFiles, Case, Check, Kind, KindInfo, OperationInfo, Rubric};
use crate::files::NewFile;
use crate::intake::{AnswerSigns, Candidate, Contents, Layout, Likeness};
use crate::model::{
    Answer, BrokenRule, CompileFailure, Evidence, Fault, Finding, LanguageId, Rules, SourceFile,
    Verdict,
};
use crate::sandbox::Sandbox;

pub struct FakeKind;

const INFO: KindInfo = KindInfo {
    name: "fake",
    languages: &[LanguageId::Rust],
    operations: &[operation("zip", 60.0), operation("unzip", 40.0)],
    answer_signs: AnswerSigns {
        layouts: &[&FakeKind],
        keyword: "fails",
        part_words: &[],
    },
    sandbox_rule: "Nothing is run.",
    built_in_rubric: "specs/assignment.toml",
    built_in_cases: "testdata/cases",
};

const fn operation(id: &'static str, points: f64) -> OperationInfo {
    OperationInfo {
        id,
        caption: id,
        points,
        is_optional: false,
    }
}

impl Kind for FakeKind {
    fn info(&self) -> &'static KindInfo {
        &INFO
    }

    fn cases(&self, files: &AssignmentFiles, _: &Rubric, _: &mut Vec<String>) -> Result<Vec<Case>> {
        let mut cases = Vec::new();
        for (path, bytes) in &files.cases {
            cases.push(Case {
                name: path.file_stem().unwrap_or_default().display().to_string(),
                hidden: files.is_hidden(path)?,
                operations: vec!["zip", "unzip"],
                content: Arc::new(String::from_utf8(bytes.to_vec())?),
            });
        }
        Ok(cases)
    }

    fn fingerprint(&self, _: &Rubric, cases: &[Case]) -> Result<blake3::Hash> {
        let texts = cases.iter().map(|case| (case, case.content::<String>()));
        Ok(blake3::hash(
            format!("{:?}", Vec::from_iter(texts)).as_bytes(),
        ))
    }

    fn examiner<'a>(
        &self,
        _: LanguageId,
        _: &'a Rubric,
        _: &'a Sandbox,
        _: Option<&Path>,
    ) -> Result<Box<dyn Examiner + 'a>> {
        Ok(Box::new(FakeKind))
    }

    fn handout(&self, _: LanguageId, _: &Rubric, _: &[Case]) -> Result<Vec<NewFile>> {
        bail!("a fake assignment has no handout")
    }
}

impl Layout for FakeKind {
    fn ending(&self) -> &'static str {
        "rs"
    }

    fn manifests(&self) -> &'static [&'static str] {
        &[]
    }

    fn entry(&self) -> &'static str {
        "src/lib.rs"
    }

    fn candidates<'a>(&self, contents: &'a Contents) -> Vec<Candidate<'a>> {
        let files = contents.sources(self.ending());
        Vec::from_iter(files.map(|definition| Candidate {
            definition,
            likeness: Likeness::Defines,
            answer: Answer {
                language: LanguageId::Rust,
                sources: vec![contents.place(definition, self.entry())],
                untouched_starter: false,
            },
        }))
    }
}

impl Examiner for FakeKind {
    fn version(&self) -> &str {
        "fake"
    }

    fn starter(&self) -> Vec<SourceFile> {
        vec![SourceFile::data(self.entry(), "the starter", b"fails ")]
    }

    fn self_test(&self) -> Result<()> {
        Ok(())
    }

    fn compile(
        &self,
        sources: &[SourceFile],
    ) -> Result<Result<Box<dyn Session + '_>, CompileFailure>> {
        Ok(match sources[0].text.contains("BROKEN") {
            true => Err(CompileFailure::default()),
            false => Ok(Box::new(FakeSession(sources[0].text.clone()))),
        })
    }

    fn broken_rules(&self, _: &[SourceFile], _: &Rules) -> Result<Vec<BrokenRule>> {
        Ok(Vec::new())
    }
}

/// All that fails belongs to one fault, and its evidence is the case's text.
struct FakeSession(String);

impl FakeSession {
    fn run(&self, check: &Check) -> Checked {
        let mut starts = self
            .0
            .lines()
            .filter_map(|line| line.strip_prefix("fails "));
        let fault = starts
            .any(|start| check.name().starts_with(start))
            .then_some(0);
        let mut finding = Finding::plain(fault.map_or(Verdict::Pass, |_| Verdict::Wrong));
        finding.evidence = fault.map(|_| Evidence {
            summary: check.case.content::<String>().clone(),
            ..Evidence::default()
        });
        Checked { finding, fault }
    }
}

impl Session for FakeSession {
    fn visible(&mut self, checks: &[Check]) -> Result<VisibleFindings> {
        Ok(VisibleFindings {
            checks: checks.iter().map(|check| self.run(check)).collect(),
            faults: Vec::from_iter(self.0.contains("fails ").then(Fault::default)),
        })
    }

    fn hidden(self: Box<Self>, checks: &[Check]) -> Result<HiddenFindings> {
        Ok(HiddenFindings {
            checks: checks.iter().map(|check| self.run(check)).collect(),
            ..HiddenFindings::default()
        })
    }
}
