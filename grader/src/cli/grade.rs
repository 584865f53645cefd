//! `grader PATH...`

use std::num::NonZeroUsize;
use std::path::{self, PathBuf};
use std::thread;
use std::time::Instant;

use anyhow::{Result, bail, ensure};
use clap::CommandFactory;
use indicatif::{ProgressBar, ProgressStyle};

use super::args::Cli;
use super::assignment::AssignmentChoice;
use super::deliver::OutputArgs;
use super::exit::Exit;
use super::inputs::Inputs;
use super::update::{self, Cause, Rerun, Update, Updated};
use super::{console, students, times};
use crate::assignment::Assignment;
use crate::intake::Handin;
use crate::model::Results;
use crate::platforms;
use crate::record::{self, GradesFolder, Setup, State};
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

pub fn run(args: &mut Grade, command: &str) -> Result<Exit> {
    let started = Instant::now();
    refuse_mistyped_command(args)?;
    let assignment = args.assignment.load(args.seed)?;
    let (rubric, folder) = (&assignment.rubric, args.output.folder());
    let given_export = args.output.export(&rubric.title)?;
    let last = last_setup(&folder, &rubric.title).unwrap_or_default();
    let export = given_export.clone().or(last.export.clone());
    let has_old_export =
        export.as_ref().map(|now| &now.bytes) == last.export.as_ref().map(|old| &old.bytes);
    if args.inputs.roster.is_none() {
        args.inputs.roster = last.roster_path.and_then(last_roster);
    }
    let gradebook = export.as_ref().and_then(|export| {
        platforms::gradebook(&export.bytes, export.column.as_deref(), &rubric.title).ok()
    });
    let intake = args.inputs.read(rubric, gradebook.as_ref())?;
    let (mut handins, single) = (intake.handins, intake.single);
    console::warn(&intake.warnings);
    if let (Some(policy), false) = (&rubric.late, single) {
        let marks = folder.all_marks()?;
        let timed = Vec::from_iter(
            handins
                .iter()
                .map(|one| times::as_marked(&one.student, &marks)),
        );
        console::warn(&policy.warnings(&timed));
    }

    let students = || handins.iter().map(|handin| &handin.student);
    let only = args
        .only
        .iter()
        .map(|wanted| Ok(students::find(wanted, students())?.id.clone()));
    let only = only.collect::<Result<Vec<_>>>()?;
    let shard = args
        .shard
        .map(|part| part.of_class(students().map(|student| student.id.as_str())));
    handins.retain(|handin| match args.shard {
        Some(part) => part.holds(&handin.student.id),
        None => only.is_empty() || only.contains(&handin.student.id),
    });
    args.output.format.check_class_size(handins.len())?;

    // Whatever would stop the results from being stored is found before any time is spent.
    let is_only_a_try =
        single && only.is_empty() && args.output.out.is_none() && folder.holds_class();
    if !is_only_a_try {
        folder.check_writable()?;
        folder.history().latest()?;
        folder.all_marks()?;
    }
    if !only.is_empty()
        && let Ok(earlier) = record::read_results(&folder.path)
    {
        keeps_others(&earlier, &only, &assignment.fingerprint()?, &folder)?;
    }

    let graded = grade_with_progress(args, handins, &assignment)?;
    let (count, from_cache) = (graded.results.submissions.len(), graded.from_cache);
    let took = || {
        format!(
            "Graded {count} in {:.1} s, {from_cache} from the cache.",
            started.elapsed().as_secs_f64()
        )
    };
    let results = Results {
        shard,
        ..graded.results
    };
    if is_only_a_try {
        let exit = args.output.print(&update::scored(results)?, true)?;
        console::note(&format!(
            "\n{}\nNothing was written, because {} holds a class. Give --out to keep this result. \
             To count a fixed copy for a student, use `grader mark ID --source PATH`.",
            took(),
            folder.path.display()
        ));
        return Ok(exit);
    }

    let mut update = Update::begin(&folder)?;
    let mut setup = update::setup_for(&assignment, args.assignment.path.as_deref())?;
    setup.is_class = !single || !only.is_empty();
    setup.roster_path = args
        .inputs
        .roster
        .as_ref()
        .map(path::absolute)
        .transpose()?;
    update.has_new_export = given_export.is_some();
    setup.export = if setup.is_class { export } else { given_export };
    let mut results = merged(&mut update, results, &only)?;
    if let (Some(before), Some(_)) = (update.before(), &rubric.late) {
        times::flag_old_times(&mut results, before, has_old_export);
    }
    let rerun = Rerun::All {
        use_cache: !args.no_cache,
        contain: !args.no_sandbox,
    };
    let Updated {
        mut results,
        changes,
        mut messages,
        ..
    } = update.finish(State { results, setup }, Cause::Run(command, rerun))?;

    results
        .submissions
        .retain(|one| only.is_empty() || only.contains(&one.student.id));
    let exit = args.output.print(&results, single || only.len() == 1)?;
    messages.notes.push(took());
    args.output.print_ending(&messages, changes.as_ref())?;
    Ok(exit)
}

fn grade_with_progress(
    args: &Grade,
    handins: Vec<Handin>,
    assignment: &Assignment,
) -> Result<run::Graded> {
    let sandbox = Sandbox::open(!args.no_sandbox)?;
    let cores = thread::available_parallelism().unwrap_or(NonZeroUsize::MIN);
    let options = Options {
        jobs: args.jobs.unwrap_or(cores),
        use_cache: !args.no_cache,
    };
    let style = ProgressStyle::with_template("Grading {bar:30} {pos}/{len}, {eta} left")?;
    let bar = ProgressBar::new(handins.len() as u64).with_style(style);
    bar.tick();
    let graded = run::grade(handins, assignment, &sandbox, &options, || bar.inc(1));
    bar.finish_and_clear();
    graded
}

/// What the last run was given, if it graded a class on an assignment with this title. Its export
/// and its roster can hold the times of submissions, which must not vanish with a forgotten flag.
fn last_setup(folder: &GradesFolder, title: &str) -> Option<Setup> {
    let mut history = folder.history();
    let latest = history.latest().ok()??.number;
    let is_same = history.summary(latest).ok()?.assignment.title == title;
    history
        .setup(latest)
        .ok()
        .filter(|setup| is_same && setup.is_class)
}

/// The roster of the last run, unless its file is gone.
fn last_roster(path: PathBuf) -> Option<PathBuf> {
    let shown = path.display();
    match path.exists() {
        true => console::note(&format!("Using the roster of the last run, {shown}.")),
        false => console::warn(&[format!(
            "the roster of the last run, {shown}, is gone, so this run has none; give --roster to name another"
        )]),
    }
    path.exists().then_some(path)
}

/// Under `--only`, the folder's results with `newer` in place of their old ones.
fn merged(update: &mut Update, newer: Results, only: &[String]) -> Result<Results> {
    let earlier = if only.is_empty() {
        None
    } else {
        update.latest_state()?
    };
    match earlier.map(|state| state.results) {
        Some(earlier)
            if keeps_others(
                &earlier,
                only,
                &newer.assignment.fingerprint,
                update.locked.folder,
            )? =>
        {
            let difference = shard::other_toolchain(&earlier, &newer);
            let warning = |difference| {
                format!(
                    "this run graded with {difference}; grade the whole class to use one version"
                )
            };
            update.messages.warnings.extend(difference.map(warning));
            Ok(shard::update(earlier, &newer))
        }
        _ => Ok(newer),
    }
}

/// Whether `earlier` has students beside `only`. Fails if they were graded by another assignment.
fn keeps_others(
    earlier: &Results,
    only: &[String],
    fingerprint: &str,
    folder: &GradesFolder,
) -> Result<bool> {
    let has_others = earlier
        .submissions
        .iter()
        .any(|one| !only.contains(&one.student.id));
    ensure!(
        !has_others || earlier.assignment.fingerprint == fingerprint,
        "the results in {} are from another rubric, cases or seed, and --only would mix the two; \
         check --assignment, grade the whole class, or give another --out",
        folder.path.display()
    );
    Ok(has_others)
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
