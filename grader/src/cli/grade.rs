//! `grader PATH...`

use std::num::NonZeroUsize;
use std::thread;
use std::time::Instant;

use anyhow::{Result, bail, ensure};
use clap::CommandFactory;
use indicatif::{ProgressBar, ProgressStyle};

use super::args::Cli;
use super::assignment::AssignmentChoice;
use super::console;
use super::deliver::{Delivery, OutputArgs};
use super::exit::Exit;
use super::inputs::Inputs;
use crate::intake::Intake;
use crate::model::Results;
use crate::record;
use crate::run::shard::{self, ShardChoice};
use crate::run::{self, Options};
use crate::sandbox::Sandbox;

#[derive(Debug, clap::Args)]
pub struct Grade {
    #[command(flatten)]
    pub inputs: Inputs,
    #[command(flatten)]
    assignment: AssignmentChoice,
    #[command(flatten)]
    pub output: OutputArgs,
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
    pub shard: Option<ShardChoice>,
    /// Run everyone afresh, and remember nothing
    #[arg(long)]
    pub no_cache: bool,
    /// Run students' code with your own rights. Time and output limits still apply
    #[arg(long)]
    pub no_sandbox: bool,
}

pub fn run(args: &Grade) -> Result<Exit> {
    let started = Instant::now();
    refuse_mistyped_command(args)?;
    let assignment = args.assignment.load(args.seed)?;
    let delivery = Delivery::new(&args.output, &assignment.rubric.title)?;
    let Intake {
        mut handins,
        single,
        warnings,
    } = args
        .inputs
        .read(&assignment.rubric, delivery.gradebook.as_ref())?;
    console::warn(&warnings);
    if let (Some(policy), false) = (&assignment.rubric.late, single) {
        console::warn(&policy.warnings(handins.iter().map(|handin| &handin.student)));
    }

    let ids = || handins.iter().map(|handin| handin.student.id.as_str());
    if let Some(unknown) = args.only.iter().find(|id| !ids().any(|known| known == *id)) {
        bail!(no_such_student(unknown, ids()));
    }
    let shard = args.shard.map(|part| part.of_class(ids()));
    handins.retain(|handin| match args.shard {
        Some(part) => part.holds(&handin.student.id),
        None => args.only.is_empty() || args.only.contains(&handin.student.id),
    });
    let earlier = earlier_results(args, &assignment.fingerprint()?)?;
    args.output.format.check_class_size(handins.len())?;

    let sandbox = Sandbox::open(!args.no_sandbox)?;
    let cores = thread::available_parallelism().unwrap_or(NonZeroUsize::MIN);
    let options = Options {
        jobs: args.jobs.unwrap_or(cores),
        use_cache: !args.no_cache,
    };
    let style = ProgressStyle::with_template("Grading {bar:30} {pos}/{len}, {eta} left")?;
    let bar = ProgressBar::new(handins.len() as u64).with_style(style);
    bar.tick();
    let graded = run::grade(handins, &assignment, &sandbox, &options, || bar.inc(1));
    bar.finish_and_clear();
    let run::Graded {
        results,
        from_cache,
    } = graded?;
    let results = Results { shard, ..results };

    let whole = earlier.map(|earlier| shard::update(earlier, &results));
    let exit = delivery.deliver(&results, whole.as_ref(), single || args.only.len() == 1)?;
    let (count, seconds) = (results.submissions.len(), started.elapsed().as_secs_f64());
    console::note(&format!(
        "Graded {count} in {seconds:.1} s, {from_cache} from the cache."
    ));
    Ok(exit)
}

/// The results that `--only` must not lose.
fn earlier_results(args: &Grade, fingerprint: &str) -> Result<Option<Results>> {
    let out = &args.output.out;
    if args.only.is_empty() || !record::has_results(out) {
        return Ok(None);
    }
    let earlier = record::read(out)?;
    let is_replaced = earlier
        .submissions
        .iter()
        .all(|s| args.only.contains(&s.student.id));
    ensure!(
        is_replaced || earlier.assignment.fingerprint == fingerprint,
        "the results in {} are from another rubric, cases or seed, and --only would mix the two; \
         grade the whole class, or give another --out",
        out.display()
    );
    Ok((!is_replaced).then_some(earlier))
}

fn refuse_mistyped_command(args: &Grade) -> Result<()> {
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
        [command] => {
            bail!("there is no file or command `{word}`; did you mean `grader {command}`?")
        }
        _ if word == "grade" || word == "run" => {
            bail!("there is no file or command `{word}`; to grade, run `grader PATH`")
        }
        _ => Ok(()),
    }
}

pub fn no_such_student<'a>(id: &str, ids: impl Iterator<Item = &'a str>) -> String {
    let advice = match &similar::get_close_matches(id, &ids.collect::<Vec<_>>(), 3, 0.6)[..] {
        [] => "the ids are in the class table's first column".into(),
        close => format!("the nearest are {}", close.join(", ")),
    };
    format!("no student has the id {id}; {advice}")
}
