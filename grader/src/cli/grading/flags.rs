//! The flags of every command that grades.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use crate::cli::assignment::AssignmentChoice;
use crate::cli::deliver::OutputArgs;
use crate::cli::inputs::PlatformChoice;
use crate::record::Settings;
use crate::run::shard::ShardChoice;
use crate::update::Rerun;

#[derive(Debug, clap::Args)]
pub struct GradingFlags {
    #[command(flatten)]
    pub platform: PlatformChoice,
    /// A CSV file with each student's name, number, address, class section or submission time
    #[arg(long, value_name = "FILE")]
    pub roster: Option<PathBuf>,
    #[command(flatten)]
    pub assignment: AssignmentChoice,
    #[command(flatten)]
    pub output: OutputArgs,
    /// How many submissions to grade at once [default: one for each core]
    #[arg(long, short, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    /// Generate the hidden cases from this seed, not the assignment's
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
    /// Grade just this student (an id, a name or an address), and keep the others' results in --out. May be repeated
    #[arg(long, value_name = "ID", conflicts_with = "shard")]
    pub only: Vec<String>,
    /// Grade part K of N of the class; `grader report` merges the parts
    #[arg(long, value_name = "K/N")]
    pub shard: Option<ShardChoice>,
    /// Run everyone afresh, and remember nothing
    #[arg(long)]
    pub no_cache: bool,
    /// Run students' code with your own rights. Time and output limits still apply
    #[arg(long)]
    pub no_sandbox: bool,
}

impl GradingFlags {
    pub fn settings(&self) -> Settings {
        Settings {
            assignment: self.assignment.path.clone(),
            seed: self.seed,
            roster: self.roster.clone(),
            platform: self.platform.platform.clone(),
            ..self.output.gradebook.settings()
        }
    }

    pub fn rerun(&self) -> Rerun {
        Rerun::All {
            use_cache: !self.no_cache,
            contain: !self.no_sandbox,
        }
    }
}
