//! The command line. Each command's own arguments are in its file.

use clap::{Parser, Subcommand};

use super::{bundle, check, completions, grade, handout, init, report, show, unpack};

const EXAMPLES: &str = "\
Examples:
  grader submissions/                           grade a class into grades/
  grader download.zip --gradebook export.csv    from the platform's zip to a file to import
  grader src/lib.rs                             print one answer's feedback
  grader show student07                         look into one result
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
}

#[derive(Debug, Subcommand)]
pub enum CliCommand {
    /// Make an assignment that you can edit, with a fresh seed
    Init(init::Init),
    /// Validate an assignment, and say what this machine can do
    Check(check::CheckArgs),
    /// Make what students receive: the handout, the starter and the visible cases
    Handout(handout::Handout),
    /// Print everything about one student's result, hidden cases included
    Show(show::Show),
    /// Merge stored results, such as shards, and render the reports again
    Report(report::Report),
    /// Write one clean source folder for each student
    Unpack(unpack::Unpack),
    /// Package the grader and an assignment as an autograder
    Bundle(bundle::Bundle),
    /// Print a completion script for a shell
    Completions(completions::Completions),
}
