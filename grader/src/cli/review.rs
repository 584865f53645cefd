//! `grader review`

use std::sync::mpsc;

use anyhow::Result;

use super::deliver::FolderArgs;
use super::exit::Exit;
use super::{console, regrade};
use crate::review::{Server, ServerOptions, open_browser};
use crate::{record, update};

#[derive(Debug, clap::Args)]
pub struct Review {
    #[command(flatten)]
    folder: FolderArgs,
    /// The port to use on this computer, for `ssh -L` [default: any free port]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// Print the link, but do not open a browser
    #[arg(long)]
    no_open: bool,
    /// Hide who each student is for as long as the page is served
    #[arg(long)]
    no_names: bool,
}

pub fn run(args: Review) -> Result<Exit> {
    let folder = regrade::open(&args.folder.out)?;
    folder.check_writable()?;
    let options = ServerOptions {
        port: args.port.unwrap_or(0),
        always_anonymous: args.no_names,
        author: record::author(),
    };
    let server = Server::new(folder.clone(), options)?;
    let link = server.link()?;
    console::print(&format!("{link}\n"))?;
    console::note(
        "Open this link to mark the class. Anyone on this computer who has it can change grades.\n\
         Press Ctrl-C when you have finished.",
    );
    let _page = (!args.no_open).then(|| open_browser(&link));

    let (said, messages) = mpsc::channel();
    let background = server.run(move || {
        // Only the last run's messages are printed, since each run would repeat them.
        let messages = update::refresh(&folder)?.messages;
        let unused_rubric = messages.unused_edit.clone();
        let _ = said.send(messages);
        Ok(unused_rubric)
    });
    console::note("Stopped. Finishing the reports...");
    background.finish()?;
    if let Some(last) = messages.try_iter().last() {
        last.print();
    }
    let out = args.folder.out.display();
    console::note(&format!(
        "Your marks are saved, and the reports in {out} are up to date."
    ));
    Ok(Exit::Done)
}
