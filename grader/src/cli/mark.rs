//! `grader mark`

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail, ensure};
use clap::ArgGroup;

use super::deliver::{self, FolderArgs};
use super::exit::Exit;
use super::{console, regrade, students};
use crate::assignment::{LatePolicy, Rubric, Submitted};
use crate::intake::{self, Wanted};
use crate::model::{Answer, Decision, Mark, Points, Student, Submission};
use crate::record::{self, GradesFolder, State};
use crate::report;
use crate::scoring::{self, Scope};
use crate::text::{escape, words};
use crate::update::{self, Cause, Copies, Update, Updated, shell};

#[derive(Debug, clap::Args)]
#[command(group(ArgGroup::new("what").required(true).multiple(true)))]
pub struct MarkArgs {
    /// The students: each by id, or by a name or an address that is unique
    #[arg(required = true, value_name = "ID")]
    ids: Vec<String>,
    /// Why. The student reads this in their feedback
    #[arg(long, value_name = "TEXT", required_unless_present_any = ["clear", "note", "extend"])]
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
    /// Choose which of several answers in the submission counts, by its path there
    #[arg(long, value_name = "PATH", group = "what")]
    answer: Option<String>,
    /// Set the time that the late policy uses, such as 2026-10-01T23:59:00-07:00
    #[arg(long, value_name = "TIME", group = "what")]
    submitted_at: Option<String>,
    /// Move the student's deadline to this time, such as "2026-10-04 23:59 America/Los_Angeles"
    #[arg(long, value_name = "TIME", group = "what")]
    extend: Option<String>,
    /// Keep a note that only staff see. It needs no --reason
    #[arg(long, value_name = "TEXT", group = "what")]
    note: Option<String>,
    /// Leave the student out of the gradebook, the statistics and the copying check
    #[arg(long, group = "what")]
    exclude: bool,
    /// Remove all of the student's marks. A copy is kept in the folder's history
    #[arg(long, group = "what", conflicts_with_all = ["score", "adjust", "source", "answer", "submitted_at", "extend", "note", "exclude"])]
    clear: bool,
    #[command(flatten)]
    folder: FolderArgs,
}

fn points(text: &str) -> Result<Points, &'static str> {
    match text.parse::<f64>() {
        Ok(number) if number.abs() <= 1e6 => Ok(number.into()),
        _ => Err("give a number of points, such as 85 or -2.5"),
    }
}

pub fn run(args: MarkArgs) -> Result<Exit> {
    let folder = regrade::open(&args.folder.out)?;
    let mut update = Update::begin(&folder)?;
    let state = update.take_state()?;
    let ids = args.students(&state, &folder)?;
    // What was done for each of them.
    let mut done = Vec::new();
    if args.clear {
        for id in &ids {
            done.push(match folder.clear_marks(id)? {
                Some(copy) => format!("The marks are removed, and kept as {}.", copy.display()),
                None => "There were no marks.".into(),
            });
        }
    } else {
        // Everything is checked before anything is written.
        folder.all_marks()?;
        let rubric = update::rubric_of(&state.class.summary)?;
        let copies = Copies::of(&folder);
        let mut checked = Vec::new();
        for id in &ids {
            checked.push(args.marks_for(id, &state, rubric.as_ref(), &copies, &folder)?);
        }
        for (id, (submission, new)) in ids.iter().zip(checked) {
            let effects = new.iter().map(|mark| scoring::effect(&mark.decision));
            done.push(Vec::from_iter(effects).join(" "));
            folder.edit_marks(id, |marks| {
                if new.iter().any(|mark| repeats_an_adjustment(mark, marks)) {
                    update.messages.warnings.push(format!(
                        "{id} already had this adjustment with this reason, and now both count; if that is a slip, \
                         delete the last one from {}",
                        folder.marks_file(id).display()
                    ));
                }
                let before = marks.clone();
                marks.extend(new);
                scoring::follow_choice(&submission, &before, marks);
                Ok(())
            })?;
        }
    }

    let updated = update.finish(state, Cause::Marks).with_context(|| {
        format!(
            "your change to the marks is saved, so do not repeat it; once the cause below is fixed, run `grader report {}`",
            shell::word(&folder.path.to_string_lossy())
        )
    })?;
    for (id, done) in ids.iter().zip(&done) {
        console::print(&(escape::line(&describe(id, done, &updated)) + "\n"))?;
    }
    // An edit to the rubric's items, or to a mark file, is applied along with this mark.
    let mut others = updated.changes.clone().unwrap_or_default();
    others.moved.retain(|change| !ids.contains(&change.id));
    if !others.moved.is_empty() {
        console::print(&format!("\n{}", report::changes(&others)))?;
    }
    updated.messages.print_briefly(&folder.path);
    let marked = updated.results.submissions.iter();
    Ok(deliver::print_grader_errors(
        marked.filter(|one| ids.contains(&one.student.id)),
    ))
}

impl MarkArgs {
    fn students(&self, state: &State, folder: &GradesFolder) -> Result<Vec<String>> {
        let class = state.class.students.iter().map(|work| &work.student);
        let mut ids = Vec::new();
        for wanted in &self.ids {
            // Marks outlast a student's place in the class, and can be cleared then too.
            let id = match self.clear && folder.marks_file(wanted).exists() {
                true => wanted,
                false => &students::find(wanted, class.clone())?.id,
            };
            if !ids.contains(id) {
                ids.push(id.clone());
            }
        }
        Ok(ids)
    }

    /// The student's result so far, and the marks to add to it.
    fn marks_for(
        &self,
        id: &str,
        state: &State,
        rubric: Option<&Rubric>,
        copies: &Copies,
        folder: &GradesFolder,
    ) -> Result<(Submission, Vec<Mark>)> {
        let policy = rubric.and_then(|rubric| rubric.late.as_ref());
        let work = state.class.student(id);
        let work = work.context("the student is no longer in the class")?;
        let copies = copies.graded_with(&state.class.summary);
        let submission = scoring::score(work, rubric, &folder.marks(id)?, copies, Scope::All);
        let is_about_time = self.submitted_at.is_some() || self.extend.is_some();
        if self.answer.is_some() || (is_about_time && rubric.is_none()) {
            update::assignment_of(&state.class.summary, &state.setup)?;
        }

        let mut decisions = Vec::new();
        if let Some(path) = &self.source {
            let wanted = update::assignment_of(&state.class.summary, &state.setup)?.wanted();
            ensure!(
                self.ids.len() == 1,
                "--source is one student's fixed copy; name one student"
            );
            decisions.push(Decision::Source(fixed_copy(path, &submission, &wanted)?));
        }
        if let Some(path) = &self.answer {
            decisions.push(Decision::Answer(chosen_answer(path, &submission)?));
        }
        if let Some(time) = &self.submitted_at {
            let time = submission_time(time, &submission.student, policy);
            decisions.push(Decision::SubmittedAt(
                time.context("--submitted-at cannot be used")?,
            ));
        }
        decisions.extend(self.score.map(Decision::Score));
        decisions.extend(self.adjust.map(Decision::Adjust));
        decisions.extend(self.exclude.then_some(Decision::Exclude));
        let reason = self.reason.as_deref().unwrap_or_default().trim();
        ensure!(
            decisions.is_empty() || !reason.is_empty(),
            "--reason is empty; say why, since the student will read it"
        );
        if let Some(time) = &self.extend {
            let policy = policy
                .context("--extend needs a deadline; add a [late] table to assignment.toml")?;
            let until = policy.extension(time, &submission.student);
            decisions.push(Decision::Extend(until.context("--extend cannot be used")?));
        }

        let mut all = Vec::from_iter(decisions.into_iter().map(|decision| (decision, reason)));
        if let Some(note) = self.note.as_deref().map(str::trim) {
            ensure!(
                !note.is_empty(),
                "--note is empty; give it the text of the note"
            );
            all.push((Decision::Note, note));
        }
        let mut marks = Vec::new();
        for (decision, text) in all {
            let mark = submission.mark(decision, text, &record::author());
            marks.push(mark.map_err(|why| anyhow!(why))?);
        }
        Ok((submission, marks))
    }
}

fn submission_time(typed: &str, student: &Student, policy: Option<&LatePolicy>) -> Result<String> {
    let time = Submitted::typed(typed, policy)
        .map_err(|why| anyhow!(why))?
        .to_string();
    if let Some(policy) = policy {
        policy.check_times(&Student {
            submitted_at: Some(time.clone()),
            ..student.clone()
        })?;
    }
    Ok(time)
}

fn repeats_an_adjustment(new: &Mark, earlier: &[Mark]) -> bool {
    let is_same = |old: &Mark| old.decision == new.decision && old.reason == new.reason;
    matches!(new.decision, Decision::Adjust(_)) && earlier.iter().any(is_same)
}

fn fixed_copy(path: &Path, submission: &Submission, wanted: &Wanted) -> Result<Answer> {
    let handin = intake::read_one(path, &submission.student.id, wanted)?;
    handin.answer.or_else(|why| {
        let (path, why) = (path.display(), why.message());
        bail!("{path} must hold one answer; name the fixed file or its folder. {why}")
    })
}

/// The origin of the one answer that `path` means. It may be a file of that answer or a folder
/// above it, and may begin with the way to the student's own folder.
fn chosen_answer(path: &str, submission: &Submission) -> Result<String> {
    let id = &submission.student.id;
    let entries = submission.choices.iter().map(|one| one.sources.first());
    let origins = Vec::from_iter(entries.flatten().map(|entry| &*entry.origin));
    ensure!(
        !origins.is_empty(),
        "{id} did not hand in several answers; to grade other sources, use --source"
    );
    let steps = Vec::from_iter(path.split('/').filter(|step| !matches!(*step, "" | ".")));
    for tail in (0..steps.len()).map(|skipped| steps[skipped..].join("/")) {
        let holds = |answer: &&Answer| {
            let mut sources = answer.sources.iter();
            sources.any(|source| Path::new(&source.origin).starts_with(&tail))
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

/// The student's score now, and what was `done`.
fn describe(id: &str, done: &str, updated: &Updated) -> String {
    let mut submissions = updated.results.submissions.iter();
    let Some(submission) = submissions.find(|one| one.student.id == id) else {
        return format!("{id}: {done}");
    };
    let mut line = match submission.score {
        Some(score) => format!("{id}: {score} / {}", submission.max_score),
        None if submission.excluded => format!("{id}: no score"),
        None => format!("{id}: no final score yet"),
    };
    let mut moved = updated.changes.iter().flat_map(|changes| &changes.moved);
    let change = moved.find(|change| change.id == id && !change.is_automatic);
    if let Some(before) = change.and_then(|change| change.from) {
        line += &format!(" (it was {before})");
    }
    line += &format!(". {done}");
    let members = &submission.student.members;
    if members.len() > 1 {
        let names = members
            .iter()
            .filter_map(|one| one.name.as_deref().or(one.identifiers().next()));
        line += &format!(
            " This is for the whole group: {}.",
            words::list(names, usize::MAX)
        );
    }
    if let Some(last) = submission.marks.last()
        && !last.applies
        && done.contains(&last.effect)
    {
        line += match last.mark.decision {
            Decision::Adjust(_) => " That does not count, because another mark sets the score.",
            Decision::Extend(_) => {
                " That does not count, because the student has a later extension."
            }
            _ => " That does not count, because another mark takes its place.",
        };
    }
    if submission.handed_in.is_some() && submission.build_failure.is_some() {
        line += " The code that was graded does not compile; `grader show` has the errors.";
    }
    line
}
