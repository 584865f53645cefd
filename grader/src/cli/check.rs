//! `grader check`

use std::fmt::Write;

use anyhow::{Context, Result};

use super::assignment::AssignmentChoice;
use super::console;
use super::exit::Exit;
use crate::assignment::{Assignment, Check};
use crate::languages;
use crate::model::Protections;
use crate::run::readiness;
use crate::sandbox::Sandbox;
use crate::text::escape;

#[derive(Debug, clap::Args)]
pub struct CheckArgs {
    #[command(flatten)]
    assignment: AssignmentChoice,
    /// Check for grading with no containment
    #[arg(long)]
    no_sandbox: bool,
}

pub fn run(args: CheckArgs) -> Result<Exit> {
    let assignment = args.assignment.load()?;
    let rubric = &assignment.rubric;
    for &id in &rubric.languages {
        let fits = languages::check_limits(id, &rubric.limits());
        fits.with_context(|| format!("the assignment allows {id}, but cannot be graded in it"))?;
    }
    console::print(&points_table(&assignment)?)?;

    let sandbox = Sandbox::open(!args.no_sandbox)?;
    console::print(&describe(&sandbox.protections()))?;

    console::print("\nLanguages\n")?;
    let mut any_works = false;
    for &id in &rubric.languages {
        let tried = readiness(id, &assignment, &sandbox).map(|version| format!("ready: {version}"));
        any_works |= tried.is_ok();
        let state = tried.unwrap_or_else(|error| format!("cannot be graded: {error:#}"));
        console::print(&format!("  {id:<10} {}\n", escape::line(&state)))?;
    }
    Ok(if any_works {
        Exit::Done
    } else {
        Exit::GraderError
    })
}

fn points_table(assignment: &Assignment) -> Result<String> {
    let rubric = &assignment.rubric;
    let names = Vec::from_iter(assignment.cases.iter().map(|case| escape::line(&case.name)));
    let widths = names.iter().map(|name| name.chars().count());
    let width = widths.max().unwrap_or(0);
    let (title, total) = (escape::line(&rubric.title), rubric.max_score());
    let mut table = format!(
        "{title} is valid, and worth {total} points.\n\n  {:width$}{:9}",
        "", ""
    );
    for operation in rubric.operations() {
        write!(table, "{operation:>11}")?;
    }
    for (case, name) in assignment.cases.iter().zip(names) {
        let hidden = if case.hidden { "hidden" } else { "" };
        write!(table, "\n  {name:width$}  {hidden:7}")?;
        for operation in rubric.operations() {
            let cell = match case.operations.contains(&operation) {
                true => format!("{:.2}", assignment.max_points(&Check { operation, case })),
                false => "-".into(),
            };
            write!(table, "{cell:>11}")?;
        }
    }
    Ok(table + "\n")
}

fn describe(protections: &Protections) -> String {
    let files = match (protections.files.as_str(), protections.landlock_abi) {
        (_, Some(abi)) => format!("closed by Landlock (version {abi})"),
        ("chroot", _) => "closed by a chroot and an unprivileged user (no Landlock here)".into(),
        _ => "NOT protected".into(),
    };
    let calls = match protections.seccomp {
        true => "sockets, programs, signals and tracing refused by seccomp",
        false => "NOT filtered",
    };
    format!(
        "\nSandbox\n  files      {files}\n  calls      {calls}\n  \
         limits     CPU time, idle time, memory, stack, threads and output\n"
    )
}
