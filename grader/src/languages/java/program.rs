//! Runs a submission's checks in a JVM of its own, which is replaced whenever one leaves a trace.

use std::time::Duration;

use anyhow::{Result, ensure};

use super::crashes;
use super::driver::{self, JavaDriver, Jvm};
use super::per_thread::PerThread;
use crate::assignment::Check;
use crate::languages::{Program, protocol};
use crate::model::{Outcome, SourceFile};
use crate::sandbox::Limits;

/// A JVM's first lambda, stream and format string load hundreds of classes, so a shorter
/// limit could stop right work.
const LEAST_CPU: Duration = Duration::from_millis(200);

const FLAGS: &[&str] = &[
    // A small nursery is used again and again, where a large one would be paged in.
    "-Xmn8m",
    // Compiled frames differ in size, so the student's methods wait for the JIT: how deep they
    // can recurse must not hang on a race. The JDK's own need not.
    "-Xbatch",
    "-XX:CompileCommand=quiet",
    "-XX:CompileCommand=BackgroundCompilation,java/*.*,true",
    "-XX:CompileCommand=BackgroundCompilation,jdk/*.*,true",
    "-XX:CompileCommand=BackgroundCompilation,sun/*.*,true",
    // Newer JDKs would generate classes for each member that each check calls.
    "-Djdk.reflect.useNativeAccessorOnly=true",
];

pub struct Runner<'a> {
    driver: &'a JavaDriver<'a>,
    /// JVMs that were started ahead of time, and have seen nobody's code.
    spares: &'a PerThread,
    /// The first request to each JVM, which the driver's `Runner` describes.
    greeting: Vec<u8>,
    limits: Limits,
    sources: Vec<SourceFile>,
    jvm: Option<Jvm>,
    /// Whether the last check was a hidden one.
    holds_secrets: bool,
}

impl<'a> Runner<'a> {
    /// Also returns the driver's list of the members that it cannot call.
    pub fn start(
        driver: &'a JavaDriver<'a>,
        spares: &'a PerThread,
        greeting: Vec<u8>,
        limits: Limits,
        sources: &[SourceFile],
    ) -> Result<(Self, String)> {
        let mut runner = Self {
            driver,
            spares,
            greeting,
            limits,
            sources: sources.into(),
            jvm: None,
            holds_secrets: false,
        };
        let (jvm, missing) = driver::with_retries(|| runner.new_jvm())?;
        runner.jvm = Some(jvm);
        // The next submission's starts while this one runs. If it cannot, that one tries again.
        if let Ok(spare) = runner.launch() {
            spares.put(spare);
        }
        Ok((runner, missing))
    }

    fn launch(&self) -> Result<Jvm> {
        let limits = with_room_for_output(&self.limits);
        let args = [limits.stack, limits.output.min(1 << 30), limits.threads];
        let args = [&["run".into()][..], &args.map(|n| n.to_string())].concat();
        let flags: Vec<_> = FLAGS.iter().map(ToString::to_string).collect();
        self.driver.start(&flags, &args, &limits)
    }

    fn new_jvm(&self) -> Result<(Jvm, String)> {
        let mut jvm = self.spares.take().map_or_else(|| self.launch(), Ok)?;
        let reply = jvm.greet(&self.greeting)?;
        let (_, missing) = protocol::frames(&reply).last().unwrap_or_default();
        Ok((jvm, String::from_utf8_lossy(missing).into()))
    }

    fn attempt(&mut self, check: &Check, limits: &Limits) -> Result<Outcome> {
        let mut jvm = match self.jvm.take() {
            Some(jvm) => jvm,
            None => self.new_jvm()?.0,
        };
        let (outcome, is_fit) = protocol::run(
            &mut jvm.process,
            check,
            false,
            limits,
            &self.sources,
            &crashes::READER,
        )?;
        ensure!(!jvm.was_starved(), crashes::SHORTAGE);
        ensure!(!crashes::is_shortage(&outcome.ending), crashes::SHORTAGE);
        // Files that it made may still be open, too.
        let left_no_files = jvm.scratch.is_empty()?;
        self.jvm = (is_fit && left_no_files).then_some(jvm);
        Ok(outcome)
    }
}

impl Program for Runner<'_> {
    fn run(&mut self, check: &Check, limits: &Limits) -> Result<Outcome> {
        // A JVM has more places to hide data than the driver could ever clear.
        if self.holds_secrets && !check.case.hidden {
            self.jvm = None;
        }
        self.holds_secrets = check.case.hidden;
        let limits = Limits {
            cpu: limits.cpu.max(LEAST_CPU),
            ..driver::with_overhead(&with_room_for_output(limits))
        };
        driver::with_retries(|| self.attempt(check, &limits))
    }
}

/// The output is on the heap, and is copied as it grows and again when it is sent.
fn with_room_for_output(limits: &Limits) -> Limits {
    Limits {
        memory: limits.memory + 4 * limits.output,
        ..*limits
    }
}
