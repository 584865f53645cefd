//! `grader mark`

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, bail, ensure};
use clap::ArgGroup;
use jiff::Timestamp;

use super::deliver::{self, FolderArgs};
use super::exit::Exit;
use super::update::{self, Cause, Update};
use super::{console, students};
use crate::assignment::Submitted;
use crate::intake::{self, NoAnswer};
use crate::languages;
use crate::model::{Answer, Decision, Mark, Points, Submission};
use crate::record::{self, GradesFolder, State};
use crate::report;
use crate::text::{escape, words};

#[derive(Debug, clap::Args)]
#[command(group(ArgGroup::new("what").required(true).multiple(true)))]
pub struct MarkArgs {
    /// The students: each by id, or by a name or an address that is unique
    #[arg(required = true, value_name = "ID")]
    ids: Vec<String>,
    /// Why. The student reads this in their feedback
    #[arg(long, value_name = "TEXT", required_unless_present = "clear")]
    reason: Option<String>,
    /// Set the final score, whatever the code and the lateness
    #[arg(long, value_name = "N", group = "what", value_parser = points, allow_negative_numbers = true, conflicts_with = "adjust")]
    score: Option<Points>,
    /// Add points after the late penalty. They may be negative, and several add up
    #[arg(long, value_name = "N", group = "what", value_parser = points, allow_negative_numbers = true)]
    adjust: Option<Points>,
    /// Grade this fixed copy, with the student's own identity and time
    #[arg(long, value_name = "PATH", group = "what", conflicts_with = "answer")]
    source: Option<PathBuf>,
    /// Choose which of several answers in the hand-in counts, by its path there
    #[arg(long, value_name = "PATH", group = "what")]
    answer: Option<String>,
    /// Set the time that the late policy uses, such as 2026-10-01T23:59:00-07:00
    #[arg(long, value_name = "TIME", group = "what")]
    submitted_at: Option<String>,
    /// Leave the student out of the gradebook, the statistics and the copying check
    #[arg(long, group = "what")]
    exclude: bool,
    /// Remove all of the student's marks. A copy is kept in the folder's history
    #[arg(long, group = "what", conflicts_with_all = ["score", "adjust", "source", "answer", "submitted_at", "exclude"])]
    clear: bool,
    #[command(flatten)]
    folder: FolderArgs,
}

fn points(text: &str) -> Result<Points, &'static str> {
    let number = text
        .parse::<f64>()
        .ok()
        .filter(|number| number.abs() <= 1e6);
    number
        .map(Points::from)
        .ok_or("give a number of points, such as 85 or -2.5")
}

pub fn run(args: MarkArgs) -> Result<Exit> {
    let folder = GradesFolder::open(&args.folder.out)?;
    let mut update = Update::begin(&folder)?;
    let state = update.state_with_current_items()?;
    let class = &state.results.submissions;
    let mut ids = Vec::new();
    for wanted in &args.ids {
        // Marks outlast a student's place in the class, and can be cleared then too.
        let has_file = args.clear && folder.marks_file(wanted).exists();
        let id = if has_file {
            wanted
        } else {
            &students::find(wanted, class.iter().map(|one| &one.student))?.id
        };
        if !ids.contains(id) {
            ids.push(id.clone());
        }
    }

    if args.clear {
        for id in &ids {
            update.messages.notes.push(match folder.clear_marks(id)? {
                Some(copy) => format!(
                    "The marks of {id} are removed. A copy is kept as {}.",
                    copy.display()
                ),
                None => format!("{id} had no marks."),
            });
        }
    } else {
        // Everything is checked before anything is written.
        folder.all_marks()?;
        let chosen = class.iter().filter(|one| ids.contains(&one.student.id));
        let marks = chosen.map(|one| Ok((&one.student.id, args.marks_for(one, &state)?)));
        for (id, new) in marks.collect::<Result<Vec<_>>>()? {
            folder.edit_marks(id, |marks| {
                if new.iter().any(|mark| repeats_an_adjustment(mark, marks)) {
                    update.messages.warnings.push(format!(
                        "{id} already had this adjustment with this reason, and now both count; if that is a slip, \
                         delete the last one from {}",
                        folder.marks_file(id).display()
                    ));
                }
                marks.extend(new);
                Ok(())
            })?;
        }
    }

    let updated = update.finish(state, Cause::Marks)?;
    let marked = Vec::from_iter(
        updated
            .results
            .submissions
            .iter()
            .filter(|one| ids.contains(&one.student.id)),
    );
    for submission in &marked {
        let mut moved = updated.changes.iter().flat_map(|changes| &changes.moved);
        let change = moved.find(|change| change.id == submission.student.id);
        console::print(&describe(submission, change.and_then(|change| change.from)))?;
    }
    // An edit to the rubric's items, or to a mark file, is applied along with this mark.
    let mut others = updated.changes.clone().unwrap_or_default();
    others.moved.retain(|change| !ids.contains(&change.id));
    if !others.moved.is_empty() {
        console::print(&format!("\n{}", report::changes(&others)))?;
    }
    updated.messages.print();
    Ok(deliver::print_grader_errors(marked))
}

impl MarkArgs {
    fn marks_for(&self, submission: &Submission, state: &State) -> Result<Vec<Mark>> {
        let reason = self.reason.as_deref().unwrap_or_default().trim();
        ensure!(
            !reason.is_empty(),
            "--reason is empty; say why, since the student will read it"
        );
        let rubric = record::rubric_of(&state.results)?;
        let mut decisions = Vec::new();
        if self.source.is_some()
            || self.answer.is_some()
            || (self.submitted_at.is_some() && rubric.is_none())
        {
            update::assignment_of(&state.results, &state.setup)?;
        }
        if let Some(path) = &self.source {
            ensure!(
                self.ids.len() == 1,
                "--source is one student's fixed copy; name one student"
            );
            decisions.push(Decision::Source(fixed_copy(path, submission)?));
        }
        if let Some(path) = &self.answer {
            decisions.push(Decision::Answer(chosen_answer(path, submission)?));
        }
        if let Some(time) = &self.submitted_at {
            decisions.push(Decision::SubmittedAt({
                let policy = rubric.as_ref().and_then(|rubric| rubric.late.as_ref());
                Submitted::typed(time, policy)
                    .map_err(|why| anyhow!("--submitted-at cannot be used: {why}"))?
                    .to_string()
            }));
        }
        if let Some(score) = self.score {
            let max = rubric.map_or(submission.max_score, |rubric| rubric.max_score());
            ensure!(
                (Points::ZERO..=max).contains(&score),
                "--score is {score}; give a number from 0 to {max}, or use --adjust for a bonus"
            );
            decisions.push(Decision::Score(score));
        }
        decisions.extend(self.adjust.map(Decision::Adjust));
        decisions.extend(self.exclude.then_some(Decision::Exclude));

        let time = Timestamp::from_second(Timestamp::now().as_second())?;
        let mark = |decision| Mark {
            decision,
            reason: reason.into(),
            author: record::author(),
            time: Some(time),
            work: Some(submission.work.clone()),
            location: None,
        };
        Ok(decisions.into_iter().map(mark).collect())
    }
}

fn repeats_an_adjustment(new: &Mark, earlier: &[Mark]) -> bool {
    let is_same = |old: &Mark| old.decision == new.decision && old.reason == new.reason;
    matches!(new.decision, Decision::Adjust(_)) && earlier.iter().any(is_same)
}

fn fixed_copy(path: &Path, submission: &Submission) -> Result<Answer> {
    let handin = intake::read_one(path, &submission.student.id, &languages::wanted(&[]))?;
    handin.answer.or_else(|why| {
        let (NoAnswer::Missing(why)
        | NoAnswer::Ambiguous(why)
        | NoAnswer::Refused(why)
        | NoAnswer::Unreadable(why)) = why;
        bail!(
            "{} must hold one answer; name the fixed file or its folder. {why}",
            path.display()
        )
    })
}

/// The origin of the one answer that `path` means. It may be a file of that answer or a folder
/// above it, and may begin with the way to the student's own folder.
fn chosen_answer(path: &str, submission: &Submission) -> Result<String> {
    let id = &submission.student.id;
    let origins = Vec::from_iter(
        submission
            .choices
            .iter()
            .filter_map(|answer| Some(&*answer.sources.first()?.origin)),
    );
    ensure!(
        !origins.is_empty(),
        "{id} did not hand in several answers; to grade other sources, use --source"
    );
    let steps = Vec::from_iter(path.split('/').filter(|step| !matches!(*step, "" | ".")));
    for tail in (0..steps.len()).map(|skipped| steps[skipped..].join("/")) {
        let holds = |answer: &&Answer| {
            answer
                .sources
                .iter()
                .any(|source| Path::new(&source.origin).starts_with(&tail))
        };
        match Vec::from_iter(submission.choices.iter().filter(holds))[..] {
            [] => {}
            [one] => return Ok(one.sources[0].origin.clone()),
            _ if origins.contains(&&*tail) => return Ok(tail),
            _ => break,
        }
    }
    bail!(
        "`{path}` is not exactly one of the answers of {id}; give --answer one of {}",
        words::list(origins, 8)
    )
}

/// The score, and each mark with what it does now.
fn describe(submission: &Submission, before: Option<Points>) -> String {
    let score = submission
        .score
        .map_or("no final score yet".into(), |score| {
            format!("{score} / {}", submission.max_score)
        });
    let was = before
        .map(|score| format!(" (it was {score})"))
        .unwrap_or_default();
    let mut lines = vec![format!("{}: {score}{was}", submission.student.id)];
    for applied in &submission.marks {
        let state = match (applied.applies, applied.stale) {
            (true, false) => "",
            (true, true) => " [made on earlier work]",
            (false, true) => " [does not count: made on earlier work]",
            (false, false) => " [does not count: another mark takes its place]",
        };
        lines.push(format!(
            "  {} {}{state}",
            applied.effect, applied.mark.reason
        ));
    }
    lines.extend(submission.build_failure.as_ref().map(|_| {
        "  The code that was graded does not compile; `grader show` has the errors.".into()
    }));
    lines.iter().map(|line| escape::line(line) + "\n").collect()
}
