//! `grader report`

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::deliver::OutputArgs;
use super::exit::Exit;
use super::regrade;
use crate::files;
use crate::record::{GradesFolder, Settings, Setup, State};
use crate::run::shard;
use crate::text::words;
use crate::update::{self, Cause, Identity, Part, Rerun, Update, Updated};

#[derive(Debug, clap::Args)]
pub struct Report {
    /// Output folders of earlier runs. One folder with its own history is brought up to date in place
    #[arg(required = true, value_name = "DIR")]
    dirs: Vec<PathBuf>,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(mut args: Report, command: &str) -> Result<Exit> {
    let own = own_folder(&args)?;
    if let Some(own) = &own {
        args.output.out = Some(regrade::open(&own.path)?.path);
    }
    let folder = args.output.folder();
    let updated = match own {
        Some(_) => refresh(&args, &folder, command)?,
        None => merge(&args, &folder, command)?,
    };
    let exit = args
        .output
        .print(&updated.scores, &updated.results, false)?;
    args.output
        .print_ending(&updated.messages, updated.changes.as_ref())?;
    Ok(exit)
}

/// The one folder that is named, if its results stay where they are.
fn own_folder(args: &Report) -> Result<Option<GradesFolder>> {
    let ([dir], out) = (&args.dirs[..], args.output.folder()) else {
        return Ok(None);
    };
    let Some(folder) = Part::folder(dir) else {
        return Ok(None);
    };
    let mut history = folder.history();
    let is_own = match history.latest()? {
        _ if files::is_same(&folder.path, &out.path) => true,
        _ if args.output.out.is_some() => false,
        Some(latest) => history.summary(latest.number)?.shard.is_none(),
        None => folder.settings_file().exists(),
    };
    Ok(is_own.then_some(folder))
}

fn refresh<'a>(args: &Report, folder: &'a GradesFolder, command: &str) -> Result<Updated<'a>> {
    folder.check_writable()?;
    let mut update = Update::begin(folder)?;
    let mut state = update.take_state()?;
    args.output
        .format
        .check_class_size(state.class.students.len())?;
    if args.output.gradebook.settings() != Settings::default() {
        change_export(args, &mut update, &mut state)?;
        update.complete(&mut state, Vec::new(), Rerun::Missing)?;
        return update.finish(state, Cause::Run(command, Rerun::Missing));
    }
    update.finish(state, Cause::Report(command))
}

fn merge<'a>(args: &Report, folder: &'a GradesFolder, command: &str) -> Result<Updated<'a>> {
    // These come first, so that a wrong name leaves no empty output folder behind.
    let (mut classes, mut setups, mut decisions) = (Vec::new(), Vec::new(), Vec::new());
    for dir in &args.dirs {
        let part = Part::read(dir)?;
        classes.push((dir.as_path(), part.state.class));
        setups.push(part.state.setup);
        let is_out = Part::folder(dir).is_some_and(|part| files::is_same(&part.path, &folder.path));
        decisions.extend((!is_out).then_some((dir, part.marks, part.copies)));
    }
    let class = shard::merge(classes)?;
    args.output.format.check_class_size(class.students.len())?;
    let mut state = State {
        class,
        setup: joined(setups)?,
    };
    state.setup.is_class |= state.class.students.len() > 1;
    folder.check_writable()?;
    if args.output.out.is_none()
        && let Some(old) = Identity::in_folder(folder)?
    {
        let path = state.setup.settings.assignment.as_deref();
        old.refuse_other(
            &Identity::new(&state.class.summary.assignment, path),
            folder,
        )?;
    }

    let mut update = Update::begin(folder)?;
    if let Some(own) = folder.settings()?.filter(|_| state.setup.is_class) {
        ensure!(
            own.first_and_later().1.is_empty()
                || !(1..own.downloads.len()).contains(&state.setup.settings.downloads.len()),
            "{} has later downloads that these results lack; copy that file into each part's folder, \
             and grade the part with `grader regrade --shard K/N --out DIR`",
            folder.settings_file().display()
        );
        // The parts have been graded, so the folder's own seed has no say.
        let own = Settings { seed: None, ..own };
        state.setup.settings = still_there(&state.setup.settings)
            .or(own)
            .or(state.setup.settings);
    }
    if let Some(last) = &update.state
        && last.class.summary.assignment.fingerprint == state.class.summary.assignment.fingerprint
    {
        state.setup.cases = state.setup.cases.or(last.setup.cases.clone());
    }
    change_export(args, &mut update, &mut state)?;
    update.complete(&mut state, Vec::new(), Rerun::Missing)?;
    for (dir, mut marks, copies) in decisions {
        if let Some(merged) = update.history.old_merge_of(dir)? {
            marks
                .values_mut()
                .for_each(|marks| marks.retain(|mark| mark.time > Some(merged)));
        }
        let count = update.take_marks(&marks, copies)?;
        if count > 0 {
            let note = format!(
                "Took {} from {}.",
                words::count(count, "mark"),
                dir.display()
            );
            update.messages.notes.push(note);
        }
    }
    update.finish(state, Cause::Run(command, Rerun::Missing))
}

/// What any of the parts was graded with.
fn joined(setups: Vec<Setup>) -> Result<Setup> {
    let mut setups = setups.into_iter();
    let mut all = setups.next().context("there are no results to merge")?;
    for setup in setups {
        all.is_class |= setup.is_class;
        all.settings = all.settings.or(setup.settings);
        all.cases = all.cases.or(setup.cases);
        all.roster = all.roster.or(setup.roster);
        all.export = all.export.or(setup.export);
        all.seen
            .get_or_insert_default()
            .add(setup.seen.unwrap_or_default());
    }
    Ok(all)
}

/// Those of `settings` whose files exist. A part may have been graded on another machine.
fn still_there(settings: &Settings) -> Settings {
    let mut settings = settings.clone();
    if !settings.downloads.iter().all(|path| path.exists()) {
        settings.downloads.clear();
    }
    for path in [
        &mut settings.assignment,
        &mut settings.roster,
        &mut settings.gradebook,
    ] {
        path.take_if(|path| !Path::exists(path));
    }
    settings
}

/// Applies `--gradebook` and `--column`, and reads any sheet that `state` lacks.
fn change_export(args: &Report, update: &mut Update, state: &mut State) -> Result<()> {
    let (flags, setup) = (args.output.gradebook.settings(), &mut state.setup);
    update.has_new_export = flags.gradebook.is_some();
    setup.export.take_if(|_| update.has_new_export);
    setup.settings = flags.or(setup.settings.clone());
    // Results from an earlier release hold what their roster said, and do not need its file.
    let is_own = update.locked.folder.settings_file().exists();
    let gone = setup
        .settings
        .roster
        .take_if(|path| !is_own && !path.exists());
    update::read_sheets(setup, update.locked.folder)?;
    setup.settings.roster = setup.settings.roster.take().or(gone);
    Ok(())
}
