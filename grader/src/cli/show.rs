//! `grader show`

use anyhow::Result;

use super::deliver::FolderArgs;
use super::exit::Exit;
use super::{console, regrade, students};
use crate::{record, report, update};

#[derive(Debug, clap::Args)]
pub struct Show {
    /// The student's id, as in the class table, or their name or address
    id: String,
    #[command(flatten)]
    folder: FolderArgs,
}

pub fn run(args: Show) -> Result<Exit> {
    if args.folder.out.is_dir() {
        update::repair(&regrade::open(&args.folder.out)?)?.print_briefly(&args.folder.out);
    }
    let results = record::read_results(&args.folder.out)?;
    let student = students::find(&args.id, results.submissions.iter().map(|one| &one.student))?;
    for submission in &results.submissions {
        if submission.student.id == student.id {
            console::print(&report::staff_view(&results, submission))?;
        }
    }
    Ok(Exit::Done)
}
