//! `grader restore`

use anyhow::{Result, bail};

use super::console;
use super::deliver::FolderArgs;
use super::exit::Exit;
use crate::assignment::AssignmentFiles;
use crate::record::{GradesFolder, History};
use crate::report;
use crate::text::words;
use crate::update::{self, Cause, Update, shell};

#[derive(Debug, clap::Args)]
pub struct Restore {
    /// A number from `grader history` [default: the state before the last run]
    #[arg(value_name = "N")]
    number: Option<u32>,
    #[command(flatten)]
    folder: FolderArgs,
}

pub fn run(args: Restore, command: &str) -> Result<Exit> {
    let folder = GradesFolder::open(&args.folder.out)?;
    let mut update = Update::begin(&folder)?;
    let numbers = update.history.numbers()?;
    let (shown, list) = (
        folder.path.display(),
        shell::with_out("grader history", &folder.path),
    );
    let number = match (args.number, &numbers[..]) {
        (Some(number), _) if numbers.contains(&number) => number,
        (Some(number), _) => bail!("{shown} has no state {number}; `{list}` lists the states"),
        (None, [.., before, _]) => *before,
        (None, _) => bail!("there is nothing to undo, because {shown} has no earlier state"),
    };
    let state = update.history.state(number)?;
    let warnings = left_behind(&mut update.history, number)?;
    update.messages.warnings.extend(warnings);
    let mut updated = update.finish(state, Cause::Restore(command))?;
    let edited = updated.locked.put_back_edited(number)?;
    if !edited.is_empty() {
        updated.messages.notes.push(format!(
            "These files are back as they were edited by hand, so they do not show later marks: {}",
            words::list(&edited, 5)
        ));
    }
    updated.messages.print();
    let changes = updated
        .changes
        .as_ref()
        .map_or(String::new(), report::changes);
    console::print(&format!(
        "State {number} is back, with today's marks.\n\n{changes}"
    ))?;
    Ok(Exit::Done)
}

/// Warnings about what stays newer than the state with this `number`.
fn left_behind(history: &mut History, number: u32) -> Result<Vec<String>> {
    let (mut summary, setup) = (history.summary(number)?, history.setup(number)?);
    let mut warnings = Vec::new();
    let latest = history.latest()?.map_or(number, |latest| latest.number);
    let newer = history.setup(latest)?;
    if let (Some(old), Some(new), Some(path)) =
        (&setup.export, &newer.export, &newer.settings.gradebook)
        && old != new
    {
        warnings.push(format!(
            "the gradebook's export is an older one again, so importing could replace grades that \
             a person has entered; first grade again with --gradebook {}",
            shell::word(&path.to_string_lossy())
        ));
    }
    let (restored, assignment) = (summary.assignment.rubric.clone(), setup.settings.assignment);
    update::take_current_items(&mut summary, assignment.as_deref())?;
    if let Some(path) = assignment.filter(|_| restored != summary.assignment.rubric) {
        warnings.push(format!(
            "{} has other sections or letters than this state, and the next command will apply \
             them; undo your edit in that file too",
            AssignmentFiles::rubric_file(&path).display()
        ));
    }
    Ok(warnings)
}
