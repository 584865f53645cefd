//! The command line.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

use crate::bundle::Platform;
use crate::report::Format;
use crate::shard::Part;
use crate::terms::LanguageId;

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
    pub command: Option<Command>,
    #[command(flatten)]
    pub grade: Grade,
}

#[derive(Debug, Args)]
pub struct Grade {
    /// A class folder, a platform's download, one submission's folder, or one source file
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    #[command(flatten)]
    pub assignment: AssignmentChoice,
    #[command(flatten)]
    pub delivery: Delivery,
    /// How many submissions to grade at once [default: one for each core]
    #[arg(long, short, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    /// Generate the hidden cases from this seed, not the assignment's
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
    /// Grade just this student, and keep the others' results in --out. May be repeated
    #[arg(long, value_name = "ID", conflicts_with = "shard")]
    pub only: Vec<String>,
    /// Grade part K of N of the class; `grader report` merges the parts
    #[arg(long, value_name = "K/N")]
    pub shard: Option<Part>,
    /// Take PATH as this one student's submission, whatever it holds
    #[arg(long, value_name = "ID")]
    pub student: Option<String>,
    /// Take that student's name and time from Gradescope's submission_metadata.json
    #[arg(long, value_name = "FILE", requires = "student")]
    pub metadata: Option<PathBuf>,
    /// Run everyone afresh, and remember nothing
    #[arg(long)]
    pub no_cache: bool,
    /// Run students' code with your own rights. Time and output limits still apply
    #[arg(long)]
    pub no_sandbox: bool,
}

#[derive(Debug, Args)]
pub struct AssignmentChoice {
    /// An assignment.toml, or its folder [default: the built-in assignment]
    #[arg(long = "assignment", short = 'a', value_name = "FILE")]
    pub path: Option<PathBuf>,
}

/// What to do with results.
#[derive(Debug, Args)]
pub struct Delivery {
    /// The folder for the reports
    #[arg(long, short, value_name = "DIR", default_value = "grades")]
    pub out: PathBuf,
    /// Print this in place of the table or the feedback
    #[arg(long)]
    pub format: Option<Format>,
    /// Fill in a copy of this Canvas or Moodle export, as gradebook.csv in --out
    #[arg(long, value_name = "FILE")]
    pub gradebook: Option<PathBuf>,
    /// The gradebook's column for this assignment
    #[arg(long, value_name = "NAME", requires = "gradebook")]
    pub column: Option<String>,
    /// Exit with 1 if anyone scores less than this
    #[arg(long, value_name = "PERCENT", value_parser = percentage)]
    pub fail_under: Option<f64>,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Make an assignment that you can edit, with a fresh seed
    Init {
        /// A new folder
        dir: PathBuf,
    },
    /// Validate an assignment, and say what this machine can do
    Check {
        #[command(flatten)]
        assignment: AssignmentChoice,
        /// Check for grading with no containment
        #[arg(long)]
        no_sandbox: bool,
    },
    /// Make what students receive: the handout, the starter and the visible cases
    Handout {
        /// A new folder
        dir: PathBuf,
        /// [default: the assignment's first]
        #[arg(long)]
        language: Option<LanguageId>,
        #[command(flatten)]
        assignment: AssignmentChoice,
    },
    /// Print everything about one student's result, hidden cases included
    Show {
        /// The student's id, as in the class table
        id: String,
        /// The folder that the reports were written to
        #[arg(long, short, value_name = "DIR", default_value = "grades")]
        out: PathBuf,
    },
    /// Merge stored results, such as shards, and render the reports again
    Report {
        /// Output folders of earlier runs
        #[arg(required = true, value_name = "DIR")]
        dirs: Vec<PathBuf>,
        #[command(flatten)]
        delivery: Delivery,
    },
    /// Write one clean source folder for each student
    Unpack {
        /// A platform's download, or a class folder
        download: PathBuf,
        /// A new folder
        dir: PathBuf,
    },
    /// Package the grader and an assignment as an autograder
    Bundle {
        platform: Platform,
        /// What to create [default: autograder.zip for Gradescope, autograder/ for GitHub]
        #[arg(long, short, value_name = "PATH")]
        out: Option<PathBuf>,
        #[command(flatten)]
        assignment: AssignmentChoice,
        /// A static x86-64 Linux build of the grader to ship [default: this program]
        #[arg(long, value_name = "FILE")]
        binary: Option<PathBuf>,
    },
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

fn percentage(text: &str) -> Result<f64, &'static str> {
    let number = text.trim_end_matches('%').parse().ok();
    let number = number.filter(|number| (0.0..=100.0).contains(number));
    number.ok_or("give a number from 0 to 100")
}
