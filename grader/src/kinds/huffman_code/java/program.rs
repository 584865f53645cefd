//! Runs a submission's checks in a JVM of its own, which is replaced if a check leaves
//! anything behind.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use anyhow::Result;
use huffman_judge::Ending;

use super::bit_form::{BitForm, FormChoice};
use super::signatures::Signatures;
use super::{pasted_test, printing, provided};
use crate::kinds::huffman_code::cases::Check;
use crate::kinds::huffman_code::details::Observed;
use crate::kinds::huffman_code::language::Program;
use crate::kinds::huffman_code::protocol;
use crate::languages::frames;
use crate::languages::java::jvm::{self, JavaDriver, Jvm};
use crate::languages::java::outline::JavaOutline;
use crate::languages::java::per_thread::PerThread;
use crate::languages::java::provided::{ProvidedClasses, qualified};
use crate::model::{SourceFile, TestToPaste};
use crate::sandbox::Limits;

/// A JVM's first lambda, stream and format string load hundreds of classes, so a shorter
/// limit could stop right work.
const LEAST_CPU: Duration = Duration::from_millis(200);

/// Without it, newer JDKs generate classes for each member that each check calls.
pub const PLAIN_REFLECTION: &str = "-Djdk.reflect.useNativeAccessorOnly=true";

const FLAGS: &[&str] = &[
    // A small nursery is used again and again, where a large one would be paged in.
    "-Xmn8m",
    // Compiled frames differ in size, so the student's methods wait for the JIT. Otherwise how
    // deep they can recurse would depend on a race. The JDK's own methods need not wait.
    "-Xbatch",
    "-XX:CompileCommand=quiet",
    "-XX:CompileCommand=BackgroundCompilation,java/*.*,true",
    "-XX:CompileCommand=BackgroundCompilation,jdk/*.*,true",
    "-XX:CompileCommand=BackgroundCompilation,sun/*.*,true",
    PLAIN_REFLECTION,
    // The same for JDK 17, which would generate them after 15 calls.
    "-Dsun.reflect.inflationThreshold=1000000",
];

/// Starts the JVMs that run checks.
pub struct Runners {
    limits: Limits,
    /// JVMs that were started ahead of time, and have seen nobody's code.
    spares: PerThread,
    has_served: AtomicBool,
}

pub struct Runner<'a> {
    pub signatures: Signatures,
    driver: &'a JavaDriver<'a>,
    runners: &'a Runners,
    greeting: Vec<u8>,
    sources: Vec<SourceFile>,
    /// With the form in which it gives bits to a `Scanner`.
    jvm: Option<(Jvm, BitForm)>,
    form_choice: FormChoice,
    /// Whether the last check was a hidden one.
    holds_secrets: bool,
}

/// The first request to each JVM, which the driver's `Submission` reads.
pub fn greeting(
    answer: &str,
    provided_package: &str,
    provided: &ProvidedClasses,
    classes: Vec<Vec<u8>>,
) -> Vec<u8> {
    let streams = [provided::STREAM, provided::TRACED_STREAM];
    let mut fields = vec![answer.into()];
    fields.extend(streams.map(|name| qualified(provided_package, name).into_bytes()));
    let mut ours = provided.fields(provided_package);
    // Our stream comes last, so that it replaces a copy that was pasted in.
    let stream = ours.remove(0);
    fields.extend(ours.into_iter().chain(classes));
    fields.extend([stream, Vec::new()]);
    frames::joined(fields)
}

impl Runners {
    pub fn new(limits: Limits) -> Self {
        Self {
            limits: with_room_for_output(&limits),
            spares: PerThread::default(),
            has_served: AtomicBool::new(false),
        }
    }

    /// Lets a JVM start while other work is done. If it cannot, [`Self::greeted`] tries again.
    pub fn start_spare(&self, driver: &JavaDriver) {
        if let Ok(spare) = self.unused(driver) {
            self.spares.put(spare);
        }
    }

    fn unused(&self, driver: &JavaDriver) -> Result<Jvm> {
        if let Some(spare) = self.spares.take() {
            return Ok(spare);
        }
        let limits = &self.limits;
        let args = [limits.stack, limits.output.min(1 << 30), limits.threads];
        let args = [&["run".into()][..], &args.map(|n| n.to_string())].concat();
        let flags: Vec<_> = FLAGS.iter().map(ToString::to_string).collect();
        driver.start(&flags, &args, limits)
    }

    /// A JVM that has the submission's classes, and what it found in them.
    fn greeted(&self, driver: &JavaDriver, greeting: &[u8]) -> Result<(Jvm, Vec<u8>)> {
        let mut jvm = self.unused(driver)?;
        let reply = jvm.greet(greeting)?;
        let (_, found) = frames::frames(&reply).last().unwrap_or_default();
        Ok((jvm, found.into()))
    }
}

impl<'a> Runner<'a> {
    pub fn start(
        driver: &'a JavaDriver<'a>,
        runners: &'a Runners,
        greeting: Vec<u8>,
        sources: &[SourceFile],
    ) -> Result<Self> {
        let (jvm, found) = jvm::with_retries(|| runners.greeted(driver, &greeting))?;
        // In a class, the next answer's JVM starts while this one runs. One answer needs no other.
        if runners.has_served.swap(true, Ordering::Relaxed) {
            runners.start_spare(driver);
        }
        Ok(Self {
            signatures: Signatures::new(&found, &sources[0]),
            driver,
            runners,
            greeting,
            sources: sources.into(),
            jvm: Some((jvm, BitForm::default())),
            form_choice: FormChoice::default(),
            holds_secrets: false,
        })
    }

    fn outcome(&mut self, check: &Check, limits: &Limits, with_trace: bool) -> Result<Observed> {
        if let Some(refusal) = self.signatures.refusal(check.operation) {
            return Ok(refusal);
        }
        // A JVM has more places to hide data than the driver could ever clear.
        if self.holds_secrets && !check.case.hidden {
            self.jvm = None;
        }
        self.holds_secrets = check.case.hidden;
        let limits = Limits {
            cpu: limits.cpu.max(LEAST_CPU),
            ..jvm::with_overhead(&with_room_for_output(limits))
        };
        let (takes_scanner, mut choice) = (self.signatures.takes_scanner(), self.form_choice);
        let mut run = |form| jvm::with_retries(|| self.attempt(check, &limits, with_trace, form));
        let outcome = match takes_scanner && check.operation.translates() {
            true => choice.run(check, run),
            false => run(BitForm::default()),
        };
        self.form_choice = choice;
        outcome
    }

    fn attempt(
        &mut self,
        check: &Check,
        limits: &Limits,
        with_trace: bool,
        form: BitForm,
    ) -> Result<Observed> {
        let (mut jvm, old_form) = match self.jvm.take() {
            Some(used) => used,
            None => {
                let (jvm, _) = self.runners.greeted(self.driver, &self.greeting)?;
                (jvm, BitForm::default())
            }
        };
        if form != old_form {
            jvm.greet(&[vec![b's'], frames::joined([form.to_string()])].concat())?;
        }
        let (mut observed, is_fit) = protocol::run(
            &mut jvm.process,
            check,
            with_trace,
            limits,
            &self.sources,
            |_| None,
        )?;
        jvm.check_not_starved()?;
        let Observed { outcome, details } = &mut observed;
        outcome.was_printing = outcome.ending == Ending::Timeout
            && (outcome.was_printing
                || printing::is_formatting_for_console(&details.stack, &self.sources));
        if is_fit && !jvm.process.left_files()? {
            self.jvm = Some((jvm, form));
        }
        Ok(observed)
    }
}

impl Program for Runner<'_> {
    fn run(&mut self, check: &Check, limits: &Limits) -> Result<Observed> {
        self.outcome(check, limits, false)
    }

    fn trace(&mut self, check: &Check, limits: &Limits) -> Result<Observed> {
        self.outcome(check, limits, true)
    }

    fn test(&self, check: &Check, exact_ties: bool) -> TestToPaste {
        let bits = self
            .signatures
            .takes_scanner()
            .then(|| self.form_choice.form());
        let mut test = pasted_test::of(check, exact_ties, bits);
        if !JavaOutline::of(&self.sources[0].text).package.is_empty() {
            test.instructions.insert_str(
                0,
                "Remove your `package` line, since the provided files have none. ",
            );
        }
        test
    }
}

/// The output is on the heap, and is copied as it grows and again when it is sent.
fn with_room_for_output(limits: &Limits) -> Limits {
    Limits {
        memory: limits.memory + 4 * limits.output,
        ..*limits
    }
}
