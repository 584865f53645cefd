//! `grader history`

use std::fmt::Write;

use anyhow::Result;
use jiff::tz::TimeZone;

use super::console;
use super::deliver::FolderArgs;
use super::exit::Exit;
use crate::record::{GradesFolder, StateInfo};
use crate::text::{escape, words};
use crate::update::{self, shell};

#[derive(Debug, clap::Args)]
pub struct HistoryArgs {
    #[command(flatten)]
    folder: FolderArgs,
}

pub fn run(args: HistoryArgs) -> Result<Exit> {
    let folder = GradesFolder::open(&args.folder.out)?;
    update::repair(&folder)?.print_briefly(&folder.path);
    let mut history = folder.history();
    let numbers = history.numbers()?;
    if numbers.is_empty() {
        console::print(
            "There is no history yet. The next command that changes this folder will keep its results first.\n",
        )?;
        return Ok(Exit::Done);
    }
    let mut text = String::new();
    for &number in &numbers {
        let info = history.info(number)?;
        let time = info.time.to_zoned(TimeZone::system()).strftime("%F %T");
        let mut command = escape::line(&info.command);
        if numbers.last() == Some(&number) {
            command += "  (now)";
        }
        writeln!(text, "{number:>3}  {time}  {command}")?;
        writeln!(text, "     {}", summary(&info))?;
        let edited = folder.edited_files(number);
        if !edited.is_empty() {
            let names = escape::line(&words::list(edited.keys(), 3));
            writeln!(text, "     Edited by hand, and kept: {names}")?;
        }
    }
    let restore = shell::with_out("grader restore N", &folder.path);
    console::print(&format!(
        "{text}\n`{}` brings one back. Marks stay as they are.\n",
        escape::line(&restore)
    ))?;
    Ok(Exit::Done)
}

fn summary(info: &StateInfo) -> String {
    let mut parts = vec![words::count(info.submissions, "submission")];
    if let Some(changes) = &info.changes {
        parts.push(words::count(changes.moved.len(), "score") + " moved");
        for (ids, what) in [(&changes.new, "new"), (&changes.gone, "gone")] {
            if !ids.is_empty() {
                parts.push(format!("{} {what}", ids.len()));
            }
        }
        if changes.other_assignment.is_some() {
            parts.push("a different assignment".into());
        }
    }
    parts.join(", ")
}
