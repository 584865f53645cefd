//! The command line. Each command's own arguments are in its file.

use anyhow::{Result, bail};
use clap::{CommandFactory, Parser, Subcommand};

use super::{
    bundle, check, completions, grade, handout, history, init, mark, regrade, report, restore,
    review, show, unpack,
};

const EXAMPLES: &str = "\
Examples:
  grader submissions/                           grade a class into grades/
  grader download.zip --gradebook export.csv    from the platform's zip to a file to import
  grader regrade late.zip                       grade again, with one more download
  grader src/lib.rs                             print one answer's feedback
  grader show student07                         look into one result
  grader mark student07 --adjust 5 --reason X   change a grade, for good
  grader review                                 mark by hand, in your browser
  grader restore                                undo the last run
  grader init hw3                               start an assignment of your own
  grader submissions/ --assignment hw3          grade with it
  grader handout p3 --language java             make what students receive

Exit status: 0 everyone was graded, 1 a score is below --fail-under,
2 the call or the assignment is wrong, 3 the grader itself failed for someone.";

/// Grades Huffman-coding submissions in Rust and Java.
#[derive(Debug, Parser)]
#[command(name = "grader", version, after_help = EXAMPLES, arg_required_else_help = true)]
#[command(args_conflicts_with_subcommands = true, subcommand_negates_reqs = true)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<CliCommand>,
    #[command(flatten)]
    pub grade: grade::Grade,
    /// Say how each decision about students and files was made
    #[arg(long, global = true)]
    pub verbose: bool,
}

#[derive(Debug, Subcommand)]
pub enum CliCommand {
    /// Grade again with the folder's settings, and add any later downloads
    Regrade(regrade::Regrade),
    /// Make an assignment that you can edit, with a fresh seed
    Init(init::Init),
    /// Validate an assignment, and say what this machine can do
    Check(check::CheckArgs),
    /// Make what students receive: the handout, the starter and the visible cases
    Handout(handout::Handout),
    /// Print everything about one student's result, hidden cases included
    Show(show::Show),
    /// Record a decision about a student's grade, which every regrade keeps
    Mark(mark::MarkArgs),
    /// Mark by hand, in your browser
    Review(review::Review),
    /// List the states that the grades folder has had
    History(history::HistoryArgs),
    /// Bring back an earlier state of the grades folder. Marks stay as they are
    Restore(restore::Restore),
    /// Merge stored results, such as shards, and render the reports again
    Report(report::Report),
    /// Write one clean source folder for each student
    Unpack(unpack::Unpack),
    /// Package the grader and an assignment as an autograder
    Bundle(bundle::Bundle),
    /// Print a completion script for a shell
    Completions(completions::Completions),
}

pub fn refuse_mistyped_command(args: &grade::Grade) -> Result<()> {
    let Some(word) = args.inputs.paths.first().filter(|path| !path.exists()) else {
        return Ok(());
    };
    let word = word.to_string_lossy();
    let cli = Cli::command();
    let commands: Vec<&str> = cli
        .get_subcommands()
        .map(|command| command.get_name())
        .collect();
    match similar::get_close_matches(&*word, &commands, 1, 0.7)[..] {
        [command] if command == word => bail!("put the command first: `grader {command} ...`"),
        _ if word == "grade" || word == "run" => {
            bail!("there is no file or command `{word}`; to grade, run `grader PATH`")
        }
        [command] => {
            bail!("there is no file or command `{word}`; did you mean `grader {command}`?")
        }
        _ => Ok(()),
    }
}
