//! `grader PATH...`

use std::num::NonZeroUsize;
use std::thread;
use std::time::Instant;

use anyhow::{Result, bail, ensure};
use clap::CommandFactory;
use indicatif::{ProgressBar, ProgressStyle};

use super::args::{Cli, Grade};
use super::deliver::Courier;
use super::exit::{Exit, ours};
use super::{console, prepare};
use crate::grading::{self, Options};
use crate::intake::{self, Intake};
use crate::results::Results;
use crate::sandbox::Sandbox;
use crate::{language, output, shard};

pub fn run(args: &Grade) -> Result<Exit> {
    let started = Instant::now();
    refuse_mistyped_command(args)?;
    let assignment = prepare::assignment(&args.assignment, args.seed)?;
    let courier = Courier::new(&args.delivery, &assignment.rubric.title)?;
    let Intake {
        mut handins,
        single,
        warnings,
    } = read(args)?;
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
    courier.check_class_size(handins.len())?;

    let sandbox = Sandbox::open(!args.no_sandbox).map_err(ours)?;
    let cores = thread::available_parallelism().unwrap_or(NonZeroUsize::MIN);
    let options = Options {
        jobs: args.jobs.unwrap_or(cores),
        use_cache: !args.no_cache,
    };
    let style = ProgressStyle::with_template("Grading {bar:30} {pos}/{len}, {eta} left")?;
    let bar = ProgressBar::new(handins.len() as u64).with_style(style);
    bar.tick();
    let graded = grading::grade(handins, &assignment, &sandbox, &options, || bar.inc(1));
    bar.finish_and_clear();
    let grading::Graded {
        results,
        from_cache,
    } = graded?;
    let results = Results { shard, ..results };

    let whole = earlier.map(|earlier| shard::update(earlier, &results));
    let exit = courier.deliver(&results, whole.as_ref(), single || args.only.len() == 1)?;
    let (count, seconds) = (results.submissions.len(), started.elapsed().as_secs_f64());
    console::note(&format!(
        "Graded {count} in {seconds:.1} s, {from_cache} from the cache."
    ));
    Ok(exit)
}

fn read(args: &Grade) -> Result<Intake> {
    let Some(id) = &args.student else {
        return intake::read(&args.paths, &language::layouts());
    };
    let [path] = &args.paths[..] else {
        bail!("--student takes one PATH; put the student's files in one folder");
    };
    let mut handin = intake::read_one(path, id, &language::layouts())?;
    if let Some(metadata) = &args.metadata {
        handin.student = intake::gradescope_student(metadata, id)?;
    }
    Ok(Intake {
        handins: vec![handin],
        single: true,
        warnings: Vec::new(),
    })
}

/// The results that `--only` must not lose.
fn earlier_results(args: &Grade, fingerprint: &str) -> Result<Option<Results>> {
    let out = &args.delivery.out;
    if args.only.is_empty() || !output::has_results(out) {
        return Ok(None);
    }
    let earlier = output::read(out)?;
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
    let Some(word) = args.paths.first().filter(|path| !path.exists()) else {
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
