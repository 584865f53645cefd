//! The text of one student's file in `marks/`, which people may edit.

use anyhow::{Context, Result, anyhow, bail, ensure};
use jiff::Timestamp;
use serde::{Deserialize, Serialize};
use toml::Spanned;

use crate::assignment::Submitted;
use crate::model::{Answer, Decision, Location, Mark, Points};

/// A file that was read.
#[derive(Default)]
pub struct MarkFile {
    /// None where the file's name says who it is about.
    pub student: Option<String>,
    pub marks: Vec<Mark>,
    text: String,
    /// Where in `text` each mark begins.
    starts: Vec<usize>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Document {
    student: Option<String>,
    #[serde(default)]
    mark: Vec<Spanned<MarkTable>>,
}

/// One `[[mark]]`. It has exactly one of the keys that decide something.
#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct MarkTable {
    score: Option<f64>,
    adjust: Option<f64>,
    answer: Option<String>,
    submitted_at: Option<toml::Value>,
    extend: Option<toml::Value>,
    note: Option<String>,
    exclude: Option<bool>,
    item: Option<String>,
    comment: Option<String>,
    done: Option<String>,
    reason: Option<String>,
    author: Option<String>,
    time: Option<toml::Value>,
    work: Option<String>,
    file: Option<String>,
    line: Option<u32>,
    source: Option<Answer>,
}

impl MarkFile {
    pub fn parse(text: String) -> Result<Self> {
        let Document { student, mark } = toml::from_str(&text)?;
        let (mut marks, mut starts) = (Vec::new(), Vec::new());
        for table in mark {
            let start = table.span().start;
            let line = text[..start].matches('\n').count() + 1;
            let mark = table.into_inner().into_mark();
            marks.push(mark.with_context(|| format!("the mark at line {line}"))?);
            starts.push(start);
        }
        Ok(Self {
            student,
            marks,
            text,
            starts,
        })
    }

    /// The file's text with these `marks`. What a person wrote around the marks that stay is kept.
    pub fn with(&self, student: &str, marks: &[Mark]) -> Result<String> {
        let head = toml::Table::from_iter([("student".into(), student.into())]);
        let head = toml::to_string(&head)?;
        let first = self.starts.first().copied().unwrap_or(self.text.len());
        let own_head = Some(&self.text[..first]).filter(|_| !self.text.is_empty());
        let ends = self.starts.iter().skip(1).copied().chain([self.text.len()]);
        let spans = self.starts.iter().zip(ends);
        let pieces = Vec::from_iter(spans.map(|(start, end)| &self.text[*start..end]));
        let join = |head: &str, old: &[Mark]| -> Result<String> {
            let mut text = format!("{}\n", head.trim_end());
            for mark in marks {
                let piece = match old.iter().position(|old| old == mark) {
                    Some(at) => pieces[at].into(),
                    None => MarkTable::of(mark).to_text()?,
                };
                text += &format!("\n{}\n", piece.trim_end());
            }
            Ok(text)
        };
        // Marks that were written as an inline list cannot be cut apart, so they are written anew.
        let kept = join(own_head.unwrap_or(&head), &self.marks)?;
        if Self::parse(kept.clone()).is_ok_and(|again| again.marks == marks) {
            return Ok(kept);
        }
        let anew = join(&head, &[])?;
        Self::parse(anew.clone()).map(|_| anew)
    }
}

impl MarkTable {
    fn of(mark: &Mark) -> Self {
        let text = |text: &String| Some(text.clone()).filter(|text| !text.is_empty());
        let mut table = Self {
            reason: text(&mark.reason),
            author: text(&mark.author),
            time: mark.time.map(|time| time.to_string().into()),
            work: mark.work.clone(),
            file: mark.location.as_ref().map(|location| location.file.clone()),
            line: mark.location.as_ref().map(|location| location.line),
            ..Self::default()
        };
        match mark.decision.clone() {
            Decision::Score(score) => table.score = Some(score.get()),
            Decision::Adjust(points) => table.adjust = Some(points.get()),
            Decision::Source(answer) => table.source = Some(answer),
            Decision::Answer(origin) => table.answer = Some(origin),
            Decision::SubmittedAt(time) => table.submitted_at = Some(time.into()),
            Decision::Extend(time) => table.extend = Some(time.into()),
            Decision::Note => table.note = Some(table.reason.take().unwrap_or_default()),
            Decision::Exclude => table.exclude = Some(true),
            Decision::Item(name) => table.item = Some(name),
            Decision::Comment => table.comment = Some(table.reason.take().unwrap_or_default()),
            Decision::Done(section) => table.done = Some(section),
        }
        table
    }

    fn to_text(&self) -> Result<String> {
        #[derive(Serialize)]
        struct One<'a> {
            mark: [&'a MarkTable; 1],
        }
        Ok(toml::to_string(&One { mark: [self] })?)
    }

    fn into_mark(self) -> Result<Mark> {
        ensure!(
            self.exclude != Some(false),
            "it has `exclude = false`; to include the student, remove the mark"
        );
        let decisions = [
            self.score
                .map(|score| points("score", score, 0.0).map(Decision::Score)),
            self.adjust
                .map(|adjust| points("adjust", adjust, -MOST_POINTS).map(Decision::Adjust)),
            self.source
                .map(|answer| checked(answer).map(Decision::Source)),
            self.answer.map(|origin| Ok(Decision::Answer(origin))),
            self.submitted_at
                .map(|time| submission_time(&plain(&time)).map(Decision::SubmittedAt)),
            self.extend
                .map(|time| submission_time(&plain(&time)).map(Decision::Extend)),
            self.note.as_ref().map(|_| Ok(Decision::Note)),
            self.exclude.map(|_| Ok(Decision::Exclude)),
            self.item.map(|name| Ok(Decision::Item(name))),
            self.comment.as_ref().map(|_| Ok(Decision::Comment)),
            self.done.map(|section| Ok(Decision::Done(section))),
        ];
        let mut decisions = decisions.into_iter().flatten();
        let (Some(decision), None) = (decisions.next(), decisions.next()) else {
            bail!(
                "it must have exactly one of score, adjust, source, answer, submitted_at, extend, \
                 note, exclude, item, comment and done; give each decision a [[mark]] of its own"
            );
        };
        let time = self.time.map(|time| {
            plain(&time).parse::<Timestamp>().map_err(|_| {
                anyhow!("its time is {time}; write it as \"2026-10-01T18:30:00Z\", or leave it out")
            })
        });
        ensure!(
            self.file.is_some() == self.line.is_some(),
            "it has only one of `file` and `line`; give both or neither"
        );
        let reason = self.comment.or(self.note).or(self.reason);
        let place = self.file.zip(self.line);
        Ok(Mark {
            decision: decision?,
            reason: reason.unwrap_or_default(),
            author: self.author.unwrap_or_default(),
            time: time.transpose()?,
            work: self.work,
            location: place.map(|(file, line)| Location { file, line }),
        })
    }
}

const MOST_POINTS: f64 = 1e6;

fn points(key: &str, value: f64, least: f64) -> Result<Points> {
    ensure!(
        (least..=MOST_POINTS).contains(&value),
        "{key} is {value}; make it a number from {least} to {MOST_POINTS}"
    );
    Ok(value.into())
}

/// A time may be written with or without quotes.
fn plain(value: &toml::Value) -> String {
    value
        .as_str()
        .map_or_else(|| value.to_string(), str::to_owned)
}

/// `text` as the late policy reads it.
fn submission_time(text: &str) -> Result<String> {
    match Submitted::parse(Some(text), None) {
        Submitted::Unknown => {
            bail!("{text:?} is not a date and time; write it as \"2026-10-01T23:59:00-07:00\"")
        }
        Submitted::At(_) | Submitted::NoLaterThan(_) => Ok(text.into()),
    }
}

/// The sources are written to disk for the compiler, so their paths must lead nowhere else.
pub(super) fn checked(answer: Answer) -> Result<Answer> {
    ensure!(
        !answer.sources.is_empty(),
        "its source has no files; make the mark again with `grader mark --source`"
    );
    for source in &answer.sources {
        ensure!(
            source
                .path
                .split('/')
                .all(|step| !matches!(step, "" | "." | "..")),
            "a source has the path {:?}; give a plain relative path, such as \"src/lib.rs\"",
            source.path
        );
    }
    Ok(answer)
}
