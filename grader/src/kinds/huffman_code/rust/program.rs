//! Runs a student's library, loaded afresh for each check.
//!
//! Starting a process costs more than a small check. So a process is kept for the next check if
//! nothing can have been left in it: the code has no `unsafe`, started no thread, returned, and
//! left no file.

use anyhow::Result;
use huffman_judge::Ending;

use super::compile::{Compiler, LIBRARY, Library, Tools};
use super::{declarations, explanations, pasted_test};
use crate::kinds::huffman_code::cases::Check;
use crate::kinds::huffman_code::details::Observed;
use crate::kinds::huffman_code::language::Program;
use crate::kinds::huffman_code::protocol;
use crate::model::{SourceFile, TestToPaste};
use crate::sandbox::{Command, Folder, Limits, Process};

/// What the driver itself takes, on top of the student's allowance.
const DRIVER_MEMORY: u64 = 16 << 20;

/// Stands for a function's name where the line is in none, as with `#[derive(Debug)]`.
const NO_FUNCTION: &str = "(generated code)";

pub struct RustProgram<'a> {
    tools: Tools<'a>,
    /// Before `library`, so that it is stopped first.
    idle: Option<DriverProcess>,
    library: Library,
    /// Compiled when the first trace is asked for. The inner None means that this failed.
    traced: Option<Option<Library>>,
    sources: Vec<SourceFile>,
    may_keep_driver: bool,
}

struct DriverProcess {
    process: Process,
    _scratch: Folder,
    holds_secrets: bool,
}

impl<'a> RustProgram<'a> {
    pub fn new(tools: Tools<'a>, library: Library, sources: &[SourceFile]) -> Self {
        let is_safe = !sources.iter().any(|source| source.text.contains("unsafe"));
        Self {
            tools,
            idle: None,
            library,
            traced: None,
            sources: sources.into(),
            may_keep_driver: is_safe && cfg!(target_os = "linux"),
        }
    }

    fn start(&self, library: &Library, limits: &Limits) -> Result<DriverProcess> {
        let Tools { sandbox, ours, .. } = self.tools;
        let (scratch, folder) = (sandbox.folder()?, library.folder.path());
        let numbers = [limits.stack, limits.output, limits.threads].map(|n| n.to_string().into());
        let process = sandbox.start(&Command {
            program: &ours.program,
            args: [&[folder.join(LIBRARY).into()][..], &numbers].concat(),
            env: vec![
                self.tools.rustc.library_path()?,
                ("TMPDIR", scratch.path().into()),
                // Otherwise each thread reserves 64 MB of the address space.
                ("MALLOC_ARENA_MAX", "1".into()),
            ],
            readable: ours.readable_to_run.iter().chain([folder]).collect(),
            scratch: scratch.path(),
            limits: with_overhead(limits),
            limit_address_space: true,
            long_lived: self.may_keep_driver,
            socket_pair: false,
        })?;
        Ok(DriverProcess {
            process,
            _scratch: scratch,
            holds_secrets: false,
        })
    }

    fn run_in(
        &mut self,
        mut driver: DriverProcess,
        check: &Check,
        with_trace: bool,
        limits: &Limits,
    ) -> Result<Observed> {
        let (mut observed, is_fit) = protocol::run(
            &mut driver.process,
            check,
            with_trace,
            &with_overhead(limits),
            &self.sources,
            last_words,
        )?;
        driver.holds_secrets = check.case.hidden;
        if self.may_keep_driver && is_fit && !with_trace && !driver.process.left_files()? {
            self.idle = Some(driver);
        }
        // The runtime's last words are not the student's printing.
        let lines = observed
            .outcome
            .printed
            .split_inclusive(|&byte| byte == b'\n');
        let own = lines.take_while(|line| last_words(&String::from_utf8_lossy(line)).is_none());
        observed.outcome.printed = own.flatten().copied().collect();
        Ok(observed)
    }

    /// The outcome of a check whose methods cannot all be called.
    fn refusal(&self, check: &Check) -> Option<Observed> {
        let misfit = self.library.left_out.misfit(check.operation)?;
        Some(explanations::uncallable(&misfit, &self.sources))
    }
}

impl Program for RustProgram<'_> {
    fn run(&mut self, check: &Check, limits: &Limits) -> Result<Observed> {
        if let Some(observed) = self.refusal(check) {
            return Ok(observed);
        }
        let used = self.idle.take();
        if let Some(used) = used.filter(|driver| check.case.hidden || !driver.holds_secrets) {
            // Earlier checks may have leaked memory or descriptors, so only a new process
            // can put the blame for a failure on this one.
            if let Ok(observed) = self.run_in(used, check, false, limits)
                && !matches!(
                    observed.outcome.ending,
                    Ending::Crashed(_) | Ending::OutOfMemory
                )
            {
                return Ok(observed);
            }
        }
        self.run_in(self.start(&self.library, limits)?, check, false, limits)
    }

    fn trace(&mut self, check: &Check, limits: &Limits) -> Result<Observed> {
        if let Some(observed) = self.refusal(check) {
            return Ok(observed);
        }
        if self.traced.is_none() {
            let compiled = Compiler::for_tracing(self.tools, &self.sources, &self.library)?;
            self.traced = Some(compiled.ok());
        }
        // Line tables can take a crate past a build limit. That loses the trace, and no more.
        let Some(Some(library)) = &self.traced else {
            return self.run(check, limits);
        };
        let mut observed = self.run_in(self.start(library, limits)?, check, true, limits)?;
        for frame in &mut observed.details.stack {
            let name = declarations::function_at(&frame.location, &self.sources);
            frame.function = name.unwrap_or(NO_FUNCTION).into();
        }
        Ok(observed)
    }

    fn test(&self, check: &Check, exact_ties: bool) -> TestToPaste {
        TestToPaste {
            instructions: "Paste this at the end of src/lib.rs and run `cargo test --lib`.".into(),
            code: pasted_test::source(check, exact_ties),
        }
    }
}

fn with_overhead(limits: &Limits) -> Limits {
    Limits {
        // The output is copied as it grows, and again when it is sent.
        memory: limits.memory + limits.stack + 3 * limits.output + DRIVER_MEMORY,
        // The driver counts them exactly. This allows for its own, and for those still exiting.
        threads: 2 * limits.threads + 8,
        ..*limits
    }
}

fn last_words(printed: &str) -> Option<Observed> {
    if printed.contains("fatal runtime error: stack overflow")
        || printed.contains("overflowed its stack")
    {
        Some(protocol::crash("overflowed the stack".into()))
    } else {
        printed
            .contains("memory allocation of")
            .then(protocol::out_of_memory)
    }
}
